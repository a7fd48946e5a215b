"""The cells that lie off a straight line, where the others lie on it beyond all chance."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import combinations
from statistics import fmean, median, median_low
from typing import NamedTuple

from derive.notation.tree import Number
from derive.working.printed import figures

# Figures that agree, beyond those that the line was fitted with and those that one of the guesses has by chance.
_FOR_MISPRINT, _FOR_ANY = 0.8, 3.2
_FEWEST_FIGURES = 2.5
_FAR, _VERY_FAR = 3, 25  # times the scatter of the others
_MOST_OFF = 0.4
_WIDEST_SCATTER = 0.01
_LEAST_GAP = 0.01  # of a cell that may have been measured


class Point(NamedTuple):
    """`x` may be off by its `slack`, since it comes from rounded cells. `y` is the size of the `number`."""

    x: float
    slack: float
    y: float
    number: Number


class Line(NamedTuple):
    """Its points may `scatter` by a share of their size, beyond their last digit."""

    slope: float
    offset: float = 0
    scatter: float = 0

    def at(self, point: Point) -> float:
        return self.slope * point.x + self.offset

    def gap(self, point: Point) -> float:
        return abs(self.at(point) - point.y)

    def room(self, point: Point) -> float:
        return _place(point.number) + self.scatter * abs(self.at(point))

    def miss(self, point: Point, slack: float = 0) -> float:
        """In units of its room, with so many times what the rounding of its operands allows."""
        return self.gap(point) / (self.room(point) + slack * abs(self.slope) * point.slack)


def _place(number: Number) -> float:
    """The zeros that end a long whole number need not be significant."""
    is_long = not number.decimals and number.figures > 3 and number.value % (10 * number.place) == 0
    return float(number.place) * (10 if is_long else 1)


def fitted_lines(points: Mapping[int, Point], fits: int, *, may_shift: bool) -> Iterator[Line]:
    """Those with so many parameters: a factor or else an offset, or both."""
    if may_shift and fits == 1:
        yield Line(1, median(each.y - each.x for each in points.values()))
    if fits == 1 and (ratios := [each.y / each.x for each in points.values() if each.x and each.y]):
        yield Line(median_low(ratios))
    if line := _fitted(points, has_offset=fits > 1):
        yield line
        shares = sorted(line.gap(each) / abs(each.y) for each in points.values() if each.y)
        if may_shift and fits == 1 and len(shares) > 4 and shares[-2] < _WIDEST_SCATTER:
            yield line._replace(scatter=1.3 * shares[-2])


def _fitted(points: Mapping[int, Point], *, has_offset: bool) -> Line | None:
    """By least squares, without the point that suits it least."""
    if not (line := _least_squares(list(points.values()), has_offset)):
        return None
    # A wrong point at one end pulls the line to itself.
    suspects = {max(points, key=lambda at: line.gap(points[at])), max(points, key=lambda at: abs(points[at].y))}
    rests = [[each for at, each in points.items() if at != suspect] for suspect in sorted(suspects)]
    found = [(each, rest) for rest in rests if (each := _least_squares(rest, has_offset))]
    return min(found, key=lambda each: sum(map(each[0].gap, each[1])))[0] if found else None


def _least_squares(points: list[Point], has_offset: bool) -> Line | None:
    x, y = (fmean(each.x for each in points), fmean(each.y for each in points)) if has_offset else (0.0, 0.0)
    spread = sum((each.x - x) * (each.x - x) for each in points)
    slope = sum((each.x - x) * (each.y - y) for each in points) / spread if 0 < spread < math.inf else 0
    return Line(slope, y - slope * x) if slope and math.isfinite(slope) else None


def outliers(points: Mapping[int, Point], line: Line, fits: int, guesses: int, *, may_be_measured: bool) -> list[int]:
    """Their places, if the others bear out a line that `fits` so many parameters, and is one of so many `guesses`.

    Fewer of their figures do so if the point would lie on the line had it been copied rightly. Of several, only
    such points count.
    """
    off = [at for at, each in points.items() if not line.miss(each, slack=1) < 1]
    far = [at for at in off if not line.miss(points[at], slack=2 / _FAR) < _FAR]
    kept = {each.y: each for at, each in points.items() if at not in off}
    if not far or len(off) > max(1, _MOST_OFF * len(points)) or len(kept) < (2, 3, 5)[fits]:
        return []
    # What counts is how closely they do follow it, and not how loosely their rounded operands would let them.
    shares = (line.gap(each) / abs(each.y) for each in kept.values() if each.y and line.miss(each) > 0.7)
    line = line._replace(scatter=max(line.scatter, 1.3 * max(shares, default=0)))

    def evidence(origin: float) -> float:
        """Each parameter uses up a point. The one at the origin has nothing to show in any case."""
        sharpness = {y: math.log10(max(1, abs(y - origin) / (2 * line.room(each)))) for y, each in kept.items()}
        counts = sorted(min(figures(y), each) for y, each in sharpness.items())
        return sum(counts[bool(origin) : len(counts) - fits + bool(origin)])

    if may_be_measured:
        far = [at for at in far if line.miss(points[at]) > _VERY_FAR and _is_wide(points[at], line)]
    misprints = [at for at in far if any(line.miss(each) < 1 for each in _originals(points[at]))]
    by_chance, middle = math.log10(guesses), median(kept)
    is_sure = evidence(middle if may_be_measured else 0) >= by_chance + _FOR_ANY
    is_sure &= not (may_be_measured and line.scatter)
    if off[1:]:
        return misprints if is_sure else []
    if misprints:
        return far if evidence(middle if line.offset else 0) >= max(_FEWEST_FIGURES, by_chance + _FOR_MISPRINT) else []
    # Measurements leave a line at its ends, and round numbers were chosen.
    sizes = [each.x for each in kept.values()]
    inside = [at for at in far if min(sizes) < points[at].x < max(sizes) and points[at].number.decimals]
    return (inside if may_be_measured else far) if is_sure else []


def _is_wide(point: Point, line: Line) -> bool:
    return line.gap(point) > _LEAST_GAP * (3 if line.scatter else 1) * abs(line.at(point))


def _originals(point: Point) -> Iterator[Point]:
    """What it may have been before two digits were swapped, or its decimal point moved."""
    number = point.number
    for scale in (Fraction(10) ** step for step in (-3, -2, -1, 1, 2, 3) if figures(point.y) > 1):
        yield point._replace(y=point.y * float(scale), number=number.scaled(min(scale, Fraction(1))))
    digits = list(str(int(number.value / number.place)))
    for first, second in combinations(range(min(len(digits), 12)), 2):
        swapped = digits.copy()
        swapped[first], swapped[second] = digits[second], digits[first]
        if swapped[0] != "0":
            yield point._replace(y=math.copysign(float(int("".join(swapped)) * number.place), point.y))
