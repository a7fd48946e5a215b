"""A quick look at two formulas, which spares the judge the pairs that are plainly not claims."""

from collections.abc import Iterator
from random import Random
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.budget import Deadline
from derive.errors import DeriveError
from derive.numeric.balls import enclose_all

Point = dict[sp.Symbol, Any]
_OPERATORS = (sp.Integral, sp.Sum, sp.Product, sp.Limit)


def points(expression: Any, count: int) -> Iterator[Point]:
    """Positive points, the same on every run: by turns all small, and of mixed sizes."""
    symbols = sorted(expression.free_symbols, key=lambda symbol: symbol.name)
    for index in range(count):
        random = Random(index)
        tops = [997 if index % 2 == 0 else random.choice((997, 3000, 9000)) for _ in symbols]
        yield {symbol: sp.Rational(random.randrange(100, top), 1009) for symbol, top in zip(symbols, tops, strict=True)}


def values_at(expressions: list[Any], point: Point) -> list[complex] | None:
    try:
        balls = enclose_all(expressions, point, 128, Deadline(0.5))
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


def agree_somewhere(found: list[float]) -> bool:
    return any(not gap > 1e-13 for gap in found)
