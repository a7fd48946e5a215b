"""The step that takes a result from another derivation."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import ClassVar

from sympy import Basic, Expr, Symbol
from sympy.logic.boolalg import Boolean

from derive.errors import DerivationError, unknown_name
from derive.language import Reason
from derive.model.formulas.conditions import at_values
from derive.model.formulas.literals import Formula, Written
from derive.model.formulas.symbolic import in_primary_terms
from derive.model.judging.claims import PASSED, Claim
from derive.model.judging.verification import judge_steps
from derive.model.ledger import Ledger
from derive.model.records import Words
from derive.model.steps.step import Line, Loan, Step
from derive.numeric.named import substitute, unfolded_size
from derive.proof.domain import Domain
from derive.proof.verdict import Judgement, Verdict, weakest

# A borrowed formula longer than this is cited, not repeated.
_LONGEST_SHOWN = 50


@dataclass(frozen=True)
class Borrowed(Claim):
    """A result of another derivation is as good as that derivation's weakest step."""

    guard: ClassVar[bool] = True
    source: Ledger

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        known = self.source.weakest_step
        if seconds not in known:
            known[seconds] = weakest(step.judgement for step in judge_steps(self.source, seconds))
        found = known[seconds]
        if found.verdict not in (Verdict.REFUTED, Verdict.UNREADABLE, Verdict.UNDECIDED):
            return PASSED
        return replace(found, reason=Reason("step_claims.borrowed", title=self.source.title, cause=found.reason or ""))


@dataclass(frozen=True)
class Use(Step):
    """A result of `source` at these `values` of its inputs, which must meet its `conditions`.

    `formula` is None if it is too long to repeat.
    """

    source: Ledger
    result: Formula
    values: Mapping[Symbol, Expr]
    conditions: tuple[tuple[Boolean, Words], ...]
    name: str
    quantity: Formula
    formula: Formula | None

    json_kind = "use"
    guards_ranges = False  # The other derivation has guarded its own symbols.

    @property
    def defines(self) -> tuple[Basic, ...]:
        return (self.quantity,)

    @property
    def is_citation(self) -> bool:
        return self.formula is None

    @property
    def operands(self) -> tuple[Formula, ...]:
        return tuple(self.values.values())

    @property
    def loan(self) -> Loan:
        return Loan(self.source, self.result, self.values)

    def claims(self, stated: Formula) -> tuple[Claim, ...]:
        return (
            Borrowed(self.source),
            *(guard for condition, message in self.conditions for guard in self.scope.met([condition], message)),
            *(self.scope.alike(value, unit=self.source.declared[x].unit) for x, value in self.values.items()),
        )

    def working(self) -> tuple[Line, ...]:
        head = Symbol(self.name) if self.quantity.is_Matrix else self.quantity
        return (Line.equal(head) if self.formula is None else Line.equal(head, self.formula),)


def use(d: Ledger, source: Ledger, result: str, reason: str, name: str, inputs: Mapping[str, Written]) -> Formula:
    if result not in source.results:
        raise unknown_name(Reason("authoring.result_of", derivation=source.id), result, source.results)
    found, values = source.results[result].quantity, _inputs_for(d, source, inputs)
    if missing := [each for each in source.inputs.values() if each.symbol in found.free_symbols - set(values)]:
        raise DerivationError(Reason("authoring.missing_input", derivation=source.id, input=missing[0].name))
    d.step_doubts += source.doubts_behind(found)
    borrowed = substitute(found, values)
    is_short = unfolded_size(borrowed) <= _LONGEST_SHOWN
    formula = in_primary_terms(borrowed) if is_short else borrowed
    quantity = d.named(d.fresh(name), formula, None if formula.is_Matrix else source.unit_of(found))
    d.families |= {substitute(node, values): families for node, families in source.families.items()}
    conditions = _conditions(source, found, values)
    for condition, message in conditions:
        d.require([condition], Reason("inputs.borrowed", message=message, derivation=source.id))
    context = d.context(_citation(" ".join(str(reason).split()), " ".join(source.title.split())))
    d.add(Use(*context, source, found, values, conditions, name, quantity, formula if is_short else None))
    return quantity


def _inputs_for(d: Ledger, source: Ledger, inputs: Mapping[str, Written]) -> dict[Symbol, Expr]:
    """The stated values, and our own inputs for those of the same name."""
    for name in inputs.keys() - source.inputs.keys():
        raise unknown_name(Reason("authoring.input_of", derivation=source.id), name, source.inputs)
    chosen = {name: each.symbol for name, each in d.inputs.items() if name in source.inputs} | dict(inputs)
    return {
        source.inputs[name].symbol: d.value_for(source.inputs[name].symbol, value, source)
        for name, value in chosen.items()
    }


def _conditions(source: Ledger, result: Formula, values: dict[Symbol, Expr]) -> tuple[tuple[Boolean, Words], ...]:
    """What the other derivation asks of the values that we give it."""
    asked: list[tuple[Boolean, Words]] = [
        (condition, each.out_of_range) for each in source.inputs.values() for condition in each.conditions
    ]
    asked += [(each.condition, each.message) for each in source.requirements_for(result)]
    still_open = set(source.declared) - set(values)
    return tuple((at_values(each, values), message) for each, message in asked if not each.free_symbols & still_open)


def _citation(reason: str, title: str) -> Reason:
    return Reason("steps.explained_use", reason=reason, title=title) if reason else Reason("steps.use", title=title)
