"""Curves over one quantity, with marked points, levels and a band."""

from collections.abc import Sequence
from functools import partial
from itertools import chain, cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from sympy import Expr

from derive.model.figures import Labelled, Plot
from derive.model.judging.at_data import ANALYSIS
from derive.model.judging.claims import Claim, Equality
from derive.model.judging.supports import Supports
from derive.numeric.named import Named
from derive.quantities.dimensions import DIMENSIONLESS
from derive.quantities.units import from_si, parse_unit
from derive.sheets.figures.labels import Labels
from derive.sheets.figures.style import COLOURS, DASHES, GREY, INK, RED, Scale, canvas, lettering
from derive.sheets.figures.ticks import place_ticks, tick_angles
from derive.sheets.figures.values import grid, label_of, number
from derive.sheets.figures.view import finite_peaks, view
from derive.sheets.grids import Reals, is_real, sample
from derive.sheets.numbers import Numbers
from derive.sheets.watch import Watch

_POINTS = 601


def draw_plot(plot: Plot, numbers: Numbers) -> Figure:
    symbol, unit_of = plot.over.symbol, numbers.d.unit_of

    unit = unit_of(plot.curves[0].formula) if plot.unit is None else plot.unit
    own = parse_unit(unit)
    # No factor gives °C or dBm, so such heights are converted at once. A pure number is in that unit already.
    is_off_zero = bool(own.offset) or own.kind == "level"
    converts = is_off_zero and numbers.d.dimension_of(plot.curves[0].formula) != DIMENSIONLESS

    def upright(formula: Expr) -> Expr:
        """A bare number, as in `limits=(-60, 0)`, is a place on the axis."""
        is_bare = formula.is_number and not formula.atoms(Named)
        return from_si(formula, own) if converts and not is_bare else formula

    def height(formula: Expr, x: Reals) -> Reals:
        values = sample(upright(formula), {symbol: x}, numbers.data.point)
        return np.where(np.isfinite(values) & is_real(values), values.real, np.nan)

    def reals(formulas: Sequence[Expr]) -> Reals:
        return np.array([number(formula, numbers).real for formula in formulas])

    places = reals([each.formula for each in plot.marks])
    levels = reals([upright(each.formula) for each in plot.levels])
    x = grid(plot.over, numbers, _POINTS, log="x" in plot.log)
    is_shown = (places >= x.min()) & (places <= x.max())
    x = x if symbol.is_integer else np.unique([*x, *places[is_shown]])
    supports, watch = Supports(numbers.d, numbers.data.point), Watch(numbers.data.point, symbol)

    def sound_height(formula: Expr, x: Reals) -> Reals:
        """With a gap where an integral, a sum or a limit behind it fails. Algebra is left to the sheet's verdicts."""
        behind = [each for each in supports.behind(formula) if _is_analysis(each.claim)]
        y = height(formula, x)
        return np.where(watch.in_floats(behind, x, np.isfinite(y)), y, np.nan)

    curves = [sound_height(curve.formula, x) for curve in plot.curves]
    tops = sound_height(plot.curves[0].formula, places) if plot.marks else places
    peaks = (finite_peaks(partial(height, each.formula), x, y) for each, y in zip(plot.curves, curves, strict=True))
    wanted = chain(levels, tops[is_shown], chain.from_iterable(peaks))
    limits = reals([*map(upright, plot.limits)]) if plot.limits else view(curves, list(wanted), "y" in plot.log)
    across = (
        Scale.of(x, unit_of(symbol), "x" in plot.log) if plot.per == 1 else Scale("", number(plot.per, numbers).real)
    )
    up = Scale(unit, 1) if is_off_zero else Scale.of(limits, unit, "y" in plot.log)

    names = [label_of(curve, numbers) for curve in plot.curves]
    figure, axes = canvas(3.7, 1.9, (0.65, 0.45, 0.3, 0.15 + legend_height(names)))
    axes.set(xscale="log" if "x" in plot.log else "linear", yscale="log" if "y" in plot.log else "linear")
    draw_curves(
        axes, x / across.size, [y / up.size for y in curves], names, limits / up.size, dots=bool(symbol.is_integer)
    )
    quantity = lettering(numbers.notation.prose(plot.label, "label")) or (names[0] if len(names) == 1 else "")
    axes.set(xlabel=across.label(label_of(Labelled(symbol / plot.per), numbers)), ylabel=up.label(quantity))
    if across.unit == "rad":
        tick_angles(axes.xaxis)
    if plot.band:
        axes.axvspan(*np.clip(reals(plot.band), x[0], x[-1]) / across.size, color="#e3ebf5", linewidth=0, zorder=0)
    for level in levels / up.size:
        axes.plot(x[[0, -1]] / across.size, [level, level], color=GREY, linewidth=0.6, linestyle=(0, (5, 3)))
    labels = Labels(axes)
    for mark, place, top, shown in zip(plot.marks, places / across.size, tops / up.size, is_shown, strict=True):
        if shown:
            _mark(axes, labels, place, top, label_of(mark, numbers))
    for edge, side in zip(plot.band, (-1, 1), strict=False):
        place = number(edge, numbers).real
        if x[0] < place < x[-1] and not edge.is_number and not np.isclose(places, place, atol=0).any():
            heights = limits[[1, 0]] / up.size
            labels.add([(place / across.size, y) for y in heights], label_of(Labelled(edge), numbers), INK, side)
    for item, level in zip(plot.levels, levels / up.size, strict=True):
        if not item.formula.is_number or item.label:
            labels.add(
                [(end / across.size, level) for end in (x[-1], x[len(x) // 2], x[0])], label_of(item, numbers), GREY
            )
    return figure


def _is_analysis(claim: Claim) -> bool:
    return isinstance(claim, Equality) and bool(claim.left.has(*ANALYSIS))


def _mark(axes: Axes, labels: Labels, place: float, top: float, label: str) -> None:
    low, high = axes.get_ylim()
    is_on_curve = low <= top <= high
    axes.plot([place, place], [low, top if is_on_curve else high], color=GREY, linewidth=0.5, linestyle=":")
    if is_on_curve:
        axes.plot(place, top, "o", color=RED, markersize=3.5, clip_on=False, zorder=5)
    labels.add([(place, top if is_on_curve else high)], label, RED)


def legend_height(names: Sequence[str]) -> float:
    return 0.0 if len(names) < 2 else 0.19 * -(-len(names) // _columns(names))


def _columns(names: Sequence[str]) -> int:
    return max(1, int(27 // (Labels.ems(max(names, key=Labels.ems)) + 4)))


def draw_curves(
    axes: Axes, x: Reals, curves: Sequence[Reals], names: Sequence[str], limits: Reals, dots: bool = False
) -> None:
    reach = limits[1] - limits[0]
    lines = []
    for y, colour, dashes in zip(curves, cycle(COLOURS), cycle(DASHES)):
        # No stroke joins the two sides of a pole.
        outside = np.sign(y - np.clip(y, *limits))
        y = np.where(np.append(outside[:-1] * outside[1:] < 0, False), np.nan, y)
        y = y if axes.get_yscale() == "log" else np.clip(y, limits[0] - reach, limits[1] + reach)
        lines += axes.plot(x, y, color=colour, linestyle=dashes, marker="o" if dots else "", markersize=3)
    axes.set(xlim=(x[0], x[-1]), ylim=tuple(limits))
    if limits[0] < 0 < limits[1]:
        axes.axhline(0, color=INK, linewidth=0.3, zorder=1)
    place_ticks(axes.xaxis, whole=dots and not np.any(x % 1))
    place_ticks(axes.yaxis)
    if len(names) > 1:
        axes.legend(
            lines,
            names,
            loc="lower left",
            bbox_to_anchor=(0, 1.01),
            ncols=_columns(names),
            borderpad=0,
            borderaxespad=0.3,
        )
