"""A quick look at two formulas, which spares the judge the pairs that are plainly not claims."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from random import Random
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from derive.errors import DeriveError
from derive.numeric.balls.enclosures import enclose_all
from derive.runtime.budget import Deadline

Point = dict[sp.Symbol, Any]
_OPERATORS = (sp.Integral, sp.Sum, sp.Product, sp.Limit)
_PARTS = (sp.re, sp.im, sp.arg, sp.sign, sp.Abs, sp.conjugate)
_BRANCHED = (sp.Abs, sp.sign, sp.arg, sp.Max, sp.Min, sp.floor, sp.ceiling, sp.asin, sp.acos, sp.atan, sp.acosh)


def points(expression: Any, count: int) -> Iterator[Point]:
    """Positive points, the same on every run: by turns all small, and of mixed sizes."""
    symbols = sorted(expression.free_symbols, key=lambda symbol: symbol.name)
    for index in range(count):
        random = Random(index)
        tops = [997 if index % 2 == 0 else random.choice((997, 3000, 9000)) for _ in symbols]
        yield {symbol: sp.Rational(random.randrange(100, top), 1009) for symbol, top in zip(symbols, tops, strict=True)}


def values_at(expressions: list[Any], point: Point) -> list[complex] | None:
    return _values_at(tuple(expressions), tuple(point.items()))


@lru_cache(maxsize=256)  # One side is often the same under each reading of the other.
def _values_at(expressions: tuple[Any, ...], point: tuple[tuple[sp.Symbol, Any], ...]) -> list[complex] | None:
    bits = 64 if any(each.has(*_OPERATORS) for each in expressions) else 128
    try:
        balls = enclose_all(list(expressions), dict(point), bits, Deadline(0.5))
    except DeriveError:
        return None
    return [complex(ball.mid()) for ball in balls] if all(ball.is_finite() for ball in balls) else None


def gaps(left: Any, right: Any, count: int, *, costly: bool = False) -> list[float]:
    """The relative gap at each point where both sides have a value. Integrals and sums are sampled only if `costly`."""
    both = sp.Tuple(left, right)
    if left.is_Matrix or right.is_Matrix or (both.has(*_OPERATORS) and not costly):
        return []
    both = both.xreplace(
        {call: sp.Symbol(str(call)) for call in both.atoms(AppliedUndef)}
        if not both.has(sp.Derivative, sp.Subs)
        else {}
    )
    found = filter(None, (values_at(list(both), point) for point in points(both, count)))
    return [relative_gap(*pair) for pair in found]


def relative_gap(left: complex, right: complex) -> float:
    try:
        size = max(abs(left), abs(right))
    except OverflowError:
        return 1.0
    return 0.0 if size < 1e-30 and 0 in (left, right) else abs(left / size - right / size)


def is_idle(formula: Any, names: frozenset[str], *, positive: bool = False) -> bool:
    """Whether these symbols cancel in the formula, as a does in (ab + a)/a."""
    if formula.is_Matrix or formula.has(sp.Limit, AppliedUndef):
        return False
    first, second = points(formula, 2)
    # Im z and ⌊x⌋ stay the same from one small positive number to the next.
    stretches = (1, 17) if positive or not formula.has(*_PARTS) else (1, 17, -3, 2 + sp.I)
    moved = [first | {x: value * stretch for x, value in second.items() if x.name in names} for stretch in stretches]
    here, there = values_at([formula], first), (values_at([formula], point) for point in moved)
    if not here or not values_at([formula], moved[0]):
        return False
    return all(not row or relative_gap(here[0], row[0]) < 1e-13 for row in there)


def holds_in_places(left: Any, right: Any) -> bool:
    """Whether two formulas with branches agree on some stretch of real values, as |x| and -x do."""
    both = sp.Tuple(left, right)
    has_branches = both.has(*_BRANCHED) or any(not power.exp.is_Integer for power in both.atoms(sp.Pow))
    if left.is_Matrix or right.is_Matrix or not has_branches or both.has(AppliedUndef, sp.Derivative, *_OPERATORS):
        return False
    # Far out, an exponential would hide any difference beside it.
    is_steep = both.has(sp.exp, HyperbolicFunction) or any(power.exp.free_symbols for power in both.atoms(sp.Pow))
    for index, point in enumerate(points(both, 24)):
        random = Random(index)
        sizes = (1, -1, 3, -3) if is_steep else (1, -1, 30, -30, 10**5, -(10**5))
        moved = {symbol: value * random.choice(sizes) for symbol, value in point.items()}
        with suppress(DeriveError):
            a, b = enclose_all([left, right], moved, 512, Deadline(0.5))
            if a.is_finite() and a.imag.contains(0) and a.rel_accuracy_bits() > 400 and a.overlaps(b) and b.is_finite():
                return True
    return False


def agree_somewhere(found: list[float]) -> bool:
    return any(not gap > 1e-13 for gap in found)
