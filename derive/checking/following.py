"""A statement tried as a step: the lines that it may follow from, made ready for the judge of steps."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.steps.consequences import (
    Step,
    extraneous,
    has_pole_at,
    judge_consequence,
    solves_the_same,
    with_values,
)
from derive.checking.claims.steps.relations import Conclusion, Premise, by_components
from derive.checking.doubting import doubt_of_list, doubt_of_segment
from derive.checking.gathering import (
    Stated,
    earlier_equations,
    equations_above,
    equations_before_slip,
    is_model,
    opening_of,
    posed_equations,
    values_around,
    values_beside,
)
from derive.checking.readings import best_reading
from derive.checking.recalling import COPYING, ClaimOf, Recaller
from derive.checking.rulings import Ruling
from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.grammar.measures import BARE_PREFIXES
from derive.notation.tree import Call, Expr, Name, Number, name_of
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.atoms import sole_norm, with_atoms, with_modulus
from derive.working.chains import Chain
from derive.working.forms import has_two_signs, is_number, names_in, root_name
from derive.working.roles import (
    Calculation,
    Consequence,
)
from derive.working.statements import Statement

_RECENT = 8  # lines


def _are_all_zero(statement: Statement) -> bool:
    """`a = b = 0` gives two values, as the real solution of a² + b² = 0 does. It claims no relation between a and b."""
    *names, last = statement.chain.trees
    return len(names) > 1 and all(isinstance(each, Name) for each in names) and last == Number("0", Fraction(0))


def judge_step(statement: Statement, role: Consequence, rulings: Mapping[int, Ruling], claim_of: ClaimOf) -> Outcome:
    chain, premises = statement.chain, statement.premises
    if len(role.line.cases) > 1 and not names_in(*chain.trees):
        return Outcome(Judgement(Verdict.GIVEN))  # An absurd case is written down to be dropped.
    above, earlier = equations_above(role, rulings), earlier_equations(premises, role.line.before(chain), rulings)
    if not (above or earlier or premises.past or premises.cited) or _are_all_zero(statement):
        return left_open()
    # The word that opens an equation may be a name or a product, as the PV of PV = nRT.
    has_word = any(
        isinstance(each.left.usual, Name) and each.left.usual.text.isalpha() and each.left.usual.text[1:]
        for case in (*above, earlier[:3])
        for each in case
    )
    outcome = best_reading(
        _Follower(statement, role, rulings, claim_of, above, earlier).outcome,
        persists=role.asserted or (role.is_expected and len(chain.sides[0].tokens) == 1 and has_word),
        shunned=premises.excluded,
    )
    is_of_case = role.above is not None and role.above.chains[-1].has_range_only and not role.asserted
    if is_of_case and outcome.excuse == Reason("excuses.root_to_reject"):  # Its range excuses other mismatches.
        finding = Judgement(Verdict.UNDECIDED, outcome.judgement.reason, values=(root_name(chain.trees[0]),))
        return Outcome(finding, equations=outcome.equations)
    if outcome.is_refutation:
        outcome = outcome.excused(doubt_of_segment(statement, role))
    # dv = x dx does not give v = x².
    is_calculus = any(isinstance(each, Calculation) for each in statement.roles)
    cancels_differential = is_calculus and "d" in outcome.divisors - names_in(*chain.trees)
    return (
        left_open()
        if outcome.judgement.verdict is Verdict.UNREADABLE
        or cancels_differential
        or (outcome.judgement.evidence is Observation.DIMENSIONS and not outcome.conflict)
        else outcome
    )


@dataclass(frozen=True)
class _Follower:
    """A statement with the equations of each case of the line `above`, and the `earlier` ones that are in force."""

    statement: Statement
    role: Consequence
    rulings: Mapping[int, Ruling]
    claim_of: ClaimOf
    above: list[list[Stated]]
    earlier: list[Stated]

    def outcome(self, reading: Reading) -> Outcome:
        statement, role, rulings = self.statement, self.role, self.rulings
        is_unknown = not names_in(*statement.chain.trees).isdisjoint(BARE_PREFIXES)
        if is_unknown and Reason("ways.prefix") in reading.departures:
            return left_open()  # In a line about u, the 5u of another is not five millionths.
        cases = [[part for each in case for part in by_components(self._premise(each, reading))] for case in self.above]
        earlier = [self._premise(each, reading) for each in self.earlier]
        step = Step(self._conclusion(reading), cases, earlier, statement.premises.facts)
        outcome = judge_consequence(step)
        if outcome.is_mismatch:
            outcome = self._reconsidered(step, outcome)
        if outcome.holds and statement.chain.is_value and (gained := self._extraneous(step, outcome)):
            return gained
        recalled = None if reading.departures else Recaller(statement, role, rulings, self.claim_of, outcome).outcome()
        is_set_aside = recalled and recalled.is_open and outcome.is_mismatch
        if is_set_aside and statement.chain.arrow and not outcome.is_distant:
            return outcome.excused(Reason("excuses.earlier_equation"))  # Its arrow says where it comes from.
        return recalled or outcome

    @cached_property
    def _recent(self) -> list[Chain]:
        lines = (*self.statement.premises.lines[-_RECENT:], self.role.line)
        return [each for line in lines for each in line.chains if each.at < self.statement.chain.at]

    @cached_property
    def _norm(self) -> Call | None:
        """The norm that the link is solved for, if its vectors have no entries."""
        statement = self.statement
        norm = sole_norm(statement.left.usual, statement.right.usual)
        return norm if norm and norm.names.isdisjoint(map(name_of, statement.premises.facts)) else None

    def _whole(self, tree: Expr) -> Expr:
        return with_atoms(with_modulus(tree, self._norm))

    def _premise(self, stated: Stated, reading: Reading) -> Premise:
        trees = self._whole(stated.left.tree(reading)), self._whole(stated.right.tree(reading))
        return Premise(Claim(*trees, reading, stated.is_approximate, is_formal=True), stated.at, stated.is_law)

    def _claim(self, left: Side, right: Side, reading: Reading) -> Claim:
        claim = self.claim_of(left, right, reading)
        return replace(claim, left=self._whole(claim.left), right=self._whole(claim.right), is_formal=True)

    def _ends(self, chains: Iterable[Chain], reading: Reading) -> tuple[Claim, ...]:
        return tuple(self._claim(each.sides[0], each.sides[-1], reading) for each in chains if all(each.trees))

    def _conclusion(self, reading: Reading) -> Conclusion:
        statement, role, chain = self.statement, self.role, self.statement.chain
        listed = (value for value in chain.listed if chain.is_lone and is_number(value.usual))
        others = (case for case in role.line.cases if all(each.at != chain.at for each in case))
        models = (each for each in self._recent if not statement.index and is_model(each, chain, self.rulings))
        return Conclusion(
            self._claim(statement.left, statement.right, reading),
            tuple(self._claim(statement.left, value, reading) for value in listed),
            tuple(self._ends(case, reading) for case in others),
            frozenset(sign.start for each in role.line.chains for sign in each.signs),
            role.both_ways,
            role.is_expected,
            role.needs_near_miss,
            statement.index > 0,
            tuple([tree and with_atoms(tree) for tree in (each.trees[0], each.trees[-1])] for each in models),
            is_whole_answer=role.line.chains[0].cues.is_whole_answer,
            may_be_copy=chain.lead in COPYING,
            beside=self._ends(values_beside(role, chain, statement.premises), reading),
        )

    def _reconsidered(self, step: Step, mismatch: Outcome) -> Outcome:
        """What the lines around it say of a mismatch."""
        statement, role, reading = self.statement, self.role, step.conclusion.claim.reading
        sound = [self._premise(each, reading) for each in equations_before_slip(statement.premises, self.rulings)]
        if sound and (anew := judge_consequence(replace(step, above=(), earlier=sound))).holds:
            return anew
        if statement.chain.is_datum and role.is_expected and not mismatch.is_near_miss:
            values = self._ends(values_around(role, statement.chain), reading)
            if any(solves_the_same(step, each, mismatch) for each in values):
                return replace(mismatch, is_near_miss=True)
        return mismatch.excused(doubt_of_list(statement, role, mismatch, self.rulings))

    def _extraneous(self, step: Step, outcome: Outcome) -> Outcome | None:
        """Of a value that follows, if it does not satisfy what was posed."""
        chain, chains, conclusion = self.statement.chain, self.role.line.chains, step.conclusion
        is_answer, is_last = chains[0].cues.is_answer, chains[-1].cues.is_last
        is_sole = not (chains[1:] or chain.listed or has_two_signs(*chain.trees) or chain.cues.is_rejected)
        rulings = filter(None, (opening_of(each, self.rulings) for each in self._recent))
        has_slip = any(each.judgement.verdict is Verdict.REFUTED for each in rulings)
        is_result = is_answer or ((is_last or is_sole) and not has_slip)
        stated = posed_equations(self.statement.premises, chain, self.rulings) if is_result else []
        posed = [self._premise(each, conclusion.claim.reading) for each in stated]
        if posed and posed[0].names != names_in(conclusion.claim.left):
            conclusion = conclusion.for_unknown(Name(root_name(conclusion.claim.left)))
        # With no words for it, an equation before the one that was worked on may be another exercise.
        checks = [*posed[:1], *(each for each in posed[1:] if is_answer or has_pole_at(each, conclusion))]
        if not (is_answer or is_last) and (gained := extraneous(checks, conclusion)):
            return replace(gained, judgement=replace(gained.judgement, values=()))  # It may yet be rejected.
        if outcome.judgement.verdict is Verdict.CONFIRMED and chain.is_datum and len(step.above) == 1:
            checks += with_values(step.above[0], conclusion, step.facts)
        return extraneous(checks, conclusion)
