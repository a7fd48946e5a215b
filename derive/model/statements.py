"""Steps that state something: prose, definitions, equalities, approximations and results."""

from collections.abc import Sequence
from typing import Any

from sympy import And, Dummy, Expr, S, Symbol, oo

from derive.errors import DerivationError
from derive.model.formulas.literals import expression
from derive.model.formulas.quantity import with_symbol_for
from derive.model.formulas.symbolic import label_of
from derive.model.judging.claims import Approximation, Claim, Equality, Relation
from derive.model.ledger import checked_name, checked_text, conditions_for, listed, si_unit
from derive.model.records import Line, Printed, Result
from derive.model.writing.declarations import Declarations, relation_lines
from derive.notation.typed import read_value
from derive.numeric.named import Named


class Statements(Declarations):
    def text(self, prose: str) -> None:
        """A paragraph between steps."""
        self._add("text", checked_text(prose, "a paragraph"))

    def let(
        self,
        name: str,
        formula: Any,
        reason: str = "",
        *,
        to: Any = None,
        unit: str | None = None,
        positive: bool = False,
        real: bool = False,
    ) -> Any:
        """Name a value or a matrix. With `to`, claim that it comes to that closed form, and go on with the latter.

        `unit` is checked. `positive` and `real` limit the data to those that make it so, and tell sympy.
        """
        facts = {"positive": True} if positive else {"real": True} if real else {}
        return self._chain("let", self._fresh(name), expression(formula), reason, to, unit, facts)

    def equal(self, left: Any, right: Any, reason: str = "", *, assuming: Any = None) -> None:
        """Claim that two sides are equal for all valid data, or for those that also meet `assuming`."""
        left, right, assumed = self._formula(left), self._formula(right), tuple(self._conditions(assuming))
        lines = (Line((left, right), ("=",)), *(line for each in assumed for line in relation_lines(each)))
        self._add(
            "equal",
            reason,
            lines=lines,
            stated=right,
            check=lambda stated: [self._alike(left, stated), Equality(left, stated, assumed)],
        )

    def holds(self, relation: Any, reason: str = "", *, assuming: Any = None) -> None:
        """Claim an inequality for all valid data, or for those that also meet `assuming`."""
        relation, assumed = And(*self._conditions(relation)), tuple(self._conditions(assuming))
        self._add(
            "holds",
            reason,
            lines=tuple(line for each in (relation, *assumed) for line in relation_lines(each)),
            stated=relation,
            check=lambda stated: [self._alike(stated), Relation(stated, assumed)],
        )

    def approximate(
        self,
        name: str,
        exact: Any,
        reason: str = "",
        *,
        to: Any,
        small: Any = None,
        large: Any = None,
        near: Any = None,
    ) -> Any:
        """Name the approximation `to` of `exact`, good for one `small` or `large` quantity, or `near=(x, x0)`."""
        if near is not None and len(listed(near)) != 2:
            raise DerivationError("write near=(x, x0)")
        limits = [limit for limit in ((small, S.Zero), (large, oo), near or (None, None)) if limit[0] is not None]
        if len(limits) != 1:
            raise DerivationError("an approximation needs one of small=, large= and near=")
        parameter, point = limits[0][0], expression(limits[0][1])
        if not isinstance(parameter, Symbol | Named):
            raise DerivationError(f"the parameter {parameter} must be a symbol or a named quantity")
        exact, to = expression(exact), expression(to)
        quantity = self._name(name if label_of(exact) == name else self._fresh(name), to, self.units.get(type(exact)))

        def check(stated: Expr) -> list[Claim]:
            *sides, symbol = _freed(parameter, exact, stated)
            return [self._alike(exact, stated), Approximation(sides[0], sides[1], symbol, point)]

        line = Line((exact, to, quantity), ("≈", "=")) if label_of(exact) != name else Line((exact, to), ("≈",))
        error = (quantity - exact) / exact
        self._add("approximate", reason, lines=(line,), defines=(quantity,), stated=to, check=check, error=error)
        return quantity

    def result(
        self,
        name: str,
        formula: Any,
        meaning: str = "",
        *,
        unit: str | None = None,
        closed_form: Any = None,
        printed: str | None = None,
        rounding: bool | str = False,
        erratum: str = "",
    ) -> Any:
        """An answer, in `unit` or else in SI, checked against `closed_form` and the source's `printed` answer.

        Where the printed answer is off, `rounding` or `erratum` gives the cause.
        """
        if checked_name(name) in self.results:
            raise DerivationError(f"the result '{name}' is stated twice")
        formula, meaning = expression(formula), checked_text(meaning, "a meaning")
        si = None if unit is None else si_unit(unit)
        if closed_form is None and isinstance(formula, Named) and type(formula) in self.units and not formula.shown:
            quantity = formula
            self._add("result", "", defines=(quantity,), stated=formula, check=lambda f: [self._alike(f, unit=si)])
        else:
            quantity = self._chain("result", name, formula, "", closed_form, si, {})
        if free := [str(symbol) for symbol in self.variables if symbol in quantity.free_symbols]:
            raise DerivationError(f"the result '{name}' still depends on {free[0]}: put in a value, or its solution")
        entries = list(quantity) if quantity.is_Matrix else [quantity]
        units = tuple(self.unit_of(entry) if unit is None else unit for entry in entries)
        source = _printed(name, printed, rounding, erratum, quantity)
        self.results[name] = Result(name, quantity, units, meaning, len(self.steps) - 1, source)
        return quantity

    def _chain(
        self,
        kind: str,
        name: str,
        formula: Any,
        reason: str,
        to: Any,
        unit: str | None,
        facts: dict[str, bool],
        further: Sequence[Claim] = (),
    ) -> Any:
        """The step `name = formula = to`. Only the link to `to` is a claim."""
        unit = None if unit is None else si_unit(unit)
        body = formula if to is None else expression(to)
        # A new form of a named quantity keeps its unit, which may say more than its dimension: rad/s, not Hz.
        quantity = self._name(name, body, self.units.get(type(formula)) if unit is None else unit, **facts)
        message = f"{name} is not {' and '.join(facts)}"
        self._require(conditions_for(body, facts), message)

        def check(stated: Any) -> list[Claim]:
            guards = [*further, *self._met(conditions_for(stated, facts), message)]
            if to is None:
                return [self._alike(stated, unit=unit), *guards]
            return [self._alike(formula, stated, unit=unit), *guards, Equality(formula, stated)]

        head = Symbol(name) if body.is_Matrix else quantity
        shown = [] if label_of(formula) == name and formula.args == quantity.args else [formula]
        line = Line.equal(head, *shown, body)
        self._add(kind, reason, lines=(line,), defines=(quantity,), stated=body, check=check)
        return quantity


def _freed(parameter: Any, *sides: Expr) -> tuple[Any, ...]:
    """The sides and the parameter, with a named parameter turned into a symbol that is free to move."""
    if isinstance(parameter, Symbol):
        return (*sides, parameter)
    symbol = Dummy(parameter.label, **{"positive" if parameter.is_positive else "real": True})
    return (*(with_symbol_for(side, parameter, symbol) for side in sides), symbol)


def _printed(name: str, text: str | None, rounding: bool | str, erratum: str, quantity: Any) -> Printed | None:
    if text is None:
        if rounding or erratum:
            raise DerivationError(f"'{name}' explains a printed answer, but has none")
        return None
    if not isinstance(text, str):
        raise DerivationError(f'write the printed answer in quotes, as "{text}", so that its digits are known')
    if quantity.is_Matrix or (rounding and erratum):
        raise DerivationError("a printed answer is one number, with at most one of rounding= and erratum=")
    read_value(text)
    if erratum:
        return Printed(text, "erratum", checked_text(erratum, "the cause of an erratum"))
    return Printed(text, "rounding" if rounding else "", rounding if isinstance(rounding, str) else "")
