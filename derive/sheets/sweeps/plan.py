"""What a sweep asks for: its points and its columns."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import repeat

import numpy as np
from sympy import And, Expr, MatrixBase, Rational, Symbol

from derive.errors import InputError, unknown_name
from derive.language import Reason
from derive.model.judging.supports import Support, Supports
from derive.model.ledger import Ledger
from derive.model.records import Declared, Requirement
from derive.model.values.data import Data, check_inputs, check_requirements, read_data, read_setting
from derive.notation.typed import read_value
from derive.quantities.units import from_si, parse_unit
from derive.sheets.grids import Complexes, Reals, holds, sample
from derive.sheets.notation import entry_names
from derive.sheets.watch import Watch

MOST_POINTS = 10_000_000


@dataclass(frozen=True)
class Column:
    name: str
    unit: str
    formula: Expr
    requirements: tuple[Requirement, ...] = ()
    supports: tuple[Support, ...] = ()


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
    watch: Watch
    unmet: dict[Reason | str, None] = field(default_factory=dict)

    def grid(self, places: range) -> Reals:
        """The input at the points with these numbers, as floats in SI."""
        low, high = map(float, self.ends)
        steps, last = np.arange(places.start, places.stop, places.step), self.points - 1
        start, end = np.log10([low, high]) if self.log else (low, high)
        x = start + steps * ((end - start) / last)
        x = np.select([steps == 0, steps == last], [low, high], 10**x if self.log else x)
        return x.round() if self.over.symbol.is_integer else x

    def floats(self, column: Column, x: Reals) -> Complexes:
        """A column in its own unit, with NaN outside the model's range."""
        at = {self.over.symbol: x}
        values = sample(from_si(column.formula, parse_unit(column.unit)), at, self.data.point)
        valid = np.ones(x.shape, bool)
        for each in column.requirements:
            if not (met := holds(each.condition, at, self.data.point))[valid].all():
                self.unmet[each.message] = None
            valid &= met
        return np.where(self.watch.in_floats(column.supports, x, valid), values, np.nan)

    def at(self, point: Expr) -> Data:
        typed = {**self.data.typed, self.over.name: f"{float(point):g} {self.over.unit}".strip()}
        return replace(self.data, point={**self.data.point, self.over.symbol: point}, typed=typed)

    def no_values(self) -> InputError:
        causes = (*self.unmet, *self.watch.causes)
        return InputError(Reason("sweep.no_values_because", causes=causes) if causes else Reason("sweep.no_values"))

    def exact_point(self, place: int) -> Expr:
        (low, high), share = self.ends, Rational(place, self.points - 1)
        return low * (high / low) ** share if self.log else low + (high - low) * share


def plan(
    d: Ledger, over: str, settings: Mapping[str, str], constants: str | None, results: Sequence[str], log: bool
) -> Sweep:
    """The sweep that `NAME=FROM:TO:POINTS` asks for, of `results` or else of all."""
    name, _, span = (part.strip() for part in over.partition("="))
    *texts, count = (part.strip() for part in span.split(":"))
    if len(texts) != 2:
        raise InputError(Reason("sweep.bad_form", text=over))
    if name not in d.inputs:
        raise unknown_name(Reason("command.input"), name, d.inputs)
    if name in settings:
        raise InputError(Reason("sweep.swept_and_set", name=name))
    if not (count.isdecimal() and len(count) < 10 and 2 <= int(count) <= MOST_POINTS):
        raise InputError(Reason("sweep.bad_count", most=MOST_POINTS, text=count))
    data = read_data(d, {**settings, name: texts[0]}, constants)
    swept = d.inputs[name]
    log = log or all(read_value(text).unit.kind == "level" for text in texts)  # even steps in decibels
    columns = _columns(d, results, swept.symbol, Supports(d, data.point))
    sweep = Sweep(d, data, swept, _ends(swept, texts, log), int(count), log, columns, Watch(data.point, swept.symbol))
    for end in sweep.ends:
        check_inputs(d, sweep.at(end), d.inputs.values())
    check_requirements(d, data, [each for each in d.requirements if swept.symbol not in each.condition.free_symbols])
    if sweep.over.symbol.is_integer and not all(
        sweep.exact_point(at).is_integer for at in range(sweep.points if log else 2)
    ):
        raise InputError(Reason("sweep.not_whole", name=name, points=count))
    return sweep


def _ends(declared: Declared, texts: Sequence[str], log: bool) -> tuple[Expr, Expr]:
    typed = [read_value(text) for text in texts]
    if any(bare.number and not bare.unit_text and other.unit.scale != 1 for bare, other in (typed, typed[::-1])):
        raise InputError(Reason("sweep.one_unit", ends=":".join(texts)))
    low, high = (read_setting(declared, text)[0] for text in texts)
    if not (low.is_real and high.is_real) or low == high:
        raise InputError(Reason("sweep.not_two_reals"))
    if not all(end == 0 or 1e-300 < abs(end) < 1e300 for end in (low, high)):
        raise InputError(Reason("sweep.beyond_floats"))
    if log and not (low.is_positive and high.is_positive):
        raise InputError(Reason("sweep.not_positive"))
    return low, high


def _columns(d: Ledger, names: Sequence[str], swept: Symbol, supports: Supports) -> tuple[Column, ...]:
    columns: list[Column] = []
    for name in dict.fromkeys(names or d.results):
        if name not in d.results:
            raise unknown_name(Reason("command.result"), name, d.results)
        result = d.results[name]
        moving = tuple(_limits(d, result.quantity, swept))
        behind = tuple(supports.behind(result.quantity))
        columns += map(Column, entry_names(result), result.units, result.entries, repeat(moving), repeat(behind))
    if not columns:
        raise InputError(Reason("sweep.no_result", id=d.id))
    return tuple(columns)


def _limits(d: Ledger, quantity: Expr | MatrixBase, swept: Symbol) -> Iterator[Requirement]:
    """The conditions on a result that may hold at some points and fail at others."""
    ranges = (
        Requirement(c, Reason("sweep.out_of_range", name=each.name), 0)
        for each in d.inputs.values()
        for c in each.conditions
    )
    for each in (*ranges, *d.requirements_for(quantity)):
        for part in And.make_args(each.condition):
            if swept in part.free_symbols and part.free_symbols.isdisjoint(d.variables):
                yield replace(each, condition=part)
