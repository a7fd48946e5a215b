"""The claim that a line of inequalities follows from the line above, and has kept its solutions."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from derive.checking.claims.inequalities.mismatches import Mismatch, mismatch_of
from derive.checking.claims.inequalities.passages import Passage
from derive.checking.claims.inequalities.regions import NotReal, Reader, Said, every, some
from derive.checking.claims.inequalities.rounding import for_whole_values, judge_rounded, tolerance
from derive.checking.claims.outcome import Outcome, left_open
from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.letters import COUNTERS
from derive.notation.meaning.operations import UNITS_IGNORED, listed
from derive.notation.tree import name_of
from derive.proof.edges import CIRCULAR
from derive.proof.refuting.witness import coordinates, point_text
from derive.proof.solver.implication import Implication
from derive.proof.solver.reals import guards
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.comparing import is_solved, names_of
from derive.working.premises import Premises
from derive.working.roles import InequalityStep, When

_MOST_SYMBOLS = 7
_NO_CLAIM = Outcome(Judgement(Verdict.GIVEN))


def judge_inequality_step(role: InequalityStep, premises: Premises, at: int, reading: Reading) -> Outcome:
    """Of the link at the offset `at`. A line stands or falls as a whole, and one of its links bears the blame."""
    own, above = names_of(role.line), names_of(role.above)
    facts = {
        key: fact
        for key, fact in premises.facts.items()
        if fact.firm and fact.at < role.line.chains[0].at and not own == {name_of(key)} <= above
    }
    has_facts = not {name.rstrip("'") for name in own | above}.isdisjoint(map(name_of, facts))
    try:
        outcome = _judged(passage := Passage(role, premises.ranges, Reader(reading)), at)
        if not outcome.stands and outcome is not _NO_CLAIM and has_facts:
            informed = Passage(role, premises.ranges, Reader(reading, facts))
            found = _judged(informed, at)
            # A change of coordinates may make the step too hard to settle, but does not mend it.
            if found.judgement.verdict is not Verdict.UNDECIDED or found.is_open or not _is_close(outcome):
                passage, outcome = informed, replace(found, facts=(*informed.above.facts, *informed.own.facts))
        if outcome.holds and (lost := _without_domain(passage)):
            return lost if at == passage.own.offsets[-1] else _NO_CLAIM
        if passage.above.has_units == passage.own.has_units or not outcome.judgement.values:
            return outcome
        # A line without units is in those of the other.
        bare = replace(passage.reader, reading=Reading(reading.departures | {UNITS_IGNORED}))
        outcome = replace(_judged(Passage(role, premises.ranges, bare), at), facts=outcome.facts)
        return outcome.excused(Reason("excuses.units_of_symbols") if outcome.facts else None)
    except NotReal:
        return left_open()


def _without_domain(passage: Passage) -> Outcome | None:
    """An answer that solves an earlier line only where that has a value, as x < 5 does √(x - 1) < 2."""
    line, own = passage.role.line, passage.own
    if not (passage.is_single and is_solved(line) and (line.chains[0].cues.is_answer or line.chains[-1].cues.is_last)):
        return None
    given = [passage.given, *(passage.with_signs() if passage.means_positive else ())][-1]
    for posed in (each for each in passage.earlier if guards(each.condition)):
        domain = Said(sp.And(*guards(posed.condition)))
        is_its_answer = (
            passage.implies(posed, own, given).holds and passage.implies(every(own, domain), posed, given).holds
        )
        if is_its_answer and (witness := passage.converse(domain, own, given).witness):
            point = coordinates(point_text(witness))
            reason = Reason("inequalities.outside_domain", point=point)
            return Outcome(Judgement(Verdict.UNDECIDED, reason, values=point), equations=posed.offsets)
    return None


def _is_close(outcome: Outcome) -> bool:
    return outcome.is_refutation and outcome.conflict is When.CONTRADICTION


def _judged(passage: Passage, at: int) -> Outcome:
    above, own = passage.above, passage.own
    if not above.symbols or len(passage.symbols) > _MOST_SYMBOLS or (own.symbols and not own.symbols & above.symbols):
        return left_open()
    if found := next(filter(None, (passage.equivalence(each, own) for each in _premises(passage))), None):
        return found
    if not own.symbols:
        return left_open()
    if passage.is_single and (found := judge_rounded(passage)):
        return found
    forward = passage.implies(above, own, passage.given)
    if not forward.holds and (found := _from_more(passage)):
        return found
    for given in (passage.given, *(passage.with_signs() if passage.means_positive and not forward.holds else ())):
        if (within := passage.implies(above, own, given)).holds:
            return _weaker(passage, within, given, at)
    return _failing(passage, forward, at)


def _premises(passage: Passage) -> Iterator[Said]:
    """The line above; an earlier one; or the two as the conditions or the cases of one line."""
    yield passage.above
    earlier = passage.earlier[: None if passage.is_single else 2] if passage.own.symbols else []
    yield from earlier
    for each in earlier if len(passage.own.parts) > 1 else ():
        yield from (every(passage.above, each), some(passage.above, each))


def _from_more(passage: Passage) -> Outcome | None:
    """It may be one half of an earlier line, or follow from the line above with another."""
    for each in passage.earlier[:4]:
        premise = each if passage.is_single else every(passage.above, each)
        is_apt = passage.has_ends_of(each) if passage.is_single else not passage.is_empty(premise)
        if is_apt and (found := passage.implies(premise, passage.own, passage.given)).holds:
            return passage.standing(found, premise, passage.given)
    return None


def _weaker(passage: Passage, forward: Implication, given: Said, at: int) -> Outcome:
    """It follows, but may have solutions that the line above lacks: a slip in solving, but none in an estimate."""
    role, above, own = passage.role, passage.above, passage.own
    if not (role.is_expected or role.asserted):
        return left_open()  # The next exercise may follow from the last answer by chance.
    follows = passage.standing(forward, above, given)
    is_comparable = passage.is_single or (len(above.parts) == 1 and above.symbols == own.symbols)
    is_absurd = passage.is_single and passage.is_empty(above)
    is_solving = role.both_ways or is_absurd or (is_comparable and not is_solved(role.above)) or _may_count(passage)
    if not (role.is_expected and is_solving and (gained := passage.converse(above, own, given)).witness):
        return follows
    if passage.is_one_part() or passage.is_domain():
        return follows
    for signed in [*passage.with_signs()][-1:] if passage.means_positive else ():
        if passage.converse(above, own, signed).holds:
            return follows
    mismatch = _mismatch(passage, gained, given, is_lost=False)
    is_slip = role.both_ways or (role.rewrites and passage.is_single and mismatch.is_close)
    is_plain = is_solved(role.line) or (above.is_linear and own.is_linear)
    if not (is_slip or is_absurd or is_plain):
        return follows
    if mismatch.at != at or is_slip:
        return mismatch.outcome if mismatch.at == at else _NO_CLAIM
    finding = mismatch.outcome.judgement
    reason = Reason("inequalities.follows_but", finding=finding.reason or "")
    weaker = replace(finding, verdict=Verdict.CONFIRMED, reason=reason, evidence=Observation.SAMPLES)
    return replace(follows, judgement=weaker.assuming(*follows.judgement.assumptions))


def _failing(passage: Passage, forward: Implication, at: int) -> Outcome:
    role, above, own = passage.role, passage.above, passage.own
    is_other_matter = own.symbols != above.symbols and len(own.symbols) == 1 == len(above.parts)
    if not role.is_expected or own.symbols - above.symbols or is_other_matter:
        return left_open()
    if not forward.witness:
        return Outcome(Judgement(Verdict.UNDECIDED, Reason("inequalities.not_settled")), is_open=not role.asserted)
    if passage.is_domain() or (passage.is_one_part() and passage.converse(above, own).holds):
        return _NO_CLAIM
    given, signed = passage.given, [*passage.with_signs()][-1:] if not role.for_all else []
    for_positives = passage.implies(above, own, *signed)
    if passage.means_positive and signed and for_positives.witness:
        forward, given = for_positives, given if passage.is_single else signed[0]
    mismatch = _mismatch(passage, forward, given, is_lost=True)
    if mismatch.at != at:
        return _NO_CLAIM
    if above.condition.has(*CIRCULAR) and not (own.condition.has(*CIRCULAR) or passage.given.parts):
        return mismatch.outcome.excused(Reason("inequalities.values_meant"))  # An angle is sought in one turn only.
    if for_positives.holds and (not passage.is_single or is_solved(role.above)):
        return mismatch.outcome.excused(Reason("excuses.positive_only"))
    may_be_meant = not (passage.is_single or mismatch.is_close) and (
        tolerance(above, own) or own.symbols != above.symbols
    )
    return mismatch.outcome.excused(Reason("inequalities.values_meant") if may_be_meant else None)


def _mismatch(passage: Passage, found: Implication, given: Said, *, is_lost: bool) -> Mismatch:
    mismatch, limits = mismatch_of(passage, given, found.witness or {}, is_lost=is_lost), passage.limits
    outcome = replace(mismatch.outcome, equations=(*passage.above.offsets, *given.offsets))
    if limits.unread:
        outcome = outcome.excused(Reason("excuses.unread_range", names=listed(limits.unread)))
    has_fraction = any(x.name in limits.whole and not value.is_Integer for x, value in (found.witness or {}).items())
    if (_may_count(passage) and for_whole_values(passage)) or (has_fraction and not passage.is_single):
        outcome = outcome.excused(Reason("inequalities.whole_only"))
    return replace(mismatch, outcome=outcome)


def _may_count(passage: Passage) -> bool:
    """Whether its bound is a whole number, and that of the line above is none, or the unknown is a counter."""
    truth, written = passage.solutions(passage.above), passage.solutions(passage.own)
    if not (truth and written and written.is_whole and len(truth.ends) >= len(written.ends)):
        return False
    is_near = all(any(abs(place - true) <= 1 for true in truth.places) for place in written.places)
    return is_near and (not truth.is_whole or any(x.name in COUNTERS for x in passage.symbols))
