"""The real roots that an equation has at one set of data."""

from collections.abc import Mapping

from sympy import Add, Expr, Integer, Lambda, Pow, S, Symbol, exp, expand_mul, log, oo, powsimp
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from derive.errors import DeriveError
from derive.model.formulas.symbolic import opened
from derive.model.records import Bounds
from derive.numeric.balls.enclosures import enclose
from derive.numeric.nodes import Root
from derive.numeric.roots.search import NoSuchRoot
from derive.runtime.budget import Deadline


def first_roots(
    residual: Expr, x: Symbol, bounds: Bounds, point: Mapping[Symbol, Expr], most: int, deadline: Deadline
) -> tuple[list[Expr], bool]:
    """Up to `most` roots inside the range, and whether they are all.

    They are counted from a finite end, or else both ways from 0 and without it.
    """
    stretches = [(bounds.low, bounds.high, -1 if bounds.low == -oo else 1)]
    if (bounds.low, bounds.high) == (-oo, oo):
        stretches = [(S.Zero, oo, 1), (-oo, S.Zero, -1)]
    roots, exhausted = [], 0
    for done, (low, high, way) in enumerate(stretches):
        share = deadline.share(1 / (len(stretches) - done))
        function = _tamed(residual, x, way, point) if way * oo in (low, high) else residual
        for n in range(1, most + 1):
            root = Root(Lambda(x, function), low, high, Integer(way * n))
            try:
                if not enclose(root, point, deadline=share).is_finite():
                    break
            except DeriveError as error:
                exhausted += isinstance(error, NoSuchRoot)
                break
            roots.append(root)
    return roots, exhausted == len(stretches)


def _tamed(residual: Expr, x: Symbol, way: int, point: Mapping[Symbol, Expr]) -> Expr:
    """The residual over its steepest exponential, whose ball would hold zero over any long stretch that way."""
    plain = opened(residual, [x]).replace(
        lambda part: part.has(x) and isinstance(part, HyperbolicFunction | Pow), lambda part: _as_exp(part, x)
    )
    if not any(each.has(x) for each in plain.atoms(exp)):
        return residual
    terms = Add.make_args(expand_mul(plain))
    rates = [
        Add(*(each.args[0].diff(x) for each in term.as_ordered_factors() if isinstance(each, exp))) for term in terms
    ]
    growths = {rate: way * enclose(rate, point) for rate in rates if rate.free_symbols <= point.keys() - {x}}
    rising = {rate: float(growth.real) for rate, growth in growths.items() if growth.imag.is_zero() and growth.real > 0}
    if not rising:
        return residual
    steepest = max(rising, key=rising.__getitem__)
    tamed = Add(*(powsimp(term * exp(-steepest * x), combine="exp") for term in terms))
    return tamed.replace(exp, lambda exponent: exp(expand_mul(exponent)))


def _as_exp(part: Expr, x: Symbol) -> Expr:
    if isinstance(part, HyperbolicFunction):
        return part.rewrite(exp)
    return exp(part.exp * log(part.base), evaluate=False) if part.base.is_positive and not part.base.has(x) else part
