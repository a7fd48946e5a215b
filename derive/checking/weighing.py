"""The verdict on a statement, once its roles and the readings of its notation are weighed."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from derive.checking.believing import doubts
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.witness import witnessed
from derive.checking.gathering import equations_above, opening_of
from derive.checking.outdating import only_repeats, outdated, without
from derive.checking.reading_reservations import conventions_needed
from derive.checking.reservations import reserved
from derive.checking.rulings import Ruling
from derive.checking.trying import Trier
from derive.documents.leads import Lead
from derive.language import Reason
from derive.proof.printed import ROUNDING_GAP
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.forms import names_in
from derive.working.roles import (
    Calculation,
    ClaimingRole,
    Consequence,
    Equation,
    Evaluation,
    Excuse,
    InequalityStep,
    Restatement,
    When,
)
from derive.working.statements import Statement
from derive.working.stepping import NEW_EQUATION


def weigh(statement: Statement, earlier: Mapping[int, Ruling]) -> Ruling:
    """`earlier` holds the rulings on the statements before it, by their numbers.

    A statement stands if it does in one of its roles, under one reading. It is refuted only if it stands in none,
    and nothing excuses a mismatch. One with an excuse is `undecided`, with both values. No other place takes a
    refutation back.
    """
    if stale := outdated(statement.premises, earlier):
        statement = replace(statement, premises=without(statement.premises, stale))
    trier = Trier(statement, earlier)
    failed: list[tuple[Outcome, Excuse | None]] = []
    for role in statement.roles:
        if isinstance(role, ClaimingRole):
            outcome = reserved(trier.outcome(role), statement, role, earlier)
            if not stale.isdisjoint(_ruling(outcome).uses):
                outcome = left_open(Reason("claims.rests_on_outdated"))
            elif outcome.stands and _is_step(role) and only_repeats(statement, role, _ruling(outcome).uses, earlier):
                outcome = left_open()
            elif stale and statement.chain.is_lone and not _is_led_to(statement, role):
                outcome = outcome.excused(NEW_EQUATION)  # Where examples follow one another, words may bring the next.
            if outcome.stands and (finding := _against_line_above(statement, role, outcome, trier, earlier)):
                return _ruling(finding)
            if outcome.stands or outcome.judgement.verdict is Verdict.GIVEN:
                outcome = witnessed(outcome, statement.premises.facts)
                return replace(_ruling(outcome), conventions=conventions_needed(statement, role, outcome, earlier))
            if isinstance(role, Calculation) and outcome.is_final and not outcome.is_mismatch:
                return _ruling(outcome)
            excuse = next(_excuses(statement, role, outcome, earlier), None) if outcome.is_mismatch else None
            failed.append((outcome, excuse))
            if outcome.is_final or (
                isinstance(role, Consequence)
                and role.asserted
                and outcome.is_mismatch
                and (role.both_ways or not excuse)
            ):
                break
    for outcome, excuse in failed:
        if outcome.is_mismatch and not excuse:
            return _ruling(trier.located(outcome))
    for outcome, excuse in failed:
        if excuse and excuse.reason:
            reason = Reason("excuses.but", mismatch=outcome.judgement.reason or "", excuse=excuse.reason)
            return _ruling(_listed(outcome, reason))
    if listed := next((outcome for outcome, _ in failed if not outcome.is_mismatch and outcome.judgement.values), None):
        return _ruling(listed)
    return _unsettled(statement, [outcome for outcome, _ in failed])


def _against_line_above(
    statement: Statement, role: ClaimingRole, outcome: Outcome, trier: Trier, earlier: Mapping[int, Ruling]
) -> Outcome | None:
    """A value that other lines bear out is in doubt if the equation above has that one unknown, and another root."""
    step = next((each for each in statement.roles if isinstance(each, Consequence) and each is not role), None)
    if not (step and step.is_expected and statement.chain.is_lone and (outcome.equations or outcome.facts)):
        return None
    above = [each for case in equations_above(step, earlier) for each in case]
    names = names_in(*statement.chain.trees)
    if not (len(names) == len(above) == 1 and names == names_in(above[0].left.usual, above[0].right.usual)):
        return None
    if step.above and (opening := opening_of(step.above.chains[0], earlier)) and opening.is_listed:
        return None  # The slip is there, and has been put right.
    found = trier.outcome(step)
    if not found.is_refutation or found.is_distant:
        return None
    reason = Reason("claims.against_line_above", mismatch=found.judgement.reason or "")
    return _listed(found, reason)


def _listed(mismatch: Outcome, reason: Reason) -> Outcome:
    """It keeps its two values, but refutes nothing."""
    judgement = replace(mismatch.judgement, verdict=Verdict.UNDECIDED, reason=reason, evidence=None)
    return replace(mismatch, judgement=judgement)


def _is_step(role: ClaimingRole) -> bool:
    return isinstance(role, Consequence | Restatement | InequalityStep)


def _is_led_to(statement: Statement, role: ClaimingRole) -> bool:
    lead = statement.chain.lead
    return lead.is_drawn or lead is Lead.ADJACENT or (isinstance(role, Evaluation) and role.is_concluded)


def _excuses(
    statement: Statement, role: ClaimingRole, mismatch: Outcome, earlier: Mapping[int, Ruling]
) -> Iterator[Excuse]:
    """Those that cover a mismatch, with no reason where the statement is simply not what the role took it for."""
    covering = [
        excuse
        for excuse in role.excuses
        if _covers(excuse.when, mismatch)
        and excuse.is_distant <= mismatch.is_distant
        and not (excuse.is_local and mismatch.is_distant)
        and not (excuse.is_weak and mismatch.is_near_miss)
    ]
    covering = [Excuse(When.ALWAYS, mismatch.excuse)] * bool(mismatch.excuse) + covering
    despite = [when for each in statement.roles if isinstance(each, Equation) for when in each.despite]
    is_equation = not isinstance(role, Consequence | Calculation) and any(_covers(when, mismatch) for when in despite)
    if covering and (is_equation or not all(excuse.reason for excuse in covering)):
        yield Excuse(When.ALWAYS)
    yield from covering
    yield from (Excuse(When.ALWAYS, reason) for reason in doubts(statement, role, mismatch, earlier))


def _covers(when: When, mismatch: Outcome) -> bool:
    match when:
        case When.ALWAYS:
            return True
        case When.FORMULAS:
            return bool(mismatch.judgement.witness)
        case When.DATA:
            return bool(mismatch.facts)
        case When.SOLUTION:
            return any(fact.solved for fact in mismatch.facts)
        case When.NEAR:
            return mismatch.gap <= ROUNDING_GAP
        case When.ROUNDED:
            return mismatch.is_rounded
        case When.CONTRADICTION | When.DEGENERATE | When.DROPPED | When.INDEPENDENT | When.LINEAR:
            return mismatch.conflict is when
        case When.DIMENSIONS:
            return mismatch.judgement.evidence is Observation.DIMENSIONS


def _unsettled(statement: Statement, outcomes: list[Outcome]) -> Ruling:
    """It neither stands nor fails. Then it is `given` if it may claim nothing."""
    tried = [role for role in statement.roles if isinstance(role, ClaimingRole)]
    own = next(
        (
            each
            for role, each in zip(tried, outcomes, strict=True)
            if not isinstance(role, Consequence | Restatement | Calculation)
        ),
        None,
    )
    claims_nothing = len(tried) < len(statement.roles)
    if own and not own.is_mismatch and not (own.is_open and claims_nothing):
        return _ruling(own)
    if own and own.judgement.reason and statement.chain.arrow and statement.chain.is_lone:
        return Ruling(Judgement(Verdict.UNDECIDED, Reason("claims.not_shown", reason=own.judgement.reason)))
    return Ruling(Judgement(Verdict.GIVEN))


def _ruling(outcome: Outcome) -> Ruling:
    return Ruling(outcome.judgement, tuple(sorted({*outcome.equations, *(fact.at for fact in outcome.facts)})))
