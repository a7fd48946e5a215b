"""Which heights a plot shows: a resonance whole, but not all of a pole."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from derive.sheets.grids import Reals

# Places between two neighbours that miss their midpoint, where a pole or a null may lie exactly.
_ZOOM = np.linspace(0.003, 1, 100)


def view(curves: Sequence[Reals], wanted: Sequence[float] = (), log: bool = False) -> Reals:
    """The range of the curves without their spikes, widened to every `wanted` height."""
    values, extra = (
        each[np.isfinite(each) & ((each > 0) | (not log))] for each in (np.concatenate(curves), np.array(wanted))
    )
    if not values.size:
        return np.array([0.1, 1.0])
    if log:
        values, extra = np.log(values), np.log(extra)
    low, high = np.percentile(values, [8, 92])
    reach = 4 * (high - low)
    low = values.min() if values.min() >= low - reach or not reach else low - reach / 8
    high = values.max() if values.max() <= high + reach or not reach else high + reach / 8
    extra = extra[np.abs(extra) <= 1e6 * max(abs(low), abs(high))] if reach else extra
    low, high = min([low, *extra]), max([high, *extra])
    margin = 0.08 * (high - low) if high - low > 1e-9 * abs(high) else 0.1 * abs(high) or 1.0
    if log:
        return np.exp([low - margin, high + margin])
    return np.array([0 if -1e-9 * high <= low < 0.25 * high else low - margin, high + margin])


def finite_peaks(curve: Callable[[Reals], Reals], x: Reals, y: Reals) -> Iterator[float]:
    """The spikes of `y = curve(x)` that settle at some height when looked at closely."""
    low, high = view([y])
    for sign, edge in ((1, high), (-1, low)):
        if not np.any(sign * y > sign * edge):
            continue
        places, heights, tops = x, sign * y, []
        for _ in range(4):
            at = int(np.argmax(np.nan_to_num(heights, nan=-np.inf)))
            tops.append(heights[at])
            start, end = places[max(at - 1, 0)], places[min(at + 1, len(places) - 1)]
            places = start + (end - start) * _ZOOM
            heights = sign * curve(places)
        if abs(tops[-1] - tops[-2]) < 1e-3 * abs(tops[-1] - sign * edge):
            yield sign * tops[0]
