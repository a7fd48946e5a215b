"""The primitive functions on numpy arrays, with the branches of the table."""

from collections.abc import Callable
from functools import lru_cache, partial
from importlib import import_module
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from derive.numeric.graphs.functions import ENTIRE_IF_WHOLE, FUNCTIONS, NEGATIVE, Cut
from derive.numeric.graphs.graph import Node, whole

Doubles: TypeAlias = NDArray[np.inexact]  # real or complex

ARITHMETIC = {"add": np.add, "sub": np.subtract, "mul": np.multiply, "div": np.divide}
_REAL_ONLY = {"ellipf", "ellipeinc", "ei", "chebyshevt", "chebyshevu", "legendre"}


class _Library:
    """numpy, and behind it scipy.special, which is imported only if it is needed."""

    def __getattr__(self, name: str) -> object:
        found = getattr(np, name, None) or getattr(import_module("scipy.special"), name)
        setattr(self, name, found)
        return found


_LIBRARY = _Library()


@lru_cache(maxsize=8192)
def kernel(node: Node) -> Callable[..., Doubles | None]:
    """The node's operation. It gives None for arguments that numpy and scipy cannot take."""
    if node.op in ARITHMETIC and len(node.args) == 2:
        return ARITHMETIC[node.op]
    if node.op == "pow":
        n = whole(node.args[1])
        return (lambda base, _: _small_power(base, n)) if n and 1 < n <= 16 else _power
    how = FUNCTIONS[node.op].numpy
    if how is None:
        return lambda *_: None
    return partial(_apply, node.op, getattr(_LIBRARY, how) if isinstance(how, str) else partial(how, _LIBRARY))


def _apply(op: str, function: Callable[..., Doubles], *args: Doubles) -> Doubles | None:
    cut = FUNCTIONS[op].cut
    if cut and op != "ei" and not (op in ENTIRE_IF_WHOLE and is_whole(args[0])):  # Ei is real on its cut.
        args = (*args[:-1], _on_its_side(args[-1], cut))
    if op in _REAL_ONLY and any(map(np.iscomplexobj, args)):
        return None
    try:
        return function(*args)
    except TypeError:
        if not any(map(np.iscomplexobj, args)):
            raise
        return None  # scipy has no complex version.


def is_whole(value: Doubles) -> bool:
    return bool(np.isrealobj(value) and (value % 1 == 0).all())


def _power(base: Doubles, exponent: Doubles) -> Doubles:
    return np.power(base if is_whole(exponent) else _on_its_side(base, NEGATIVE), exponent)


def _small_power(base: Doubles, n: int) -> Doubles:
    square = np.square(_small_power(base, n // 2) if n > 3 else base)
    return square * base if n % 2 else square


def _on_its_side(z: Doubles, cut: Cut) -> Doubles:
    """numpy takes the side of a cut from the sign of a zero, so give each zero the sign that the table asks for."""
    if z.dtype.kind != "c":
        # nan fails both comparisons, and may hide a value on the cut.
        if cut.imaginary or (
            (cut.low == -np.inf or z.min() >= cut.low) and (cut.high == np.inf or z.max() <= cut.high)
        ):
            return z
    elif (z.real if cut.imaginary else z.imag).all():
        return z
    z = np.array(z, dtype=complex)
    along, across = (z.imag, z.real) if cut.imaginary else (z.real, z.imag)
    is_negative = along < cut.low if cut.imaginary else along > cut.high
    np.copyto(across, np.where(is_negative, -0.0, 0.0), where=across == 0)
    return z
