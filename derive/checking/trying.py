"""A statement tried in one of its roles, under each reading of its notation."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import assert_never

from derive.checking.claims.claim import Claim
from derive.checking.claims.congruences import judge_congruence, judge_division
from derive.checking.claims.data.cells import judge_cell
from derive.checking.claims.diagonalising import judge_diagonalising
from derive.checking.claims.eigenpairs import judge_characteristic, judge_eigenvalue, judge_eigenvector
from derive.checking.claims.expansions import judge_truncated
from derive.checking.claims.identities import judge_identity
from derive.checking.claims.inequalities.bounds import judge_bound
from derive.checking.claims.inequalities.steps import judge_inequality_step
from derive.checking.claims.outcome import Outcome, all_of, left_open
from derive.checking.claims.reductions import judge_reduction
from derive.checking.claims.rewritings import Setting, judge_rewriting
from derive.checking.claims.signs import for_each_sign
from derive.checking.claims.steps.consequences import Step, extraneous, judge_consequence, with_values
from derive.checking.claims.steps.relations import Conclusion, Premise
from derive.checking.claims.systems import judge_solution
from derive.checking.claims.transforms import judge_counterpart, judge_transformation
from derive.checking.claims.vectors import judge_equation_side, judge_guess, judge_operation, without_variables
from derive.checking.doubting import doubt_of_list, doubt_of_power, doubt_of_segment
from derive.checking.gathering import Stated, earlier_equations, equations_above, posed_equations, values_beside
from derive.checking.rulings import Ruling
from derive.errors import EvaluationError, OutOfTime
from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.choices import Reading, readings
from derive.notation.letters import DIFFERENCES
from derive.notation.limits import Unreadable
from derive.notation.meaning.evaluator import TooLarge
from derive.notation.meaning.operations import UnlikeDimensions
from derive.notation.tree import Integral, Name
from derive.proof.printed import ROUNDING_GAP
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.runtime.budget import CLAIM_SECONDS, Deadline
from derive.runtime.faults import algebra_may_fail
from derive.working.calculating import variables_of
from derive.working.comparing import compared_sides, has_functions
from derive.working.forms import has_two_signs, is_number, key_of, names_in, nodes_of
from derive.working.roles import (
    Calculation,
    Characteristic,
    ClaimingRole,
    Congruence,
    Consequence,
    Counterpart,
    Diagonalising,
    Division,
    Eigenvalue,
    Eigenvector,
    Evaluation,
    Expansion,
    Identity,
    Inequality,
    InequalityStep,
    OfEigenvalues,
    OfMatrices,
    Operation,
    Reduction,
    Restatement,
    Rewriting,
    Solves,
    Tabulated,
    Transformation,
)
from derive.working.statements import Statement
from derive.working.tables.columns import Computation

_LONGEST_RUN = 6  # of links whose ends are compared


def best_reading(judge: Callable[[Reading], Outcome], *, persists: bool = True) -> Outcome:
    """The first reading under which the claim holds, or nearly; else the outcome of the usual one.

    Unless it `persists`, it tries no other reading of what the usual one leaves open.
    """
    best: Outcome | None = None
    deadline = Deadline(CLAIM_SECONDS)
    for reading in readings():
        if best and not deadline.left:
            return best.excused(Reason("excuses.no_time"))
        outcome = _under(reading, judge)
        if outcome.stands or outcome.is_refutation:
            outcome = outcome.assuming(*reading.assumptions)
        if outcome.holds or (outcome.is_open and best is None and not persists):
            return outcome
        if best is None or (outcome.stands and not best.stands) or (best.is_open and outcome.is_near_miss):
            best = outcome
    assert best is not None
    return best


def _under(reading: Reading, judge: Callable[[Reading], Outcome]) -> Outcome:
    try:
        with algebra_may_fail():
            return judge(reading)
    except Unreadable as error:
        return Outcome(Judgement(Verdict.UNREADABLE, error.reason))
    except UnlikeDimensions as error:
        return Outcome(Judgement(Verdict.REFUTED, error.reason, evidence=Observation.DIMENSIONS))
    except (OutOfTime, TooLarge) as error:
        return Outcome(Judgement(Verdict.UNDECIDED, error.reason))
    except EvaluationError as error:
        return left_open(error.reason)


def _identity(claim: Claim) -> Outcome:
    return replace(judge_identity(claim), claim=claim)


def _judge_stated(role: OfEigenvalues | Solves, claim: Claim) -> Outcome:
    match role:
        case Solves():
            return judge_solution(role, claim)
        case Eigenvalue():
            return judge_eigenvalue(role, claim)
        case Eigenvector():
            return judge_eigenvector(role, claim)
        case Characteristic():
            return judge_characteristic(role, claim)
        case Diagonalising():
            return judge_diagonalising(role, claim)


class Trier:
    """`earlier` holds the rulings on the statements before this one, by their numbers."""

    def __init__(self, statement: Statement, earlier: Mapping[int, Ruling]) -> None:
        self._statement, self._chain, self._earlier = statement, statement.chain, earlier

    def outcome(self, role: ClaimingRole) -> Outcome:
        left, right = self._statement.left, self._statement.right
        match role:
            case Identity():
                return best_reading(lambda reading: for_each_sign(self._claim(left, right, reading, True), _identity))
            case Rewriting():
                outcome = self._heeding_variables(self._rewriting(left, right, role.forms))
                if outcome.stands:
                    return self._broken_chain() or self._wrong_listed_value() or outcome
                if outcome.judgement.witness:
                    return outcome.excused(self._antiderivatives(role) or doubt_of_power(self._statement))
                return outcome
            case Restatement():
                outcome = self._rewriting(role.fact.side, right, role.forms)
                return replace(outcome, facts=(role.fact, *outcome.facts))
            case Operation():
                return self._operation(role)
            case Reduction() | Eigenvalue() | Eigenvector() | Characteristic() | Diagonalising() | Solves():
                return best_reading(partial(self._of_matrices, role))
            case Consequence():
                return self._consequence(role)
            case Congruence():
                return best_reading(partial(judge_congruence, self._statement, role))
            case Expansion():
                return self._informed(judge_truncated)
            case Transformation():
                return self._informed(judge_transformation)
            case Counterpart():
                return self._informed(partial(judge_counterpart, statement=self._statement, role=role))
            case Division():
                return best_reading(partial(judge_division, self._statement))
            case Evaluation():
                return self._evaluation(role)
            case Tabulated():
                slips = (self._earlier[each].judgement.verdict is Verdict.REFUTED for each in role.sources)
                return judge_cell(role.columns, role.at, self._computation, rests_on_slip=any(slips))
            case Inequality():
                return self._inequality(role)
            case InequalityStep():
                premises, at = self._statement.premises, self._statement.sign.start
                return best_reading(partial(judge_inequality_step, role, premises, at), persists=False)
            case Calculation():
                from derive.checking.claims.differential.judge import judge_of  # Most documents never need it.

                return best_reading(judge_of(self._statement, role, self._earlier), persists=False)
            case _:
                assert_never(role)

    def located(self, mismatch: Outcome) -> Outcome:
        """In a = b = c with only b mistyped both links are false, but there is one slip."""
        index = self._statement.index
        before = self._ruling(self._chain.numbers[index - 1]) if index else None
        if not (before and before.judgement.verdict is Verdict.REFUTED):
            return mismatch
        if not self._rewriting(self._chain.sides[index - 1], self._statement.right, forms=True).stands:
            return mismatch
        return replace(mismatch, judgement=replace(mismatch.judgement, slip=Reason("claims.slip_between")))

    def _ruling(self, number: int | None) -> Ruling | None:
        return None if number is None else self._earlier[number]

    @cached_property
    def _setting(self) -> Setting:
        is_difference = any(token.text.startswith(DIFFERENCES) for token in self._chain.sides[0].tokens[:1])
        return Setting(self._statement.premises.facts, self._ties, is_difference=is_difference)

    def _ties(self) -> tuple[frozenset[str], ...]:
        """An earlier statement that follows from others, or is false, ties nothing together."""
        premises = self._statement.premises
        laws = (each for each in earlier_equations(premises, [], self._earlier) if each.is_law)
        ties = tuple(
            names_in(each.left.usual, each.right.usual)
            for each in laws
            if not (each.left.usual and (fact := premises.facts.get(each.left.usual)) and fact.firm)
        )
        supposed = (each for line in premises.lines for each in line.chains if each.cues.is_rejected)
        return ties + tuple(filter(None, (names_in(*each.trees) for each in supposed if each.cues.is_premise)))

    def _claim(self, left: Side, right: Side, reading: Reading, identities: bool = False) -> Claim:
        approximate, units = self._statement.sign.text in "≈≅", self._statement.units
        trees, ranges = (left.tree(reading), right.tree(reading)), self._statement.premises.ranges
        claim = Claim(*trees, reading, approximate, units=units, identities=identities, ranges=ranges)
        return replace(claim, is_to_nearest=self._chain.cues.is_to_nearest)

    def _informed(self, judge: Callable[[Claim], Outcome]) -> Outcome:
        left, right, facts = self._statement.left, self._statement.right, self._statement.premises.facts
        return best_reading(lambda reading: judge(replace(self._claim(left, right, reading), facts=facts)))

    def _rewriting(self, left: Side, right: Side, forms: bool) -> Outcome:
        judge = partial(judge_rewriting, replace(self._setting, forms=forms))
        return best_reading(lambda reading: for_each_sign(self._claim(left, right, reading), judge))

    def _heeding_variables(self, outcome: Outcome) -> Outcome:
        """An earlier x = 2 is not put into a formula in x. It may excuse a mismatch for y, but not for f(x)."""
        statement, facts = self._statement, self._setting.facts
        fixed = {name for name in variables_of(self._chain, statement.index) if facts.get(Name(name)) in outcome.facts}
        if not fixed or not all(facts[Name(name)].is_datum for name in fixed):
            return outcome
        setting = replace(self._setting, facts={key: facts[key] for key in facts.keys() - map(Name, fixed)})
        judge = partial(judge_rewriting, replace(setting, forms=True))
        general = best_reading(lambda each: for_each_sign(self._claim(statement.left, statement.right, each), judge))
        if not general.is_refutation:
            return general if general.stands and not (outcome.stands or outcome.is_refutation) else outcome
        may_be_at_value = outcome.stands and isinstance(self._chain.trees[0], Name)
        return general.excused(Reason("excuses.earlier_value") if may_be_at_value else None)

    def _evaluation(self, role: Evaluation) -> Outcome:
        from derive.checking.claims.data.evaluations import judge_evaluation

        facts = {key: fact for key, fact in self._setting.facts.items() if fact.at not in role.at}
        judge = partial(judge_evaluation, role, replace(self._setting, facts=facts))
        return best_reading(lambda reading: judge(self._claim(role.formula, self._statement.right, reading)))

    def _computation(self, cell: Computation) -> Outcome:
        from derive.checking.claims.data.constants import judge_in_nature

        setting = Setting({**self._statement.premises.facts, **cell.operands})

        def claim(reading: Reading) -> Claim:
            return Claim(cell.formula.tree(reading), cell.value.tree(reading), reading, subject=Reason("data.computed"))

        return best_reading(lambda reading: judge_in_nature(setting, claim(reading)), persists=False)

    def _with_constants(self, formula: Side, numbers: Side, result: Side) -> Outcome:
        from derive.checking.claims.data.constants import judge_as_put_in

        def judge(reading: Reading) -> Outcome:
            return judge_as_put_in(self._setting, self._claim(formula, result, reading), numbers.tree(reading))

        return best_reading(judge)

    def _operation(self, role: Operation) -> Outcome:
        right = role.result or self._statement.right
        of_result = judge_guess if role.is_guess else judge_equation_side if role.is_set_to_zero else judge_operation
        facts = without_variables(self._statement.premises.facts, role.source, right)

        def judge(reading: Reading) -> Outcome:
            claim = replace(self._claim(role.source, right, reading), facts=facts)
            return for_each_sign(claim, of_result)

        return best_reading(judge)

    def _of_matrices(self, role: OfMatrices, reading: Reading) -> Outcome:
        statement = self._statement
        facts = statement.premises.facts
        if isinstance(role, Reduction):
            claim = replace(self._claim(statement.left, statement.right, reading), facts=facts)
            return judge_reduction(claim, statement.sign.note or (statement.sign,))
        facts = {key: fact for key, fact in facts.items() if key != statement.left.usual}
        values = (statement.right, *(self._chain.listed if isinstance(role, Eigenvalue) else ()))
        claims = [replace(self._claim(statement.left, value, reading), facts=facts) for value in values if value.usual]
        outcome = all_of(
            _judge_stated(role, replace(claim, upper_signs=(upper, upper)))
            for claim in claims
            for upper in (True, False)[: 1 + has_two_signs(claim.right)]
        )
        working = map(self._earlier.get, role.working if isinstance(role, Eigenvalue | Characteristic) else ())
        rests_on_slip = any(each and each.judgement.verdict is Verdict.REFUTED for each in working)
        return left_open() if outcome.is_mismatch and rests_on_slip else outcome

    def _inequality(self, role: Inequality) -> Outcome:
        """Half of all false ones hold by chance under another reading, so that excuses one but does not bear it out."""
        statement = self._statement
        sides = compared_sides(self._chain, statement.index)

        def judge(reading: Reading) -> Outcome:
            claim = self._claim(*sides, reading, role.identities)
            return judge_bound(role, statement.sign.text, claim, statement.premises.facts)

        if has_functions(*sides) and not role.identities:
            found = _under(Reading(), partial(self._of_functions, role, sides))
            if found.stands or found.is_mismatch:
                return found
        usual = _under(Reading(), judge)
        if usual.is_refutation and not self._chain.units and (other := best_reading(judge)).stands:
            return usual.excused(Reason("inequalities.other_reading", ways=other.judgement.assumptions))
        return usual

    def _of_functions(self, role: Inequality, sides: tuple[Side, Side], reading: Reading) -> Outcome:
        from derive.checking.claims.differential.comparing import worked_out

        if not (found := worked_out(self._statement, sides, self._earlier)):
            return left_open()
        outcome = judge_bound(role, self._statement.sign.text, Claim(*found.sides, reading), {})
        outcome = replace(outcome, equations=(*outcome.equations, *found.offsets))
        outcome = outcome.excused(None if role.is_drawn else Reason("excuses.condition"))
        return outcome if found.is_firm else outcome.excused(Reason("excuses.stale_values"))

    def _broken_chain(self) -> Outcome | None:
        """A chain has one reading. If a side is read one way for one link and another for the next, the ends differ."""
        index, right = self._statement.index, self._statement.right
        if names_in(right.usual) or has_two_signs(right.usual):
            return None
        is_sure = True
        for start in reversed(range(max(index - _LONGEST_RUN, 0), index)):
            ruling, side = self._ruling(self._chain.numbers[start]), self._chain.sides[start]
            is_named = start == 0 and key_of(side.usual)  # The name may have a new value by now.
            if is_named or not (
                ruling and (ruling.stands or (ruling.is_listed and self._chain.signs[start].text == "="))
            ):
                break
            is_sure = is_sure and ruling.stands
            ends = self._rewriting(side, right, forms=False)
            if ends.is_open and ruling.judgement.assumptions and names_in(side.usual):
                ends = self._with_constants(side, self._chain.sides[start + 1], right)
            if (ends.is_mismatch if is_sure else ends.is_refutation and ends.facts) and ends.gap > ROUNDING_GAP * (
                index + 1 - start
            ):
                return ends.saying(Reason("claims.ends_differ", reason=ends.judgement.reason or ""))
        return None

    def _wrong_listed_value(self) -> Outcome | None:
        """In `(5 ± 1)/2 = 3 or 2` each value must be one of the two."""
        left = self._statement.left
        if self._statement.index + 1 == len(self._chain.signs) and has_two_signs(left.usual):
            for value in self._chain.listed:
                if is_number(value.usual) and (outcome := self._rewriting(left, value, forms=False)).is_mismatch:
                    return outcome.saying(Reason("claims.listed_value_fails", reason=outcome.judgement.reason or ""))
        return None

    def _antiderivatives(self, role: Rewriting) -> Reason | None:
        """Both sides may be antiderivatives of what an earlier side integrates."""
        for side in self._chain.sides[: self._statement.index]:
            if any(isinstance(node, Integral) and not node.bounds for node in nodes_of(side.usual)):
                pair = (self._statement.left, self._statement.right)
                are_both = all(self._rewriting(side, each, role.forms).stands for each in pair)
                return Reason("excuses.antiderivatives") if are_both else None
        return None

    def _consequence(self, role: Consequence) -> Outcome:
        statement, chain = self._statement, self._chain
        above, earlier = (
            equations_above(role, self._earlier),
            earlier_equations(statement.premises, role.line.before(chain), self._earlier),
        )
        if len(role.line.cases) > 1 and not names_in(*chain.trees):
            return Outcome(Judgement(Verdict.GIVEN))  # An absurd case is written down to be dropped.
        if not (above or earlier):
            return left_open()
        others = [case for case in role.line.cases if all(each.at != chain.at for each in case)]
        offsets = frozenset(sign.start for each in role.line.chains for sign in each.signs)

        recent = [
            each for line in (*statement.premises.lines[-8:], role.line) for each in line.chains if each.at < chain.at
        ]

        # The word that opens an equation may be a name or a product, as the PV of PV = nRT.
        has_word = any(
            isinstance(each.left.usual, Name) and each.left.usual.text.isalpha() and each.left.usual.text[1:]
            for case in (*above, earlier[:3])
            for each in case
        )

        def follows(reading: Reading) -> Outcome:
            def claim(left: Side, right: Side) -> Claim:
                return replace(self._claim(left, right, reading), is_formal=True)

            def premise(each: Stated) -> Premise:
                trees = each.left.tree(reading), each.right.tree(reading)
                return Premise(Claim(*trees, reading, each.is_approximate, is_formal=True), each.at, each.is_law)

            cases, before = [list(map(premise, case)) for case in above], list(map(premise, earlier))
            conclusion = Conclusion(
                claim(statement.left, statement.right),
                tuple(
                    claim(statement.left, value) for value in chain.listed if chain.is_lone and is_number(value.usual)
                ),
                tuple(
                    tuple(claim(each.sides[0], each.sides[-1]) for each in case if all(each.trees)) for case in others
                ),
                offsets,
                role.both_ways,
                role.is_expected,
                role.needs_near_miss,
                statement.index > 0,
                tuple((each.trees[0], each.trees[-1]) for each in recent),
                beside=tuple(
                    claim(each.sides[0], each.sides[-1]) for each in values_beside(role, chain, statement.premises)
                ),
            )
            outcome = judge_consequence(Step(conclusion, cases, before, statement.premises.facts))
            is_answer = outcome.holds and chain.is_datum and role.line.chains[0].cues.is_answer
            posed = posed_equations(statement.premises, chain, self._earlier) if is_answer else []
            checks = list(map(premise, posed))
            if outcome.judgement.verdict is Verdict.CONFIRMED and chain.is_datum and len(cases) == 1:
                checks += with_values(cases[0], conclusion, statement.premises.facts)
            return extraneous(checks, conclusion) or outcome

        outcome = best_reading(
            follows, persists=role.asserted or (role.is_expected and len(chain.sides[0].tokens) == 1 and has_word)
        )
        if outcome.is_refutation:
            outcome = outcome.excused(doubt_of_list(statement, role, outcome, self._earlier))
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
