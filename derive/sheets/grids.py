"""A formula as floats on a grid."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from sympy import Expr, Piecewise, Symbol

from derive.numeric.exports.arrayframe import ArrayFrame
from derive.numeric.graphs.graph import variable
from derive.numeric.graphs.lowering import lower


def sample(formula: Expr, at: Mapping[Symbol, Any], point: Mapping[Symbol, Expr]) -> Any:
    """Complex values, with NaN where there is none: a curve may well run through a pole or to the edge of a model."""
    fixed = {symbol: value for symbol, value in point.items() if symbol not in at}
    grids = np.broadcast_arrays(*at.values())
    frame = ArrayFrame(fixed).at({variable(symbol): each.ravel() for symbol, each in zip(at, grids, strict=True)})
    with np.errstate(all="ignore"):
        values = np.asarray(frame.value(lower(formula)), complex)
    return np.broadcast_to(values, grids[0].size).reshape(grids[0].shape)


def holds(condition: Any, at: Mapping[Symbol, Any], point: Mapping[Symbol, Expr]) -> Any:
    return sample(Piecewise((1, condition), (0, True), evaluate=False), at, point) == 1


def is_real(values: Any) -> Any:
    """Where the imaginary part is no more than the rounding of floats."""
    return ~(np.abs(values.imag) > 1e-12 * np.abs(values.real))
