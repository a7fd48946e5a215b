"""A solution against its earlier derivatives and informal conditions. They may be misread, so they refute nothing."""

from collections.abc import Iterator
from contextlib import suppress

import sympy as sp

from derive.checking.claims.differential.case import names_of, shown, worded
from derive.checking.claims.differential.equations import ARBITRARY
from derive.checking.claims.differential.history import Written
from derive.checking.claims.differential.jets import at_point
from derive.checking.claims.differential.trial import Trial
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.letters import POSITIONS, SPEEDS
from derive.notation.meaning.operations import NoValue
from derive.notation.tree import Measure
from derive.working.forms import is_number
from derive.working.premises import Nature, Start
from derive.working.rates import UNSAID, Mention

UNREAD_CONDITION = Reason("calculus.unread_condition")


def heeding_first_integral(trial: Trial, outcome: Outcome) -> Outcome:
    """After y' = 3x² + C, the formula y = x³ + C still solves y'' = 6x, but has lost a term."""
    jets, problem, own = trial.jets, trial.problem, len(trial.by)
    for each in trial.case.history.written:
        if each.at <= trial.equation.at or each.is_refuted or each.defines(problem.name):
            break
        head = each.head if each.is_formula else None
        is_speed = head and head.name in _speeds(trial) and jets.variable in each.right_names
        order = head.order + bool(is_speed) if head and (is_speed or head.name == problem.name) else 0
        if order <= own:
            continue
        with suppress(NoValue):
            stated, found = jets.side(each, 1), jets.slope(trial.formula, *[UNSAID] * (order - own))
            if not (_has_other_constants(trial, stated, found) or trial.case.compare(jets, stated, found).stands):
                return outcome.withheld(Reason("calculus.other_derivative", found=shown(found), wanted=shown(stated)))
        break
    return outcome


def _has_other_constants(trial: Trial, stated: sp.Expr, found: sp.Expr) -> bool:
    """Whether those of a stated derivative may have been renamed, rescaled, fixed by conditions, or all chosen."""
    before, after = (names_of(each) - names_of(trial.residual) - {trial.jets.variable} for each in (stated, found))
    are_arbitrary = all(map(ARBITRARY.fullmatch, before))
    fixed = [each for each in trial.problem.conditions() if each.head and (each.head.by or not trial.constants)]
    are_enough = len(after) + len(fixed) >= len(before) or (are_arbitrary and not trial.constants)
    return bool(before) and are_enough and (are_arbitrary or before != after)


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
    for found, values in _named_starts(trial, last_answer):
        if not any(trial.case.compare(trial.jets, found, each, [found]).stands for each in values):
            return outcome.withheld(Reason("calculus.fails_condition", found=shown(found), wanted=shown(values[0])))
        met += 1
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


def _speeds(trial: Trial) -> set[str]:
    """The names that the slope of a position goes by."""
    name = trial.problem.name
    is_motion = name in POSITIONS and trial.jets.variable == "t" and max(map(trial.jets.order, trial.rates)) > 1
    return {"v", f"v_{name}"} - trial.equation.names if is_motion else set()


def _named_starts(trial: Trial, after: int) -> Iterator[tuple[sp.Expr, list[sp.Expr]]]:
    """What the formula gives for an x₀, v₀ or v(0) that has a value, and that value with and without its unit."""
    jets, speeds = trial.jets, _speeds(trial)
    given = (each for each in reversed(trial.case.history.written) if each.at > after and not each.is_derived)
    values = {each.head: each for each in given if each.head and not (each.right_names and each.is_general)}
    at_zero = {f"{trial.problem.name}_0": 0} | ({"v_0": 1} if speeds else {})
    origin = values.get(Mention(f"{jets.variable}_0"))
    for head, each in values.items():
        order = (dict.fromkeys(speeds, 1) if head.arguments else at_zero).get(head.name)
        if order is None or head.name in trial.equation.names:
            continue
        with suppress(NoValue):
            place = jets.value(head.arguments[0]) if head.arguments else jets.side(origin, 1) if origin else sp.S.Zero
            slope = jets.slope(trial.formula, *[UNSAID] * (order + head.order))
            bare = [jets.value(tree.value)] if isinstance(tree := each.trees[1], Measure) else []
            yield at_point(slope, {sp.Symbol(jets.variable): place}), [jets.side(each, 1), *bare]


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
