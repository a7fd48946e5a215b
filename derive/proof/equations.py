"""The solutions of a domain's equations, each giving some symbols in terms of the others."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache, partial

import sympy as sp

from derive.errors import EvaluationError
from derive.numeric.balls.enclosures import enclose
from derive.numeric.named import substitute
from derive.proof.conditions import in_order, symbols_of
from derive.proof.domain import Domain
from derive.proof.outside import ask_sympy, opened
from derive.proof.polynomials import cleared, coefficients
from derive.proof.prover.algebra import proves_equal
from derive.runtime.budget import Deadline

LARGEST_EQUATION = 120  # operations
_MOST_SOLUTIONS = 6
_HIGHEST_POWER = 8


def solutions(equations: Sequence[sp.Eq], deadline: Deadline) -> tuple[list[dict[sp.Symbol, sp.Expr]], bool]:
    """The solutions found, and whether there may be others."""
    found: list[dict[sp.Symbol, sp.Expr]] = [{}]
    is_partial = False
    for equation in equations:
        extended = []
        for known in found:
            ways, doubtful = _solved(substitute(equation.lhs, known), substitute(equation.rhs, known), deadline)
            is_partial |= doubtful
            extended += [{x: substitute(value, way) for x, value in known.items()} | way for way in ways]
        found, is_partial = extended[:_MOST_SOLUTIONS], is_partial or len(extended) > _MOST_SOLUTIONS
    return found, is_partial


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
        if roots := roots_in(opened(residual, x), x, deadline) or ask_sympy(
            _roots, x, residual, x, deadline=deadline.share(0.4)
        ):
            return [{x: root} for root in roots], len(symbols) > 1 or not opened(residual, x).is_rational_function(x)
    return [], True


def roots_in(residual: sp.Expr, x: sp.Symbol, deadline: Deadline) -> list[sp.Expr]:
    """All the roots of an equation that is linear or quadratic in x once its fractions are cleared; else none."""
    if any(power.exp.is_Integer and abs(power.exp) > _HIGHEST_POWER for power in residual.atoms(sp.Pow)):
        return []
    numerator, denominator = cleared(residual)
    if size_of(numerator) > LARGEST_EQUATION or not (found := coefficients(numerator, x)):
        return []

    is_zero = partial(_vanishes, deadline=deadline)
    c, b, a, *higher = (*found, sp.S.Zero, sp.S.Zero)
    if not all(map(is_zero, reversed(higher))):
        return []
    if is_zero(a):
        roots = [] if is_zero(b) else [-c / b]
    else:
        roots = [(-b + sign * sp.sqrt(b**2 - 4 * a * c)) / (2 * a) for sign in (1, -1)]
    return [root for root in dict.fromkeys(roots) if not is_zero(denominator.xreplace({x: root}))]


@lru_cache(maxsize=4096)
def size_of(part: sp.Basic) -> int:
    """The number of its operations."""
    return max(len(part.args) - 1, 1) + sum(map(size_of, part.args)) if part.args else 0


def _vanishes(part: sp.Expr, deadline: Deadline) -> bool:
    """One value that is not zero spares the prover."""
    if part.is_Atom:
        return bool(part == 0)
    point = {symbol: sp.Rational(503 + 61 * place, 1009) for place, symbol in enumerate(in_order(symbols_of(part)))}
    with suppress(EvaluationError):
        if not enclose(part, point, 64, deadline).contains(0):
            return False
    return proves_equal(part, sp.S.Zero, Domain(), deadline.share(0.1))


def _is_linear(residual: sp.Expr, x: sp.Symbol) -> bool:
    return bool(opened(residual, x).is_polynomial(x))


def _roots(residual: sp.Expr, x: sp.Symbol) -> sp.Tuple:
    return sp.Tuple(*sp.solve(residual, x))
