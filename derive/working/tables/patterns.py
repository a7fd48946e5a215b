"""A rule that nobody states, but that nearly all rows of a column follow to their last digit."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, permutations
from statistics import median
from typing import NamedTuple

import sympy as sp

from derive.notation.tree import ONE, Call, Exact, Expr, Number, Product, Quotient, Signed, Sum, name_of
from derive.working.made import MadeSide
from derive.working.printed import figures, printed
from derive.working.tables.columns import Column, Computation, Rule
from derive.working.tables.outliers import Line, Point, fitted, miscopied
from derive.working.tables.series import Series

_FEWEST_ROWS = 5
_FEWEST_FOR_MISPRINT, _MOST_FOR_MISPRINT = 3, 60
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
    _Pattern("|{0} − {1}|", lambda a, b: abs(a - b), lambda a, b: Call("abs", (Sum((a, Signed("-", b))),))),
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
    _Pattern("√{0}", lambda a, _: a**0.5 if a >= 0 else math.nan, lambda a, _: Call("sqrt", (a,))),
    _Pattern("ln {0}", lambda a, _: math.log(a) if a > 0 else math.nan, lambda a, _: Call("ln", (a,))),
)


class _Cell(NamedTuple):
    tree: Expr
    number: Number
    size: float


def across(lines: Sequence[Series]) -> Iterator[Column]:
    """Where each row is another quantity, one column may still be the difference of two others."""
    is_headed = len(lines) <= _MOST_OPERANDS + 2 and all(each.heading.words for each in lines)
    for index, series in enumerate(lines if is_headed else ()):
        if rule := broken_pattern(series, lines[:index], is_mixed=True):
            yield Column(None, (rule,), is_computed=False)


def broken_pattern(target: Series, before: Sequence[Series], *, is_mixed: bool = False) -> Rule:
    """It is empty unless a few rows break the pattern, since nothing was claimed of those that keep it."""
    cells = _cells(target)
    if len(cells) < _FEWEST_FOR_MISPRINT or median(figures(each.size) for each in cells.values()) < 2:
        return {}
    operands = {each: _cells(each) for each in before[-_MOST_OPERANDS:]}
    trials = [
        _Trial(target, cells, pattern, {each: operands[each] for each in pair})
        for pattern, *pair in _candidates(list(operands))
    ]
    trials = [each for each in trials if len(each.sizes) >= _FEWEST_FOR_MISPRINT]
    if any(each.factor and not each.broken for each in trials):
        return {}
    found = chain(
        (each.of_most_rows() for each in trials if not is_mixed),
        (each.but_for_misprint(may_fit=not is_mixed) for each in trials),
    )
    return next(filter(None, found), {})


class _Trial:
    """A pattern tried on a column, with one or two others for its operands."""

    def __init__(
        self, target: Series, cells: dict[int, _Cell], pattern: _Pattern, operands: dict[Series, dict[int, _Cell]]
    ) -> None:
        self._target, self._cells, self._pattern, self._operands = target, cells, pattern, list(operands)
        one, other = operands[self._operands[0]], operands[self._operands[-1]]
        self._pairs = {at: (one[at], other[at]) for at in cells if at in one and at in other}
        self.sizes = {at: pattern.value(a.size, b.size) for at, (a, b) in self._pairs.items()}
        self.factor = factor = _factor(self.sizes, cells, is_decades=len(operands) > 1)
        scaled = {at: size * float(factor or 0) for at, size in self.sizes.items()}
        self.broken = [
            at for at, size in scaled.items() if not abs(size - cells[at].size) < float(cells[at].number.place)
        ]

    def of_most_rows(self) -> Rule:
        """With a simple factor and many rows, any cell that breaks the pattern is suspect."""
        kept = {self._cells[at].number for at in self.sizes if at not in self.broken}
        if not self.factor or len(kept) < max(_FEWEST_ROWS - 1, 0.7 * len(self.sizes)):
            return {}
        # Measurements are often in proportion, and leave it at one end.
        is_inside = min(self.sizes) < self.broken[0] and self.broken[-1] < max(self.sizes)
        is_sharp = self.factor != 1 and is_inside and median(figures(float(each.value)) for each in kept) > 2
        return self._rule(self.factor, self.sizes) if is_sharp or self._pattern is not _PROPORTION else {}

    def but_for_misprint(self, *, may_fit: bool) -> Rule:
        """With few rows, or with a factor that must be fitted, only one that was plainly miscopied is."""
        if len(self.sizes) > _MOST_FOR_MISPRINT or not all(map(math.isfinite, self.sizes.values())):
            return {}
        points = {
            at: Point(size, self._slack(at), self._cells[at].size, self._cells[at].number)
            for at, size in self.sizes.items()
        }
        lines = [Line(float(self.factor)) if self.factor else None]
        lines += [fitted(points, has_offset=each) for each in (False, True)[: 3 - len(self._operands)] if may_fit]
        for count, line in enumerate(lines):
            if line and (slip := miscopied(points, line, count)) is not None:
                factor, offset = (Fraction(f"{each:.6g}") for each in line)
                return self._rule(factor if count or not self.factor else self.factor, [slip], offset)
        return {}

    def _slack(self, at: int) -> float:
        (one, other), value = self._pairs[at], self._pattern.value
        a, b = (each.size + float(each.number.place) / 2 * bool(each.number.decimals) for each in (one, other))
        return abs(value(a, other.size) - self.sizes[at]) + abs(value(one.size, b) - self.sizes[at])

    def _rule(self, factor: Fraction, places: Iterable[int], offset: Fraction = Fraction(0)) -> Rule:
        target, text = self._target, _text(self._pattern, factor, self._operands[0], self._operands[-1])
        rule = {}
        for at in places:
            term = Product((self._pattern.tree(*(each.tree for each in self._pairs[at])), Exact(sp.Rational(factor))))
            rule[target.numbers[at].span.start] = Computation(
                MadeSide(Sum((term, Exact(sp.Rational(offset)))) if offset else term),
                {},
                MadeSide(self._cells[at].tree, target.numbers[at].tokens),
                tuple(each.numbers[at].span.start for each in self._operands),
                pattern=f"{text} {'−+'[offset > 0]} {float(abs(offset)):.4g}" if offset else text,
            )
        return rule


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
    ratio = median(ratios) if len(ratios) >= _FEWEST_FOR_MISPRINT else 0
    if not 1e-30 < ratio < 1e30:
        return None
    if is_decades:
        return Fraction(10) ** round(math.log10(ratio))
    simple = (Fraction(f"{ratio:.1g}"), 1 / Fraction(f"{1 / ratio:.1g}"), 1 / Fraction(f"{ratio**-0.5:.1g}") ** 2)
    return min(simple, key=lambda each: abs(each - ratio))


def _text(pattern: _Pattern, factor: Fraction, *operands: Series) -> str:
    names = (name_of(each.name) if each.name else each.heading.words or f"#{each.line + 1}" for each in operands)
    text = pattern.text.format(*names)
    if factor == 1:
        return text[1:-1] if text.endswith(")") else text
    return f"{text}/{factor.denominator}" if factor.numerator == 1 else f"{float(factor):.4g}·{text}"
