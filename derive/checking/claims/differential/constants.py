"""The constants of a solution, found from its conditions, or from the equation if it is a trial solution."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from derive.checking.claims.differential.case import (
    NEW_EQUATION,
    Case,
    first_standing,
    lines_give,
    names_of,
    resembles,
    variable_of,
    worded,
)
from derive.checking.claims.differential.equations import (
    CONSTANT,
    Part,
    Problem,
    at_condition,
    conditions_of,
    homogeneous,
    parts,
)
from derive.checking.claims.differential.fitting import fits_of, identities_in
from derive.checking.claims.differential.history import COORDINATES, Written
from derive.checking.claims.differential.jets import Jets, at_point
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.meaning.operations import NoValue

_MOST_SOLUTIONS = 3


class _Fitting(NamedTuple):
    """The `constants` make each of the `residuals` zero."""

    jets: Jets
    residuals: list[sp.Expr]
    constants: list[sp.Symbol]


def judge_constants(case: Case) -> Outcome | None:
    """`c_1 = 2` and `c_1 + c_2 = 3` hold at the values that the constants must have."""
    link, history = case.link, case.history
    if case.index or link.varying or link.is_condition or link.parameters:
        return None
    posed = next((each.names for each in history.equations if not each.is_derived), frozenset())
    if link.head and (link.names & COORDINATES or link.head.name in posed):
        return None
    holders = [
        each
        for each in history.written
        if (each.right_names if each.is_formula else each.names) & link.names - COORDINATES
        if (each.names & COORDINATES or each.parameters) and (each.is_formula or not (each.head or each.varying))
        if not (each.head and each.head.name in link.names)
    ]
    return first_standing(_judge(case, each) for each in holders[:_MOST_SOLUTIONS])


def judge_filled_in(case: Case) -> Outcome | None:
    """A formula is the one before it, with the values that its constants have been given since."""
    link, history = case.link, case.history
    if case.index or not (link.head and link.defines(link.head.name)) or link.right_names.isdisjoint(COORDINATES):
        return None
    general = next(iter(history.formulas(link.head.name)), None)
    constants = set(filter(CONSTANT.fullmatch, general.right_names - link.right_names)) if general else set()
    values = [history.definition(name) for name in constants]
    if not (general and values and all(each and each.at > general.at for each in values)):
        return None
    jets = case.jets(variable_of(link, general))
    true, written = jets.side(general, 1), jets.side(link, 1)
    if names_of(true) != names_of(written):
        return None
    outcome = case.compare(jets, true, written)
    if not outcome.is_mismatch:
        return None if Problem.of(link.head.name, history) else worded(outcome, Reason("claims.follows_from_lines"))
    if case.is_posed or not (outcome.is_near_miss or (case.goes_on and resembles(true, written))):
        return None
    return case.after_slips(outcome.saying(lines_give(link.head.name, true)), general.at)


def _judge(case: Case, holder: Written) -> Outcome | None:
    fitting = _of_formula(case, holder) if holder.is_formula else _of_relation(case, holder)
    if fitting is None:
        return None
    jets, residuals, constants = fitting
    left, right = jets.sides(case.link)
    asked = [each for each in constants if left.has(each) or right.has(each)]
    known = names_of(*residuals, *constants) | {jets.variable}
    if not asked or not names_of(left, right) <= known or (case.link.head and left not in constants):
        return None
    fits = [fit for fit in fits_of(residuals, constants) or () if asked[0] in fit or asked[-1] in fit]
    pairs = [(left.xreplace(fit), right.xreplace(fit)) for fit in fits]
    outcome = first_standing(case.compare(jets, *pair) for pair in pairs)
    if outcome is None or not outcome.is_mismatch:
        return outcome and worded(outcome, Reason("calculus.constant"))
    if sp.Tuple(*pairs).has(*constants) or not any(value != 0 for fit in fits for value in fit.values()):
        return None  # A further condition may fix the rest, or an eigenvalue may leave one free.
    outcome = outcome.saying(lines_give(", ".join(map(str, asked)), *(_values(fit, asked) for fit in fits)))
    if any(names_of(true) != names_of(written) for true, written in pairs if case.link.head):
        return outcome.excused(NEW_EQUATION) if names_of(right) else None
    is_answered = any(
        each.defines(asked[0].name) and each.at > holder.at and not case.follows(each) for each in case.history.written
    )
    may_be_new = is_answered or (case.is_posed and not outcome.is_near_miss)
    return case.after_slips(outcome.excused(NEW_EQUATION if may_be_new else None), holder.at)


def _values(fit: dict[sp.Symbol, sp.Expr], asked: list[sp.Symbol]) -> sp.Expr:
    return fit[asked[0]] if len(asked) == 1 else sp.Tuple(*asked).xreplace(fit)


def _of_formula(case: Case, holder: Written) -> _Fitting | None:
    history, head = case.history, holder.head
    assert head is not None
    formulas = history.formulas(head.name)
    if any(each.at > holder.at and not each.right_names & holder.right_names - COORDINATES for each in formulas):
        return None  # The quantity has had another formula since.
    found = next(((problem, part) for name, part in parts(head.name) if (problem := Problem.of(name, history))), None)
    problem, part = found if found and found[0].start < holder.at else (None, Part.WHOLE)
    problem = problem and replace(problem, forms=tuple(each for each in problem.forms if each.at < holder.at))
    if head.by and not (problem and holder.rests_on(problem.forms)):
        return None
    forms = problem.forms if problem else ()
    variable = variable_of(holder, *forms)
    free = {
        name
        for name in holder.right_names.difference([variable], *(each.names for each in forms))
        if not (known := history.definition(name)) or ((known.at > holder.at or problem) and CONSTANT.fullmatch(name))
    }
    before = max((each.at for each in formulas if each.at < holder.chain.at and each.names != holder.names), default=-1)
    conditions = problem.conditions() if problem else conditions_of(history, head.name, before)
    if not (variable and free & case.link.names and (problem or conditions)):
        return None
    if not case.link.head and not case.link.names <= holder.right_names.union(
        *(each.names for each in (*forms, *conditions))
    ):
        return None
    jets = case.jets(variable, [problem.name] if problem else [], held=free)
    formula = jets.side(holder, 1)
    residuals = _from_equation(jets, problem, part, formula, head.by) if problem else []
    for condition in conditions if part is Part.WHOLE else ():
        with suppress(NoValue):
            value = sp.Add(*at_condition(jets, condition, formula, holder))
            residuals.append(value - jets.side(condition, 1))
            free -= condition.right_names
    return _Fitting(jets, residuals, sorted(map(sp.Symbol, free), key=str)) if residuals and free else None


def _from_equation(jets: Jets, problem: Problem, part: Part, formula: sp.Expr, by: tuple[str, ...]) -> list[sp.Expr]:
    """Of the forms of the equation, that with a right side is the one to be solved."""
    pairs = [(each, homogeneous(jets, each, problem.name)) for each in map(jets.residual, problem.forms)]
    whole, reduced = next((pair for pair in pairs if pair[1] is None or sp.expand(pair[0] - pair[1]) != 0), pairs[0])
    residual = reduced if reduced is not None and part in (Part.HOMOGENEOUS, Part.EITHER) else whole
    return identities_in(jets.put(residual, problem.name, formula, by), sp.Symbol(jets.variable))


def _of_relation(case: Case, holder: Written) -> _Fitting | None:
    """A solution that is not solved for its unknown, with the value at one point."""
    problem = Problem.latest(case.history, holder)
    if problem is None or problem.start > holder.at or problem.name not in holder.names:
        return None
    variable, conditions = variable_of(*problem.forms, holder), problem.conditions()
    free = holder.names - problem.forms[0].names - {variable}
    if len(conditions) != 1 or len(free) != 1 or not (head := conditions[0].head) or head.by:
        return None
    jets = case.jets(variable, [problem.name], held=free)
    point = {sp.Symbol(variable): jets.value(head.arguments[0]), sp.Symbol(problem.name): jets.side(conditions[0], 1)}
    residual = jets.residual(holder)
    return None if jets.integrals else _Fitting(jets, [at_point(residual, point)], [sp.Symbol(min(free))])
