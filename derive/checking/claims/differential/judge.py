"""The kinds of calculus between lines, each tried in turn."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

import sympy as sp

from derive.checking.claims.calculus import is_nowhere_real
from derive.checking.claims.differential.antiderivatives import (
    judge_answer,
    judge_exponential,
    judge_potential,
    judge_substitution,
)
from derive.checking.claims.differential.case import STALE_VALUES, Case, first_standing, variable_of
from derive.checking.claims.differential.characteristic import judge_characteristic
from derive.checking.claims.differential.constants import judge_constants, judge_filled_in
from derive.checking.claims.differential.conventions import judge_convention
from derive.checking.claims.differential.derivatives import judge_derivative
from derive.checking.claims.differential.evaluating import judge_evaluated
from derive.checking.claims.differential.gluing import judge_gathered
from derive.checking.claims.differential.history import History, Written
from derive.checking.claims.differential.laplace import judge_transformed
from derive.checking.claims.differential.optima import (
    judge_extreme_value,
    judge_stationary_equation,
    judge_stationary_point,
)
from derive.checking.claims.differential.partial_fractions import judge_decomposition, judge_numerators, judge_reshaped
from derive.checking.claims.differential.posing import judge_posed
from derive.checking.claims.differential.relations import (
    judge_differentiated,
    judge_factor,
    judge_integrated,
    judge_separated,
)
from derive.checking.claims.differential.sequences import judge_general_term, judge_recurrence_roots, judge_term
from derive.checking.claims.differential.solutions import judge_parts, judge_solution
from derive.checking.claims.differential.spelling import is_held_fixed, spelt_out
from derive.checking.claims.differential.sums import judge_sums
from derive.checking.claims.differential.systems import judge_vector_solution
from derive.checking.claims.differential.touching import judge_tangent, judge_taylor
from derive.checking.claims.differential.transfer import judge_transfer
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.region import Region
from derive.checking.rulings import Ruling
from derive.documents.topics import Topic
from derive.errors import EvaluationError
from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.limits import Unreadable
from derive.notation.meaning.operations import UNITS_IGNORED
from derive.notation.tree import Measure
from derive.proof.verdict import Verdict
from derive.runtime.faults import algebra_may_fail
from derive.working.chains import Chain
from derive.working.forms import is_number, nodes_of
from derive.working.rates import has_rates, mention_of
from derive.working.roles import Calculation
from derive.working.statements import Statement

_KINDS = (
    judge_derivative,
    judge_substitution,
    judge_solution,
    judge_convention,
    judge_constants,
    judge_differentiated,
    judge_integrated,
    judge_separated,
    judge_exponential,
    judge_factor,
    judge_characteristic,
    judge_stationary_equation,
    judge_stationary_point,
    judge_extreme_value,
    judge_parts,
    judge_filled_in,
    judge_transformed,
    judge_decomposition,
    judge_reshaped,
    judge_numerators,
    judge_term,
    judge_vector_solution,
    judge_sums,
    judge_evaluated,
    judge_taylor,
    judge_tangent,
    judge_answer,
    judge_potential,
    judge_transfer,
    judge_gathered,
    judge_general_term,
    judge_recurrence_roots,
)


def judge_of(statement: Statement, role: Calculation, rulings: Mapping[int, Ruling]) -> Callable[[Reading], Outcome]:
    """What judges the statement under each reading. The lines before a heading count only if its own say nothing."""
    own = _judge_of(statement, role, rulings)

    @cache
    def unbroken() -> Callable[[Reading], Outcome]:
        return _judge_of(replace(statement, premises=role.unbroken or statement.premises), role, rulings)

    def judge(reading: Reading) -> Outcome:
        outcome = own(reading)
        if role.unbroken is None or not (outcome.is_open or outcome.excuse == STALE_VALUES):
            return outcome
        other = unbroken()(reading)
        is_value = is_number(statement.right.usual) and min(other.equations, default=-1) > role.part
        is_meant = other.is_refutation and (other.is_near_miss or is_value) and not role.topics & Topic.POSED
        return other if other.stands or is_meant else outcome

    return judge


def _judge_of(statement: Statement, role: Calculation, rulings: Mapping[int, Ruling]) -> Callable[[Reading], Outcome]:
    chain, index, premises = statement.chain, statement.index, statement.premises
    beside = [each for each in role.line.chains if each.at < chain.at]
    earlier = [*(each for line in premises.lines for each in line.chains), *beside]
    history = History.of(earlier, chain, premises, rulings)
    above = premises.lines[-1].chains if premises.lines else []
    link = _link(statement, history, index)
    usual = Case(link, index, history, role.topics, Reading(), premises.ranges, _signs(above), _signs(beside))
    usual = replace(usual, intervals=role.intervals)
    whole = _link(statement, history, 0) if _ends_unchecked_chain(statement, rulings) else None
    has_units = any(each.units for each in (*earlier, chain)) or any(
        isinstance(fact.side.usual, Measure) for fact in premises.facts.values()
    )

    def judge(reading: Reading) -> Outcome:
        outcome = _judge(replace(usual, reading=reading), whole)
        if outcome.is_refutation and has_units:
            as_numbers = replace(usual, reading=Reading(reading.departures | {UNITS_IGNORED}))
            return outcome.excused(None if _judge(as_numbers, whole).is_mismatch else Reason("excuses.units_aside"))
        return outcome

    return judge


def _judge(case: Case, whole: Written | None) -> Outcome:
    posed = _tried(judge_posed, case)
    if posed and case.link.is_condition:
        return posed
    outcome = first_standing(_tried(kind, case) for kind in _KINDS) or posed
    if outcome is None and whole and whole.is_formula:
        # In y = y_h + y_p = …, the last side must suit y, though that does not bear out the side between.
        outcome = first_standing(
            _tried(kind, replace(case, link=whole, index=0)) for kind in (judge_derivative, judge_solution)
        )
        outcome = outcome if outcome and outcome.is_mismatch else None
    if outcome and not _holds_fixed(case, outcome):
        return left_open()
    if outcome and outcome.stands and case.ranges and case.link.is_formula:
        outcome = _tried(partial(_where_real, outcome), case) or outcome
    if outcome and (outcome.is_final or outcome.judgement.verdict is not Verdict.UNDECIDED):
        return outcome
    return left_open()


def _holds_fixed(case: Case, outcome: Outcome) -> bool:
    """Whether the T of `(∂p/∂V)_T` is a variable of the lines used. If not, their other variables may vary."""
    held = {node.index for node in nodes_of(*(side.usual for side in case.link.sides)) if is_held_fixed(node)}
    used = (each.names for each in case.history.written if held and each.at in outcome.equations)
    return {name for each in held for name in each.split(",")} <= frozenset().union(*used)


def _where_real(outcome: Outcome, case: Case) -> Outcome:
    """ln x has the slope 1/x, but is no antiderivative for x < 0."""
    formula = case.jets(variable_of(case.link)).side(case.link, 1)
    is_unreal = is_nowhere_real(Region.of(case.ranges, {}, identities=False), formula, sp.S.Zero)
    return outcome.withheld(Reason("claims.not_real") if is_unreal else None)


def _tried(kind: Callable[[Case], Outcome | None], case: Case) -> Outcome | None:
    """A side that has no value is for the other roles to report."""
    with suppress(EvaluationError, Unreadable), algebra_may_fail():
        return kind(case)
    return None


def _link(statement: Statement, history: History, start: int) -> Written:
    """From one side of the chain to the statement's right side. A side that names a derivative comes first."""
    chain, spelt = statement.chain, spelt_out(statement.chain, history.usage)
    sides, (left, right) = (chain.sides[start], statement.right), (spelt[start], spelt[statement.index + 1])
    if (named := mention_of(right)) and (named.by or named.arguments) and not (mention_of(left) or has_rates(left)):
        sides, left, right = sides[::-1], right, left
    is_firm = not (chain.doubtful or (chain.qualified and not chain.has_range_only and not chain.listed))
    return Written(chain, sides, (left, right), statement.sign.start, is_firm=is_firm)


def _ends_unchecked_chain(statement: Statement, rulings: Mapping[int, Ruling]) -> bool:
    chain = statement.chain
    before = [rulings[number].judgement for number in chain.numbers[: statement.index] if number is not None]
    is_last = 0 < statement.index == len(chain.signs) - 1
    return is_last and all(each.verdict in (Verdict.GIVEN, Verdict.UNDECIDED) and not each.values for each in before)


def _signs(chains: list[Chain]) -> frozenset[int]:
    return frozenset(sign.start for each in chains for sign in each.signs)
