"""A new differential equation and its conditions, which owe nothing to the answer of the last one."""

import sympy as sp

from derive.checking.claims.differential.case import CLAIMS_NOTHING, NEW_EQUATION, Case, variable_of, worded
from derive.checking.claims.differential.spelling import spelt_out
from derive.checking.claims.outcome import Outcome
from derive.documents.topics import Topic
from derive.language import Reason
from derive.working.rates import has_rates, mention_of


def judge_posed(case: Case) -> Outcome | None:
    link, history = case.link, case.history
    if link.head and link.is_condition:
        equation = next((each for each in history.equations if link.head.name in each.varying), None)
        formulas = history.formulas(link.head.name)
        is_new = equation and formulas and formulas[0].at < equation.at and not equation.is_derived
        return CLAIMS_NOTHING if is_new or _lists_conditions(case) else None
    if not link.chain.is_lone or not link.varying:
        return None
    if "D" in {token.text[0] for token in link.sides[0].tokens} and not has_rates(*link.chain.trees):
        return _with_operator(case) or CLAIMS_NOTHING  # To the other roles, D is a number.
    has_two_orders = len({each.order for each in link.mentions if each.name in link.varying}) > 1
    return CLAIMS_NOTHING if case.is_posed and has_two_orders else None


def _lists_conditions(case: Case) -> bool:
    """`x(0) = x'(0) = 1`, unless the words conclude it."""
    named = [mention_of(tree) for tree in spelt_out(case.link.chain, case.history.usage)[:-1]]
    orders = {each.order for each in named if each and each.arguments}
    return all(named) and len(orders) == len(named) > 1 and not case.says(Topic.DRAWN)


def _with_operator(case: Case) -> Outcome | None:
    """`(D - 1)(D - 2) y = 0` may be the equation before it, written anew."""
    link, equation = case.link, next(iter(case.history.equations), None)
    if equation is None or equation.varying != link.varying or len(link.varying) > 1 or case.is_posed:
        return None
    name = min(link.varying)
    jets = case.jets(variable_of(equation, link) or ("t" if name == "x" else "x"), [name])
    old, new = (sp.expand(jets.residual(each)) for each in (equation, link))
    highest = {rates[-1] for each in (old, new) if (rates := jets.rates_of(name, each))}
    if len(highest) != 1 or not all(sizes := [each.diff(*highest) for each in (old, new)]):
        return None
    outcome = worded(case.compare(jets, old / sizes[0], new / sizes[1]), Reason("calculus.same_equation"))
    return outcome.excused(NEW_EQUATION) if outcome.stands or (case.follows(equation) and case.goes_on) else None
