"""A sweep as a plot, with one panel for each unit."""

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from derive.quantities.units import parse_unit
from derive.sheets.figures.curves import draw_curves, view
from derive.sheets.figures.style import STYLE, Scale, lettering
from derive.sheets.notation import Notation
from derive.sheets.sampling import is_real
from derive.sheets.sweep import Sweep

_MOST_POINTS = 20_000


def draw_sweep(sweep: Sweep) -> Figure:
    notation = Notation(sweep.d, room=np.inf)
    x, columns = sweep.floats()
    kept = slice(None, None, max(1, len(x) // _MOST_POINTS))
    panels: dict[str, dict[str, np.ndarray]] = {}
    for column, values in zip(sweep.columns, columns, strict=True):
        values, symbol = values[kept], notation.symbol(column.name)
        parts = {rf"\mathrm{{Re}}\,{symbol}": values.real, rf"\mathrm{{Im}}\,{symbol}": values.imag}
        curves = parts if not is_real(values).all() else {symbol: values.real}
        panels.setdefault(column.unit, {}).update({f"${name}$": curve for name, curve in curves.items()})

    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=(5.6, 0.8 + 1.9 * len(panels)), layout="constrained")
        figure.suptitle(lettering(notation.prose(sweep.d.title)))
        across = Scale.of(x, sweep.over.unit, sweep.log)
        rows = figure.subplots(len(panels), sharex=True, squeeze=False)[:, 0]
        for axes, (unit, curves) in zip(rows, panels.items(), strict=True):
            # Curves of unlike size share a panel, so each is searched for its poles on its own.
            views = np.array([view([curve]) for curve in curves.values()])
            limits = np.array([views[:, 0].min(), views[:, 1].max()])
            up = Scale.of(limits, unit)
            size = up.size / float(parse_unit(unit).scale)  # The values are in `unit` already.
            axes.set_xscale("log" if sweep.log else "linear")
            scaled = [curve / size for curve in curves.values()]
            draw_curves(axes, x[kept] / across.size, scaled, list(curves), limits / size, dots=len(x) < 20)
            axes.set_ylabel(up.label(next(iter(curves)) if len(curves) == 1 else ""))
        rows[-1].set_xlabel(across.label(f"${notation.symbol(sweep.over.name)}$"))
    return figure
