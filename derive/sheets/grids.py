"""A formula as floats on a grid."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray
from sympy import Expr, Piecewise, Symbol
from sympy.logic.boolalg import Boolean

from derive.numeric.exports.arrayframe import ArrayFrame
from derive.numeric.graphs.graph import variable
from derive.numeric.graphs.lowering import lower

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Mask = NDArray[np.bool_]


def sample(formula: Expr, at: Mapping[Symbol, Reals], point: Mapping[Symbol, Expr]) -> Complexes:
    """Complex values, with NaN where there is none: a curve may well run through a pole or to the edge of a model."""
    fixed = {symbol: value for symbol, value in point.items() if symbol not in at}
    grids = np.broadcast_arrays(*at.values())
    frame = ArrayFrame(fixed).at({variable(symbol): each.ravel() for symbol, each in zip(at, grids, strict=True)})
    with np.errstate(all="ignore"):
        values = np.asarray(frame.value(lower(formula)), complex)
    return np.broadcast_to(values, grids[0].size).reshape(grids[0].shape)


def holds(condition: Boolean, at: Mapping[Symbol, Reals], point: Mapping[Symbol, Expr]) -> Mask:
    met: Mask = sample(Piecewise((1, condition), (0, True), evaluate=False), at, point) == 1
    return met


def is_real(values: NDArray[np.inexact]) -> Mask:
    """Where the imaginary part is no more than the rounding of floats."""
    is_complex: Mask = np.abs(values.imag) > 1e-12 * np.abs(values.real)
    return ~is_complex
