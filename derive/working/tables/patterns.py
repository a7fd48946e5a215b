"""A rule that nobody states, but that nearly all rows of a column follow to their last digit."""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import permutations
from statistics import median
from typing import NamedTuple

import sympy as sp

from derive.notation.tree import ONE, Call, Exact, Expr, Number, Product, Quotient, Signed, Sum, name_of
from derive.working.made import MadeSide
from derive.working.printed import printed
from derive.working.tables.columns import Computation, Rule
from derive.working.tables.series import Series

_FEWEST_ROWS = 5
_MOST_OPERANDS = 6


class _Pattern(NamedTuple):
    text: str
    value: Callable[[float, float], float]
    tree: Callable[[Expr, Expr], Expr]


def _deviation(value: Expr, reference: Expr) -> Expr:
    return Quotient(Sum((value, Signed("-", reference))), reference)


_OF_TWO = (
    _Pattern("({0} − {1})", lambda a, b: a - b, lambda a, b: Sum((a, Signed("-", b)))),
    _Pattern("({0} + {1})", lambda a, b: a + b, lambda a, b: Sum((a, b))),
    _Pattern("{0}·{1}", lambda a, b: a * b, lambda a, b: Product((a, b))),
    _Pattern("{0}/{1}", lambda a, b: a / b if b else math.nan, Quotient),
    _Pattern("({0} − {1})/{1}", lambda a, b: (a - b) / b if b else math.nan, _deviation),
    _Pattern(
        "|{0} − {1}|/{1}",
        lambda a, b: abs((a - b) / b) if b else math.nan,
        lambda a, b: Call("abs", (_deviation(a, b),)),
    ),
)
_PROPORTION = _Pattern("{0}", lambda a, _: a, lambda a, _: a)
_OF_ONE = (
    _Pattern("{0}²", lambda a, _: a * a, lambda a, _: Product((a, a))),
    _Pattern("1/{0}", lambda a, _: 1 / a if a else math.nan, lambda a, _: Quotient(ONE, a)),
    _PROPORTION,
)


class _Cell(NamedTuple):
    tree: Expr
    number: Number
    size: float


def broken_pattern(target: Series, before: Sequence[Series]) -> Rule:
    """It is empty unless a few rows break the pattern, since nothing was claimed of those that keep it."""
    cells = _cells(target)
    if len(cells) < _FEWEST_ROWS or median(_figures(each.number.value) for each in cells.values()) < 2:
        return {}
    operands = {each: _cells(each) for each in before[-_MOST_OPERANDS:]}
    found: Rule = {}
    for pattern, first, second in _candidates(list(operands)):
        one, other = operands[first], operands[second]
        sizes = {at: pattern.value(one[at].size, other[at].size) for at in cells if at in one and at in other}
        factor = _factor(sizes, cells, is_decades=first is not second)
        if not factor:
            continue
        broken = [at for at, size in sizes.items() if not abs(size * factor - cells[at].size) < cells[at].number.place]
        if not broken:
            return {}
        kept = {cells[at].number for at in sizes if at not in broken}
        if found or len(kept) < max(_FEWEST_ROWS - 1, 0.7 * len(sizes)):
            continue
        # Measurements are often in proportion, and leave it at one end.
        is_inside = min(sizes) < broken[0] and broken[-1] < max(sizes)
        if pattern is _PROPORTION and not (factor != 1 and is_inside and median(_figures(x.value) for x in kept) > 2):
            continue
        text = _text(pattern, factor, first, second)
        found = {
            target.numbers[at].span.start: Computation(
                MadeSide(Product((pattern.tree(one[at].tree, other[at].tree), Exact(sp.Rational(factor))))),
                {},
                MadeSide(cells[at].tree, target.numbers[at].tokens),
                tuple(each.numbers[at].span.start for each in (first, second)),
                pattern=text,
            )
            for at in sizes
        }
    return found


def _cells(series: Series) -> dict[int, _Cell]:
    """Those that are plain numbers."""
    found = {}
    for place, side in series.numbers.items():
        shown = printed(side.usual)
        if side.usual and shown and shown.real and not series.entries[place].has_unit and len(shown.numbers) == 1:
            size = float(shown.real.value) if 1e-100 < shown.real.value < 1e100 else 0.0
            found[place] = _Cell(side.usual, shown.real, -size if isinstance(side.usual, Signed) else size)
    return {place: cell for place, cell in found.items() if place not in series.summaries}


def _candidates(operands: list[Series]) -> Iterator[tuple[_Pattern, Series, Series]]:
    yield from ((pattern, *pair) for pattern in _OF_TWO for pair in permutations(operands, 2))
    yield from ((pattern, each, each) for pattern in _OF_ONE for each in operands)


def _factor(sizes: dict[int, float], cells: dict[int, _Cell], *, is_decades: bool) -> Fraction | None:
    """A power of ten for the units. A pattern in one column may also count, as the 20 of "20 periods" does."""
    ratios = [cells[at].size / size for at, size in sizes.items() if size and math.isfinite(size)]
    ratio = median(ratios) if len(ratios) >= _FEWEST_ROWS else 0
    if not 1e-30 < ratio < 1e30:
        return None
    if is_decades:
        return Fraction(10) ** round(math.log10(ratio))
    simple = (Fraction(f"{ratio:.1g}"), 1 / Fraction(f"{1 / ratio:.1g}"), 1 / Fraction(f"{ratio**-0.5:.1g}") ** 2)
    return min(simple, key=lambda each: abs(each - ratio))


def _figures(value: Fraction) -> int:
    return len(f"{float(value):.9e}".partition("e")[0].replace(".", "").rstrip("0")) if value < 1e100 else 0


def _text(pattern: _Pattern, factor: Fraction, *operands: Series) -> str:
    names = (name_of(each.name) if each.name else each.heading.words or f"#{each.line + 1}" for each in operands)
    text = pattern.text.format(*names)
    if factor == 1:
        return text[1:-1] if text.endswith(")") else text
    return f"{text}/{factor.denominator}" if factor.numerator == 1 else f"{float(factor):g}·{text}"
