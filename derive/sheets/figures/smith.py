"""Smith charts."""

from functools import partial
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Patch, PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from derive.model.figures import Smith
from derive.sheets.figures.labels import Labels
from derive.sheets.figures.style import COLOURS, GREY, INK, RED, canvas
from derive.sheets.figures.values import grid, label_of, number
from derive.sheets.grids import Complexes, sample
from derive.sheets.numbers import Numbers

_RULINGS = (0.2, 0.5, 1, 2, 5)
_FAINT = "#c4c4c4"
_CLOSE = 1e-7


def draw_smith(smith: Smith, numbers: Numbers) -> Figure:
    """Admittances are read on the same rulings as impedances, as they are on a paper chart."""

    def place(values: Complexes) -> Complexes:
        with np.errstate(all="ignore"):
            return values if smith.of == "Gamma" else np.where(np.isinf(values), 1, (values - 1) / (values + 1))

    figure, axes = canvas(3.1, 2.9)
    axes.set(xlim=(-1.24, 1.24), ylim=(-1.16, 1.16))
    axes.set_axis_off()
    _rule(axes)
    rulings = len(axes.lines)
    points = place(np.array([number(each.formula, numbers) for each in smith.points], complex))
    for at, (formula, span) in enumerate(smith.loci):
        _trace(
            axes,
            place(sample(formula, {span.symbol: grid(span, numbers, 301)}, numbers.data.point)),
            COLOURS[at % len(COLOURS)],
        )
    for start, end in pairwise(points if smith.joined else ()):
        if abs(start - end) > _CLOSE:
            _trace(axes, arc_between(start, end), INK)
    axes.plot(points.real, points.imag, "o", color=RED, markersize=3.5, zorder=5)
    labels = Labels(axes, axes.lines[rulings:])
    for each, point in zip(smith.points, points, strict=True):
        labels.add([(point.real, point.imag)], label_of(each, numbers), RED)
    return figure


def arc_between(start: complex, end: complex) -> Complexes:
    """The way from one reflection coefficient to another: through a reactance if one can do it, else along a line."""
    steps = np.linspace(0, 1, 61)
    for turn in (1, -1) if abs(abs(start) - abs(end)) > _CLOSE else ():  # In series, then in shunt.
        if min(abs(turn - start), abs(turn - end)) > _CLOSE:
            first, last = ((turn + each) / (turn - each) for each in (start, end))
            if abs(first.real - last.real) < _CLOSE * (1 + abs(first)):
                angles = np.arctan(np.array([first.imag, last.imag]) / (1 + first.real))
                reactances = (1 + first.real) * np.tan(angles[0] + steps * (angles[1] - angles[0]))
                between: Complexes = first.real + 1j * reactances
                return turn * (between - 1) / (between + 1)
    # A lossless line of any impedance turns the point clockwise about a centre on the real axis.
    shift = end.real - start.real
    if abs(shift) < _CLOSE and abs(abs(start) - abs(end)) > _CLOSE:
        return start + steps * (end - start)
    centre = (abs(end) ** 2 - abs(start) ** 2) / (2 * shift) if abs(shift) > _CLOSE else 0.0
    angle = np.angle((start - centre) / (end - centre)) % (2 * np.pi)
    turns: Complexes = np.exp(-1j * angle * steps)
    return centre + (start - centre) * turns


def _trace(axes: Axes, path: Complexes, colour: str) -> None:
    path = path[np.isfinite(path)]
    axes.plot(path.real, path.imag, color=colour)
    if len(path) > 2:
        along = np.abs(np.diff(path)).cumsum()
        middle = int(np.searchsorted(along, along[-1] / 2))
        heading = np.degrees(np.angle(path[middle + 1] - path[middle]))
        head = Path([(1, 0), (-1, 0.6), (-0.6, 0), (-1, -0.6), (1, 0)], closed=True).transformed(
            Affine2D().rotate_deg(heading)
        )
        axes.plot(path[middle].real, path[middle].imag, marker=head, color=colour, markersize=7, markeredgewidth=0)


def _rule(axes: Axes) -> None:
    def ruling(patch: Patch) -> None:
        patch.set(fill=False, edgecolor=_FAINT, linewidth=0.4)
        axes.add_patch(patch)

    caption = partial(axes.text, fontsize=6.5, color=GREY)
    axes.plot([-1, 1], [0, 0], color=_FAINT, linewidth=0.4)
    for value in _RULINGS:
        ruling(Circle((value / (1 + value), 0), 1 / (1 + value)))
        caption((value - 1) / (value + 1) - 0.01, -0.02, f"${value}$", ha="right", va="top")
        arc = Path.arc(270 - 2 * np.degrees(np.arctan(value)), 270)
        for sign in (1, -1):
            to_place = Affine2D().translate(0, 1).scale(1 / value, sign / value).translate(1, 0)
            ruling(PathPatch(arc.transformed(to_place)))
            rim = (1j * sign * value - 1) / (1j * sign * value + 1)
            text = rf"${'-' * (sign < 0)}\mathrm{{j}}{value}$"
            caption(1.11 * rim.real, 1.07 * rim.imag, text, ha="center", va="center")
    axes.add_patch(Circle((0, 0), 1, fill=False, edgecolor="black", linewidth=0.6))
