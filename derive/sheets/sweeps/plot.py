"""A sweep as a plot, with one panel for each unit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from derive.notation.typed import read_value
from derive.quantities.units import from_si, parse_unit
from derive.sheets.figures.curves import draw_curves
from derive.sheets.figures.style import Scale, lettering, styled
from derive.sheets.figures.view import finite_peaks, view
from derive.sheets.grids import Complexes, Reals, is_real, sample
from derive.sheets.notation import Notation
from derive.sheets.sweeps.plan import Column, Sweep

_MOST_POINTS = 20_000


@dataclass(frozen=True)
class _Curve:
    """`symbol` is that of the result, and `part` says which part of it this is if it is complex."""

    symbol: str
    part: str
    heights: Reals
    limits: Reals


def draw_sweep(sweep: Sweep, *, everything: bool) -> Figure:
    """Results that do not depend on the input are left out, unless `everything` is wanted."""
    notation = Notation(sweep.d, room=np.inf)
    x = sweep.grid(range(0, sweep.points, max(1, sweep.points // _MOST_POINTS)))
    moving = [each for each in sweep.columns if everything or sweep.over.symbol in each.formula.free_symbols]
    panels: dict[str, list[_Curve]] = {}
    for column in moving or sweep.columns:
        panels.setdefault(column.unit, []).extend(_curves(sweep, column, notation.symbol(column.name), x))
    if not any(np.isfinite(curve.heights).any() for curves in panels.values() for curve in curves):
        raise sweep.no_values()

    with styled():
        figure = Figure(figsize=(5.6, 0.8 + 1.9 * len(panels)), layout="constrained")
        figure.suptitle(lettering(notation.prose(sweep.d.title, "title")))
        across, places = _horizontal(sweep, x)
        rows = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
        for axes, (unit, curves) in zip(rows, panels.items(), strict=True):
            axes.set_xscale("log" if sweep.log and not _in_decibels(sweep) else "linear")
            _panel(axes, places, curves, unit)
        rows[-1].set_xlabel(across.label(f"${notation.symbol(sweep.over.name)}$"))
    return figure


def _curves(sweep: Sweep, column: Column, symbol: str, x: Reals) -> list[_Curve]:
    values = sweep.floats(column, x)

    def curve(name: str, part: Callable[[Complexes], Reals]) -> _Curve:
        heights = np.where(np.isfinite(values), part(values), np.nan)
        peaks = finite_peaks(lambda places: part(sweep.floats(column, places)), x, heights)
        return _Curve(symbol, name, heights, view([heights], list(peaks)))

    if is_real(values).all():
        return [curve("", np.real)]
    return [curve(r"\mathrm{Re}\,", np.real), curve(r"\mathrm{Im}\,", np.imag)]


def _in_decibels(sweep: Sweep) -> bool:
    return read_value(sweep.data.typed[sweep.over.name]).unit.kind == "level"


def _horizontal(sweep: Sweep, x: Reals) -> tuple[Scale, Reals]:
    """The input in the unit that it was typed in, if no prefix can give that, as with degrees, °C or dBm."""
    typed, symbol = read_value(sweep.data.typed[sweep.over.name]), sweep.over.symbol
    if typed.unit.offset or typed.unit.kind == "angle" or _in_decibels(sweep):
        return Scale(typed.unit_text, 1), sample(from_si(symbol, typed.unit), {symbol: x}, {}).real
    across = Scale.of(x, sweep.over.unit, sweep.log)
    return across, x / across.size


def _panel(axes: Axes, x: Reals, curves: list[_Curve], unit: str) -> None:
    # Curves of unlike size share a panel, so each was searched for its poles on its own.
    limits = np.array([min(each.limits[0] for each in curves), max(each.limits[1] for each in curves)])
    up = Scale.of(limits, unit)
    size = up.size / float(parse_unit(unit).scale)  # The heights are in `unit` already.
    names = [f"${each.part}{each.symbol}$" for each in curves]
    draw_curves(axes, x, [each.heights / size for each in curves], names, limits / size, dots=len(x) < 20)
    symbols = dict.fromkeys(f"${each.symbol}$" for each in curves)
    axes.set_ylabel(up.label(", ".join(symbols) if len(symbols) <= 3 else ""))
