"""A rule that nobody states, but that nearly all rows of a column follow to their last digit."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain
from statistics import median

import sympy as sp

from derive.notation.tree import Exact, Name, Product, Sum
from derive.working.made import MadeSide
from derive.working.premises import Fact
from derive.working.printed import figures
from derive.working.tables.columns import Column, Computation, Rule
from derive.working.tables.guesses import (
    LETTERS,
    MOST_OPERANDS,
    PROPORTION,
    Cell,
    Operand,
    Pattern,
    across_rows,
    from_above,
    operand_of,
    within_rows,
)
from derive.working.tables.outliers import Line, Point, fitted_lines, outliers
from derive.working.tables.series import Grid, Series

_FEWEST_ROWS = 5
_FEWEST_FOR_OUTLIER, _MOST_FOR_OUTLIER = 3, 60
_SAMPLE = 5  # rows that show whether a pattern is worth a trial
_MOST_FROM_ABOVE = 4
_ALIKE = 0.12


def across(grid: Grid) -> Iterator[Column]:
    """Where each row is another quantity, one column may still be the difference of two others."""
    is_headed = len(grid.crossing) <= MOST_OPERANDS + 2 and all(each.heading.words for each in grid.crossing)
    # Plain letters may only label the rows.
    is_mixed = any(
        each.heading.unit or len(each.heading.words) != 1 or each.heading.text[0].tex for each in grid.series
    )
    for rule in broken_patterns(grid.crossing if is_headed else (), is_mixed=is_mixed):
        yield from [Column(None, (rule,), is_computed=False)] if rule else []


def broken_patterns(lines: Sequence[Series], above: Sequence[Series] = (), *, is_mixed: bool = False) -> Iterator[Rule]:
    """One for each. It is empty unless a few rows break a pattern: nothing was claimed of those that keep it.

    The columns of the table `above` are operands too, if they have as many rows.
    """
    operands = list(map(operand_of, lines))
    earlier = list(map(operand_of, above[-_MOST_FROM_ABOVE:]))
    for index, (series, (_, cells)) in enumerate(zip(lines, operands, strict=True)):
        if len(cells) < _FEWEST_FOR_OUTLIER or median(figures(each.size) for each in cells.values()) < 2:
            yield {}
            continue
        guesses = [*within_rows(operands[:index]), *across_rows(() if is_mixed else operands[:index])]
        alike = (each for each in earlier if len(each.cells) == len(cells) > _FEWEST_FOR_OUTLIER)
        guesses += from_above(
            [each._replace(cells=dict(zip(cells, each.cells.values(), strict=True))) for each in alike]
        )
        trials = [_Trial(series, cells, *each, is_mixed=is_mixed) for each in guesses if _is_promising(cells, *each)]
        trials = [each for each in trials if len(each.sizes) >= _FEWEST_FOR_OUTLIER]
        found = chain(
            (each.of_most_rows() for each in trials if not is_mixed),
            (each.but_for_few(len(guesses), fits) for fits in range(1 if is_mixed else 3) for each in trials),
        )
        yield {} if any(each.is_kept for each in trials) else next(filter(None, found), {})


def _is_promising(cells: dict[int, Cell], pattern: Pattern, operands: Sequence[Operand]) -> bool:
    """Whether most of the largest cells are in about one ratio to it. A single operand may need an offset too."""
    if len(operands) == 1 and not pattern.is_exact:
        return True
    places = [at for at in list(cells)[: 3 * _SAMPLE] if cells[at].size and all(at in each.cells for each in operands)]
    places = sorted(places, key=lambda at: -abs(cells[at].size))[:_SAMPLE]
    ratios = [pattern.size([each.cells[at].size for each in operands]) / cells[at].size for at in places]
    usual = [1.0] if pattern.is_exact else ratios[:3]
    return any(2 * sum(abs(each - ratio) < _ALIKE * ratio for each in ratios) > len(ratios) for ratio in usual)


class _Trial:
    """A pattern tried on a column, with others for its operands."""

    def __init__(
        self, target: Series, cells: dict[int, Cell], pattern: Pattern, operands: Sequence[Operand], *, is_mixed: bool
    ) -> None:
        self._target, self._cells, self._pattern, self._operands = target, cells, pattern, operands
        rows = {at: [each.cells[at] for each in operands] for at in cells if all(at in x.cells for x in operands)}
        units = {at: tuple(each.unit for each in (cells[at], *row)) for at, row in rows.items()}
        usual = [each for each, _ in Counter(units.values()).most_common(1)]
        self._rows = {
            at: row
            for at, row in rows.items()
            if (len({*units[at]} - {"", "%"}) < 2 if is_mixed else units[at] in usual)
        }
        self.sizes = {at: pattern.size([each.size for each in row]) for at, row in self._rows.items()}
        self._factor = Fraction(1) if pattern.is_exact else _factor(self.sizes, cells, is_decades=len(operands) > 1)
        self._is_decades = bool(self._factor) and math.log10(self._factor or 1).is_integer()
        scaled = {at: size * float(self._factor or 0) for at, size in self.sizes.items()}
        self._broken = [
            at for at, size in scaled.items() if not abs(size - cells[at].size) < 0.999 * float(cells[at].number.place)
        ]

    @property
    def is_kept(self) -> bool:
        return bool(self._factor) and not self._broken

    def of_most_rows(self) -> Rule:
        """With a simple factor and many rows, any cell that breaks the pattern is suspect."""
        kept = {self._cells[at].number for at in self.sizes if at not in self._broken}
        if not (self._factor and self._broken) or len(kept) < max(_FEWEST_ROWS - 1, 0.7 * len(self.sizes)):
            return {}
        # Measurements are often in proportion, and leave it at one end.
        is_inside = min(self.sizes) < self._broken[0] and self._broken[-1] < max(self.sizes)
        is_sharp = self._factor != 1 and is_inside and median(figures(float(each.value)) for each in kept) > 2
        is_chosen = self._is_decades or median(figures(float(each.value)) for each in kept) > 2
        return self._rule(self._factor, self.sizes) if (is_sharp if self._pattern is PROPORTION else is_chosen) else {}

    def but_for_few(self, guesses: int, fits: int) -> Rule:
        """With few rows, or where it `fits` a factor or an offset, the others must agree beyond all chance."""
        if len(self.sizes) > _MOST_FOR_OUTLIER or not all(map(math.isfinite, self.sizes.values())):
            return {}
        if fits and (self._pattern.is_exact or (self._operands[1:] and (fits > 1 or len(self.sizes) < _FEWEST_ROWS))):
            return {}
        points = {
            at: Point(size, self._slack(at), self._cells[at].size, self._cells[at].number)
            for at, size in self.sizes.items()
        }
        lines = list(fitted_lines(points, fits, may_shift=self._pattern is PROPORTION)) if fits else []
        if (
            self._factor
            and not fits
            and (self._is_decades or len(points) > _FEWEST_FOR_OUTLIER or self._pattern is PROPORTION)
        ):
            lines.append(Line(float(self._factor)))
        # One column may follow another by a law of nature, or be its measured twin.
        may_be_measured = bool(fits) or not self._is_decades or self._pattern is PROPORTION
        for line in lines:
            if slips := outliers(points, line, fits, guesses, may_be_measured=may_be_measured):
                factor, offset = (Fraction(f"{each:.8g}") for each in line[:2])
                return self._rule(factor if fits or not self._factor else self._factor, slips, offset)
        return {}

    def _slack(self, at: int) -> float:
        row = self._rows[at]
        moved = ([each.size + each.slack * (each is cell) for each in row] for cell in row if cell.slack)
        return sum(abs(self._pattern.size(each) - self.sizes[at]) for each in moved)

    def _rule(self, factor: Fraction, places: Iterable[int], offset: Fraction = Fraction(0)) -> Rule:
        text = _text(self._pattern.among(self._operands), factor)
        term = Product((self._pattern.tree, Exact(sp.Rational(factor)))) if factor != 1 else self._pattern.tree
        formula = MadeSide(Sum((term, Exact(sp.Rational(offset)))) if offset else term)
        return {
            self._cells[at].offsets[0]: Computation(
                formula,
                {
                    Name(x): Fact(MadeSide(cell.tree), cell.offsets[0])
                    for x, cell in zip(LETTERS, self._rows[at], strict=False)
                },
                MadeSide(self._cells[at].tree, self._target.numbers[at].tokens),
                tuple(offset for cell in self._rows[at] for offset in cell.offsets),
                pattern=f"{text} {'−+'[offset > 0]} {float(abs(offset)):.5g}" if offset else text,
            )
            for at in places
        }


def _factor(sizes: dict[int, float], cells: dict[int, Cell], *, is_decades: bool) -> Fraction | None:
    """A power of ten for the units. A pattern in one column may also count, as the 20 of "20 periods" does."""
    ratios = [cells[at].size / size for at, size in sizes.items() if size and math.isfinite(size)]
    ratio = median(ratios) if len(ratios) >= _FEWEST_FOR_OUTLIER else 0
    if not 1e-30 < ratio < 1e30:
        return None
    if is_decades:
        return Fraction(10) ** round(math.log10(ratio))
    simple = (Fraction(f"{ratio:.1g}"), 1 / Fraction(f"{1 / ratio:.1g}"), 1 / Fraction(f"{ratio**-0.5:.1g}") ** 2)
    return min(simple, key=lambda each: abs(each - ratio))


def _text(text: str, factor: Fraction) -> str:
    if factor == 1:
        return text[1:-1] if text.startswith("(") and text.count("(") == 1 and text.endswith(")") else text
    return f"{text}/{factor.denominator}" if factor.numerator == 1 else f"{float(factor):.4g}·{text}"
