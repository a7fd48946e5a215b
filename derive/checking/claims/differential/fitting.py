"""The values of constants that meet some equations."""

from collections import defaultdict
from collections.abc import Sequence

import sympy as sp

_MOST_NONLINEAR = 3


def identities_in(residual: sp.Expr, variable: sp.Symbol) -> list[sp.Expr]:
    """The coefficients of the functions of a variable. If all are zero, so is the residual."""
    coefficients: dict[sp.Expr, sp.Expr] = defaultdict(lambda: sp.S.Zero)
    for term in sp.Add.make_args(sp.expand(sp.numer(sp.together(residual)))):
        coefficient, shape = term.as_independent(variable, as_Add=False)
        coefficients[sp.powsimp(shape)] += coefficient
    return list(coefficients.values())


def fits_of(equations: Sequence[sp.Expr], constants: Sequence[sp.Symbol]) -> list[dict[sp.Symbol, sp.Expr]] | None:
    """Every solution, or None if they cannot all be found."""
    tops = [top for each in equations if (top := sp.expand(sp.numer(sp.together(each)))) != 0]
    if any(not each.has(*constants) for each in tops):
        return []
    if not tops:
        return [{}]
    if not all(each.is_polynomial(*constants) for each in tops):
        return None
    degree = max(sp.Poly(each, *constants).total_degree() for each in tops)
    if degree > 1 and (degree > _MOST_NONLINEAR or len(constants) > _MOST_NONLINEAR):
        return None
    found: list[dict[sp.Symbol, sp.Expr]] = sp.solve(tops, list(constants), dict=True, simplify=False, check=False)
    return found
