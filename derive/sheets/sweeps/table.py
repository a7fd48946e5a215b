"""A sweep as a table of numbers."""

import csv
import io
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray
from sympy import Expr

from derive.errors import EvaluationError, InputError
from derive.model.records import Requirement
from derive.model.values.data import Data, check_requirements
from derive.model.values.value import Value
from derive.sheets.grids import Reals, is_real
from derive.sheets.maths.amounts import trimmed
from derive.sheets.sweeps.plan import Column, Sweep

# A longer sweep is worked in floats, unless digits are asked for.
MOST_CERTIFIED = 2001
_USUAL_DIGITS = 12


def as_csv(sweep: Sweep, digits: int | None = None) -> str:
    """A cell with no finite value is empty, and so is one outside the model's range.

    Names are identifiers and all other cells are plain numbers, so no spreadsheet takes one for a formula.
    """
    table = _certified(sweep, digits or _USUAL_DIGITS) if digits or sweep.points <= MOST_CERTIFIED else _rounded(sweep)
    header: list[str] = []
    cells: list[list[str]] = []
    swept = Column(sweep.over.name, sweep.over.unit, sweep.over.symbol)
    for column, (real, imaginary) in zip((swept, *sweep.columns), table, strict=True):
        parts = {" re": real, " im": imaginary} if set(imaginary) - {"0", ""} else {"": real}
        header += [f"{column.name}{part} ({column.unit})".removesuffix(" ()") for part in parts]
        cells += parts.values()
    if not any(map(any, cells[1:])):
        raise sweep.no_values()
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *zip(*cells, strict=True)])
    return text.getvalue()


def _rounded(sweep: Sweep) -> Iterator[tuple[list[str], list[str]]]:
    def cells(part: Reals, values: NDArray[np.inexact]) -> list[str]:
        numbers = np.where(np.isfinite(values), part + 0.0, np.nan).tolist()
        return [f"{number:.{_USUAL_DIGITS}g}" if number == number else "" for number in numbers]

    x = sweep.grid()
    for values in (x, *(sweep.floats(column, x) for column in sweep.columns)):
        yield cells(values.real, values), [] if is_real(values).all() else cells(values.imag, values)


def _certified(sweep: Sweep, digits: int) -> Iterator[tuple[list[str], list[str]]]:
    rows = []
    for point in sweep.exact_points():
        data = sweep.at(point)
        met = {
            needs: _are_met(sweep, data, needs)
            for needs in dict.fromkeys(column.requirements for column in sweep.columns)
        }
        row = (
            _parts(each.formula, each.unit, data, digits) if met[each.requirements] else ("", "")
            for each in sweep.columns
        )
        rows.append([_parts(point, sweep.over.unit, data, digits), *row])
    for pairs in zip(*rows, strict=True):
        yield [real for real, _ in pairs], [imaginary for _, imaginary in pairs]


def _are_met(sweep: Sweep, data: Data, requirements: Sequence[Requirement]) -> bool:
    for each in requirements:
        try:
            check_requirements(sweep.d, data, [each])
        except InputError:
            sweep.unmet[each.message] = None
            return False
    return True


def _parts(formula: Expr, unit: str, data: Data, digits: int) -> tuple[str, str]:
    with suppress(EvaluationError):
        value = Value.at(formula, unit, data.point, digits)
        if value.certified and not value.pole:
            return _plain(value.re), _plain(value.im)
    return "", ""


def _plain(digits: str) -> str:
    number = trimmed(Decimal(digits))
    return f"{number:f}" if -5 < number.adjusted() < 16 else f"{number:e}"
