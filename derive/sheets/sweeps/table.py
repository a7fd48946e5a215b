"""A sweep as a table of numbers."""

import csv
import io
import pickle
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from tempfile import TemporaryFile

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
_BLOCK_CELLS = 200_000

# The real parts of some points of a column, and the imaginary parts unless all are zero.
Cells = tuple[list[str], list[str]]


def as_csv(sweep: Sweep, digits: int | None = None) -> Iterator[str]:
    """The table, piece by piece. A cell with no finite value is empty, and so is one outside the model's range.

    Names are identifiers and all other cells are plain numbers, so no spreadsheet takes one for a formula.
    """
    columns = (Column(sweep.over.name, sweep.over.unit, sweep.over.symbol), *sweep.columns)
    is_certified = bool(digits) or sweep.points <= MOST_CERTIFIED
    size = max(1, _BLOCK_CELLS // len(columns) // (1 + (digits or 0) // 5))
    blocks = [range(start, min(start + size, sweep.points)) for start in range(0, sweep.points, size)]
    is_complex, has_values = [False] * len(columns), False
    # The header must know which columns are complex anywhere, so the cells wait on disk until all are known.
    with TemporaryFile() as waiting:
        for places in blocks:
            table = list(
                _certified(sweep, places, digits or _USUAL_DIGITS) if is_certified else _rounded(sweep, places)
            )
            is_complex = [was or bool(imaginary) for was, (_, imaginary) in zip(is_complex, table, strict=True)]
            has_values |= any(any(real) for real, _ in table[1:])
            pickle.dump(table, waiting)
        if not has_values:
            raise sweep.no_values()
        yield _header(columns, is_complex)
        waiting.seek(0)
        for _ in blocks:
            yield _rows(pickle.load(waiting), is_complex)


def _header(columns: Sequence[Column], is_complex: Sequence[bool]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(
        f"{column.name}{part} ({column.unit})".removesuffix(" ()")
        for column, has_parts in zip(columns, is_complex, strict=True)
        for part in ((" re", " im") if has_parts else ("",))
    )
    return text.getvalue()


def _rows(table: Sequence[Cells], is_complex: Sequence[bool]) -> str:
    cells: list[list[str]] = []
    for (real, imaginary), has_parts in zip(table, is_complex, strict=True):
        cells += [real, imaginary or [cell and "0" for cell in real]] if has_parts else [real]
    return "\n".join(map(",".join, zip(*cells, strict=True))) + "\n"


def _rounded(sweep: Sweep, places: range) -> Iterator[Cells]:
    def cells(part: Reals, values: NDArray[np.inexact]) -> list[str]:
        numbers = np.where(np.isfinite(values), part + 0.0, np.nan).tolist()
        return [f"{number:.{_USUAL_DIGITS}g}" if number == number else "" for number in numbers]

    x = sweep.grid(places)
    for values in (x, *(sweep.floats(column, x) for column in sweep.columns)):
        yield cells(values.real, values), [] if is_real(values).all() else cells(values.imag, values)


def _certified(sweep: Sweep, places: range, digits: int) -> Iterator[Cells]:
    points = [sweep.exact_point(place) for place in places]
    data = [sweep.at(point) for point in points]
    met = {
        needs: np.array([_are_met(sweep, each, needs) for each in data])
        for needs in dict.fromkeys(column.requirements for column in sweep.columns)
    }
    yield [_parts(point, sweep.over.unit, sweep.data, digits)[0] for point in points], []
    for column in sweep.columns:
        valid = sweep.watch.exactly(column.supports, points, met[column.requirements], digits)
        pairs = [
            _parts(column.formula, column.unit, each, digits) if is_valid else ("", "")
            for each, is_valid in zip(data, valid, strict=True)
        ]
        real, imaginary = map(list, zip(*pairs, strict=True))
        yield real, imaginary if set(imaginary) - {"0", ""} else []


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
