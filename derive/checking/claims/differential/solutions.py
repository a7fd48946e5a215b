"""A formula that is said to solve a differential equation. An antiderivative solves the simplest of them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from derive.checking.claims.differential.case import (
    CLAIMS_NOTHING,
    NEW_EQUATION,
    Case,
    first_standing,
    names_of,
    resembles,
    shown,
    variable_of,
    worded,
)
from derive.checking.claims.differential.constants import judge_filled_in
from derive.checking.claims.differential.equations import ARBITRARY, CONSTANT, Part, Problem, at_condition, parts
from derive.checking.claims.differential.history import COORDINATES
from derive.checking.claims.differential.jets import at_point
from derive.checking.claims.differential.provisos import UNREAD_CONDITION, heeding_first_integral, heeding_starts
from derive.checking.claims.differential.starts import start_of
from derive.checking.claims.differential.trial import Trial
from derive.checking.claims.outcome import Outcome, all_of, left_open
from derive.documents.topics import Topic
from derive.language import Reason
from derive.notation.meaning.operations import NoValue
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.rates import UNSAID, mentions_in

_DIGITS, _NEGLIGIBLE = 100, 1e-60
_TRIAL = Reason("excuses.trial")
_SOLVES, _SOLVES_HOMOGENEOUS = Reason("calculus.solves"), Reason("calculus.solves_homogeneous")


def judge_solution(case: Case) -> Outcome | None:
    link = case.link
    if case.index or not link.head or not link.is_formula or link.head.is_differential:
        return None
    has_variable = bool(link.parameters or link.right_names & COORDINATES)
    for name, part in parts(link.head.name):
        if problem := Problem.of(name, case.history):
            trials = [
                Trial(case, problem, form, link.head.by)
                for form in problem.forms
                if name in form.varying or has_variable
            ]
            trials = [each for each in trials if problem.is_sure or each.jets.variable in ("x", "t")]
            is_constant_meant = bool(link.parameters) or part is Part.PARTICULAR
            return _of_any_form(
                [each for each in trials if each.is_possible and (each.varies or is_constant_meant)], part
            )
    return None


def judge_parts(case: Case) -> Outcome | None:
    """`y = y_h + y_p = …` is the sum of the two formulas."""
    link, named = case.link, mentions_in(case.link.trees[0])
    kinds = [part for each in named for _, part in parts(each.name) if part is not Part.WHOLE and not each.by]
    if not case.index or len(named) != 2 or set(kinds) != {Part.HOMOGENEOUS, Part.PARTICULAR}:
        return None
    formulas = {each.name: found[0] for each in named if (found := case.history.formulas(each.name))}
    jets = case.jets(variable_of(link), chosen=formulas)
    true, written = jets.sides(link)
    if names_of(true) != names_of(written):
        return None
    return worded(case.compare(jets, true, written), Reason("claims.follows_from_lines"))


def _of_any_form(trials: list[Trial], part: Part) -> Outcome | None:
    if not trials:
        return None
    latest, *earlier = trials
    if part is Part.PARTICULAR:
        if latest.constants and all(CONSTANT.fullmatch(each.name) for each in latest.constants):
            return CLAIMS_NOTHING  # One trial solution does not follow from another.
        latest, *earlier = [each for each in trials if each.is_forced] or trials
    outcome = _judge(latest, part)
    if outcome and outcome.stands:
        return outcome
    others = [(each, _judge(each, part)) for each in earlier]
    for trial, other in others:
        if other and other.stands:
            # The equation that it solves is the source of the latest one, or another exercise.
            return other if latest.is_form_of(trial) else outcome and outcome.excused(NEW_EQUATION)
    return outcome or first_standing(other for trial, other in others if latest.is_form_of(trial))


def _judge(trial: Trial, part: Part) -> Outcome | None:
    case = trial.case
    if part is Part.WHOLE and trial.constants and case.says(Topic.HOMOGENEOUS) and not case.says(Topic.PARTICULAR):
        part = Part.EITHER
    with suppress(NoValue):
        outcome = first_standing(_as_part(trial, part))
        if outcome and outcome.stands:
            found = _not_general(trial, outcome, part) or _with_conditions(trial, outcome)
            return heeding_first_integral(trial, found) if found and part is Part.WHOLE else found
        return _doubted(trial, outcome, part) if outcome and outcome.is_mismatch else outcome
    return None


def _as_part(trial: Trial, part: Part) -> Iterator[Outcome | None]:
    if trial.is_forced and part in (Part.HOMOGENEOUS, Part.EITHER):
        yield trial.put_into(trial.reduced, _SOLVES_HOMOGENEOUS)
    if part is not Part.HOMOGENEOUS or not trial.is_forced:
        yield trial.put_into(trial.residual, _SOLVES)


def _doubted(trial: Trial, mismatch: Outcome, part: Part) -> Outcome | None:
    """Whether the formula is offered as a solution at all, and not as a tangent, say, or in another exercise."""
    case, problem = trial.case, trial.problem
    is_announced = case.says(Topic.SOLUTION | Topic.HOMOGENEOUS | Topic.PARTICULAR)
    are_arbitrary = all(ARBITRARY.fullmatch(each.name) or "(0)" in each.name for each in trial.constants)
    is_general = are_arbitrary and len(trial.constants) == trial.order
    is_found = mismatch.is_near_miss and any(each.is_derived for each in problem.solutions)
    if case.is_posed and not (is_general and (is_found or (not case.says(Topic.TRIAL) and len(trial.rates) > 1))):
        return mismatch.excused(_TRIAL) if is_general or (is_announced and not case.says(Topic.TRIAL)) else None
    has_conditions = bool(problem.conditions())
    if not (problem.is_sure or has_conditions or is_announced or trial.constants):
        return None
    mismatch = case.after_slips(mismatch, problem.start)
    if part is Part.WHOLE and trial.constants and trial.is_forced and len(trial.rates) > 1:
        other = trial.put_into(trial.reduced, _SOLVES_HOMOGENEOUS)
        if other and other.stands:
            return mismatch.excused(Reason("excuses.homogeneous_part")) if case.says(Topic.GENERAL) else None
    if part in (Part.HOMOGENEOUS, Part.PARTICULAR):
        return mismatch
    if trial.constants:
        mismatch = mismatch.excused(None if are_arbitrary or len(trial.constants) == trial.order else _TRIAL)
    answers = (each for each in problem.solutions if each.is_derived or each.right_names <= COORDINATES)
    answer = next((each for each in answers if each.at > trial.equation.at), None)
    if answer and not is_announced:
        is_alike = case.link.right_names <= answer.right_names and resembles(trial.jets.side(answer, 1), trial.formula)
        is_open = any(map(CONSTANT.fullmatch, answer.right_names - trial.equation.names))
        return mismatch.excused(None if case.goes_on and is_open else NEW_EQUATION) if is_alike else None
    if is_announced or trial.constants or (mismatch.is_near_miss and part is Part.WHOLE and trial.is_curved):
        return mismatch
    if part is Part.EITHER:
        return mismatch.excused(_TRIAL)
    if trial.equation.is_formula or len(trial.rates) == 1:
        is_alike = resembles(trial.residual, trial.jets.slope(trial.formula, *[UNSAID] * trial.order))
        is_by_parts = any(each.is_differential for each in trial.equation.mentions) and case.follows(trial.equation)
        return mismatch.excused(None if is_alike and (case.goes_on or has_conditions or is_by_parts) else NEW_EQUATION)
    return mismatch.excused(None if case.goes_on or has_conditions else NEW_EQUATION) if trial.is_curved else None


def _not_general(trial: Trial, outcome: Outcome, part: Part) -> Outcome | None:
    """`c_1 e^x + c_2 e^x` may solve an equation of the second order, but is not its general solution."""
    case, constants = trial.case, trial.constants
    is_plain = all(ARBITRARY.fullmatch(each.name) or each.name in ("A", "B") for each in constants)
    if len(trial.system) > 1 or not is_plain or case.is_posed or trial.jets.integrals:
        return None
    bases = [trial.formula.diff(each) for each in constants]
    if sp.Tuple(*bases).has(*constants) or len(case.link.parameters) > 1:
        return None
    count = _rank(bases, trial.jets.variable)
    is_repeated = count < len(bases)
    is_said = case.says(Topic.GENERAL) and part is Part.WHOLE and not trial.problem.solutions
    is_said &= bool(constants) or not (trial.problem.conditions() or case.says(Topic.PARTICULAR))
    if count >= trial.order or not (is_repeated or is_said):
        return None
    reason = Reason("calculus.not_general", found=count, order=trial.order)
    judgement = Judgement(
        Verdict.REFUTED, reason, values=(str(count), str(trial.order)), evidence=Observation.DIMENSIONS
    )
    mismatch = Outcome(judgement, equations=outcome.equations)
    return mismatch.excused(None if is_repeated else Reason("excuses.special_case"))


def _rank(bases: list[sp.Expr], variable: str) -> int:
    """How many solutions are independent: the rank of their Wronskian at a point that is nothing special."""
    x = sp.Symbol(variable, positive=True)
    others = sorted(sp.Tuple(*bases).free_symbols - {sp.Symbol(variable)}, key=str)
    values = {each: sp.Rational(137 + 41 * index, 101 + 2 * index) for index, each in enumerate(others)}
    posed = [each.xreplace({**values, sp.Symbol(variable): x}) for each in bases]
    rows = [[each.diff(x, order) / each for each in posed] for order in range(len(posed))]
    matrix = sp.Matrix(rows).xreplace({x: sp.Rational(73, 103)}).evalf(_DIGITS)
    if len(bases) < 2 or not all(each.is_number and each.is_finite for each in matrix):
        return len(bases)
    return int(matrix.rank(iszerofunc=lambda entry: abs(complex(entry.evalf(_DIGITS))) < _NEGLIGIBLE))


def _with_conditions(trial: Trial, outcome: Outcome) -> Outcome | None:
    case, problem = trial.case, trial.problem
    if not case.link.defines(problem.name) or trial.jets.integrals or case.says(Topic.HOMOGENEOUS | Topic.TRIAL):
        return outcome
    if not (checks := list(_conditions(trial))):
        filled_in = judge_filled_in(case)  # Any constant solves the equation, but an earlier line has found this one.
        is_slip = filled_in and filled_in.is_refutation and filled_in.is_near_miss
        return filled_in if is_slip else heeding_starts(trial, outcome, 0)
    found = all_of([*checks, outcome])
    if not found.is_mismatch:
        if not found.stands:
            return outcome.withheld(UNREAD_CONDITION)
        found = worded(replace(found, held=outcome.held), Reason("calculus.solves_with_conditions"))
        return heeding_starts(trial, found, len(checks))
    found = replace(found, is_near_miss=True)  # Only its constants are wrong.
    is_posed = case.says(Topic.TRIAL) or (case.is_posed and not case.says(Topic.SOLUTION))
    is_interim = is_posed or (case.says(Topic.PARTICULAR) and trial.is_forced and not problem.solutions)
    return case.after_slips(found.excused(_TRIAL if is_interim else None), problem.start)


def _conditions(trial: Trial) -> Iterator[Outcome]:
    """Those that leave no constant to be found. If the formula lacks a name of their values, it may be for one case."""
    jets, conditions = trial.jets, trial.problem.conditions()
    known = names_of(trial.formula, trial.residual) | COORDINATES
    stated = names_of(trial.residual).union(*(each.names for each in conditions))
    is_general = not names_of(*trial.constants) <= stated
    for order in range(trial.order):
        if trial.formula.has(start := sp.Symbol(start_of(trial.problem.name, order))):
            found = at_point(jets.slope(trial.formula, *[UNSAID] * order), {sp.Symbol(jets.variable): sp.S.Zero})
            failure = Reason("calculus.fails_condition", found=shown(found), wanted=start.name)
            yield worded(trial.case.compare(jets, found, start), _SOLVES, failure)
    for condition in conditions:
        try:
            terms = at_condition(jets, condition, trial.formula, trial.case.link)
            found, wanted = sp.Add(*terms), jets.side(condition, 1)
        except NoValue:
            yield from [left_open()] * (not trial.constants)
        else:
            if not names_of(found) <= stated | names_of(wanted):
                continue
            outcome = trial.case.compare(jets, found, wanted, terms)
            outcome = outcome.excused(None if names_of(wanted) <= known else Reason("excuses.special_case"))
            if not outcome.is_mismatch:
                yield outcome
            elif not is_general:
                # Where a function has a parameter at the point, the condition may fix that, as it does an eigenvalue.
                waves = (each for each in trial.formula.atoms(sp.Function) if jets.variable in names_of(each))
                is_for_parameter = found.has(sp.Function) and not names_of(found).isdisjoint(names_of(*waves))
                failure = Reason("calculus.fails_condition", found=shown(found), wanted=shown(wanted))
                yield outcome.saying(failure).excused(Reason("excuses.condition") if is_for_parameter else None)
