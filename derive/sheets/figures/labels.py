"""Putting a label beside its point, where it covers the least."""

import re
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from derive.sheets.figures.style import FONT_SIZE
from derive.sheets.grids import Reals
from derive.sheets.maths.widths import width

MATH = re.compile(r"(?<!\\)\$((?:\\.|[^$\\])*)\$")
_SIDES = ((1, 1), (-1, 1), (0, 1), (1, -1), (-1, -1), (0, -1), (1, 0), (-1, 0))
_GAP = 3.0


class Labels:
    """Keeps clear of the lines that are on the axes when it is made, and of the labels that it has placed."""

    def __init__(self, axes: Axes, lines: Sequence[Line2D] | None = None) -> None:
        self.axes = axes
        drawn = [line.get_transform().transform(line.get_xydata()) for line in (axes.lines if lines is None else lines)]
        self.taken = np.concatenate([np.empty((0, 2)), *map(_traced, drawn)])

    @staticmethod
    def ems(label: str) -> float:
        parts = MATH.split(label)
        return 0.52 * sum(map(len, parts[::2])) + sum(map(width, parts[1::2]))

    def add(self, points: Sequence[tuple[float, float]], label: str, colour: str, towards: int | None = None) -> None:
        """Beside the best of `points`; with `towards`, to its left (-1) or right (1)."""
        if not label:
            return
        half = np.array([self.ems(label), 1.2]) * FONT_SIZE / 2
        choices = [(point, side) for point in points for side in _SIDES if towards in (None, side[0])]
        centres = [self.axes.transData.transform(point) + np.array(side) * (half + _GAP) for point, side in choices]
        best = int(np.argmin([self._cost(centre, half) for centre in centres]))
        point, (across, up) = choices[best]
        self.axes.annotate(
            label,
            point,
            (across * _GAP, up * _GAP),
            textcoords="offset points",
            ha=("right", "center", "left")[across + 1],
            va=("top", "center", "bottom")[up + 1],
            color=colour,
            annotation_clip=False,
        )
        spread = np.mgrid[-1:1:9j, -1:1:5j].reshape(2, -1).T
        self.taken = np.concatenate([self.taken, *[centres[best] + spread * half] * 4])

    def _cost(self, centre: Reals, half: Reals) -> float:
        box = self.axes.bbox
        outside = np.maximum([box.x0, box.y0] - (centre - half), (centre + half) - [box.x1 + 18, box.y1 + 10]).clip(0)
        return float((np.abs(self.taken - centre) < half + 1).all(axis=1).sum() + 100 * outside.sum())


def _traced(vertices: Reals) -> Reals:
    """Points along a line, a few in each em, however far apart its vertices are."""
    vertices = vertices[np.isfinite(vertices).all(axis=1)].clip(-1000, 1000)
    if len(vertices) < 2:
        return vertices
    along = np.append(0, np.hypot(*np.diff(vertices, axis=0).T).cumsum())
    steps = np.arange(0, along[-1], 2.0)
    return np.column_stack([np.interp(steps, along, each) for each in vertices.T])
