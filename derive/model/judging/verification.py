"""The verdicts on a derivation's own claims and on the answers that its source prints."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from derive.errors import DeriveError, EvaluationError, InputError
from derive.language import Reason
from derive.model.judging.claims import Claim, unit_or_number
from derive.model.ledger import Ledger
from derive.model.records import Printed, Result
from derive.model.scales import Scales
from derive.model.steps.step import Step
from derive.model.values.data import Data, check_inputs, check_requirements, domain_of, read_data
from derive.model.values.evaluation import evaluate
from derive.notation.typed import read_value
from derive.proof.domain import Domain
from derive.proof.verdict import Judgement, Observation, Verdict, assumption, weakest
from derive.quantities.units import counted_as, from_si, is_hertz, parse_unit, to_si
from derive.runtime.budget import CLAIM_SECONDS
from derive.runtime.faults import internal_error


@dataclass(frozen=True)
class JudgedStep:
    """The judgement of step number `index`, with what a report needs to point at it."""

    index: int
    kind: str
    file: str
    line: int
    statement: str
    judgement: Judgement

    @classmethod
    def of(cls, index: int, step: Step, judgement: Judgement) -> "JudgedStep":
        statement = ";  ".join(map(str, step.working() or step.defines))
        return cls(index, step.json_kind, step.place.file, step.place.line, statement, judgement)

    @property
    def verdict(self) -> Verdict:
        return self.judgement.verdict

    def as_json(self) -> dict[str, object]:
        return {"kind": self.kind, "line": self.line, "statement": self.statement, **self.judgement.as_json()}


@dataclass(frozen=True)
class JudgedAnswer:
    result: str
    printed: Printed
    judgement: Judgement

    @property
    def verdict(self) -> Verdict:
        return self.judgement.verdict

    @property
    def fails(self) -> bool:
        """A known erratum is refuted too, but it is the source's fault and not the derivation's."""
        return self.verdict is Verdict.REFUTED and self.printed.known != "erratum"

    def __str__(self) -> str:
        printed = Reason("step_claims.printed_as", result=self.result, answer=self.printed.text)
        return f"{self.verdict}: {printed}"

    def as_json(self) -> dict[str, object]:
        known = {"known": self.printed.known, "cause": self.printed.cause}
        return {"result": self.result, "printed": self.printed.text, **known, **self.judgement.as_json()}


@dataclass(frozen=True, repr=False)
class Verification:
    id: str
    title: str
    steps: tuple[JudgedStep, ...]
    printed: tuple[JudgedAnswer, ...]

    @property
    def is_refuted(self) -> bool:
        """Something is refuted besides the source's known errata."""
        return any(step.verdict is Verdict.REFUTED for step in self.steps) or any(each.fails for each in self.printed)

    @property
    def internal_errors(self) -> list[Judgement]:
        """The judgements that an error of our own kept us from making."""
        judged: tuple[JudgedStep | JudgedAnswer, ...] = (*self.steps, *self.printed)
        return [each.judgement for each in judged if each.verdict is Verdict.UNREADABLE]

    @property
    def ok(self) -> bool:
        """Nothing is refuted but the source's known errata, and nothing went wrong in the judging."""
        return not self.is_refuted and not self.internal_errors

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        lines = [f"{step.verdict}: {step.statement}" for step in self.steps]
        return "\n".join(lines + [str(each) for each in self.printed])

    def as_json(self) -> dict[str, object]:
        steps, printed = ([each.as_json() for each in part] for part in (self.steps, self.printed))
        return {"id": self.id, "ok": self.ok, "steps": steps, "printed": printed}


def verify(d: Ledger, seconds: float = CLAIM_SECONDS) -> Verification:
    """Judge every claim for all valid data, and every printed answer at the derivation's own data."""
    data = read_data(d, {})
    check_inputs(d, data, d.inputs.values())
    steps = tuple(judge_steps(d, seconds))
    try:
        check_requirements(d, data, d.requirements)
        evaluate(d, data)
    except DeriveError:
        # A wrong step may well spoil the numbers after it, and is then the thing to report.
        if not any(step.verdict is Verdict.REFUTED for step in steps):
            raise
        return Verification(d.id, d.title, steps, ())
    answers = [
        JudgedAnswer(
            each.name, each.printed, _unless_we_fail(partial(_judge_answer, each, each.printed, data, d.scales))
        )
        for each in d.results.values()
        if each.printed
    ]
    return Verification(d.id, d.title, steps, tuple(answers))


def judge_steps(d: Ledger, seconds: float) -> Iterator[JudgedStep]:
    """The steps that claim something, and those whose guards fail."""
    domain = domain_of(d)
    for index, step in enumerate(d.steps):
        judgement = _unless_we_fail(partial(_judge_step, step, domain_at(d, index, domain), seconds))
        if judgement.verdict is not Verdict.GIVEN:
            yield JudgedStep.of(index, step, judgement)


def domain_at(d: Ledger, index: int, domain: Domain) -> Domain:
    """The domain of one step. What later steps need of their own solutions cannot excuse it."""
    later = {each.condition for each in d.requirements if each.step > index and each.assumed and not each.stated}
    later -= {each.condition for each in d.requirements if each.step <= index or each.stated}
    return replace(domain, conditions=tuple(each for each in domain.conditions if each not in later))


def judge_claims(claims: Sequence[Claim], domain: Domain, seconds: float) -> Judgement:
    return weakest(_unless_we_fail(partial(_judged, claim, domain, seconds)) for claim in claims)


def _judge_step(step: Step, domain: Domain, seconds: float) -> Judgement:
    return judge_claims(step.own_claims, domain, seconds)


def _unless_we_fail(judge: Callable[[], Judgement]) -> Judgement:
    """An error of our own costs one verdict, and never passes for `undecided`."""
    try:
        return judge()
    except DeriveError:
        raise
    except Exception as error:
        return Judgement(Verdict.UNREADABLE, internal_error(error))


def _judged(claim: Claim, domain: Domain, seconds: float) -> Judgement:
    try:
        judgement = claim.judge(domain, seconds)
    except EvaluationError as error:
        return Judgement(Verdict.UNDECIDED, error.reason)
    if not judgement.holds:
        return judgement
    conditions = [each for each in domain.conditions if each.free_symbols and each.free_symbols <= claim.symbols]
    return judgement.assuming(*(assumption(str(each)) for each in (*conditions, *getattr(claim, "assuming", ()))))


def _judge_answer(result: Result, printed: Printed, data: Data, scales: Scales) -> Judgement:
    from derive.proof.printed import EXPLAINED_GAP, ROUNDING_GAP, judge_printed

    typed, own = read_value(printed.text), parse_unit(result.units[0])
    if not typed.unit_text:
        typed = replace(typed, unit=own, unit_text=result.units[0])
    if own.by_degree or (typed.unit.offset and scales.is_difference(result.name, result.quantity)):
        typed = replace(typed, unit=typed.unit.step)
    if typed.unit.dimension != own.dimension:
        unit = unit_or_number(own.dimension)
        reason = Reason("step_claims.printed_unit", result=result.name, unit=unit, printed=typed.unit_text)
        return Judgement(Verdict.REFUTED, reason, evidence=Observation.DIMENSIONS)
    if (typed.unit.kind == "dB") != (own.kind == "dB") and "Np" not in (typed.unit.kind, own.kind):
        raise InputError(Reason("step_claims.printed_decibels", result=result.name, answer=printed.text))
    if own.kind == "angle" and is_hertz(typed.unit_text):
        typed = replace(typed, unit=replace(typed.unit, turns=1))
    elif scales.counts_turns(result.name, result.quantity):
        own = replace(own, turns=1)
    in_printed_kind = (
        to_si(result.quantity, replace(own, scale=1, offset=0), typed.unit.kind)
        if own.kind in ("dB", "Np")
        else result.quantity
    )
    gap = 0 if printed.known != "rounding" else EXPLAINED_GAP if printed.cause else ROUNDING_GAP
    return judge_printed(from_si(counted_as(in_printed_kind, own, typed.unit), typed.unit), typed, data.point, gap)
