"""A quick look at each step at the data of one run, so that a step that fails there gives no quiet wrong number."""

from dataclasses import replace
from functools import cached_property

from sympy import Tuple

from derive.language import Reason
from derive.model.formulas.literals import Formula
from derive.model.judging.claims import Nearness
from derive.model.judging.rivals import Unrivalled
from derive.model.judging.supports import Support, Supports
from derive.model.judging.verification import JudgedStep, Verification
from derive.model.ledger import Ledger
from derive.model.values.data import Data
from derive.model.values.evaluation import Results, checked_digits, evaluate
from derive.model.values.value import MatrixValue, Value
from derive.proof.verdict import Verdict

_GRAVEST_FIRST = (Verdict.REFUTED, Verdict.UNDECIDED, Verdict.ROUNDING)


class SpotCheck:
    """The faults of a derivation at one set of data. Having none proves nothing: that is the work of `verify`."""

    def __init__(self, d: Ledger, data: Data, digits: int = 15) -> None:
        self._digits = checked_digits(digits)
        self._d, self._data, self._supports = d, data, Supports(d, data.point, rivals=self._is_searched)
        self._found: dict[Support, JudgedStep | None] = {}

    @cached_property
    def _faults(self) -> dict[Support, JudgedStep]:
        steps = (each for index in range(len(self._d.steps)) for each in self._supports.of_step(index))
        answers = Tuple(*(entry for result in self._d.results.values() for entry in result.entries))
        supports = (
            *(each for each in steps if not isinstance(each.claim, Nearness | Unrivalled)),
            *self._supports.behind(answers),
        )
        return {each: fault for each in supports if (fault := self._fault(each))}

    @property
    def refuted(self) -> list[JudgedStep]:
        """The steps that these data refute, each once."""
        faults = (each for each in self._faults.values() if each.verdict is Verdict.REFUTED)
        firsts: dict[tuple[str, int, int], JudgedStep] = {}
        for fault in faults:
            firsts.setdefault((fault.file, fault.line, fault.index), fault)
        return list(firsts.values())

    def fault_behind(self, formula: Formula) -> JudgedStep | None:
        """The gravest fault among the steps that a formula rests on."""
        faults = filter(None, map(self._fault, self._supports.behind(formula))) if self._faults else ()
        return min(faults, key=lambda each: _GRAVEST_FIRST.index(each.verdict), default=None)

    def results(self) -> Results:
        """A result has no value if a step behind it is refuted or cannot be borne out. Else it notes any warning."""
        faults = {name: self.fault_behind(each.quantity) for name, each in self._d.results.items()}
        withheld = {name for name, fault in faults.items() if fault and fault.verdict is not Verdict.ROUNDING}
        values = evaluate(self._d, self._data, self._digits, withheld)
        return Results({name: _noted(value, faults[name]) for name, value in values.items()})

    def added_to(self, verification: Verification) -> Verification:
        """The verdicts for all data, but for the steps that these very data refute."""
        steps = {step.index: step for step in verification.steps}
        for support, fault in self._faults.items():
            is_news = fault.index not in steps or steps[fault.index].verdict is not Verdict.REFUTED
            if support.owner is self._supports and fault.verdict is Verdict.REFUTED and is_news:
                steps[fault.index] = fault
        return replace(verification, steps=tuple(steps[index] for index in sorted(steps)))

    def _is_searched(self, claim: Unrivalled) -> bool:
        """At the default data, the author has chosen the solution that is stated, and `verify` looks for another."""
        return not (self._data.is_default and claim.is_authors)

    def _fault(self, support: Support) -> JudgedStep | None:
        if support not in self._found:
            self._found[support] = support.fault(self._data.point, self._digits)
        return self._found[support]


def caveat(fault: JudgedStep) -> Reason:
    """What to say of a value that rests on a step with this fault."""
    cause = fault.judgement.reason or Reason("step_claims.sides_differ")
    if fault.verdict is Verdict.REFUTED:
        return Reason("step_claims.rests_on_refuted", statement=fault.statement, cause=cause)
    if fault.verdict is Verdict.UNDECIDED:
        return Reason("step_claims.rests_on_doubtful", statement=fault.statement, cause=cause)
    return cause


def _noted(value: Value | MatrixValue, fault: JudgedStep | None) -> Value | MatrixValue:
    if fault is None:
        return value

    def noted(entry: Value) -> Value:
        return entry.noting(caveat(fault), certified=fault.verdict is Verdict.ROUNDING)

    return noted(value) if isinstance(value, Value) else MatrixValue(tuple(tuple(map(noted, r)) for r in value.rows))
