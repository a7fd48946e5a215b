"""The one cell that lies off a straight line, and would lie on it had it been copied rightly."""

import math
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import combinations
from statistics import fmean, median
from typing import NamedTuple

from derive.notation.tree import Number
from derive.working.printed import figures

_FEWEST_FIGURES = 2.5  # that agree, beyond those that the line was fitted with


class Point(NamedTuple):
    """`x` may be off by its `slack`, since it comes from rounded cells. `y` is the size of the `number`."""

    x: float
    slack: float
    y: float
    number: Number


class Line(NamedTuple):
    slope: float
    offset: float = 0

    def miss(self, point: Point) -> float:
        """In units of what rounding allows."""
        return abs(self.slope * point.x + self.offset - point.y) / (
            _place(point.number) + abs(self.slope) * point.slack
        )


def _place(number: Number) -> float:
    """The zeros that end a long whole number need not be significant."""
    is_long = not number.decimals and number.figures > 3 and number.value % (10 * number.place) == 0
    return float(number.place) * (10 if is_long else 1)


def fitted(points: Mapping[int, Point], *, has_offset: bool) -> Line | None:
    """By least squares, without the point that suits it least."""
    if not (line := _least_squares(list(points.values()), has_offset)):
        return None
    misses = {at: abs(line.slope * each.x + line.offset - each.y) for at, each in points.items()}
    worst = max(misses, key=misses.__getitem__)
    return _least_squares([each for at, each in points.items() if at != worst], has_offset)


def _least_squares(points: list[Point], has_offset: bool) -> Line | None:
    x, y = (fmean(each.x for each in points), fmean(each.y for each in points)) if has_offset else (0.0, 0.0)
    spread = sum((each.x - x) * (each.x - x) for each in points)
    slope = sum((each.x - x) * (each.y - y) for each in points) / spread if 0 < spread < math.inf else 0
    return Line(slope, y - slope * x) if slope and math.isfinite(slope) else None


def miscopied(points: Mapping[int, Point], line: Line, fitted_with: int) -> int | None:
    """Its place, if the others bear the line out. So many of its parameters were `fitted_with` their help."""
    off = [at for at, each in points.items() if not line.miss(each) < 1]
    kept = {each.y: each for at, each in points.items() if at not in off}
    if len(kept) < (2, 3, 5)[fitted_with]:
        return None
    origin = median(kept) if line.offset else 0
    counts = sorted(min(figures(y), _sharpness(each, line, origin)) for y, each in kept.items())
    if sum(counts[: len(counts) - fitted_with]) < _FEWEST_FIGURES:
        return None
    far = [at for at in off if not line.miss(points[at]) < 3]
    if len(far) != 1 or len(off) > 1 + len(points) // 5:
        return None
    point = points[far[0]]
    return far[0] if any(line.miss(each) < 1 for each in _originals(point)) else None


def _sharpness(point: Point, line: Line, origin: float) -> float:
    """How many figures of its distance from the origin the line fixes, for all that its operands are rounded."""
    is_sharp = line.miss(point._replace(slack=0)) < 0.5 and abs(line.slope) * point.slack < 10 * _place(point.number)
    room = _place(point.number) + (0 if is_sharp else abs(line.slope) * point.slack)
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
