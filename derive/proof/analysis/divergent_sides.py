"""Sides of a claim that have no value, because an integral or a sum in them diverges."""

from contextlib import suppress

import sympy as sp

from derive.errors import EvaluationError, OutOfTime
from derive.numeric.balls.divergence import integral_diverges, sum_diverges
from derive.numeric.balls.enclosures import Point, enclose
from derive.numeric.named import substitute, unfold
from derive.proof.analysis.antiderivatives import OtherKind, waves_of
from derive.proof.analysis.pieces import stations
from derive.proof.domain import Domain, between, within
from derive.proof.edges import holds_any, is_tame
from derive.proof.prover.signs import proves_sign
from derive.proof.prover.signsets import NONNEGATIVE
from derive.runtime.budget import Deadline


def diverges(side: sp.Expr, point: Point, deadline: Deadline) -> bool:
    """Whether it is shown to be a multiple of one divergent integral or sum, plus terms without any."""
    if not holds_any(side, sp.Integral, sp.Sum) or not is_tame(side, point):
        return False
    with suppress(EvaluationError, OutOfTime):
        _, moving = unfold(side, lambda name: holds_any(name, sp.Integral, sp.Sum)).as_independent(
            sp.Integral, sp.Sum, as_Add=True
        )
        size, repeated = moving.as_independent(sp.Integral, sp.Sum, as_Add=False)
        if _is_single(repeated) and not enclose(size, point, deadline=deadline).contains(0):
            (x, *ends), t = repeated.limits[0], sp.Dummy(real=True)
            body, low, high = (substitute(unfold(each), {**point, x: t}) for each in (repeated.function, *ends))
            return (_sum if isinstance(repeated, sp.Sum) else _integral)(body, t, low, high, deadline)
    return False


def infinite_value(side: sp.Expr, deadline: Deadline) -> sp.Expr:
    """oo or -oo for a divergent integral or sum of numbers of one sign; otherwise the side as it is."""
    if _is_single(side) and not side.free_symbols and diverges(side, {}, deadline):
        (x, low, high), t = side.limits[0], sp.Dummy(real=True)
        inside = within(Domain(), *between(t, low, high, closed=isinstance(side, sp.Sum)))
        for sign in (1, -1) if (high - low).is_extended_positive else ():
            if proves_sign(sign * substitute(side.function, {x: t}), NONNEGATIVE, inside, deadline):
                return sign * sp.oo
    return side


def never_settles(side: sp.Expr) -> bool:
    """Whether it is an integral to infinity of waves, of which one does not die away. It may have no parameter."""
    if not (isinstance(side, sp.Integral) and _is_single(side)) or side.free_symbols:
        return False
    (x, *ends), t = side.limits[0], sp.Dummy(positive=True)
    for way in (way for way in (1, -1) if way * sp.oo in ends and ends[0] != ends[1]):
        with suppress(OtherKind, EvaluationError):
            waves = waves_of(substitute(unfold(side.function), {x: way * t}), t)
            for (n, rate), size in waves.items():
                lasts = sp.re(rate).is_positive or (sp.re(rate).is_zero and n.is_nonnegative)
                gaps = [abs(n - m) + abs(rate - other) for m, other in waves if (m, other) != (n, rate)]
                if lasts and not any(enclose(each).contains(0) for each in (size, *gaps)):
                    return True
    return False


def _is_single(part: sp.Expr) -> bool:
    is_repeated = isinstance(part, sp.Integral | sp.Sum) and [len(each) for each in part.limits] == [3]
    return is_repeated and not holds_any(part.function, sp.Integral, sp.Sum)


def _sum(term: sp.Expr, k: sp.Symbol, low: sp.Expr, high: sp.Expr, deadline: Deadline) -> bool:
    ways = [way for way, end in ((-1, low), (1, high)) if end == way * sp.oo]
    return any(sum_diverges(substitute(term, {k: way * k}), k, deadline) for way in ways)


def _integral(integrand: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, deadline: Deadline) -> bool:
    if (low - high).is_extended_positive:
        low, high = high, low
    if not (high - low).is_extended_positive:
        return False
    t, places = sp.Dummy(positive=True), stations(integrand, x, low, high, Domain(), deadline)
    for place, way in [(each, 1) for each in places[:-1]] + [(each, -1) for each in places[1:]]:
        moved, stretch = (-way / t, t**-2) if place.is_infinite else (place + way * t, 1)
        near = substitute(integrand, {x: moved}).replace(lambda part: part.is_Add and part.has(t), _multiplied_out)
        if integral_diverges(near * stretch, t, deadline):
            return True
    return False


def _multiplied_out(terms: sp.Add) -> sp.Expr:
    """So that what cancels at the place does so exactly."""
    is_small = all((each.exp.is_Integer and 0 < each.exp < 8) or each.is_number for each in terms.atoms(sp.Pow))
    return sp.expand(terms, power_exp=False, log=False) if is_small else terms
