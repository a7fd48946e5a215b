"""Calculus on functions of a ball.

Integrals over a finite range and finite sums are rigorous. What needs a limit is taken from two ever closer
approaches, and has a value only if they agree far more closely than the radius that it is then given.
"""

import math
from collections.abc import Callable
from functools import reduce
from itertools import pairwise
from operator import mul

from flint import acb, arb, ctx

from derive.notation.balls.arithmetic import NoOpinion
from derive.numeric.balls.arb import disc, precision

Function = Callable[[acb], acb]
_MOST_TERMS = 2000
_HIGHEST_ORDER = 12
_AGREEMENT, _RADIUS = 2.0**-40, 2.0**-24


def _settled(rough: acb, fine: acb, floor: arb | float = 0.0) -> acb:
    """`floor` is the size below which a value is as good as zero."""
    size = abs(fine).upper() + floor
    if not abs(rough - fine) <= size * _AGREEMENT:
        raise NoOpinion
    radius = size * _RADIUS
    return fine + (acb(arb(0, radius.upper())) if fine.imag.is_zero() else disc(radius))


def derivative(function: Function, place: acb, order: int) -> acb:
    """By central differences. It keeps the bits that a derivative around it needs."""
    if not 0 < order <= _HIGHEST_ORDER:
        raise NoOpinion
    bits, centre = ctx.prec, place.mid()
    step = (abs(centre).mid() if centre != 0 else arb(1)) * arb(2) ** -bits

    def quotient(h: arb) -> acb:
        terms = ((-1) ** k * math.comb(order, k) * function(centre + (order - 2 * k) * h) for k in range(order + 1))
        return sum(terms, acb(0)) / (2 * h) ** order

    with precision(bits * (order + 2)):
        rough, fine = quotient(2 * step), quotient(step)
    # The centre is off by the radius of the place, which is far less than this.
    return fine + disc(4 * abs(rough - fine) + (abs(fine) + (0 if place.is_exact() else 1)) * arb(2) ** (24 - bits))


def limit(function: Function, point: Callable[[], acb] | None, sides: tuple[int, ...]) -> acb:
    """Without a `point`, at infinity. That is approached by whole numbers, an odd and an even one."""
    with precision(4096):
        far = (acb(3**160), acb(2 * 3**320))
        found = [[function(point() + side / x if point else side * x) for x in far] for side in sides]
    return reduce(acb.union, (_settled(rough, found[0][1], 2.0**-60) for rough, _ in found))


def series(term: Function, first: int, last: int | None, *, is_product: bool) -> acb:
    """Without a `last` term it has no end, and must converge about as fast as a geometric series."""
    if last is not None and not 0 <= last - first < _MOST_TERMS:
        raise NoOpinion

    def joined(start: acb, low: int, high: int) -> acb:
        terms = (term(acb(k)) for k in range(low, high))
        return reduce(mul, terms, start) if is_product else sum(terms, start)

    if last is not None:
        return joined(acb(is_product), first, last + 1)
    middle = max(first, 0) + 70
    if not abs(term(acb(middle)) - is_product) < _AGREEMENT or middle - first > _MOST_TERMS:
        raise NoOpinion
    rough = joined(acb(is_product), first, middle)
    return _settled(rough, joined(rough, middle, middle + 30))


def integral(integrand: Callable[[acb, bool], acb], low: acb, high: acb) -> acb:
    """The integrand is told when it must be analytic on the ball, and is not finite where it is not."""
    failures: list[Exception] = []

    def guarded(x: acb, must_be_analytic: bool) -> acb:
        try:
            return acb("nan") if failures else integrand(x, must_be_analytic)
        except Exception as error:  # Nothing can be raised through Arb, so it is raised below.
            failures.append(error)
            return acb("nan")

    value = acb.integral(guarded, low, high, rel_tol=_AGREEMENT, abs_tol=2.0**-100, eval_limit=400, depth_limit=12)
    if failures:
        raise failures[0]
    if not value.is_finite():
        raise NoOpinion
    return value


def tail(integrand: Callable[[acb, bool], acb], start: acb, way: int) -> acb:
    """The integral from `start` to infinity on that side, if the integrand dies away about exponentially."""
    ends = [start + way * length for length in (0, 8, 160)]
    if not abs(integrand(ends[-1], False)) < _AGREEMENT:
        raise NoOpinion
    rough = sum((integral(integrand, *pair) for pair in pairwise(ends)), acb(0))
    beyond = abs(integrand(acb(arb(ends[-1].real + way * 80, 80), ends[-1].imag), False)) * 160
    return rough + _settled(rough.mid(), rough.mid() + disc(beyond)) - rough.mid()
