"""What the equations of a line claim together, though each of them follows by itself."""

from collections.abc import Iterator, Sequence

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Solution
from derive.checking.claims.steps.relations import Conclusion, Premise, relations_of
from derive.checking.claims.steps.solutions import judge_at_solutions
from derive.notation.tree import name_of
from derive.proof.refuting.survey import generic_points, values_at
from derive.working.forms import root_name

_SAME = 1e-9


def leads_back(cases: Sequence[Sequence[Premise]], above: Sequence[Claim]) -> bool:
    """Whether every solution of a line solves the system above it."""
    found = (judge_at_solutions(cases, Conclusion(each, in_earnest=False, is_within=True)) for each in above)
    return all(each and each.stands for each in found)


def are_crossed(own: Claim, other: Claim, solutions: Sequence[Solution]) -> bool:
    """Whether the upper value of `y = ±3` goes only with the lower one of `x = ±2`, or its lower with the upper.

    The values may be rounded, so each solution is taken for the nearer one.
    """
    signs = [(_nearer(own, each), _nearer(other, each)) for each in solutions]
    if any(None in pair for pair in signs):
        return False
    return any((sign, not sign) in signs and (sign, sign) not in signs for sign in (True, False))


def _nearer(claim: Claim, solution: Solution) -> bool | None:
    """Whether that is the value for the upper sign."""
    unknowns = (sp.Symbol(name_of(claim.left)), sp.Symbol(root_name(claim.left)))
    value = next((solution.values[x] for x in unknowns if x in solution.values), None)
    gaps = [each.right - value for each in relations_of(claim)] if value is not None else []
    row = values_at(gaps, next(generic_points(sp.Tuple(*gaps), 1))) if len(gaps) == 2 else None
    return abs(row[0]) < abs(row[1]) if row and abs(abs(row[0]) - abs(row[1])) > _SAME * abs(row[0]) else None


def poles_claimed(own: Claim, premises: Sequence[Claim]) -> Iterator[sp.Symbol]:
    """The symbols that a step divides by zero for, at a value that it is claimed for, as x = b/a "for all a" does."""
    residuals = sp.Tuple(*(each.residual for claim in premises for each in relations_of(claim)))
    for equation in relations_of(own):
        divisor = sp.denom(sp.together(equation.residual))
        for x in sorted(divisor.free_symbols, key=str):
            roots = sp.roots(divisor, x) if x.name in own.region.claimed and divisor.is_polynomial(x) else ()
            allowed = (root for root in roots if root.is_real and not own.region.excludes(x, root))
            if any(not residuals.xreplace({x: root}).has(sp.zoo, sp.nan) for root in allowed):
                yield x
