"""What all figures share: their look, their lettering and their axes."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from decimal import Decimal

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from derive.language import Reason
from derive.quantities.display import engineering
from derive.quantities.units import parse_unit
from derive.sheets.grids import Reals
from derive.sheets.maths.amounts import unit_latex
from derive.sheets.maths.prose import Math, Prose
from derive.sheets.maths.widths import solid

INK, RED, GREY = "#1a3d6b", "#b3401a", "#777777"
COLOURS = (INK, RED, "#2e7d4f", "#7a4b9c", "#9a7400", "#333333")
# Curves differ in their dashes too, for a sheet is often printed in black.
DASHES = ("-", "--", "-.", ":")
FONT_SIZE = 9


def styled() -> AbstractContextManager[None]:
    """Our look, whatever the user's own settings of matplotlib are."""
    return matplotlib.rc_context(
        {
            **{key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"},
            "font.family": ["STIXGeneral", "DejaVu Sans"],
            "font.size": FONT_SIZE,
            "mathtext.fontset": "cm",
            "axes.linewidth": 0.6,
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.formatter.useoffset": False,
            "lines.linewidth": 1.3,
            "legend.frameon": False,
            "xtick.major.width": 0.6,
            "ytick.major.width": 0.6,
            "svg.hashsalt": "derive",
        }
    )


def canvas(width: float, height: float, margins: Sequence[float] = (0, 0, 0, 0)) -> tuple[Figure, Axes]:
    """Axes of this size in inches, with margins to the left, below, to the right and above."""
    left, below, right, above = margins
    size = left + width + right, below + height + above
    figure = Figure(figsize=size, dpi=72, facecolor="none")
    axes = figure.add_axes((left / size[0], below / size[1], width / size[0], height / size[1]), facecolor="none")
    return figure, axes


def lettering(prose: Prose) -> str:
    """Prose as a matplotlib label: our LaTeX between dollars, and the user's own dollars and backslashes disarmed."""
    disarmed = str.maketrans({"$": r"\$", "\\": r"$\backslash$"})
    return "".join(
        f"${solid(part.latex)}$" if isinstance(part, Math) else str(part).translate(disarmed) for part in prose
    )


@dataclass(frozen=True)
class Scale:
    """The unit of an axis, and its size in SI."""

    unit: str
    size: float

    @classmethod
    def of(cls, values: Reals, unit: str, log: bool = False) -> "Scale":
        """`unit` with the prefix that suits the values: on a `log` axis, the least of them."""
        finite = np.abs(np.asarray(values, float)[np.isfinite(values)])
        size = float(finite.min() * 21 if log else finite.max()) if finite.size else 0.0
        if not 0.5 <= size < 2000:
            unit = engineering(str(Decimal(size / 2)), "0", unit)[2]
        return cls(unit, float(parse_unit(unit).scale))

    def label(self, quantity: str) -> str:
        unit = Reason("page.degrees") if self.unit == "deg" else f"${unit_latex(self.unit)}$"
        return f"{quantity} ({unit})".strip() if self.unit else quantity
