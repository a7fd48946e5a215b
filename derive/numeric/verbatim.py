"""Pickling that gives each formula back as it was.

sympy evaluates a formula anew when it is unpickled, so the condition `a > 0` on a positive `a` would come back as
`True`, and no data could miss it.
"""

import io
import pickle
from collections.abc import Callable, Mapping
from typing import SupportsIndex

from sympy import Basic

_Reduced = str | tuple[Callable[..., object], tuple[object, ...]]
_CACHES = ("_assumptions", "_mhash")


class Verbatim:
    """An object whose formulas, at any depth, are not evaluated when it is unpickled."""

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Callable[[bytes], object], tuple[bytes]]:
        _Pickler(file := io.BytesIO()).dump(self)
        return pickle.loads, (file.getvalue(),)


class _Pickler(pickle.Pickler):
    def reducer_override(self, value: object) -> _Reduced:
        reduced: _Reduced = NotImplemented  # pickle then goes its usual way.
        if isinstance(value, Verbatim):
            reduced = object.__reduce_ex__(value, pickle.DEFAULT_PROTOCOL)
        elif isinstance(value, Basic) and value._args and not value.is_Matrix:
            reduced = _restored, (type(value), _attributes(value))
        return reduced


def _attributes(formula: Basic) -> dict[str, object]:
    slots = (name for kind in type(formula).__mro__ for name in vars(kind).get("__slots__", ()))
    filled = {name: getattr(formula, name) for name in slots if name not in _CACHES and hasattr(formula, name)}
    return filled | getattr(formula, "__dict__", {})


def _restored(kind: type[Basic], attributes: Mapping[str, object]) -> Basic:
    formula = Basic.__new__(kind)
    for name, value in attributes.items():
        setattr(formula, name, value)
    return formula
