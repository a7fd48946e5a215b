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
from derive.checking.claims.spaces import judge_shifted, judge_span
from derive.checking.claims.systems import judge_solution
from derive.checking.claims.transforms import judge_counterpart, judge_transformation
from derive.checking.claims.vectors import judge_equation_side, judge_guess, judge_operation, without_variables
from derive.checking.doubting import doubt_of_power
from derive.checking.following import judge_step
from derive.checking.gathering import earlier_equations
from derive.checking.readings import best_reading, under
from derive.checking.rulings import Ruling
from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.letters import DIFFERENCES
from derive.notation.tree import Integral, Measure, Name
from derive.proof.printed import ROUNDING_GAP
from derive.proof.verdict import Verdict
from derive.working.calculating import variables_of
from derive.working.comparing import compared_sides, has_functions
from derive.working.forms import has_two_signs, is_number, key_of, names_in, nodes_of
from derive.working.premises import Facts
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
    Miscopy,
    OfEigenvalues,
    OfMatrices,
    Operation,
    Reduction,
    Restatement,
    Rewriting,
    Shifted,
    Solves,
    Spans,
    Tabulated,
    Transformation,
)
from derive.working.statements import Statement
from derive.working.tables.columns import Computation

_IN_USE = 3  # links
_LONGEST_RUN = 6  # of links whose ends are compared


def _is_level(side: Side) -> bool:
    return any(isinstance(node, Measure) and node.unit and node.unit.kind == "level" for node in nodes_of(side.usual))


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
        case Spans():
            return judge_span(role, claim)
        case Shifted():
            return judge_shifted(role, claim)


class Trier:
    """`earlier` holds the rulings on the statements before this one, by their numbers."""

    def __init__(self, statement: Statement, earlier: Mapping[int, Ruling]) -> None:
        self._statement, self._chain, self._earlier = statement, statement.chain, earlier
        self._best_reading = partial(best_reading, shunned=statement.premises.excluded)

    def outcome(self, role: ClaimingRole) -> Outcome:
        left, right = self._statement.left, self._statement.right
        match role:
            case Identity():
                return self._best_reading(
                    lambda reading: for_each_sign(self._claim(left, right, reading, True), _identity)
                )
            case Rewriting():
                outcome = self._heeding_variables(self._rewriting(left, right, role.forms, role.fitting))
                if outcome.stands:
                    return self._broken_chain(outcome) or self._wrong_listed_value() or outcome
                if outcome.judgement.witness:
                    return outcome.excused(self._antiderivatives(role) or doubt_of_power(self._statement))
                return outcome
            case Restatement():
                outcome = self._rewriting(role.fact.side, right, role.forms)
                return replace(outcome, facts=(role.fact, *outcome.facts))
            case Operation():
                return self._operation(role)
            case (
                Reduction()
                | Eigenvalue()
                | Eigenvector()
                | Characteristic()
                | Diagonalising()
                | Solves()
                | Spans()
                | Shifted()
            ):
                return self._best_reading(partial(self._of_matrices, role))
            case Consequence():
                return judge_step(self._statement, role, self._earlier, self._claim)
            case Congruence():
                return self._best_reading(partial(judge_congruence, self._statement, role))
            case Expansion():
                return self._informed(judge_truncated)
            case Transformation():
                return self._informed(judge_transformation)
            case Counterpart():
                return self._informed(partial(judge_counterpart, statement=self._statement, role=role))
            case Division():
                return self._best_reading(partial(judge_division, self._statement))
            case Evaluation():
                return self._evaluation(role)
            case Miscopy():
                from derive.checking.claims.data.misprints import judge_miscopy

                return judge_miscopy(role)
            case Tabulated():
                slips = (self._earlier[each].judgement.verdict is Verdict.REFUTED for each in role.sources)
                return judge_cell(role.columns, role.at, self._computation, rests_on_slip=any(slips))
            case Inequality():
                return self._inequality(role)
            case InequalityStep():
                premises, at = self._statement.premises, self._statement.sign.start
                return self._best_reading(partial(judge_inequality_step, role, premises, at), persists=False)
            case Calculation():
                from derive.checking.claims.differential.judge import judge_of  # Most documents never need it.

                return self._best_reading(judge_of(self._statement, role, self._earlier), persists=False)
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
        is_difference |= self._statement.premises.is_of_difference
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
        return self._best_reading(lambda reading: judge(replace(self._claim(left, right, reading), facts=facts)))

    def _rewriting(self, left: Side, right: Side, forms: bool, fitting: int | None = None) -> Outcome:
        judge = partial(judge_rewriting, replace(self._setting, forms=forms, fitting=fitting))
        return self._best_reading(lambda reading: for_each_sign(self._claim(left, right, reading), judge))

    def _heeding_variables(self, outcome: Outcome) -> Outcome:
        """An earlier x = 2 is not put into a formula in x. It may excuse a mismatch for y, but not for f(x)."""
        statement, facts = self._statement, self._setting.facts
        fixed = {name for name in variables_of(self._chain, statement.index) if facts.get(Name(name)) in outcome.facts}
        if not fixed or not all(facts[Name(name)].is_datum for name in fixed):
            return outcome
        setting = replace(self._setting, facts={key: facts[key] for key in facts.keys() - map(Name, fixed)})
        judge = partial(judge_rewriting, replace(setting, forms=True))
        general = self._best_reading(
            lambda each: for_each_sign(self._claim(statement.left, statement.right, each), judge)
        )
        if not general.is_refutation:
            return general if general.stands and not (outcome.stands or outcome.is_refutation) else outcome
        may_be_at_value = outcome.stands and isinstance(self._chain.trees[0], Name)
        return general.excused(Reason("excuses.earlier_value") if may_be_at_value else None)

    def _evaluation(self, role: Evaluation) -> Outcome:
        from derive.checking.claims.data.evaluations import judge_evaluation

        facts = {key: fact for key, fact in self._setting.facts.items() if fact.at not in role.at}
        judge = partial(judge_evaluation, role, replace(self._setting, facts=facts))
        return self._best_reading(lambda reading: judge(self._claim(role.formula, self._statement.right, reading)))

    def _computation(self, cell: Computation) -> Outcome:
        from derive.checking.claims.data.constants import judge_in_nature

        setting = Setting({**self._statement.premises.facts, **cell.operands})

        def claim(reading: Reading) -> Claim:
            return Claim(cell.formula.tree(reading), cell.value.tree(reading), reading, subject=Reason("data.computed"))

        return self._best_reading(lambda reading: judge_in_nature(setting, claim(reading)), persists=False)

    def _with_constants(self, formula: Side, numbers: Side, result: Side, ruling: Ruling) -> Outcome:
        """And with the values from afar that the `ruling` on its numbers rests on."""
        from derive.checking.claims.data.constants import judge_as_put_in

        recalled = {key: replace(x, firm=True) for key, x in self._statement.recalled.items() if x.at in ruling.uses}
        setting = replace(self._setting, facts={**self._setting.facts, **recalled})

        def judge(reading: Reading) -> Outcome:
            return judge_as_put_in(setting, self._claim(formula, result, reading), numbers.tree(reading))

        return self._best_reading(judge).excused(Reason("excuses.stale_values") if recalled else None)

    def _operation(self, role: Operation) -> Outcome:
        right = role.result or self._statement.right
        of_result = judge_guess if role.is_guess else judge_equation_side if role.is_set_to_zero else judge_operation
        facts = without_variables(self._still_in_use(self._statement.premises.facts), role.source, right)

        def judge(reading: Reading) -> Outcome:
            claim = replace(self._claim(role.source, right, reading), facts=facts)
            return for_each_sign(claim, of_result)

        outcome = self._best_reading(judge)
        return replace(outcome, equations=(*outcome.equations, *role.lines))

    def _still_in_use(self, facts: Facts) -> Facts:
        """Vectors that may be out of date are not, if the links just before this one hold with such vectors."""
        stale = {fact.at for fact in facts.values() if not fact.firm and fact.side.is_vector and fact.is_datum}
        own = self._chain.numbers[self._statement.index] or 0
        newest = max((fact.at for fact in facts.values() if fact.firm and fact.side.is_vector), default=-1)
        recent = (self._earlier.get(number) for number in range(own - _IN_USE, own)) if stale else ()
        if not any(each and each.judgement.holds and stale & {*each.uses} and newest in each.uses for each in recent):
            return facts
        return {key: replace(fact, firm=True) if fact.at in stale else fact for key, fact in facts.items()}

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
            found = under(Reading(), partial(self._of_functions, role, sides))
            if found.stands or found.is_mismatch:
                return found
        usual = under(Reading(), judge)
        if usual.is_refutation and not self._chain.units and (other := self._best_reading(judge)).stands:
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

    def _broken_chain(self, outcome: Outcome) -> Outcome | None:
        """A chain has one reading. If a side is read one way for one link and another for the next, the ends differ."""
        index, right = self._statement.index, self._statement.right
        if has_two_signs(right.usual):
            return None
        if self._reads_anew(outcome) and not self._rewriting(self._chain.sides[index - 1], right, forms=True).stands:
            return outcome.withheld(Reason("claims.read_two_ways"))
        if names_in(right.usual):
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
                ends = self._with_constants(side, self._chain.sides[start + 1], right, ruling)
            # A ratio and a level differ even where their numbers agree.
            is_apart = ends.gap > ROUNDING_GAP * (index + 1 - start) or (bool(ends.excuse) and _is_level(right))
            if is_apart and (ends.is_mismatch if is_sure else ends.is_refutation and ends.facts):
                return ends.saying(Reason("claims.ends_differ", reason=ends.judgement.reason or ""))
        return None

    def _reads_anew(self, outcome: Outcome) -> bool:
        """Whether the link before took another formula for the side that the two share."""
        index, shared = self._statement.index, self._statement.left
        before = self._ruling(self._chain.numbers[index - 1]) if index and names_in(shared.usual) else None
        if not (before and before.stands and self._chain.signs[index - 1].text == "="):
            return False
        ways = (frozenset(each.judgement.assumptions) for each in (before, outcome))
        return len({shared.tree(Reading(each)) for each in ways}) > 1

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
