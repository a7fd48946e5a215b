"""The field of a mode in a cross-section."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from matplotlib.ticker import MaxNLocator

from derive.model.figures import Field, Labelled
from derive.sheets.figures.style import INK, Scale, canvas
from derive.sheets.figures.values import grid, label_of
from derive.sheets.grids import Complexes, Reals, sample
from derive.sheets.numbers import Numbers

_SHADES = LinearSegmentedColormap.from_list("field", ["#e0906c", "#ffffff", "#7fa6d6"])
_ARROWS = 13


def draw_field(field: Field, numbers: Numbers) -> Figure:
    first, second = grid(field.over[0], numbers, 41), grid(field.over[1], numbers, 73 if field.polar else 41)
    u, v = np.meshgrid(first, second)
    x, y = (u * np.cos(v), u * np.sin(v)) if field.polar else (u, v)
    spans = field.over[:1] * 2 if field.polar else field.over
    across, up = (Scale.of(np.append(x, y), numbers.d.unit_of(span.symbol)) for span in spans)
    # The drawing keeps its true shape, unless that is a sliver.
    shape = float(np.clip(np.ptp(y) / np.ptp(x), 0.25, 2)) if across.unit == up.unit else 0.6
    width = min(3.4, 2.0 / shape)
    figure, axes = canvas(width, width * shape, (0.6, 0.45, 0.6, 0.1))
    axes.set(xlim=(x.min() / across.size, x.max() / across.size), ylim=(y.min() / up.size, y.max() / up.size))

    values = _components(field, u, v, numbers)
    phase = _strongest_phase(values)
    parts = [np.nan_to_num((each * phase).real, posinf=0, neginf=0) for each in values]
    strength = parts[0] if len(parts) == 1 else np.hypot(*parts)
    peak = np.abs(strength).max() or 1.0
    axes.contourf(x / across.size, y / up.size, strength / peak, np.linspace(-1.001, 1.001, 18), cmap=_SHADES)
    if len(parts) == 2:
        _arrows(axes, field, numbers, (x, y), (across, up), phase / peak, shape)

    names = ("$x$", "$y$") if field.polar else [label_of(Labelled(span.symbol), numbers) for span in spans]
    axes.set(xlabel=across.label(names[0]), ylabel=up.label(names[1]))
    for axis, inches in ((axes.xaxis, width), (axes.yaxis, width * shape)):
        axis.set_major_locator(MaxNLocator(max(2, int(2.5 * inches)), steps=[1, 2, 5, 10]))
    axes.spines[:].set(visible=not field.polar, linewidth=1.0)
    for radius in first[[0, -1]] if field.polar else ():
        axes.add_patch(Circle((0, 0), radius / across.size, fill=False, linewidth=1.0, clip_on=False))
    return figure


def _components(field: Field, u: Reals, v: Reals, numbers: Numbers) -> list[Complexes]:
    """The scalar field, or its Cartesian components."""
    at = {field.over[0].symbol: u, field.over[1].symbol: v}
    if field.polar:  # Components often have 1/ρ in them, and yet a limit on the axis.
        at[field.over[0].symbol] = np.maximum(u, 1e-6 * u.max())
    values = [sample(component, at, numbers.data.point) for component in field.components]
    if not field.polar or len(values) == 1:
        return values
    return [values[0] * np.cos(v) - values[1] * np.sin(v), values[0] * np.sin(v) + values[1] * np.cos(v)]


def _strongest_phase(values: list[Complexes]) -> complex:
    """The factor that turns a phasor to the instant when its field has the most energy."""
    squares = np.concatenate([each[np.isfinite(each)] ** 2 for each in values])
    return complex(np.exp(-0.5j * np.angle(squares.sum())))


def _arrows(
    axes: Axes,
    field: Field,
    numbers: Numbers,
    points: tuple[Reals, Reals],
    scales: tuple[Scale, Scale],
    factor: complex,
    shape: float,
) -> None:
    counts = (_ARROWS, max(3, round(_ARROWS * shape))) if shape <= 1 else (max(3, round(_ARROWS / shape)), _ARROWS)
    ticks = (np.linspace(each.min(), each.max(), 2 * n + 1)[1::2] for each, n in zip(points, counts, strict=True))
    x, y = (each.ravel() for each in np.meshgrid(*ticks))
    u, v = x, y
    if field.polar:
        radii, angles = (grid(span, numbers, 2) for span in field.over)
        u, v = np.hypot(x, y), angles[0] + (np.arctan2(y, x) - angles[0]) % (2 * np.pi)
        margin = radii[1] / _ARROWS / 2
        inside = (u >= radii[0] + margin * bool(radii[0])) & (u <= radii[1] - margin) & (v <= angles[1])
        x, y, u, v = (each[inside] for each in (x, y, u, v))
    along, upward = ((each * factor).real for each in _components(field, u, v, numbers))
    shown = np.hypot(along, upward) > 0.08
    arrows = (each[shown] for each in (x / scales[0].size, y / scales[1].size, along, upward))
    quiver = partial(axes.quiver, color=INK, pivot="middle", units="inches", width=0.009, headwidth=4.5)
    quiver(*arrows, scale=1.2 * counts[0], scale_units="width")
