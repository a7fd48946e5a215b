"""A polynomial that touches the graph of an earlier formula: a tangent, or one of Taylor's."""

import re

import sympy as sp

from derive.checking.claims.differential.case import Case, lines_give, names_of, variable_of, worded
from derive.checking.claims.differential.equations import solved_for
from derive.checking.claims.differential.history import Written
from derive.checking.claims.differential.jets import Jets, at_point
from derive.checking.claims.outcome import Outcome
from derive.documents.topics import Topic
from derive.language import Reason

_TAYLOR = re.compile(r"[TPp]_(\d)")
_X, _Y = sp.symbols("x y")


def judge_taylor(case: Case) -> Outcome | None:
    """`T_3(x)` is meant for the last function if all its coefficients but one are that function's."""
    link = case.link
    found = _TAYLOR.fullmatch(link.head.name) if link.head and not link.varying and len(link.parameters) == 1 else None
    formulas = (each for each in case.history.written if each.parameters == link.parameters and not each.varying)
    source = next((each for each in formulas if each.head and not _TAYLOR.fullmatch(each.head.name)), None)
    if case.index or not (found and source and source.head and source.is_formula):
        return None
    jets = case.jets(variable_of(link))
    x, formula, written = sp.Symbol(jets.variable), jets.side(source, 1), jets.side(link, 1)
    if names_of(formula, written) != {x.name} or not written.is_polynomial(x):
        return None
    factors = (factor.as_base_exp()[0] for term in sp.Add.make_args(written) for factor in sp.Mul.make_args(term))
    centres = {x - base for base in factors if base.is_Add and (x - base).is_number} or {sp.S.Zero}
    if len(centres) > 1:
        return None
    (centre,), degree = centres, int(found[1])
    true, own = (_coefficients(jets, each, centre, degree) for each in (formula, written))
    polynomial = sp.Add(*(each * (x - centre) ** power for power, each in enumerate(true)))
    outcome = case.compare(jets, polynomial, written)
    agreeing = [one for one, other in zip(true, own, strict=True) if abs(complex(one - other)) < 1e-9]
    is_slip = len(agreeing) == degree and sum(each != 0 for each in agreeing) > 1
    success = Reason("calculus.taylor", name=source.head.name, point=str(centre))
    return worded(outcome, success, lines_give(found[0], polynomial)) if outcome.stands or is_slip else None


def _coefficients(jets: Jets, formula: sp.Expr, centre: sp.Expr, degree: int) -> list[sp.Expr]:
    slopes = (jets.slope(formula, *[jets.variable] * order) / sp.factorial(order) for order in range(degree + 1))
    return [at_point(each, {sp.Symbol(jets.variable): centre}) for each in slopes]


def judge_tangent(case: Case) -> Outcome | None:
    """A straight line that the words call a tangent, after the slope has been found at one point."""
    link = case.link
    if not (case.says(Topic.TANGENT) and link.chain.is_lone and link.names == {"x", "y"}) or link.varying:
        return None
    slope = next((each for each in case.history.written if each.is_condition and each.varying), None)
    if not (slope and slope.head and slope.head.order == 1 and len(slope.head.arguments) == 1):
        return None
    source = next(iter(case.history.formulas(slope.head.name)), None)
    if source is None or source.at > slope.at or _has_other_point(case, source, slope):
        return None
    jets = case.jets("x", held=["y"])
    point, formula = jets.value(slope.head.arguments[0]), jets.side(source, 1)
    written = solved_for(_Y, jets.residual(link))
    if written is None or written.diff(_X).has(_X) or names_of(formula, point) != {"x"}:
        return None
    height, rise = _coefficients(jets, formula, point, 1)
    if written.diff(_X) * rise == -1:
        return None  # It is the normal.
    tangent = sp.expand(height + rise * (_X - point))
    success = Reason("calculus.tangent", name=slope.head.name, point=str(point))
    outcome = worded(case.compare(jets, tangent, written), success, lines_give("y", tangent))
    return None if outcome.is_mismatch and case.is_posed else case.after_slips(outcome, source.at)


def _has_other_point(case: Case, source: Written, slope: Written) -> bool:
    values = (each for each in case.history.written if each.at > source.at and each.is_condition)
    return any(each.head and slope.head and each.head.arguments != slope.head.arguments for each in values)
