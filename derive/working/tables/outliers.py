"""The one cell that lies off a straight line, where the others lie on it beyond all chance."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import combinations
from statistics import fmean, median
from typing import NamedTuple

from derive.notation.tree import Number
from derive.working.printed import figures

# Figures that agree, beyond those that the line was fitted with and those that one of the guesses has by chance.
_FOR_MISPRINT, _FOR_ANY = 0.8, 3.2
_FEWEST_FIGURES = 2.5
_FAR, _VERY_FAR = 3, 10  # times what rounding allows
_WIDEST_SCATTER = 0.01


class Point(NamedTuple):
    """`x` may be off by its `slack`, since it comes from rounded cells. `y` is the size of the `number`."""

    x: float
    slack: float
    y: float
    number: Number


class Line(NamedTuple):
    """Its points may `scatter` by a share of their size, where it lacks an operand that hardly varies."""

    slope: float
    offset: float = 0
    scatter: float = 0

    def gap(self, point: Point) -> float:
        return abs(self.slope * point.x + self.offset - point.y)

    def miss(self, point: Point) -> float:
        """In units of what rounding and the scatter allow."""
        true = self.slope * point.x + self.offset
        return self.gap(point) / (_place(point.number) + abs(self.slope) * point.slack + self.scatter * abs(true))


def _place(number: Number) -> float:
    """The zeros that end a long whole number need not be significant."""
    is_long = not number.decimals and number.figures > 3 and number.value % (10 * number.place) == 0
    return float(number.place) * (10 if is_long else 1)


def fitted_lines(points: Mapping[int, Point], fits: int, *, may_shift: bool) -> Iterator[Line]:
    """Those with so many parameters: a factor or else an offset, or both."""
    if may_shift and fits == 1:
        yield Line(1, median(each.y - each.x for each in points.values()))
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


def outlier(points: Mapping[int, Point], line: Line, fits: int, guesses: int, *, may_be_measured: bool) -> int | None:
    """Its place, if the others bear out a line that `fits` so many parameters, and is one of so many `guesses`.

    Fewer of their figures do so if it would lie on the line had it been copied rightly.
    """
    off = [at for at, each in points.items() if not line.miss(each) < 1]
    far = [at for at in off if not line.miss(points[at]._replace(slack=points[at].slack * 2 / _FAR)) < _FAR]
    kept = {each.y: each for at, each in points.items() if at not in off}
    if len(far) != 1 or len(off) > 1 + len(points) // 5 or len(kept) < (2, 3, 5)[fits]:
        return None

    def evidence(origin: float) -> float:
        counts = sorted(min(figures(y), _sharpness(each, line, origin)) for y, each in kept.items())
        return sum(counts[bool(origin and line.offset) : len(counts) - fits + bool(origin and line.offset)])

    point, by_chance, middle = points[far[0]], math.log10(guesses), median(kept)
    is_very_far = line.miss(point) > _VERY_FAR
    if any(line.miss(each) < 1 for each in _originals(point)) and (is_very_far or not line.scatter):
        needed = _FOR_MISPRINT + 0.4 if line.scatter else max(_FEWEST_FIGURES, by_chance + _FOR_MISPRINT)
        return far[0] if evidence(middle if line.offset or line.scatter else 0) >= needed else None
    # Measurements leave a line at its ends, and now and then by a few places.
    sizes = [each.x for each in kept.values()]
    is_plain = is_very_far and min(sizes) < point.x < max(sizes) and line.gap(point) > 0.02 * abs(point.y)
    if len(off) > 1 or (may_be_measured and not (is_plain and point.number.decimals)):
        return None
    return far[0] if evidence(middle if may_be_measured else 0) >= by_chance + _FOR_ANY else None


def _sharpness(point: Point, line: Line, origin: float) -> float:
    """How many figures of its distance from the origin the line fixes, for all that its operands are rounded."""
    is_sharp = line.miss(point._replace(slack=0)) < 0.5 and abs(line.slope) * point.slack < 100 * _place(point.number)
    room = _place(point.number) + (0 if is_sharp else abs(line.slope) * point.slack) + line.scatter * abs(point.y)
    return math.log10(max(1, abs(point.y - origin) / (2 * room)))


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
