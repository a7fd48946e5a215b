"""Derivatives that only the letters announce: F after f, v and a after x(t), and i after q(t)."""

from collections.abc import Iterator
from contextlib import suppress

import sympy as sp

from derive.checking.claims.differential.case import (
    Case,
    first_standing,
    names_of,
    resembles,
    shown,
    variable_of,
    worded,
)
from derive.checking.claims.differential.equations import ARBITRARY, Problem, at_condition, conditions_of
from derive.checking.claims.differential.history import Written
from derive.checking.claims.differential.jets import Jets
from derive.checking.claims.outcome import Outcome
from derive.documents.topics import Topic
from derive.language import Reason
from derive.notation.meaning.operations import NoValue

# A quantity, and its derivative.
_ANTIDERIVATIVES = (("F", "f"), ("G", "g"), ("H", "h"))
_MOTION = (
    ("x", "v"),
    ("s", "v"),
    ("h", "v"),
    ("y", "v"),
    ("v", "a"),
    ("x", "v_x"),
    ("y", "v_y"),
    ("θ", "ω"),
    ("ω", "α"),
)
_CURRENTS = (("q", "i"), ("Q", "I"), ("q", "I"), ("Q", "i"))


def judge_convention(case: Case) -> Outcome | None:
    link, history = case.link, case.history
    if case.index or not link.head or not link.defines(name := link.head.name) or Problem.of(name, history):
        return None
    partners = [
        (formula, pair)
        for pair in (*_ANTIDERIVATIVES, *_MOTION, *_CURRENTS)
        if name in pair
        for formula in history.formulas(pair[pair[0] == name])[:1]
    ]
    partners.sort(key=lambda each: -each[0].at)
    return first_standing(_judge(case, formula, pair) for formula, pair in partners)


def _judge(case: Case, partner: Written, pair: tuple[str, str]) -> Outcome | None:
    link, is_motion = case.link, pair not in _ANTIDERIVATIVES
    variable = variable_of(link, partner)
    if not variable or (is_motion and variable != "t") or not (is_motion or link.parameters):
        return None
    jets = case.jets(variable)
    is_own_rate = link.defines(pair[1])
    quantity, wanted = (jets.side(each, 1) for each in ((partner, link) if is_own_rate else (link, partner)))
    if variable not in names_of(quantity) or jets.integrals or link.right_names & set(pair):
        return None
    found = jets.slope(quantity, variable)
    if names_of(found) - {variable} != names_of(wanted) - {variable}:
        return None
    slope = jets.symbol(pair[0], variable).name
    failure = Reason("calculus.slope_is", name=slope, found=shown(found), wanted=shown(wanted))
    outcome = worded(
        case.compare(jets, found, wanted), Reason("calculus.by_formula", name=pair[not is_own_rate]), failure
    )
    outcome = outcome.assuming(Reason("assumes.derivative", rate=pair[1], name=pair[0], variable=variable))
    if not outcome.is_mismatch:
        return next(_unmet(case, jets, partner), outcome) if outcome.stands else outcome
    if pair in _CURRENTS and case.compare(jets, -found, wanted).stands:
        return None  # It flows out of the capacitor.
    own = case.history.formulas(pair[is_own_rate])
    is_answered = any(each.at > partner.at and not case.follows(each) for each in own)
    if case.is_posed or is_answered or (is_own_rate and partner.is_derived and own):
        return None
    is_alike = resembles(found, wanted)
    if case.history.has_slip_since(partner.at):
        return outcome.excused(Reason("excuses.earlier_slip"))
    has_constant = any(map(ARBITRARY.fullmatch, link.right_names))
    has_cue = case.says(Topic.DERIVATIVE if is_own_rate else Topic.SOLUTION) or (
        is_motion and is_alike and case.says(Topic.MOTION)
    )
    if has_constant or has_cue or (is_motion and outcome.is_near_miss):
        return outcome
    return outcome.excused(Reason("excuses.other_quantity", name=pair[is_own_rate])) if is_alike else None


def _unmet(case: Case, jets: Jets, partner: Written) -> Iterator[Outcome]:
    """The right slope is not enough where `x(0) = 2` is given, unless a constant is left to be found."""
    link, history = case.link, case.history
    assert link.head is not None
    name, formula = link.head.name, jets.side(link, 1)
    start = max((each.at for each in history.formulas(name) if each.at < partner.at), default=-1)
    for condition in conditions_of(history, name, start):
        with suppress(NoValue):
            terms = at_condition(jets, condition, formula, link)
            found, wanted = sp.Add(*terms), jets.side(condition, 1)
            if names_of(found) <= names_of(wanted) and (gap := case.compare(jets, found, wanted, terms)).is_mismatch:
                failure = Reason("calculus.fails_condition", found=shown(found), wanted=shown(wanted))
                yield gap.saying(failure).excused(Reason("excuses.other_quantity", name=name))
