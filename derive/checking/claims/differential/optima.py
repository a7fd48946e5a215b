"""A point where a derivative is zero or has a stated value, and the greatest or least value of a formula."""

import sympy as sp

from derive.checking.claims.differential.case import (
    NEW_EQUATION,
    Case,
    first_standing,
    lines_give,
    names_of,
    variable_of,
    worded,
)
from derive.checking.claims.differential.history import Written
from derive.checking.claims.differential.jets import Jets, at_point
from derive.checking.claims.differential.roots import judge_roots, unknown_of, zeros_of
from derive.checking.claims.outcome import Outcome
from derive.checking.claims.region import Region
from derive.documents.topics import Topic
from derive.language import Reason, cue_words
from derive.notation.tree import Apply, Name
from derive.proof.domain import within
from derive.proof.refuting.survey import has_points
from derive.working.forms import has_two_signs, is_number
from derive.working.premises import Range

_HIGHEST_ORDER = 6
_SIGNS = {"max": 1, "min": -1}
_MARGIN = sp.Rational(1, 10**20)


def judge_stationary_point(case: Case) -> Outcome | None:
    link, history = case.link, case.history
    name = unknown_of(link) if not case.index else ""
    stem, _, index = name.partition("_")
    asked = _asked(case) if name else None
    if asked is None or asked.head is None:
        return None
    variable = variable_of(asked) or variable_of(*history.formulas(asked.head.name)[:1])
    if name != variable and not (stem == variable and index in cue_words("extreme_index")):
        return None
    jets, slope = _slope(case, asked, variable)
    if variable not in names_of(slope):
        return None
    outcome = judge_roots(case, jets, slope, sp.Symbol(variable), Reason("calculus.stationary", name=asked.head.name))
    if outcome and outcome.stands and (kind := _kind(case, index)):
        x, point = sp.Symbol(variable), jets.side(link, 1)
        if asked.is_zero and not _may_be(kind, jets, slope, variable, point):
            return outcome.withheld(Reason("calculus.other_extreme"))
        if _range_of(case, asked.head.name).excludes(x, point):
            return outcome.withheld(Reason("calculus.outside"))
    if outcome is None or not outcome.is_mismatch:
        return outcome
    is_answered = any(
        each.at > asked.at and unknown_of(each) == name and not case.is_beside(each) for each in history.written
    )
    if (
        is_answered
        or (case.is_posed and not case.says(Topic.OPTIMUM))
        or not (case.goes_on or case.says(Topic.OPTIMUM) or case.follows(asked))
    ):
        return None
    if history.has_slip_since(min(each.at for each in jets.used)):
        return outcome.excused(Reason("excuses.earlier_slip"))
    return outcome if history.is_level(asked) else outcome.excused(Reason("excuses.end_point"))


def judge_stationary_equation(case: Case) -> Outcome | None:
    """`400 - 3h² = 0` is the derivative set to zero, but for factors that are never zero."""
    link, history = case.link, case.history
    if link.head or link.varying or not link.chain.is_lone or not history.written:
        return None
    last = history.written[0]
    is_asked = history.is_level(last) or _is_set_to_a_value(case, last)
    if not (last.head and last.head.by and last.is_general and (is_asked or (last.is_derived and link.is_zero))):
        return None
    variable = variable_of(last) or variable_of(*history.formulas(last.head.name)[:1])
    jets, slope = _slope(case, last, variable)
    x, written = sp.Symbol(variable), jets.residual(link)
    ours, theirs = (_vanishing_part(each, x) for each in (slope, written))
    if ours is None or theirs is None or names_of(theirs.as_expr()) != names_of(ours.as_expr()):
        return None
    outcome = case.compare(jets, ours.monic().as_expr(), theirs.monic().as_expr())
    name = jets.symbol(last.head.name, last.head.by).name
    outcome = worded(outcome, Reason("calculus.stationary_equation", name=last.head.name), lines_give(name, slope))
    if outcome.is_mismatch and (ours.degree() != theirs.degree() or not (is_asked or case.follows(last))):
        return None  # It may be one factor.
    return case.after_slips(outcome.excused(None if is_asked else NEW_EQUATION), last.at)


def _vanishing_part(expression: sp.Expr, x: sp.Symbol) -> sp.Poly | None:
    top = sp.factor(sp.numer(sp.together(expression)))
    part = sp.Mul(*(each for each in sp.Mul.make_args(top) if each.has(x) and not isinstance(each, sp.exp)))
    return sp.Poly(part, x) if part.has(x) and part.is_polynomial(x) else None


def _asked(case: Case) -> Written | None:
    """The last `f'(x) = 0`, or else the last derivative if the words speak of an optimum."""
    for each in case.history.written:
        if each.head and each.head.by and each.is_general:
            if case.history.is_level(each) or _is_set_to_a_value(case, each):
                return each
            if case.says(Topic.OPTIMUM) and each.is_derived and each.head.order == 1:
                return each
    return None


def _is_set_to_a_value(case: Case, written: Written) -> bool:
    """The 0 of `f'(x) = 2x - 4 = 0`."""
    return (
        is_number(written.trees[1])
        and not written.is_derived
        and any(
            each.chain is written.chain and each.head == written.head and each.right_names
            for each in case.history.written
        )
    )


def _slope(case: Case, asked: Written, variable: str) -> tuple[Jets, sp.Expr]:
    """From the derivative as it was last written, so that a slip in it is not reported again."""
    head = asked.head
    assert head is not None
    own = case.history.formulas(head.name)
    stated = [
        each
        for each in case.history.written
        if each.head and (each.head.name, each.head.order) == (head.name, head.order) and each.is_formula
        if variable in each.right_names and (not own or each.at > own[0].at)
    ]
    jets = case.jets(variable)
    slope = jets.side(stated[0], 1) if stated else jets.side(asked, 0)
    return jets, slope - (jets.side(asked, 1) if is_number(asked.trees[1]) else 0)


def _kind(case: Case, index: str) -> str:
    """Whether the one value of the link is called the place of a "max" or a "min"."""
    if case.link.chain.listed or has_two_signs(case.link.trees[1]):
        return ""
    return index if index in _SIGNS else "max" if case.says(Topic.MAXIMUM) else "min" * case.says(Topic.MINIMUM)


def _may_be(index: str, jets: Jets, slope: sp.Expr, variable: str, point: sp.Expr) -> bool:
    """Whether a zero of a slope may be a "max" or a "min". The first derivative that is not zero there decides."""
    for order in range(1, _HIGHEST_ORDER):
        if (bend := jets.slope(slope, *[variable] * order).xreplace({sp.Symbol(variable): point})) != 0:
            return not ((bend * _SIGNS.get(index, 0)).is_positive if order % 2 else bend.is_nonzero)
    return True


def _intervals(case: Case, name: str) -> list[Range]:
    """The one that stands after the last formula for a name."""
    start = max((each.at for each in case.history.formulas(name)), default=-1)
    return sorted((each for each in case.intervals if each.at > start), key=lambda each: each.at)[:1]


def _range_of(case: Case, name: str) -> Region:
    facts = (case.history.facts.get(key) for key in (Name(name), Apply(name, ())))
    own = (each for fact in facts if fact for each in fact.ranges)
    return Region.of([*own, *case.ranges, *_intervals(case, name)], {}, identities=False)


def _is_surpassed(region: Region, formula: sp.Expr, value: sp.Expr, index: str) -> bool:
    """On an interval, an end may do better than every stationary point."""
    if not (region and value.is_number and index in _SIGNS and len(formula.free_symbols) == 1):
        return False
    posed, _, domain = region.pose(formula, value, real=True)
    return has_points(posed, within(domain, sp.Gt(_SIGNS[index] * (posed - value), _MARGIN, evaluate=False)))


def judge_extreme_value(case: Case) -> Outcome | None:
    """`P_max = …` after `dP/dR = 0`."""
    link = case.link
    name, _, index = (
        link.head.name.rpartition("_") if link.head and link.is_formula and not link.varying else ("", "", "")
    )
    asked = _asked(case) if index in cue_words("extreme_index") and not case.index else None
    if asked is None or asked.head is None or asked.head.name != name or asked.head.order != 1:
        return None
    formulas = case.history.formulas(name)
    variable = variable_of(asked, *formulas[:1])
    if not formulas or not variable or link.names & {name, variable}:
        return None
    jets = case.jets(variable)
    jets.used.append(asked)
    formula, written, x = jets.side(formulas[0], 1), jets.side(link, 1), sp.Symbol(variable)
    region = Region.of(case.ranges, {}, identities=False)
    slope = jets.slope(formula, variable)
    points = [
        each
        for each in zeros_of(slope, x)
        if not (each.has(sp.I) or region.excludes(x, each)) and _may_be(index, jets, slope, variable, each)
        if formula.xreplace({x: each}).is_finite is not False
    ]
    values = [sp.factor(at_point(formula, {x: each})) for each in points]
    outcomes = [case.compare(jets, each, written) for each in values]
    outcome = first_standing(outcomes)
    if reached := {point: value for point, value, each in zip(points, values, outcomes, strict=True) if each.stands}:
        assert outcome is not None
        if all(_range_of(case, name).excludes(x, each) for each in reached):
            return outcome.withheld(Reason("calculus.outside"))
        interval = _range_of(case, name)
        if all(_is_surpassed(interval, formula, each, index) for each in reached.values()):
            return outcome.withheld(Reason("calculus.surpassed", name=name))
    if outcome is None or (outcome.is_mismatch and names_of(written) != names_of(*values)):
        return None
    outcome = worded(outcome, Reason("calculus.extreme", name=name), lines_give(f"{name}_{index}", *values))
    if case.history.has_slip_since(formulas[0].at):
        return outcome.excused(Reason("excuses.earlier_slip"))
    has_other_point = any(
        each.at > asked.at and each.defines(variable) and not each.is_derived for each in case.history.written
    )
    is_bounded = any(variable in each.names for each in case.ranges) or formulas[0].chain.qualified or has_other_point
    return outcome.excused(Reason("excuses.end_point") if is_bounded else None)
