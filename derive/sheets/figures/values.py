"""The numbers and labels that a figure takes from its derivation."""

import numpy as np
from sympy import Expr

from derive.errors import EvaluationError
from derive.language import Reason
from derive.model.figures import Labelled, Span
from derive.sheets.figures.style import lettering
from derive.sheets.grids import Reals
from derive.sheets.maths.prose import Math
from derive.sheets.maths.widths import width
from derive.sheets.notation import has_closed_form
from derive.sheets.numbers import Numbers

_DIGITS = 12
_LONGEST_LABEL = 14


def number(formula: Expr, numbers: Numbers) -> complex:
    value = numbers.value(formula, "", _DIGITS)
    if value is None:
        raise EvaluationError(Reason("drawing.no_value", formula=str(formula)))
    return complex(np.inf) if value.pole else complex(value)


def grid(span: Span, numbers: Numbers, points: int, *, log: bool = False) -> Reals:
    low, high = number(span.low, numbers).real, number(span.high, numbers).real
    if not np.isfinite(high - low) or low == high or (log and low * high <= 0):
        raise EvaluationError(Reason("drawing.bad_range", symbol=str(span.symbol), low=low, high=high))
    if span.symbol.is_integer:
        return np.unique(np.linspace(low, high, points).round())
    return np.geomspace(low, high, points) if log else np.linspace(low, high, points)


def label_of(item: Labelled, numbers: Numbers) -> str:
    """The author's label, or else the formula itself if it is short."""
    if item.label:
        return lettering(numbers.notation.prose(item.label, "label"))
    latex = numbers.notation.inline(item.formula) if has_closed_form(item.formula) else ""
    return lettering((Math(latex),)) if 0 < width(latex) < _LONGEST_LABEL else ""
