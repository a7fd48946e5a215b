"""Export to numpy."""

from collections.abc import Callable, Sequence
from math import prod
from typing import Any

import numpy as np
from sympy import Symbol

from derive.errors import InputError
from derive.numeric.arrayframe import ArrayFrame, as_double, regrouped
from derive.numeric.balls import NOWHERE, Point
from derive.numeric.exports import Conditions, Export
from derive.numeric.graph import variable
from derive.numeric.lowering import lower
from derive.numeric.multiprecision import exact_number

_BLOCK = 8000  # elements: the temporaries stay in the cache, and below the size at which malloc maps fresh pages


def to_numpy(
    expr: Any, arguments: Sequence[Symbol], point: Point = NOWHERE, conditions: Conditions = ()
) -> Callable[..., Any]:
    """A function of arrays that broadcast together, in double precision. A matrix adds two axes at the end."""
    return _Vectorised(Export.of(expr, arguments, point, conditions))


class _Vectorised:
    def __init__(self, export: Export) -> None:
        self._export = export
        self._variables = [variable(symbol) for symbol in export.arguments]
        self._entries = [regrouped(entry, self._variables) for entry in export.entries]
        self._tests = [regrouped(lower(test), self._variables) for test, _ in export.conditions]
        self._constants = ArrayFrame(export.point)

    def __call__(self, *values: Any, **named: Any) -> Any:
        arrays = list(map(_as_array, self._export.arguments, self._export.bind(values, named)))
        try:
            shape = np.broadcast_shapes(*(array.shape for array in arrays))
        except ValueError:
            raise InputError(f"the shapes {[array.shape for array in arrays]} do not broadcast together") from None
        columns = [_flat(array, shape) for array in arrays]
        out = np.empty((prod(shape), len(self._entries)))
        with np.errstate(all="ignore"):
            for start in range(0, len(out), _BLOCK):
                rows = slice(start, start + _BLOCK)
                for k, entry in enumerate(self._block([each[rows] if len(each) > 1 else each[:] for each in columns])):
                    if entry.dtype.kind == "c" and out.dtype.kind != "c":
                        out = _complex_copy(out, start + _BLOCK if k else start) if entry.imag.any() else out
                    out[rows, k] = entry if out.dtype.kind == "c" else entry.real
        return out.reshape(shape + self._export.shape)[()]

    def _block(self, columns: list[Any]) -> list[Any]:
        frame = self._constants.at(dict(zip(self._variables, columns, strict=True)))
        for test in self._tests:
            # Rounding may fail a value that lies just on a bound, so exact arithmetic has the last word.
            for row in np.flatnonzero(frame.value(test) != 1):
                self._export.check(_exact_row(columns, row))
        entries = []
        for node, original in zip(self._entries, self._export.entries, strict=True):
            entry = frame.value(node)
            if not np.isfinite(entry).all():
                entry = np.array(entry, dtype=complex, ndmin=1)
                for row in np.flatnonzero(~np.isfinite(entry)):  # an overflow, a pole, or no value at all
                    number = self._export.certify(original, _exact_row(columns, row), 17)
                    entry[row] = -np.inf if number.pole and entry[row] == -np.inf else as_double(number)
            entries.append(entry)
        return entries


def _as_array(symbol: Symbol, value: Any) -> Any:
    try:
        array = np.asarray(value)
        if array.dtype.kind == "O":
            array = array.astype(complex)
    except (TypeError, ValueError, OverflowError):
        array = np.asarray("")
    if array.dtype.kind not in "biufc":
        raise InputError(f"{symbol} must be a number or an array of numbers")
    is_complex = array.dtype.kind == "c" and array.imag.any()
    array = array.astype(complex, copy=False) if is_complex else array.real.astype(float, copy=False)
    if not np.isfinite(array).all():
        raise InputError(f"{symbol} must be finite, not {array[~np.isfinite(array)].flat[0]}")
    return array


def _flat(array: Any, shape: tuple[int, ...]) -> Any:
    """Something to slice blocks from, with no copy of a broadcast array."""
    if array.size == 1 or (array.shape == shape and array.flags.c_contiguous):
        return array.reshape(-1)
    return np.broadcast_to(array, shape).flat


def _complex_copy(out: Any, filled: int) -> Any:
    wider = np.empty(out.shape, complex)
    wider[:filled] = out[:filled]
    return wider


def _exact_row(columns: list[Any], row: Any) -> list[Any]:
    return [exact_number(column[row if len(column) > 1 else 0].item()) for column in columns]
