"""A line that follows from a polynomial equation of too high a degree to solve, since the polynomial divides it."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp

from derive.checking.claims.formulas import judge_formulas
from derive.checking.claims.outcome import Outcome
from derive.checking.claims.steps.relations import Relation
from derive.language import Reason

_HIGHEST_DIVIDED = 24


def judge_by_division(system: Sequence[Relation], equation: Relation) -> Outcome | None:
    residual = equation.residual
    for premise in system:
        divisor = premise.residual
        if len(premise.symbols) > 1 or not premise.symbols <= equation.symbols:
            continue
        if (
            2 < _degree(divisor) <= _degree(residual) <= _HIGHEST_DIVIDED
            and divisor.is_polynomial()
            and residual.is_polynomial()
        ):
            outcome = judge_formulas(residual, sp.quo(residual, divisor, *premise.symbols) * divisor, in_earnest=False)
            if outcome and outcome.holds:
                return replace(outcome, equations=(premise.at,)).saying(Reason("claims.follows_from_lines"))
    return None


def _degree(polynomial: sp.Expr) -> int:
    """A bound on it, found without expanding."""
    if polynomial.is_Pow and polynomial.exp.is_Integer:
        return _degree(polynomial.base) * abs(int(polynomial.exp))
    degrees = [_degree(each) for each in polynomial.args]
    return sum(degrees) if polynomial.is_Mul else max(degrees, default=int(polynomial.is_Symbol))
