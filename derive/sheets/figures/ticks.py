"""Where the ticks of an axis stand, and how their numbers are written."""

from fractions import Fraction
from functools import partial
from math import pi

from matplotlib.axis import Axis, XAxis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, MultipleLocator, NullFormatter

_STEPS = [1, 2, 2.5, 5, 10]
# So many characters fit side by side under a plot.
_CHARACTERS = 42


class _Angles(MultipleLocator):
    """Ticks at simple fractions of π."""


def place_ticks(axis: Axis, whole: bool = False) -> None:
    if axis.get_scale() != "linear":
        axis.set_minor_formatter(NullFormatter())
        if max(ends := axis.get_view_interval()) < 200 * min(ends):
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        return
    is_across = isinstance(axis, XAxis)
    for count in range(7 if is_across else 6, 2, -1):
        axis.set_major_locator(locator := MaxNLocator(count, steps=_STEPS, integer=whole))
        if not is_across or sum(len(f"{tick:.10g}") + 1 for tick in locator()[1:-1]) <= _CHARACTERS:
            break


def tick_angles(axis: Axis) -> None:
    low, high = axis.get_view_interval()
    turns = abs(high - low) / pi
    if axis.get_scale() == "linear" and 0.45 < turns < 6.1:
        axis.set_major_locator(_Angles(pi * next(step for step in (1 / 8, 1 / 4, 1 / 2, 1) if turns / step < 6.1)))


def number_axes(figure: Figure, comma: bool) -> None:
    for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
        reach = max(map(abs, axis.get_view_interval())) if axis.get_scale() == "linear" else 0
        write = _angle if isinstance(axis.get_major_locator(), _Angles) else partial(_number, reach, comma)
        axis.set_major_formatter(FuncFormatter(write))


def _number(reach: float, comma: bool, value: float, _place: int | None) -> str:
    value = value if abs(value) > 1e-12 * reach else 0
    mantissa, _, power = f"{value:.10{'e' if abs(value) >= 1e6 else 'g'}}".partition("e")
    mantissa = f"{float(mantissa):.10g}".replace(".", "{,}" if comma else ".")
    if not power:
        return f"${mantissa}$"
    return rf"${mantissa}{{\times}}10^{{{int(power)}}}$".replace(r"$1{\times}", "$")


def _angle(value: float, _place: int | None) -> str:
    top, bottom = Fraction(value / pi).limit_denominator(8).as_integer_ratio()
    multiple = {0: "0", 1: r"\pi", -1: r"-\pi"}.get(top, rf"{top}\pi")
    return f"${multiple}/{bottom}$" if bottom > 1 else f"${multiple}$"
