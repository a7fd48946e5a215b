"""Figures, drawn with matplotlib. Nothing here is imported until a sheet has a figure."""

from typing import Any

import matplotlib
from matplotlib.figure import Figure

from derive.model.figures import Field, Plot, Smith
from derive.sheets.figures.style import STYLE
from derive.sheets.numbers import Numbers


def draw(spec: Any, numbers: Numbers) -> Figure:
    with matplotlib.rc_context(STYLE):
        match spec:
            case Plot():
                from derive.sheets.figures.curves import draw_plot

                return draw_plot(spec, numbers)
            case Smith():
                from derive.sheets.figures.smith import draw_smith

                return draw_smith(spec, numbers)
            case Field():
                from derive.sheets.figures.fields import draw_field

                return draw_field(spec, numbers)
            case _:
                from derive.sheets.figures.schematic import draw_schematic

                return draw_schematic(spec, numbers.notation)
