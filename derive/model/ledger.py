"""The records of one derivation, and the bookkeeping that every kind of step shares."""

import os
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from sympy import Basic, Expr, ImmutableMatrix, MatrixBase, S, Symbol, true
from sympy.logic.boolalg import Boolean

from derive.errors import DerivationError
from derive.language import Reason
from derive.model.formulas import vacuum
from derive.model.formulas.conditions import at_values, closed
from derive.model.formulas.literals import Formula, Written, expression, glimpse, likely_degrees, value_for
from derive.model.formulas.quantity import Placed, Quantity, formulas_behind, lost_by
from derive.model.formulas.reach import values_taken
from derive.model.judging.claims import Claim
from derive.model.records import Declared, Family, Place, Requirement, Result, Words
from derive.model.scales import Count, Scales
from derive.model.steps.step import Scope, Step
from derive.model.writing.arguments import Several, checked_condition, checked_name, listed
from derive.numeric.named import Named, define
from derive.numeric.verbatim import Verbatim
from derive.proof.dimensions import DimensionError, dimension_of
from derive.proof.verdict import Judgement
from derive.quantities.constants import UNITS
from derive.quantities.dimensions import Dimension
from derive.quantities.units import is_hertz, parse_unit

_PACKAGE = f"{Path(__file__).parent.parent}{os.sep}"
_CONSTANT_DIMENSIONS = {symbol: parse_unit(unit).dimension for symbol, unit in UNITS.items()}
_ANGULAR = ("omega", "Omega", "ω", "Ω")


@dataclass(repr=False)
class Ledger(Verbatim):
    """What has been written so far."""

    id: str
    title: str
    problem: str
    source: str
    topic: str
    constants: str
    declared: dict[Symbol, Declared] = field(default_factory=dict)
    requirements: list[Requirement] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)
    results: dict[str, Result] = field(default_factory=dict)
    dimensions: dict[Symbol, Dimension] = field(default_factory=_CONSTANT_DIMENSIONS.copy)
    # The SI unit of each named quantity, by its definition: `units[type(quantity)]`.
    units: dict[type, str] = field(default_factory=dict)
    _counts: dict[type, Count | None] = field(default_factory=dict, compare=False)
    # A mixture of scales that is likely a slip but may be meant, by the symbol or the definition that rests on it.
    doubts: dict[Symbol | type, Reason] = field(default_factory=dict, compare=False)
    # Those of the step that is being written, which pass to the names that it makes.
    step_doubts: list[Reason] = field(default_factory=list, compare=False)
    families: dict[Expr, tuple[Family, ...]] = field(default_factory=dict)
    # The values that are known to lie in the range of their unknowns, and what the guard of the ranges has seen.
    solutions: set[tuple[Symbol, Expr]] = field(default_factory=set)
    _reached: set[Basic] = field(default_factory=set, compare=False)
    # By the seconds for each claim. It is kept for the derivations that use this one, so that they judge it once.
    weakest_step: dict[float, Judgement] = field(default_factory=dict, compare=False)

    @property
    def inputs(self) -> dict[str, Declared]:
        return {each.name: each for each in self.declared.values() if each.role == "input"}

    @property
    def variables(self) -> list[Symbol]:
        """The variables and unknowns: the symbols that the data do not fix."""
        return [symbol for symbol, each in self.declared.items() if each.role != "input"]

    @property
    def claims(self) -> list[Claim]:
        return [claim for step in self.steps for claim in step.own_claims if not claim.guard]

    @property
    def scales(self) -> Scales:
        return Scales(self.declared, self.units, self._counts)

    def unit_of(self, formula: Expr) -> str:
        """The SI unit to show a value of `formula` in."""
        if formula in self.declared:
            return self.declared[formula].unit
        if formula in vacuum.CONSTANTS:
            return vacuum.CONSTANTS[formula][0]
        if isinstance(formula, Placed):
            return self.unit_of(formula.meaning)
        if type(formula) in self.units:
            return self.units[type(formula)]
        found = self.dimension_of(formula)
        return found.unit if found else ""

    def dimension_of(self, formula: Expr) -> Dimension | None:
        try:
            return dimension_of(formula, self.dimensions)
        except DimensionError:
            return None  # The step's own guard reports it, once.

    def requirements_for(self, quantity: Formula) -> list[Requirement]:
        """Those made before `quantity` was defined, and later ones that the author states of its own symbols."""
        defined = next((i for i, step in enumerate(self.steps) if quantity in step.defines), len(self.steps))
        return [
            each
            for each in self.requirements
            if each.step <= defined or (each.stated and each.condition.free_symbols <= quantity.free_symbols)
        ]

    def formula(self, written: Written) -> Formula:
        """What the author wrote, as an exact formula in declared symbols."""
        formula = expression(written)
        if strangers := formula.free_symbols - self.dimensions.keys():
            raise DerivationError(Reason("authoring.undeclared", symbol=min(map(str, strangers))))
        return formula

    def value_for(self, symbol: Expr, written: Written, owner: "Ledger | None" = None) -> Formula:
        """What the author puts for a symbol or a name of ours, or of the `owner`."""
        name, unit = symbol.label if isinstance(symbol, Named) else str(symbol), (owner or self).unit_of(symbol)
        declared = (owner or self).declared.get(symbol)
        if declared and declared.in_degrees:
            self.step_doubts += likely_degrees(name, written)
        value = value_for(name, unit, written)
        if symbol.is_Symbol:
            self.step_doubts += self.scales.check_put(name, value, unit)
        else:
            self.step_doubts += self.scales.check(name, value, None if is_hertz(unit) else unit)
        return value

    def doubts_behind(self, *formulas: Basic) -> list[Reason]:
        """Those of the symbols and the names that these formulas rest on."""
        if not self.doubts:
            return []
        parts = {
            each for formula in formulas for body in formulas_behind(formula) for each in body.atoms(Symbol, Named)
        }
        keys = {type(each) if isinstance(each, Named) else each for each in parts}
        return [doubt for key, doubt in self.doubts.items() if key in keys]

    def conditions(self, written: Several | None) -> tuple[Boolean, ...]:
        """None, one condition, or a list of them."""
        return () if written is None else tuple(checked_condition(self.formula(each)) for each in listed(written))

    def fresh(self, name: str) -> str:
        """A name that means nothing else on the sheet. A solution may take that of its unknown."""
        named = {each.label for step in self.steps for each in step.defines if isinstance(each, Named)}
        if checked_name(name) in named or name in self.inputs or name in vacuum.NAMES:
            raise DerivationError(Reason("authoring.name_taken", name=name))
        return name

    def named(
        self, name: str, body: Formula, unit: str | None = None, sources: Sequence[Basic] = (), **facts: bool
    ) -> Formula:
        """A named quantity, or a matrix of them. `sources` are what its step claims the body to be made from."""
        checked_name(name)
        if body.is_Matrix:
            return ImmutableMatrix(*body.shape, lambda i, j: self._entry(name, body, i, j, unit, sources))
        if not isinstance(body, Expr):
            raise DerivationError(Reason("authoring.named_condition", name=name, condition=str(body)))
        if body.has(S.NaN):
            raise DerivationError(Reason("authoring.no_value", name=name))
        body = self.formula(body)
        # Hz is also the SI spelling of 1/s.
        own = self.scales.check(name, body, None if is_hertz(unit or "") else unit)
        attributes = {
            "dimension": self.dimension_of(body) if unit is None else parse_unit(unit).dimension,
            "expects": {symbol: self.dimensions[symbol] for symbol in body.free_symbols},
            "lost": lost_by(body, *sources),
        }
        quantity = define(name, body, self.variables, Quantity, attributes, (), **facts)
        if unit is None:
            unit = self.unit_of(body)
            unit = "rad/s" if unit == "Hz" and name.startswith(_ANGULAR) else unit
        self.units[type(quantity)] = unit
        self.scales.remember(quantity)
        if doubts := [*self.doubts_behind(body, *sources), *self.step_doubts, *own]:
            self.doubts[type(quantity)] = doubts[0]
        return quantity

    def _entry(
        self, name: str, matrix: ImmutableMatrix, row: int, column: int, unit: str | None, sources: Sequence[Basic]
    ) -> Expr:
        entry = matrix[row, column]
        if entry.is_number or entry.is_Symbol or isinstance(entry, Named):
            return entry
        return self.named(f"{name}_{row + 1}{column + 1 if matrix.cols > 1 else ''}", entry, unit, sources)

    def require(self, conditions: Iterable[Boolean], message: Words, stated: bool = False) -> None:
        for condition in conditions:
            if condition is not true:
                self.requirements.append(Requirement(condition, message, len(self.steps), stated))

    def expect(self, condition: Boolean, message: Words) -> None:
        """Refuse the data that miss a condition, but let no proof rely on it."""
        self.requirements.append(Requirement(condition, message, len(self.steps), False, assumed=False))

    def keep_in_range(self, values: dict[Symbol, Expr]) -> None:
        """Refuse the data for which a value put for a symbol lies outside that symbol's range, ends included."""
        doubtful = [x for x, value in values.items() if x in self.declared and (x, value) not in self.solutions]
        for each in (self.declared[x] for x in doubtful):
            for condition in (at_values(closed(condition), values) for condition in each.conditions):
                if condition.free_symbols.isdisjoint(self.variables) and not _is_evident(condition):
                    message = Reason("inputs.put_outside", value=str(values[each.symbol]), name=each.name)
                    self.expect(condition, message)

    def context(self, reason: Words) -> tuple[Words, Place, Scope]:
        """The fields that every step starts with, for the one that is being written."""
        if not isinstance(reason, str | Reason):
            raise DerivationError(Reason("authoring.not_a_reason", value=glimpse(reason)))
        tidy = " ".join(reason.split()) if isinstance(reason, str) else reason
        return tidy, _caller(), Scope(dict(self.dimensions), frozenset(self.variables))

    def add(self, step: Step) -> None:
        if step.defines and step.guards_ranges:
            for term in (term for line in step.working() for term in line.terms):
                for values in values_taken(term, self.units, self._reached):
                    self.keep_in_range(values)
        self.steps.append(step)
        self.step_doubts.clear()


def _is_evident(condition: Boolean) -> bool:
    return bool(condition.gts == condition.lts or (condition.gts - condition.lts).is_extended_nonnegative)


def _caller() -> Place:
    """The innermost frame that belongs to the author, not to this package."""
    frame = sys._getframe(1)
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame = frame.f_back
    first, last, *_ = next(islice(frame.f_code.co_positions(), frame.f_lasti // 2, None))
    names = {name: value for name, value in frame.f_locals.items() if isinstance(value, Basic | MatrixBase)}
    return Place(frame.f_code.co_filename, first or frame.f_lineno, last or frame.f_lineno, names)
