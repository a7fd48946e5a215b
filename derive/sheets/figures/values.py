"""The numbers and labels that a figure takes from its derivation."""

from typing import Any

import numpy as np
from sympy import Expr

from derive.errors import EvaluationError
from derive.model.figures import Labelled, Span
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


def label_of(item: Labelled, numbers: Numbers) -> str:
    """The author's label, or else the formula itself if it is short."""
    if item.label:
        return lettering(numbers.notation.prose(item.label, "label"))
    latex = numbers.notation.inline(item.formula) if has_closed_form(item.formula) else ""
    return lettering((Math(latex),)) if 0 < width(latex) < _LONGEST_LABEL else ""
