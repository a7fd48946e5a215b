"""A rational function in partial fractions, and the constants of their numerators."""

import sympy as sp

from derive.checking.claims.differential.case import NEW_EQUATION, Case, lines_give, names_of, worded
from derive.checking.claims.differential.fitting import fits_of, identities_in
from derive.checking.claims.differential.history import Written
from derive.checking.claims.outcome import Outcome
from derive.documents.topics import Topic
from derive.language import Reason
from derive.notation.tree import Quotient
from derive.working.fractions import are_fractions_in_s, is_decomposition, open_numerators


def judge_decomposition(case: Case) -> Outcome | None:
    """An equation to be solved seldom has a proper fraction on one side, and just its denominators on the other."""
    link = case.link
    if not is_decomposition(*link.trees) or len(link.names) != 1 or case.is_posed:
        return None
    jets = case.jets(min(link.names))
    x, (whole, parts) = sp.Symbol(jets.variable), jets.sides(link)
    if not (whole.is_rational_function(x) and parts.is_rational_function(x)):
        return None
    (top, bottom), other = sp.fraction(sp.cancel(whole)), sp.denom(sp.together(parts))
    if sp.degree(top, x) >= sp.degree(bottom, x) or sp.cancel(bottom / other).has(x):
        return None
    outcome = case.compare(jets, whole, parts)
    is_meant = x.name in ("s", "p", "z") or case.says(Topic.FRACTIONS)
    return outcome.excused(None if is_meant else NEW_EQUATION) if outcome.is_mismatch else None


def judge_reshaped(case: Case) -> Outcome | None:
    """Two fractions in s are forms of one transform, as where a square is completed."""
    if case.is_posed or not are_fractions_in_s(*case.link.trees):
        return None
    jets = case.jets("s")
    outcome = case.compare(jets, *jets.sides(case.link))
    return outcome if outcome.is_near_miss else None


def judge_numerators(case: Case) -> Outcome | None:
    """`A = 2` and `A + B = 0` after `… = A/(x - 1) + B/(x + 2)`."""
    link = case.link
    form = next((each for each in case.history.written if open_numerators(each.trees[1])), None)
    if form is None or not link.names or not link.names <= (constants := open_numerators(form.trees[1])):
        return None
    whole = _decomposed(case, form)
    if whole is None or len(variables := form.right_names - constants) != 1 or case.is_posed:
        return None
    jets = case.jets(min(variables), held=constants)
    x, symbols = sp.Symbol(jets.variable), sorted(map(sp.Symbol, constants), key=str)
    residual = jets.side(*whole) - jets.side(form, 1)
    if names_of(residual) != constants | variables or not residual.is_rational_function(x):
        return None
    fits = fits_of(identities_in(residual, x), symbols)
    if not fits or len(fits[0]) < len(symbols):
        return None
    left, right = jets.sides(link)
    asked = [each for each in symbols if each.name in link.names]
    values = sp.Tuple(*asked).xreplace(fits[0])
    failure = lines_give(", ".join(map(str, asked)), values if len(values) > 1 else values[0])
    outcome = case.compare(jets, left.xreplace(fits[0]), right.xreplace(fits[0]))
    outcome = worded(outcome, Reason("calculus.numerator"), failure)
    is_answered = any(
        each.at > form.at and each.is_derived and each.head and each.head == link.head and each.chain.is_datum
        for each in case.history.written
    )
    return case.after_slips(outcome.excused(NEW_EQUATION if is_answered else None), form.at)


def _decomposed(case: Case, form: Written) -> tuple[Written, int] | None:
    """The side that gives the fraction which was taken apart."""
    if isinstance(form.trees[0].bare, Quotient):
        return form, 0
    others = (each for each in case.history.written if each.head and each.head == form.head and each.at <= form.at)
    return next(((each, 1) for each in others if isinstance(each.trees[1].bare, Quotient)), None)
