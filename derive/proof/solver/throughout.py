"""A claim throughout a domain, as the judge means it: symbols may be complex, and so may a root."""

import sympy as sp
from sympy.logic.boolalg import Boolean

from derive.numeric.named import unfold, unfolded_size
from derive.proof.conditions import bearing_on, symbols_of
from derive.proof.domain import Domain
from derive.proof.solver.reals import guards
from derive.proof.solver.search import STEPS, Finding, search
from derive.runtime.budget import Deadline

_LARGEST = 120  # operations, once the names are unfolded
_MOST_SYMBOLS = 8


def exception_to(claim: Boolean, domain: Domain, deadline: Deadline, steps: int = STEPS) -> Finding:
    """A point of the domain at which the claim is false or not real. Where it divides by zero it claims nothing."""
    if not is_fit(claim):
        return Finding()
    bearing = bearing_on([claim], domain)
    claim, conditions = unfold(claim), [unfold(each) for each in bearing if is_fit(each)]
    divisors = [each for each in guards(claim) if each.rel_op == "!="]
    finding = search([*conditions, *divisors], claim, deadline, may_be_complex=True, steps=steps)
    return finding if finding.is_none or len(conditions) == len(bearing) else Finding()


def is_fit(condition: Boolean) -> bool:
    symbols = symbols_of(condition)
    is_small = len(symbols) <= _MOST_SYMBOLS and unfolded_size(condition) <= _LARGEST
    return is_small and all(symbol.is_real for symbol in symbols) and not unfold(condition).has(sp.I)
