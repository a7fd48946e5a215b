"""A quick look at formulas, in floats. It settles nothing, but tells what is worth judging, and what to doubt."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from itertools import chain, islice, permutations
from random import Random

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.logic.boolalg import Boolean

from derive.errors import DeriveError
from derive.numeric.balls.enclosures import enclose_all
from derive.numeric.digits import holds
from derive.proof.conditions import symbols_of
from derive.proof.domain import Domain
from derive.proof.edges import counters
from derive.proof.refuting.sampling import Point, Sampler
from derive.runtime.budget import CLAIM_SECONDS, Deadline

_EVERYWHERE = Domain()
_OPERATORS = (sp.Integral, sp.Sum, sp.Product, sp.Limit)
_PARTS = (sp.re, sp.im, sp.arg, sp.sign, sp.Abs, sp.conjugate)
_BRANCHED = (sp.Abs, sp.sign, sp.arg, sp.Max, sp.Min, sp.floor, sp.ceiling, sp.asin, sp.acos, sp.atan, sp.acosh)


def generic_points(expression: sp.Basic, count: int, domain: Domain = _EVERYWHERE) -> Iterator[Point]:
    """In a domain that has none, such as x > 100, others take their place."""
    if not domain.conditions and not counters(expression):
        return map(dict, _free_points(symbols_of(expression), count))
    sampler = Sampler([expression], domain, Deadline(CLAIM_SECONDS))
    return islice(chain(sampler.generic(), sampler.points() if domain.conditions else ()), count)


@lru_cache(maxsize=1024)
def _free_points(symbols: frozenset[sp.Symbol], count: int) -> list[Point]:
    return list(islice(Sampler(list(symbols), _EVERYWHERE, Deadline(CLAIM_SECONDS)).generic(), count))


def has_points(expression: sp.Basic, domain: Domain) -> bool:
    return sp.false not in domain.conditions and any(Sampler([expression], domain, Deadline(CLAIM_SECONDS)).points())


def fails_at(condition: Boolean, point: Point) -> bool:
    """Whether it is certainly false there."""
    try:
        return condition.free_symbols <= point.keys() and holds(condition, point, deadline=Deadline(0.5)) is False
    except DeriveError:
        return False


def values_at(expressions: list[sp.Expr], point: Point) -> list[complex] | None:
    return _values_at(tuple(expressions), tuple(point.items()))


@lru_cache(maxsize=2048)  # One side is often the same under each reading of the other.
def _values_at(expressions: tuple[sp.Expr, ...], point: tuple[tuple[sp.Symbol, sp.Expr], ...]) -> list[complex] | None:
    bits = 64 if any(each.has(*_OPERATORS) for each in expressions) else 128
    try:
        balls = enclose_all(list(expressions), dict(point), bits, Deadline(0.5))
    except DeriveError:
        return None
    return [complex(ball.mid()) for ball in balls] if all(ball.is_finite() for ball in balls) else None


def gaps(
    left: sp.Expr, right: sp.Expr, count: int, domain: Domain = _EVERYWHERE, *, costly: bool = False
) -> list[float]:
    """The relative gap at each point where both sides have a value. Integrals and sums are sampled only if `costly`."""
    both = sp.Tuple(left, right)
    if left.is_Matrix or right.is_Matrix or (both.has(*_OPERATORS) and not costly):
        return []
    both = both.xreplace(
        {call: sp.Symbol(str(call)) for call in both.atoms(AppliedUndef)}
        if not both.has(sp.Derivative, sp.Subs)
        else {}
    )
    found = filter(None, (values_at(list(both), point) for point in generic_points(both, count, domain)))
    return [relative_gap(*pair) for pair in found]


def relative_gap(left: complex, right: complex) -> float:
    try:
        size = max(abs(left), abs(right))
    except OverflowError:
        return 1.0
    return 0.0 if size < 1e-30 and 0 in (left, right) else abs(left / size - right / size)


def is_idle(formula: sp.Expr, names: frozenset[str], *, positive: bool = False) -> bool:
    """Whether these symbols cancel in the formula, as a does in (ab + a)/a."""
    if formula.is_Matrix or formula.has(sp.Limit, AppliedUndef):
        return False
    if not formula.free_symbols:
        return True
    first, second = generic_points(formula, 2)
    # Im z and ⌊x⌋ stay the same from one small positive number to the next.
    stretches = (1, 17) if positive or not formula.has(*_PARTS) else (1, 17, -3, 2 + sp.I)
    moved = [first | {x: value * stretch for x, value in second.items() if x.name in names} for stretch in stretches]
    here, there = values_at([formula], first), (values_at([formula], point) for point in moved)
    if not here or not values_at([formula], moved[0]):
        return False
    return all(not row or relative_gap(here[0], row[0]) < 1e-13 for row in there)


def holds_in_places(left: sp.Expr, right: sp.Expr, domain: Domain) -> bool:
    """Whether two formulas with branches agree on some stretch of real values, as |x| and -x do."""
    both = sp.Tuple(left, right)
    has_branches = both.has(*_BRANCHED) or any(not power.exp.is_Integer for power in both.atoms(sp.Pow))
    if left.is_Matrix or right.is_Matrix or not has_branches or both.has(AppliedUndef, sp.Derivative, *_OPERATORS):
        return False
    # Far out, an exponential would hide any difference beside it.
    is_steep = both.has(sp.exp, HyperbolicFunction) or any(power.exp.free_symbols for power in both.atoms(sp.Pow))
    sampler = Sampler([both], domain, Deadline(CLAIM_SECONDS))
    for index, point in enumerate(generic_points(both, 24, domain)):
        random = Random(index)
        sizes = (1, -1, 3, -3) if is_steep else (1, -1, 30, -30, 10**5, -(10**5))
        moved = {symbol: value * random.choice(sizes) for symbol, value in point.items()}
        with suppress(DeriveError):
            moved = moved if sampler.admits(moved) else point
            a, b = enclose_all([left, right], moved, 512, Deadline(0.5))
            if a.is_finite() and a.imag.contains(0) and a.rel_accuracy_bits() > 400 and a.overlaps(b) and b.is_finite():
                return True
    return False


def agree_somewhere(found: list[float]) -> bool:
    return any(not gap > 1e-13 for gap in found)


def changes_sign(equation: sp.Expr, symbol: sp.Symbol, value: sp.Expr, share: Fraction | float) -> bool:
    """Whether a real root, and no pole, lies within a share of the value."""
    width = sp.Rational(Fraction(share))
    rows = [values_at([equation], {symbol: value * (1 + step * width)}) for step in (-1, 0, 1)]
    if not all(row and not row[0].imag for row in rows):
        return False
    low, middle, high = (row[0].real for row in rows if row)
    return low * high <= 0 and min(low, high) <= middle <= max(low, high)


def likely_limits(left: sp.Expr, right: sp.Expr) -> Iterator[tuple[sp.Symbol, sp.Expr]]:
    """Each symbol and point at which the ratio of the sides seems to tend to 1."""
    sample = next(generic_points(sp.Tuple(left, right), 1))
    small = sp.Rational(1, 10**6)
    ends = [(symbol, point) for point in (sp.S.Zero, sp.oo, sp.S.One, sp.pi / 2, sp.pi) for symbol in sample]
    for symbol, point in [*ends, *islice(permutations(sample, 2), 20)]:
        near = 1 / small if point == sp.oo else point.xreplace(sample) + small
        pair = values_at([left, right], sample | {symbol: near})
        if pair and all(pair) and relative_gap(*pair) < 2e-3:
            yield symbol, point
