"""Results over a range of one input, as a table of numbers."""

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import repeat
from typing import Any

import numpy as np
from sympy import And, Expr, Rational, Symbol

from derive.errors import EvaluationError, InputError, unknown_name
from derive.model.ledger import Ledger
from derive.model.records import Declared, Requirement
from derive.model.values.data import Data, check_inputs, check_requirements, read_data, read_setting
from derive.model.values.value import Value
from derive.quantities.typed import read_value
from derive.quantities.units import from_si, parse_unit
from derive.sheets.grids import holds, is_real, sample
from derive.sheets.maths.amounts import trimmed
from derive.sheets.notation import entry_names

MOST_POINTS = 10_000_000
# A longer sweep is worked in floats, unless digits are asked for.
MOST_CERTIFIED = 2001
_USUAL_DIGITS = 12


@dataclass(frozen=True)
class Column:
    name: str
    unit: str
    formula: Expr
    requirements: tuple[Requirement, ...] = ()


@dataclass(frozen=True)
class Sweep:
    """`data` are those of the first point. `unmet` gathers the reasons why results were left without a value."""

    d: Ledger
    data: Data
    over: Declared
    ends: tuple[Expr, Expr]
    points: int
    log: bool
    columns: tuple[Column, ...]
    unmet: dict[str, None] = field(default_factory=dict)

    def grid(self) -> Any:
        """The input as floats, in SI."""
        x = (np.geomspace if self.log else np.linspace)(float(self.ends[0]), float(self.ends[1]), self.points)
        return x.round() if self.over.symbol.is_integer else x

    def floats(self, column: Column, x: Any) -> Any:
        """A column in its own unit, with NaN outside the model's range."""
        at = {self.over.symbol: x}
        values = sample(from_si(column.formula, parse_unit(column.unit)), at, self.data.point)
        valid = np.ones(x.shape, bool)
        for each in column.requirements:
            if not (met := holds(each.condition, at, self.data.point))[valid].all():
                self.unmet[each.message] = None
            valid &= met
        return np.where(valid, values, np.nan)

    def at(self, point: Expr) -> Data:
        typed = {**self.data.typed, self.over.name: f"{float(point):g} {self.over.unit}".strip()}
        return replace(self.data, point={**self.data.point, self.over.symbol: point}, typed=typed)

    def no_values(self) -> InputError:
        return InputError(" ".join(["no result has a value in this range.", *self.unmet]))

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
    swept = d.inputs[name]
    columns = _columns(d, results, swept.symbol)
    sweep = Sweep(d, data, swept, _ends(swept, texts, log), int(count), log, columns)
    for end in sweep.ends:
        check_inputs(d, sweep.at(end), d.inputs.values())
    check_requirements(d, data, [each for each in d.requirements if swept.symbol not in each.condition.free_symbols])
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


def _columns(d: Ledger, names: Sequence[str], swept: Symbol) -> tuple[Column, ...]:
    columns: list[Column] = []
    for name in dict.fromkeys(names or d.results):
        if name not in d.results:
            raise unknown_name("result", name, d.results)
        result = d.results[name]
        moving = tuple(_limits(d, result.quantity, swept))
        columns += map(Column, entry_names(result), result.units, result.entries, repeat(moving))
    if not columns:
        raise InputError(f"{d.id} has no result to sweep")
    return tuple(columns)


def _limits(d: Ledger, quantity: Any, swept: Symbol) -> Iterator[Requirement]:
    """The conditions on a result that may hold at some points and fail at others."""
    ranges = (Requirement(c, f"{each.name} is out of range", 0) for each in d.inputs.values() for c in each.conditions)
    for each in (*ranges, *d.requirements_for(quantity)):
        for part in And.make_args(each.condition):
            if swept in part.free_symbols and part.free_symbols.isdisjoint(d.variables):
                yield replace(each, condition=part)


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
    def cells(part: Any, values: Any) -> list[str]:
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
