"""The step that takes a result from another derivation."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from sympy import Symbol

from derive.errors import DerivationError, unknown_name
from derive.model.formulas.literals import expression
from derive.model.formulas.symbolic import in_primary_terms
from derive.model.judging.claims import Borrowed, Claim
from derive.model.judging.verification import judge_steps
from derive.model.ledger import Ledger, at_values
from derive.model.records import Line
from derive.numeric.named import substitute, unfolded_size
from derive.proof.verdict import Judgement, weakest

# A borrowed formula longer than this is cited, not repeated.
_LONGEST_SHOWN = 50


class Reuse(Ledger):
    def _use(self, other: Ledger, result: str, reason: str, name: str, inputs: Mapping[str, Any]) -> Any:
        if result not in other.results:
            raise unknown_name(f"result of {other.id}", result, other.results)
        found = other.results[result]
        values = self._inputs_for(other, inputs)
        if missing := [
            each for each in other.inputs.values() if each.symbol in found.quantity.free_symbols - set(values)
        ]:
            raise DerivationError(f"{other.id} needs a value for its input '{missing[0].name}'")
        borrowed = substitute(found.quantity, values)
        short = unfolded_size(borrowed) <= _LONGEST_SHOWN
        formula = in_primary_terms(borrowed) if short else borrowed
        quantity = self._name(self._fresh(name), formula, None if formula.is_Matrix else other.unit_of(found.quantity))
        self.families |= {substitute(node, values): families for node, families in other.families.items()}

        stated = [(c, f"{each.name} is out of range") for each in other.inputs.values() for c in each.conditions]
        stated += [(each.condition, each.message) for each in other.requirements_for(found.quantity)]
        open_inputs = set(other.declared) - set(values)
        guards: list[Claim] = [Borrowed(other.title, lambda seconds: _weakest_step(other, seconds))]
        for condition, message in stated:
            if not condition.free_symbols & open_inputs:
                here = at_values(condition, values)
                self._require([here], f"{message} (from {other.id})")
                guards += self._met([here], message)
        guards += [self._alike(value, unit=other.declared[symbol].unit) for symbol, value in values.items()]

        head = Symbol(name) if formula.is_Matrix else quantity
        line = Line.equal(head, formula) if short else Line.equal(head)
        citation = f"{reason} See “{other.title}”."
        self._add("use", citation, lines=(line,), defines=(quantity,), check=lambda _: guards)
        return quantity

    def _inputs_for(self, other: Ledger, inputs: Mapping[str, Any]) -> dict[Symbol, Any]:
        """The stated values, and our own inputs for those of the same name."""
        for name in inputs.keys() - other.inputs.keys():
            raise unknown_name(f"input of {other.id}", name, other.inputs)
        chosen = {name: each.symbol for name, each in self.inputs.items() if name in other.inputs} | dict(inputs)
        return {other.inputs[name].symbol: expression(value) for name, value in chosen.items()}


@cache
def _weakest_step(other: Ledger, seconds: float) -> Judgement:
    return weakest(step.judgement for step in judge_steps(other, seconds))
