"""A new differential equation and its conditions, which owe nothing to the answer of the last one."""

from derive.checking.claims.differential.case import CLAIMS_NOTHING, Case
from derive.checking.claims.outcome import Outcome
from derive.working.rates import mentions_in


def judge_posed(case: Case) -> Outcome | None:
    link, history = case.link, case.history
    if link.head and link.is_condition:
        equation = next((each for each in history.equations if link.head.name in each.varying), None)
        formulas = history.formulas(link.head.name)
        return (
            CLAIMS_NOTHING
            if equation and formulas and formulas[0].at < equation.at and not equation.is_derived
            else None
        )
    has_two_orders = len({each.order for each in mentions_in(*link.trees) if each.name in link.varying}) > 1
    return CLAIMS_NOTHING if case.is_posed and link.chain.is_lone and has_two_orders else None
