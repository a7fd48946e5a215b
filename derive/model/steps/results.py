"""Steps that state an answer."""

from dataclasses import dataclass

from sympy import Basic, Expr

from derive.errors import DerivationError
from derive.language import Reason
from derive.model.formulas.literals import Formula, Written, expression
from derive.model.judging.claims import Claim
from derive.model.ledger import Ledger
from derive.model.records import Printed, Result
from derive.model.steps.definitions import Naming, add_naming
from derive.model.steps.step import Role, Step
from derive.model.writing.arguments import checked_meaning, checked_name, checked_text, si_unit
from derive.notation.typed import read_value
from derive.numeric.named import Named


class NewResult(Naming):
    """An answer that is a formula, which gets its name here."""

    json_kind = "result"
    role = Role.RESULT


@dataclass(frozen=True)
class NamedResult(Step):
    """An answer that an earlier step has named."""

    quantity: Expr
    unit: str | None

    json_kind = "result"
    role = Role.RESULT

    @property
    def stated(self) -> Expr:
        return self.quantity

    @property
    def defines(self) -> tuple[Basic, ...]:
        return (self.quantity,)

    def claims(self, stated: Expr) -> tuple[Claim, ...]:
        return (self.scope.alike(stated, unit=self.unit),)


def result(
    d: Ledger,
    name: str,
    written: Written,
    meaning: str,
    unit: str | None,
    closed_form: Written | None,
    printed: str | None,
    rounding: bool | str,
    erratum: str,
) -> Formula:
    if checked_name(name) in d.results:
        raise DerivationError(Reason("authoring.result_twice", name=name))
    formula, meaning = expression(written), checked_meaning(meaning)
    si = None if unit is None else si_unit(unit)
    if closed_form is None and isinstance(formula, Named) and type(formula) in d.units and not formula.shown:
        quantity: Formula = formula
        d.add(NamedResult(*d.context(""), quantity, si))
    else:
        quantity = add_naming(d, NewResult, name, formula, "", closed_form, si)
    if free := [str(symbol) for symbol in d.variables if symbol in quantity.free_symbols]:
        raise DerivationError(Reason("authoring.open_result", name=name, symbol=free[0]))
    entries = list(quantity) if quantity.is_Matrix else [quantity]
    doubts = tuple(next(iter(d.doubts_behind(e) + d.scales.check_whole(name, e, unit)), None) for e in entries)
    units = tuple(d.unit_of(entry) if unit is None else d.scales.shown_in(name, entry, unit) for entry in entries)
    source = _printed(name, printed, rounding, erratum, quantity)
    d.results[name] = Result(name, quantity, units, doubts, meaning, len(d.steps) - 1, source)
    return quantity


def _printed(name: str, text: str | None, rounding: bool | str, erratum: str, quantity: Formula) -> Printed | None:
    if text is None:
        if rounding or erratum:
            raise DerivationError(Reason("authoring.nothing_printed", name=name))
        return None
    if not isinstance(text, str):
        raise DerivationError(Reason("authoring.unquoted_answer", answer=str(text)))
    if quantity.is_Matrix or (rounding and erratum):
        raise DerivationError(Reason("authoring.not_one_answer"))
    read_value(text)
    if erratum:
        return Printed(text, "erratum", checked_text(erratum, Reason("authoring.an_erratum")))
    return Printed(text, "rounding" if rounding else "", rounding if isinstance(rounding, str) else "")
