"""The solutions of a domain's equations, each giving some symbols in terms of the others."""

from collections.abc import Sequence
from typing import Any

import sympy as sp

from derive.numeric.named import substitute
from derive.proof.conditions import in_order, symbols_of
from derive.proof.outside import ask_sympy, opened
from derive.runtime.budget import Deadline

_MOST_SOLUTIONS = 6


def solutions(equations: Sequence[Any], deadline: Deadline) -> tuple[list[dict[sp.Symbol, sp.Expr]], bool]:
    """The solutions found, and whether there may be others."""
    found: list[dict[sp.Symbol, sp.Expr]] = [{}]
    partial = False
    for equation in equations:
        extended = []
        for known in found:
            ways, doubtful = _solved(substitute(equation.lhs, known), substitute(equation.rhs, known), deadline)
            partial |= doubtful
            extended += [{x: substitute(value, way) for x, value in known.items()} | way for way in ways]
        found, partial = extended[:_MOST_SOLUTIONS], partial or len(extended) > _MOST_SOLUTIONS
    return found, partial


def _solved(left: sp.Expr, right: sp.Expr, deadline: Deadline) -> tuple[list[dict[sp.Symbol, sp.Expr]], bool]:
    residual = left - right
    if residual == 0:
        return [{}], False
    symbols = sorted(in_order(symbols_of(residual)), key=lambda each: (each != left, bool(each.is_integer)))
    linear = []
    for x in symbols:
        slope = residual.diff(x)
        offset = substitute(residual, {x: sp.S.Zero})
        if slope != 0 and x not in symbols_of(slope) and not offset.has(sp.zoo, sp.nan) and _is_linear(residual, x):
            if slope.is_zero is False:
                return [{x: -offset / slope}], False
            linear.append({x: -offset / slope})
    if linear:  # Where the slope for one symbol vanishes, the solutions for the others take over.
        return linear, len(linear) < len(symbols)
    for x in symbols[:3]:
        if roots := ask_sympy(_roots, x, residual, x, deadline=deadline.share(0.4)):
            return [{x: root} for root in roots], len(symbols) > 1 or not opened(residual, x).is_rational_function(x)
    return [], True


def _is_linear(residual: sp.Expr, x: sp.Symbol) -> bool:
    return bool(opened(residual, x).is_polynomial(x))


def _roots(residual: sp.Expr, x: sp.Symbol) -> sp.Tuple:
    return sp.Tuple(*sp.solve(residual, x))
