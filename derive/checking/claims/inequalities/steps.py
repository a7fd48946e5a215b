"""The claim that a line of inequalities follows from the line above, and has kept its solutions."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import combinations

import sympy as sp

from derive.checking.claims.inequalities.mismatches import (
    Mismatch,
    is_linear_in,
    is_rounded,
    mismatch_of,
    rounded_ends,
    tolerance,
)
from derive.checking.claims.inequalities.regions import NotReal, Reader, Said, every, some
from derive.checking.claims.outcome import Outcome, all_of, left_open
from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.letters import COUNTERS, UNKNOWNS
from derive.notation.meaning.operations import UNITS_IGNORED, listed
from derive.notation.tree import Name
from derive.proof.conditions import in_order
from derive.proof.solver.implication import Implication, Implier
from derive.proof.solver.reals import guards, relation
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.runtime.budget import CLAIM_SECONDS, Deadline
from derive.working.comparing import is_solved, names_of, ranges_beside
from derive.working.lines import Line
from derive.working.premises import Premises
from derive.working.roles import InequalityStep

_NEIGHBOURS = 8
_MOST_SYMBOLS = 7
_FOLLOWS, _FOLLOWS_FROM_LINES = Reason("inequalities.follows"), Reason("claims.follows_from_lines")


def judge_inequality_step(role: InequalityStep, premises: Premises, at: int, reading: Reading) -> Outcome:
    """Of the link at the offset `at`. A line stands or falls as a whole, and one of its links bears the blame."""
    own, above = names_of(role.line), names_of(role.above)
    facts = {key: fact for key, fact in premises.facts.items() if not (own == {getattr(key, "text", "")} <= above)}
    facts = {key: fact for key, fact in facts.items() if fact.at < role.line.chains[0].at and fact.firm}
    has_facts = any(Name(name) in facts for name in own | above)
    try:
        step = _Step(role, premises, at, Reader(reading))
        outcome = step.outcome()
        if has_facts and not outcome.stands and outcome.judgement.verdict is not Verdict.GIVEN:
            step = _Step(role, premises, at, Reader(reading, facts))
            outcome = replace(step.outcome(), facts=(*step.above.facts, *step.own.facts))
        if step.above.has_units != step.own.has_units and (outcome.is_mismatch or outcome.judgement.values):
            bare = Reader(Reading(reading.departures | {UNITS_IGNORED}), step.reader.facts)
            return replace(_Step(role, premises, at, bare).outcome(), facts=outcome.facts).excused(
                Reason("excuses.units_of_symbols") if outcome.facts else None
            )
    except NotReal:
        return left_open()
    return outcome


class _Step:
    def __init__(self, role: InequalityStep, premises: Premises, at: int, reader: Reader) -> None:
        self.role, self.reader, self._at = role, reader, at
        self._implier = Implier(Deadline(CLAIM_SECONDS / 2))
        self.above, self.own = self._read(role.above), self._read(role.line)
        self._place = role.lines.index(role.line)
        self._symbols = self.above.symbols | self.own.symbols
        stated = [
            line
            for line in role.lines[: self._place + 1][-_NEIGHBOURS:]
            if line is role.line or any(each.arrow for each in line.chains)
        ]
        chains = (chain for line in (role.above, *stated) for chain in line.chains)
        self._limits = reader.limits(ranges_beside(premises.ranges, chains), self._symbols)

    def _read(self, line: Line) -> Said:
        """People list the parts of an answer with commas or "and": x < -2, x > 3."""
        said = self.reader.line(line)
        if len(line.cases) == 1 < len(line.chains) and len(said.symbols) == 1 and is_solved(line):
            is_system = line is self.role.above and not any(each.arrow for each in line.chains)
            if self._implier.is_empty(said.condition) and not is_system:
                return some(*self.reader.links(line))
        return said

    def outcome(self) -> Outcome:
        above, own = self.above, self.own
        if (
            not above.symbols
            or len(self._symbols) > _MOST_SYMBOLS
            or (own.symbols and own.symbols.isdisjoint(above.symbols))
        ):
            return left_open()
        if found := self._equivalent(above, own, _FOLLOWS):
            return found
        if not own.symbols:
            return left_open()
        for premise in self._earlier():
            if found := self._equivalent(premise, own, _FOLLOWS_FROM_LINES):
                return found
        if len(self._symbols) == 1 and (found := self._nearly()):
            return found
        forward = self._implies(above, own, self._given)
        if forward.holds:
            return self._weaker(forward)
        return self._from_more() or self._for_positives() or self._failing(forward)

    @cached_property
    def _given(self) -> Said:
        """The stated ranges, unless they leave nothing of the line above, or settle the line by themselves."""
        said = self._limits.said
        if not said.parts or self._implier.is_empty(every(said, self.above).condition):
            return Said()
        return Said() if self._implies(said, self.own).holds and len(self._symbols) == 1 else said

    def _implies(self, premise: Said, conclusion: Said, *given: Said, whole: bool = False) -> Implication:
        return self._implier.implies([each.condition for each in (premise, *given)], conclusion.condition, whole=whole)

    def _equivalent(self, premise: Said, own: Said, reason: Reason, *extra: Said) -> Outcome | None:
        for given in [Said()] + [self._given] * bool(self._limits.said.parts):
            forward = self._implies(premise, own, given, *extra)
            if forward.holds and self._converse(premise, own, given, *extra).holds:
                return self._standing(forward, reason, premise, given)
        return None

    def _converse(self, premise: Said, own: Said, *given: Said) -> Implication:
        """An answer must leave out the points at which the premise has no value. A line on the way need not."""
        conditions = [each.condition for each in (own, *given)]
        return self._implier.implies(conditions, premise.condition, where_defined=not is_solved(self.role.line))

    def _standing(self, found: Implication, reason: Reason, *used: Said) -> Outcome:
        assert found.judgement is not None
        offsets = tuple(offset for each in used for offset in each.offsets)
        return Outcome(replace(found.judgement, reason=reason), equations=offsets)

    @cached_property
    def _neighbours(self) -> tuple[list[Said], list[Said]]:
        """The other lines in its symbols: those before it, the latest first, and those after it."""
        lines, names = self.role.lines, {symbol.name for symbol in self._symbols} | names_of(self.role.above)
        place = self._place
        found: tuple[list[Said], list[Said]] = ([], [])
        for kept, near in zip(
            found, (lines[:place][: -_NEIGHBOURS - 1 : -1], lines[place + 1 :][:_NEIGHBOURS]), strict=True
        ):
            for line in near:
                with suppress(NotReal):
                    is_about = line is not self.role.above and names_of(line) and names_of(line) <= names
                    kept += [self._read(line)] if is_about else []
        return found

    def _earlier(self) -> Iterator[Said]:
        """An earlier line alone, or with the line above as its other condition or case."""
        earlier = self._neighbours[0][: _NEIGHBOURS if len(self._symbols) == 1 else 2]
        yield from earlier
        for each in earlier if len(self.own.parts) > 1 else ():
            yield from (every(self.above, each), some(self.above, each))

    def _nearly(self) -> Outcome | None:
        """It may be right but for rounding, or for whole numbers."""
        [x], own, truth = self._symbols, self.own, self._implier.solutions(every(self.above, self._given).condition)
        if truth is None:
            return None
        exact, digits = rounded_ends(own, truth)
        if digits and (found := self._equivalent(self.above, exact, _FOLLOWS)):
            return replace(found, judgement=all_of([*digits, found]).judgement)
        if (written := self._implier.solutions(own.condition)) and is_rounded(
            truth, written, tolerance(self.above, own)
        ):
            rounding = Judgement(Verdict.ROUNDING, Reason("inequalities.but_for_rounding"), evidence=Observation.DIGITS)
            return Outcome(rounding, equations=self.above.offsets)
        is_counted = x.name in self._limits.whole | COUNTERS or is_solved(self.role.above)
        if (
            is_counted
            and (found := self._for_whole())
            and (x.name in self._limits.whole or not truth.is_whole or x.name in "nN")
        ):
            return found if x.name in self._limits.whole else found.assuming(Reason("assumes.integer", names=(x.name,)))
        return None

    @property
    def _may_count(self) -> bool:
        """Whether its one unknown is a counter, or has a bound that may have been rounded to a whole number."""
        truth = self._implier.solutions(self.above.condition) if len(self._symbols) == 1 else None
        return truth is not None and (not truth.is_whole or any(x.name in COUNTERS for x in self._symbols))

    def _for_whole(self) -> Outcome | None:
        written = self._implier.solutions(self.own.condition)
        if not (written and written.is_whole and is_solved(self.role.line)):
            return None
        forward = self._implies(self.above, self.own, self._given, whole=True)
        is_same = forward.holds and self._implies(self.own, self.above, self._given, whole=True).holds
        return self._standing(forward, _FOLLOWS, self.above, self._given) if is_same else None

    def _weaker(self, forward: Implication) -> Outcome:
        """It follows, but has solutions that the line above lacks: a slip in solving, but none in an estimate."""
        role, is_single = self.role, len(self._symbols) == 1
        follows = self._standing(forward, _FOLLOWS, self.above, self._given)
        gained = self._converse(self.above, self.own, self._given)
        is_linear = all(is_linear_in(each) for each in (self.above, self.own))
        is_solving = (is_solved(role.line) or is_linear or role.rewrites) and not is_solved(role.above)
        is_solving |= is_single and self._implier.is_empty(self.above.condition)
        is_whole_line = is_single or (len(self.above.parts) == 1 and self.above.symbols == self.own.symbols)
        if not gained.witness or not (role.both_ways or (is_solving and is_whole_line)) or not role.is_expected:
            return follows
        if self._is_a_part() or self._is_domain() or (self._means_positive and self._positives(both_ways=True)):
            return follows
        mismatch = self._mismatch(gained, self._given, is_lost=False)
        is_slip = role.both_ways or (role.rewrites and is_single and mismatch.is_close)
        if is_slip or not mismatch.outcome.is_mismatch:
            return mismatch.outcome
        listed_ = replace(mismatch.outcome.judgement, verdict=Verdict.CONFIRMED, evidence=Observation.SAMPLES)
        reason = Reason("inequalities.follows_but", finding=listed_.reason or "")
        return replace(follows, judgement=replace(listed_, reason=reason))

    def _is_domain(self) -> bool:
        """`x - 1 ≥ 0` below `√(x - 1) < 3` says where the root has a value."""
        domains = [sp.And(*found) for each in self.above.parts if (found := guards(each.relation))]
        parts = [each for domain in domains for each in (domain, *sp.And.make_args(domain))]
        return any(
            self._implier.implies([self.own.condition], each).holds
            and self._implier.implies([each], self.own.condition).holds
            for each in dict.fromkeys(parts)
        )

    def _is_a_part(self, whole: Said | None = None) -> bool:
        """Whether it has some of the ends of the solutions, and a line near it has the others."""
        if len(self._symbols) > 1:
            return False
        truth, written = (self._implier.solutions(each.condition) for each in (whole or self.above, self.own))
        if not (truth and written and written.places and written.places < truth.places):
            return False
        others = (self._implier.solutions(each.condition) for near in self._neighbours for each in near)
        missing = truth.places - written.places
        return whole is not None or any(
            each and each.places & missing and not written.places <= each.places for each in others
        )

    def _from_more(self) -> Outcome | None:
        """It may be one half of an earlier line, or follow from the line above with another."""
        for each in self._neighbours[0][:4]:
            if len(self._symbols) == 1:
                premise = each if self._is_a_part(each) else None
            else:
                premise = None if self._implier.is_empty((both := every(self.above, each)).condition) else both
            if premise and (found := self._implies(premise, self.own, self._given)).holds:
                return self._standing(found, _FOLLOWS_FROM_LINES, premise, self._given)
        return None

    @cached_property
    def _means_positive(self) -> bool:
        """The letters of algebra stand for any real number, but a quantity of physics is seldom negative."""
        names = {symbol.name for symbol in self._symbols}
        is_letter = len(names) == 1 and min(names).islower() and len(min(names)) == 1 and min(names).isascii()
        is_algebra = names <= UNKNOWNS or (is_letter and self.role.both_ways)
        return not self.role.for_all and (self.above.has_units or self.own.has_units or not is_algebra)

    @cached_property
    def _free(self) -> list[sp.Symbol]:
        return [symbol for symbol in in_order(self._symbols) if symbol.name not in self._limits.named]

    def _positive(self, symbols: Sequence[sp.Symbol]) -> Said:
        return Said(sp.And(*(relation(symbol, ">", sp.S.Zero) for symbol in symbols)))

    def _positives(self, *, both_ways: bool = False) -> Outcome | None:
        """With the fewest symbols taken for positive."""
        free = self._free
        for chosen in dict.fromkeys((*combinations(free, 1), tuple(free))) if free else ():
            signs = self._positive(chosen)
            found = self._implies(self.above, self.own, self._given, signs)
            if not found.holds or self._implier.is_empty(every(self.above, self._given, signs).condition):
                continue
            if not both_ways or self._converse(self.above, self.own, self._given, signs).holds:
                assumed = Reason("assumes.positive", names=listed(frozenset(symbol.name for symbol in chosen)))
                return self._standing(found, _FOLLOWS, self.above, self._given).assuming(assumed)
        return None

    def _for_positives(self) -> Outcome | None:
        return self._positives(both_ways=not is_solved(self.role.above)) if self._means_positive else None

    def _failing(self, forward: Implication) -> Outcome:
        is_other_matter = self.own.symbols != self.above.symbols and len(self.own.symbols) == 1 == len(self.above.parts)
        if not self.role.is_expected or self.own.symbols - self.above.symbols or is_other_matter:
            return left_open()
        if not forward.witness:
            return Outcome(
                Judgement(Verdict.UNDECIDED, Reason("inequalities.not_settled")), is_open=not self.role.asserted
            )
        if self._is_domain() or (self._is_a_part() and self._converse(self.above, self.own).holds):
            return Outcome(Judgement(Verdict.GIVEN))
        is_single, signs = len(self._symbols) == 1, self._positive(self._free)
        if self._means_positive and (found := self._implies(self.above, self.own, self._given, signs)).witness:
            mismatch = self._mismatch(found, self._given if is_single else every(self._given, signs), is_lost=True)
        else:
            mismatch = self._mismatch(forward, self._given, is_lost=True)
        outcome = mismatch.outcome
        if not self.role.for_all and (not is_single or is_solved(self.role.above)) and self._positives():
            return outcome.excused(Reason("excuses.positive_only"))
        if not (is_single or mismatch.is_close) and (
            tolerance(self.above, self.own) or self.own.symbols != self.above.symbols
        ):
            return outcome.excused(Reason("inequalities.values_meant"))
        return outcome

    def _mismatch(self, found: Implication, given: Said, *, is_lost: bool) -> Mismatch:
        mismatch = mismatch_of(self._implier, given, self.above, self.own, found, is_lost=is_lost)
        if mismatch.at != self._at:
            return replace(mismatch, outcome=Outcome(Judgement(Verdict.GIVEN)))
        outcome = replace(mismatch.outcome, equations=(*self.above.offsets, *self._given.offsets))
        if self._limits.unread:
            outcome = outcome.excused(Reason("excuses.unread_range", names=listed(self._limits.unread)))
        is_whole = self._limits.whole and not all(value.is_Integer for value in (found.witness or {}).values())
        if (self._may_count and self._for_whole()) or (is_whole and len(self._symbols) > 1):
            outcome = outcome.excused(Reason("inequalities.whole_only"))
        return replace(mismatch, outcome=outcome)
