"""A derivation's formulas as floats, for drawing."""

from typing import Any

import numpy as np
from sympy import Expr, Symbol

from derive.errors import EvaluationError
from derive.model.figures import Labelled, Span
from derive.numeric.arrayframe import ArrayFrame
from derive.numeric.graph import variable
from derive.numeric.lowering import lower
from derive.sheets.figures.style import lettering
from derive.sheets.maths.prose import Math
from derive.sheets.maths.widths import width
from derive.sheets.notation import has_closed_form
from derive.sheets.numbers import Numbers

_DIGITS = 12
_LONGEST_LABEL = 14


def number(formula: Expr, numbers: Numbers) -> complex:
    value = numbers.value(formula, "", _DIGITS)
    if value is None:
        raise EvaluationError(f"a figure needs {formula}, which has no value at these data")
    return complex(np.inf) if value.pole else complex(value)


def grid(span: Span, numbers: Numbers, points: int, *, log: bool = False) -> Any:
    low, high = number(span.low, numbers).real, number(span.high, numbers).real
    if not np.isfinite(high - low) or low == high or (log and low * high <= 0):
        raise EvaluationError(f"a figure cannot run over {span.symbol} from {low:g} to {high:g}")
    if span.symbol.is_integer:
        return np.unique(np.linspace(low, high, points).round())
    return np.geomspace(low, high, points) if log else np.linspace(low, high, points)


def sample(formula: Expr, at: dict[Symbol, Any], numbers: Numbers) -> Any:
    """Complex values on a grid, with NaN where there is none: a curve may well run to the edge of the model."""
    point = {symbol: value for symbol, value in numbers.data.point.items() if symbol not in at}
    grids = np.broadcast_arrays(*at.values())
    frame = ArrayFrame(point).at({variable(symbol): each.ravel() for symbol, each in zip(at, grids, strict=True)})
    with np.errstate(all="ignore"):
        values = np.asarray(frame.value(lower(formula)), complex)
    return np.broadcast_to(values, grids[0].size).reshape(grids[0].shape)


def real_part(values: Any) -> Any:
    """NaN where a value is not real, which leaves a gap in its curve."""
    is_real = np.isfinite(values) & (np.abs(values.imag) <= 1e-9 * np.abs(values.real) + 1e-300)
    return np.where(is_real, values.real, np.nan)


def label_of(item: Labelled, numbers: Numbers) -> str:
    """The author's label, or else the formula itself if it is short."""
    if item.label:
        return lettering(numbers.notation.prose(item.label, label=True))
    latex = numbers.notation.inline(item.formula) if has_closed_form(item.formula) else ""
    return lettering((Math(latex),)) if 0 < width(latex) < _LONGEST_LABEL else ""
