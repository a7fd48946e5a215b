"""Figures, drawn with matplotlib. Nothing here is imported until a sheet has a figure."""

from matplotlib.figure import Figure

from derive.model.figures import Field, Plot, Schematic, Smith
from derive.sheets.figures.style import styled
from derive.sheets.numbers import Numbers


def draw(spec: Plot | Smith | Field | Schematic, numbers: Numbers) -> Figure:
    with styled():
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
            case Schematic():
                from derive.sheets.figures.schematic import draw_schematic

                return draw_schematic(spec, numbers.notation)
