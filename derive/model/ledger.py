"""The records of one derivation, and the bookkeeping that every kind of step shares."""

import os
import sys
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import Any, cast

from sympy import Basic, Eq, Expr, Ge, Gt, ImmutableMatrix, MatrixBase, S, Symbol, false, im, true
from sympy.logic.boolalg import Boolean

from derive.errors import DerivationError
from derive.model.formulas import vacuum
from derive.model.formulas.literals import expression
from derive.model.formulas.quantity import Quantity
from derive.model.formulas.reach import values_taken
from derive.model.judging.claims import Alike, AtData, Attainable, Claim, closed
from derive.model.records import Declared, Family, Place, Requirement, Result, Step
from derive.numeric.named import Named, define, substitute
from derive.proof.dimensions import DimensionError, dimension_of
from derive.quantities.constants import UNITS, set_name
from derive.quantities.dimensions import Dimension
from derive.quantities.units import coherent, parse_unit

_PACKAGE = f"{Path(__file__).parent.parent}{os.sep}"
_CONSTANT_DIMENSIONS = {symbol: parse_unit(unit).dimension for symbol, unit in UNITS.items()}
_ANGULAR = ("omega", "Omega", "ω", "Ω")


class Ledger:
    """What has been written so far."""

    c0, mu0, eps0, eta0 = vacuum.c0, vacuum.mu0, vacuum.eps0, vacuum.eta0

    def __init__(
        self,
        id: str,
        *,
        title: str = "",
        problem: str = "",
        source: str = "",
        topic: str = "",
        constants: str = "codata",
    ) -> None:
        self.id, self.title, self.problem, self.source, self.topic = id, title or id, problem, source, topic
        self.constants = set_name(constants)
        self.declared: dict[Symbol, Declared] = {}
        self.requirements: list[Requirement] = []
        self.steps: list[Step] = []
        self.results: dict[str, Result] = {}
        self.dimensions: dict[Symbol, Dimension] = dict(_CONSTANT_DIMENSIONS)
        # The SI unit of each named quantity, by its definition: `units[type(quantity)]`.
        self.units: dict[type, str] = {}
        self.families: dict[Expr, tuple[Family, ...]] = {}
        # What the guard of the ranges has seen, and the values that it knows to be inside.
        self._reached: set[Any] = set()
        self._solutions: set[tuple[Symbol, Expr]] = set()

    @property
    def inputs(self) -> dict[str, Declared]:
        return {each.name: each for each in self.declared.values() if each.role == "input"}

    @property
    def variables(self) -> list[Symbol]:
        """The variables and unknowns: the symbols that the data do not fix."""
        return [symbol for symbol, each in self.declared.items() if each.role != "input"]

    @property
    def claims(self) -> list[Claim]:
        return [claim for step in self.steps for claim in step.claims if not claim.guard]

    def unit_of(self, formula: Expr) -> str:
        """The SI unit to show a value of `formula` in."""
        if formula in self.declared:
            return self.declared[formula].unit
        if formula in vacuum.CONSTANTS:
            return vacuum.CONSTANTS[formula][0]
        if type(formula) in self.units:
            return self.units[type(formula)]
        found = self._dimension(formula)
        return found.unit if found else ""

    def requirements_for(self, quantity: Any) -> list[Requirement]:
        """Those made before `quantity` was defined, and later ones that the author states of its own symbols."""
        defined = next((i for i, step in enumerate(self.steps) if quantity in step.defines), len(self.steps))
        return [
            each
            for each in self.requirements
            if each.step <= defined or (each.stated and each.condition.free_symbols <= quantity.free_symbols)
        ]

    def _dimension(self, formula: Expr) -> Dimension | None:
        try:
            return dimension_of(formula, self.dimensions)
        except DimensionError:
            return None  # The step's own guard reports it, once.

    def _add(self, kind: str, reason: str, **parts: Any) -> None:
        if not isinstance(reason, str):
            raise DerivationError(
                f"the reason for a step is text, not {reason!r:.40}; is a keyword such as to= missing?"
            )
        step = Step(kind, " ".join(reason.split()), _caller(), **parts)
        if step.defines and kind != "use":  # The other derivation has guarded its own symbols.
            for term in (term for line in step.lines for term in line.terms):
                for values in values_taken(term, self.units, self._reached):
                    self._keep_in_range(values)
        self.steps.append(step)

    def _keep_in_range(self, values: dict[Symbol, Expr]) -> None:
        """Refuse the data for which a value put for a symbol lies outside that symbol's range, ends included."""
        doubtful = [x for x, value in values.items() if x in self.declared and (x, value) not in self._solutions]
        for each in (self.declared[x] for x in doubtful):
            for condition in (at_values(closed(condition), values) for condition in each.conditions):
                if condition.free_symbols.isdisjoint(self.variables) and not _is_evident(condition):
                    message = f"{values[each.symbol]} is put for {each.name}, outside its declared range"
                    self.requirements.append(Requirement(condition, message, len(self.steps), False, assumed=False))

    def _formula(self, written: Any) -> Any:
        """What the author wrote, as an exact formula in declared symbols."""
        formula = expression(written)
        if strangers := formula.free_symbols - self.dimensions.keys():
            stranger = min(map(str, strangers))
            raise DerivationError(f"'{stranger}' is not declared: make it with d.given, d.unknown or d.variable")
        return formula

    def _conditions(self, written: Any) -> list[Boolean]:
        """None, one condition, or a list of them."""
        return [_checked_condition(self._formula(each)) for each in ([] if written is None else listed(written))]

    def _fresh(self, name: Any) -> str:
        """A name that means nothing else on the sheet. A solution may take that of its unknown."""
        named = {each.label for step in self.steps for each in step.defines if isinstance(each, Named)}
        if checked_name(name) in named or name in self.inputs or name in vacuum.NAMES:
            raise DerivationError(f"the name '{name}' is taken: choose another, so that it means one thing")
        return str(name)

    def _name(self, name: str, body: Any, unit: str | None = None, **facts: bool) -> Any:
        """A named quantity, or a matrix of them."""
        checked_name(name)
        if body.is_Matrix:
            return ImmutableMatrix(*body.shape, lambda i, j: self._entry(name, body, i, j, unit))
        if not isinstance(body, Expr):
            raise DerivationError(f"'{name}' must name a value, not the condition {body}")
        if body.has(S.NaN):
            raise DerivationError(f"'{name}' has no value: its formula comes to 0/0 or the like")
        quantity = define(name, self._formula(body), self.variables, base=Quantity, **facts)
        kind = cast(type[Quantity], type(quantity))
        kind.dimension = self._dimension(body) if unit is None else parse_unit(unit).dimension
        kind.expects = {symbol: self.dimensions[symbol] for symbol in quantity.parameters}
        if unit is None:
            unit = self.unit_of(body)
            unit = "rad/s" if unit == "Hz" and name.startswith(_ANGULAR) else unit
        self.units[kind] = unit
        return quantity

    def _entry(self, name: str, matrix: Any, row: int, column: int, unit: str | None) -> Expr:
        entry = matrix[row, column]
        if entry.is_number or entry.is_Symbol or isinstance(entry, Named):
            return entry
        return self._name(f"{name}_{row + 1}{column + 1 if matrix.cols > 1 else ''}", entry, unit)

    def _alike(self, *terms: Any, unit: str | None = None) -> Alike:
        return Alike(terms, self.dimensions, None if unit is None else parse_unit(unit).dimension)

    def _met(self, conditions: Iterable[Boolean], message: str) -> list[Claim]:
        """The guards that these conditions can be met."""
        return [
            (Attainable if each.free_symbols & set(self.variables) else AtData)(each, message) for each in conditions
        ]

    def _require(self, conditions: Iterable[Boolean], message: str, stated: bool = False) -> None:
        for condition in conditions:
            if condition is not true:
                self.requirements.append(Requirement(condition, message, len(self.steps), stated))


def _is_evident(condition: Any) -> bool:
    return bool(condition.gts == condition.lts or (condition.gts - condition.lts).is_extended_nonnegative)


def conditions_for(body: Expr, facts: dict[str, bool]) -> list[Boolean]:
    """What must be true of `body` for a name to carry these sympy assumptions."""
    if facts.get("positive"):
        return [] if body.is_positive else [Gt(body, 0, evaluate=False)]
    if facts.get("nonnegative"):
        return [] if body.is_nonnegative else [Ge(body, 0, evaluate=False)]
    if facts.get("real") and not body.is_real:
        return [Eq(im(body, evaluate=False), 0, evaluate=False)]
    return []


def at_values(condition: Any, values: dict[Symbol, Expr]) -> Any:
    """A condition at these values, kept unevaluated: sympy refuses to compare a value that may be complex."""
    if condition.is_Relational:
        return condition.func(*(substitute(side, values) for side in condition.args), evaluate=False)
    return condition.func(*(at_values(part, values) for part in condition.args)) if condition.args else condition


def listed(items: Any) -> list[Any]:
    return list(items) if isinstance(items, list | tuple) else [items]


def checked_text(text: Any, what: str) -> str:
    if not isinstance(text, str):
        raise DerivationError(f"{what} is text in quotes, not {text!r:.40}")
    return text


def si_unit(unit: Any) -> str:
    return coherent(checked_text(unit, "a unit"))


def checked_name(name: Any) -> str:
    if not isinstance(name, str) or not name.rstrip("'").isidentifier():
        raise DerivationError(f"{name!r:.40} is not a name: use letters, digits and _ in quotes, as in 'Z_in'")
    return name


def _checked_condition(condition: Any) -> Boolean:
    if condition is false:
        raise DerivationError("this condition is false for all data")
    if not isinstance(condition, Boolean) or condition.is_Symbol:
        raise DerivationError(f"expected a condition such as a < b, not {condition}")
    return condition


def _caller() -> Place:
    """The innermost frame that belongs to the author, not to this package."""
    frame = sys._getframe(1)
    while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
        frame = frame.f_back
    first, last, *_ = next(islice(frame.f_code.co_positions(), frame.f_lasti // 2, None))
    names = {name: value for name, value in frame.f_locals.items() if isinstance(value, Basic | MatrixBase)}
    return Place(frame.f_code.co_filename, first or frame.f_lineno, last or frame.f_lineno, names)
