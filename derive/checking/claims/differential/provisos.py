"""A solution against the conditions that are given in words. They may be misread, so they refute nothing."""

from contextlib import suppress

import sympy as sp

from derive.checking.claims.differential.case import shown, worded
from derive.checking.claims.differential.history import Written
from derive.checking.claims.differential.jets import at_point
from derive.checking.claims.differential.trial import Trial
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.letters import SPEEDS
from derive.notation.meaning.operations import NoValue
from derive.working.forms import is_number
from derive.working.premises import Nature, Start
from derive.working.rates import UNSAID

UNREAD_CONDITION = Reason("calculus.unread_condition")


def heeding_starts(trial: Trial, outcome: Outcome, met: int) -> Outcome:
    """Words that were not read may only announce the conditions that are `met`, if those are enough."""
    problem, history = trial.problem, trial.case.history
    last_answer = max((each.at for each in history.formulas(problem.name) if each.at < problem.start), default=-1)
    said = [each for each in history.declarations if each.nature is Nature.CONDITION]
    starts = [each.start for each in said if each.reach.start > last_answer]
    if trial.constants:
        return outcome
    if any(_is_mixed(each, problem.name) for each in history.written if each.at > last_answer):
        return outcome.withheld(UNREAD_CONDITION)
    order = max(map(trial.jets.order, trial.rates), default=0)
    for start in dict.fromkeys(filter(None, starts)):
        is_speed = not start.name and problem.name in SPEEDS
        if not (start.name == problem.name or is_speed or (not start.name and order > 1)):
            continue
        formula = trial.formula if start.name or is_speed else trial.jets.slope(trial.formula, UNSAID)
        found, wanted = _value(formula, trial.jets.variable, start), sp.Rational(start.value.replace("−", "-"))
        if found is None:
            return outcome.withheld(UNREAD_CONDITION)
        if not (found.is_finite is not False and trial.case.compare(trial.jets, found, wanted, [found]).stands):
            return outcome.withheld(Reason("calculus.fails_condition", found=shown(found), wanted=shown(wanted)))
        met, outcome = met + 1, worded(outcome, Reason("calculus.solves_with_conditions"))
    return outcome.withheld(UNREAD_CONDITION if None in starts and met < order else None)


def _is_mixed(written: Written, name: str) -> bool:
    """As `y(0) + y'(0) = 1` is."""
    has_value = any(each.name == name and any(map(is_number, each.arguments)) for each in written.mentions)
    return (
        has_value
        and not (written.head or written.varying - {name} or written.is_derived)
        and is_number(written.trees[1])
    )


def _value(formula: sp.Expr, variable: str, start: Start) -> sp.Expr | None:
    x, place = sp.Symbol(variable), start.place.replace("−", "-")
    if place.endswith("∞"):
        positive = {each: sp.Symbol(each.name, positive=True) for each in formula.free_symbols - {x}}
        limit = sp.limit(formula.xreplace(positive), x, -sp.oo if place.startswith("-") else sp.oo)
        return None if limit.has(sp.Limit, sp.AccumBounds, sp.nan) else limit
    with suppress(NoValue):
        return at_point(formula, {x: sp.Rational(place)})
    return None
