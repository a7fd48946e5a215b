"""Results over a range of one input, as a table of numbers."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np
from sympy import Expr, Rational

from derive.errors import EvaluationError, InputError, unknown_name
from derive.model.data import Data, check_inputs, check_requirements, read_data, read_setting
from derive.model.export import lambdify
from derive.model.ledger import Ledger
from derive.model.records import Declared
from derive.model.value import Value
from derive.quantities.typed import read_value
from derive.quantities.units import from_si, parse_unit
from derive.sheets.maths.amounts import trimmed
from derive.sheets.notation import entry_names
from derive.sheets.sampling import is_real, sample

MOST_POINTS = 10_000_000
# A longer sweep is worked in floats, unless digits are asked for.
MOST_CERTIFIED = 2001
_USUAL_DIGITS = 12


@dataclass(frozen=True)
class Column:
    name: str
    unit: str
    formula: Expr


@dataclass(frozen=True)
class Sweep:
    """`data` are those of the first point."""

    d: Ledger
    data: Data
    over: Declared
    ends: tuple[Expr, Expr]
    points: int
    log: bool
    columns: tuple[Column, ...]

    def floats(self) -> tuple[Any, list[Any]]:
        """The input in SI, and each column in its own unit."""
        x = (np.geomspace if self.log else np.linspace)(float(self.ends[0]), float(self.ends[1]), self.points)
        x = x.round() if self.over.symbol.is_integer else x
        lambdify(self.d, self.over.symbol, [self.over.name], "numpy", self.data)(x)  # It refuses invalid data.
        formulas = (from_si(column.formula, parse_unit(column.unit)) for column in self.columns)
        return x, [sample(formula, {self.over.symbol: x}, self.data.point) for formula in formulas]

    def exact_points(self) -> Iterator[Expr]:
        low, high = self.ends
        for step in range(self.points):
            share = Rational(step, self.points - 1)
            yield low * (high / low) ** share if self.log else low + (high - low) * share


def plan(
    d: Ledger, over: str, settings: Mapping[str, str], constants: str | None, results: Sequence[str], log: bool
) -> Sweep:
    """The sweep that `NAME=FROM:TO:POINTS` asks for, of `results` or else of all."""
    name, _, span = (part.strip() for part in over.partition("="))
    *texts, count = (part.strip() for part in span.split(":"))
    if len(texts) != 2:
        raise InputError(f"--over takes NAME=FROM:TO:POINTS, as in f=1GHz:5GHz:101, not '{over}'")
    if name not in d.inputs:
        raise unknown_name("input", name, d.inputs)
    if name in settings:
        raise InputError(f"'{name}' is both swept and set")
    if not (count.isdecimal() and len(count) < 10 and 2 <= int(count) <= MOST_POINTS):
        raise InputError(f"a sweep has from 2 to {MOST_POINTS:,} points, not '{count}'")
    data = read_data(d, {**settings, name: texts[0]}, constants)
    sweep = Sweep(d, data, d.inputs[name], _ends(d.inputs[name], texts, log), int(count), log, _columns(d, results))
    if sweep.over.symbol.is_integer and not all(point.is_integer for point in sweep.exact_points()):
        raise InputError(f"{name} is a whole number, but not all of these {count} points are")
    return sweep


def _ends(declared: Declared, texts: Sequence[str], log: bool) -> tuple[Expr, Expr]:
    typed = [read_value(text) for text in texts]
    if any(bare.number and not bare.unit_text and other.unit.scale != 1 for bare, other in (typed, typed[::-1])):
        raise InputError(f"give both ends of the sweep their unit: '{':'.join(texts)}' has two readings")
    low, high = (read_setting(declared, text)[0] for text in texts)
    if not (low.is_real and high.is_real) or low == high:
        raise InputError("the ends of a sweep must be two different real numbers")
    if not all(end == 0 or 1e-300 < abs(end) < 1e300 for end in (low, high)):
        raise InputError("the ends of a sweep must lie within the range of floats")
    if log and not (low.is_positive and high.is_positive):
        raise InputError("a logarithmic sweep needs two positive ends")
    return low, high


def _columns(d: Ledger, names: Sequence[str]) -> tuple[Column, ...]:
    columns: list[Column] = []
    for name in dict.fromkeys(names or d.results):
        if name not in d.results:
            raise unknown_name("result", name, d.results)
        result = d.results[name]
        columns += map(Column, entry_names(result), result.units, result.entries)
    if not columns:
        raise InputError(f"{d.id} has no result to sweep")
    return tuple(columns)


def as_csv(sweep: Sweep, digits: int | None = None) -> str:
    """A cell with no finite value is empty.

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
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header, *zip(*cells, strict=True)])
    return text.getvalue()


def _rounded(sweep: Sweep) -> Iterator[tuple[list[str], list[str]]]:
    def cells(part: Any, values: Any) -> list[str]:
        numbers = np.where(np.isfinite(values), part + 0.0, np.nan).tolist()
        return [f"{number:.{_USUAL_DIGITS}g}" if number == number else "" for number in numbers]

    x, columns = sweep.floats()
    for values in (x, *columns):
        yield cells(values.real, values), [] if is_real(values).all() else cells(values.imag, values)


def _certified(sweep: Sweep, digits: int) -> Iterator[tuple[list[str], list[str]]]:
    d, rows = sweep.d, []
    for point in sweep.exact_points():
        typed = {**sweep.data.typed, sweep.over.name: f"{float(point):g} {sweep.over.unit}".strip()}
        data = replace(sweep.data, point={**sweep.data.point, sweep.over.symbol: point}, typed=typed)
        check_inputs(d, data, d.inputs.values())
        check_requirements(d, data, d.requirements)
        wanted = [(point, sweep.over.unit), *((column.formula, column.unit) for column in sweep.columns)]
        rows.append([_parts(formula, unit, data, digits) for formula, unit in wanted])
    for pairs in zip(*rows, strict=True):
        yield [real for real, _ in pairs], [imaginary for _, imaginary in pairs]


def _parts(formula: Expr, unit: str, data: Data, digits: int) -> tuple[str, str]:
    with suppress(EvaluationError):
        value = Value.at(formula, unit, data.point, digits)
        if value.certified and not value.pole:
            return _plain(value.re), _plain(value.im)
    return "", ""


def _plain(digits: str) -> str:
    number = trimmed(Decimal(digits))
    return f"{number:f}" if -5 < number.adjusted() < 16 else f"{number:e}"
