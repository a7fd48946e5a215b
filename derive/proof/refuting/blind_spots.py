"""The search for places that the samples have missed: dips of an inequality, unseen kinks and unseen steps."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

import sympy as sp
from flint import acb, arb
from sympy.core.relational import Relational

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.balls.enclosures import enclose_all, precision
from derive.proof.analysis.inequalities import along
from derive.proof.conditions import in_order, symbols_of
from derive.proof.edges import STAIRS, parts, switches
from derive.proof.prover.signs import proves_sign
from derive.proof.prover.signsets import NONNEGATIVE, NONZERO, side
from derive.proof.refuting.outskirts import exact_near
from derive.proof.refuting.sampling import Point
from derive.proof.refuting.sides import CHEAP, GLANCE_BITS, Sides

_KINKS = (sp.Abs, sp.sign, sp.Heaviside, sp.Max, sp.Min, Relational)
_MOST_LINES = 4


def blind_spot(sides: Sides) -> Reason | None:
    """Why agreement at the points examined so far is not enough."""
    if sides.sign != "==" and (dip := _seek_failure(sides)):
        return dip
    if sides.agreed and (unseen := _unseen_side(sides) or _unseen_step(sides)):
        return unseen
    if sides.sign == "!=" and sides.sides_taken not in ({1}, {-1}) and not sides.has_one_point:
        return Reason("trial.may_meet")
    return Reason("trial.solutions_missed") if sides.sampler.is_partial else None


def _seek_failure(sides: Sides) -> Reason | None:
    """Walk downhill from where an inequality came closest to failing, and search lines. Name any doubt."""
    instance = sides.instances[0]
    sign = side(sides.wanted) or max(sides.sides_taken, default=1)
    high, low = (instance.left, instance.right)[::sign]
    _descend(sides, high, low)
    for x in in_order(sides.shown)[:_MOST_LINES]:
        found = along(high - low, x, sides.points[0], sides.domain, sides.deadline)
        place = found.touches if found.negative is None and 0 not in sides.wanted else found.negative
        if place is not None:
            sides.examine(sides.sampler.valid(sides.points[0] | {x: each} for each in exact_near(place)))
            beside = (sides.points[0] | {x: sp.Rational(place * factor)} for factor in (1 - 1e-6, 1 + 1e-6))
            if all(map(sides.sampler.admits, beside)):
                return Reason("trial.may_meet_near", name=str(x), place=place)
    return Reason("trial.every_length") if sides.sampler.counters else None


def _unseen_side(sides: Sides) -> Reason | None:
    """Look for the other side of each switch that was seen from one only. Name a kink that may have one."""
    instance = sides.instances[0]
    for part in parts(sp.Tuple(instance.left, instance.right)):
        for inner, level in switches(part):
            if not (symbols_of(inner) | symbols_of(level)) <= sides.shown or (inner.is_nonnegative and level == 0):
                continue
            seen = {margin > 0 for point in sides.examined if (margin := _margin(sides, inner, level, point))}
            if len(seen) != 1 or isinstance(part, sp.Eq | sp.Ne):
                continue
            high, low = (inner, level) if seen == {True} else (level, inner)
            if proves_sign(high - low, NONNEGATIVE, sides.domain, sides.deadline.share(0.2)):
                continue
            if not _descend(sides, high, low) and isinstance(part, _KINKS):
                return Reason("trial.unseen_side", high=str(high), low=str(low), part=str(part))
    return None


def _unseen_step(sides: Sides) -> Reason | None:
    """Name a jump that the symbols can cross, but on which no point has fallen."""
    for part in parts(sides.whole):
        if isinstance(part, STAIRS) and symbols_of(part) and symbols_of(part) <= sides.shown:
            inner = part.args[0] / sp.Mul(*part.args[1:])
            if all(each.is_integer for each in symbols_of(inner)):
                is_seen = all(each.is_Rational for each in parts(inner) if each.is_number)
            else:
                is_seen = any(ball.contains_integer() for ball in _values(sides, inner))
                is_seen |= len({str(ball.real.floor()) for ball in _values(sides, inner)}) < 2
            if not is_seen:
                return Reason("trial.unseen_jump", part=str(part))
        elif isinstance(part, sp.sign | sp.Heaviside | Relational) and part is not sides.whole:
            ((inner, level),) = switches(part)
            if not symbols_of(part) <= sides.shown or all(each.is_integer for each in symbols_of(part)):
                continue
            signs = {(ball.real > 0) - (ball.real < 0) for ball in _values(sides, inner - level)}
            if signs == NONZERO and not proves_sign(inner - level, NONZERO, sides.domain, sides.deadline):
                return Reason("trial.unseen_switch", inner=str(inner), level=str(level))
    return None


def _values(sides: Sides, expression: sp.Expr) -> Iterator[acb]:
    for point in sides.examined:
        with suppress(EvaluationError):
            if (ball := enclose_all([expression], point, GLANCE_BITS, sides.deadline)[0]).rad() < 1e-20:
                yield ball


def _margin(sides: Sides, high: sp.Expr, low: sp.Expr, point: Point) -> float | None:
    """How far one real value is above another, relative to the terms that make them up."""
    terms = [*sp.Add.make_args(high), *sp.Add.make_args(-low)]
    with suppress(EvaluationError), precision(GLANCE_BITS):
        balls = enclose_all(terms, point, GLANCE_BITS, sides.deadline)
        gap = sum(balls, acb(0))
        if gap.is_finite() and gap.imag.contains(0) and not gap.real.contains(0):
            return float(gap.real / (sum(map(abs, balls), arb(0)) if len(set(terms) - {0}) > 1 else 1))
    return None


def _descend(sides: Sides, high: sp.Expr, low: sp.Expr) -> bool:
    """Whether a walk downhill finds a point where `high` is below `low`. The claim is tried along the way."""

    def rated(points: Iterable[Point]) -> list[tuple[float, Point]]:
        pairs = ((_margin(sides, high, low, point), point) for point in points)
        return sorted(((margin, point) for margin, point in pairs if margin is not None), key=lambda pair: pair[0])

    starts = rated(sides.examined) if sides.effort is CHEAP else []
    for margin, point in starts[: len(starts) // 2 + 1 : len(starts) // 6 + 1]:
        spread, steps = 1.0, 0
        while margin > 0 and spread > 1e-7 and (steps := steps + 1) < 240 // (len(sides.shown) + 5):
            best = rated(sides.sampler.near(point, spread, symbols_of(high) | symbols_of(low)))
            margin, point, spread = (*best[0], spread) if best and best[0][0] < margin else (margin, point, spread / 4)
        sides.examine([point, *islice(sides.sampler.near(point, spread * 4, sides.shown), 8)])
        if margin < 0:
            return True
    return False
