"""Derivatives along the real axis."""

import sympy as sp

from derive.proof.conditions import symbols_of
from derive.proof.edges import holds_any
from derive.proof.outside import opened


def derivative(expression: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Along the real axis, where sympy would leave the derivatives of re, im and Abs standing."""
    if not holds_any(expression, sp.Abs, sp.re, sp.im, sp.arg, sp.conjugate) or not x.is_real:
        return expression.diff(x)
    expression = opened(expression, x)
    outer = [each for each in expression.atoms(sp.Abs, sp.re, sp.im, sp.arg, sp.conjugate) if each.has(x)]
    held = {each: sp.Dummy() for each in sp.ordered(outer)}
    plain = expression.xreplace(held)
    slope = plain.diff(x)
    for part, symbol in held.items():
        if plain.has(symbol):
            z, rate = part.args[0], derivative(part.args[0], x)
            ways = {sp.Abs: part * sp.re(rate / z, evaluate=False), sp.arg: sp.im(rate / z, evaluate=False)}
            slope += plain.diff(symbol) * ways.get(part.func, part.func(rate, evaluate=False))
    return slope.xreplace({symbol: part for part, symbol in held.items()})


def without_constants(left: sp.Expr, right: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Differentiate both sides if they hold indefinite integrals, which are equal only up to a constant."""
    for _ in range(4):
        terms = [term for side in (left, right) for term in sp.Add.make_args(side)]
        open_ended = [
            (term, factor)
            for term in terms
            for factor in sp.Mul.make_args(term)
            if isinstance(factor, sp.Integral) and len(factor.limits[-1]) == 1
        ]
        if not open_ended:
            break
        x = open_ended[0][1].limits[-1][0]
        if any(x in symbols_of(term / factor) for term, factor in open_ended):
            break
        left, right = derivative(left, x), derivative(right, x)
    return left, right
