"""Candidate antiderivatives. None is trusted: the caller differentiates them."""

from collections.abc import Iterator
from itertools import product
from typing import Any, TypeAlias

import sympy as sp

from derive.budget import Deadline
from derive.proof.conditions import symbols_of
from derive.proof.outside import ask_sympy

Waves: TypeAlias = dict[tuple[sp.Expr, sp.Expr], sp.Expr]  # (n, k): c stands for c * x**n * exp(k*x)

_MOST_WAVES = 300
_ZERO, _ONE, _HALF = sp.S.Zero, sp.S.One, sp.S.Half


class _OtherKind(Exception):
    """Not a sum of powers times exponentials."""


def candidates(integrand: sp.Expr, x: sp.Symbol, deadline: Deadline) -> Iterator[sp.Expr]:
    try:
        yield sp.Add(*(size * _of_wave(n, rate, x) for (n, rate), size in _waves(integrand, x).items()))
    except _OtherKind:
        fixed, moving = integrand.as_independent(x, as_Add=False)
        if (found := ask_sympy(_integrated, x, moving, x, deadline=deadline)) is not None:
            yield fixed * found


def _integrated(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    found = sp.integrate(integrand, x, conds="none")
    return None if found.has(sp.Integral) else found


def _waves(expression: Any, x: sp.Symbol) -> Waves:
    if x not in symbols_of(expression):
        return {(_ZERO, _ZERO): expression}
    if expression == x:
        return {(_ONE, _ZERO): _ONE}
    if expression.is_Add:
        return _collected(pair for term in expression.args for pair in _waves(term, x).items())
    if expression.is_Mul:
        return _product(*(_waves(factor, x) for factor in expression.args))
    if expression.is_Pow:
        return _power(*expression.args, x)
    if isinstance(expression, sp.conjugate):
        inner = _waves(expression.args[0], x)
        if all(n.is_Integer for n, _ in inner):
            return {(n, sp.expand(sp.conjugate(rate))): sp.conjugate(size) for (n, rate), size in inner.items()}
    if isinstance(expression, sp.re | sp.im):
        z, mirror = expression.args[0], sp.conjugate(expression.args[0], evaluate=False)
        return _waves((z + mirror) / 2 if isinstance(expression, sp.re) else (z - mirror) / (2 * sp.I), x)
    halves = {
        sp.exp: [(_ONE, _ONE)],
        sp.cosh: [(_ONE, _HALF), (-_ONE, _HALF)],
        sp.sinh: [(_ONE, _HALF), (-_ONE, -_HALF)],
        sp.cos: [(sp.I, _HALF), (-sp.I, _HALF)],
        sp.sin: [(sp.I, -sp.I / 2), (-sp.I, sp.I / 2)],
    }
    if expression.func not in halves or x in symbols_of(rate := expression.args[0].diff(x)):
        raise _OtherKind
    start = expression.args[0].xreplace({x: _ZERO})
    return {(_ZERO, sp.expand(turn * rate)): size * sp.exp(turn * start) for turn, size in halves[expression.func]}


def _power(base: Any, exponent: Any, x: sp.Symbol) -> Waves:
    if x in symbols_of(exponent):
        return _waves(sp.exp(exponent * sp.log(base), evaluate=False), x)
    if isinstance(base, sp.Abs) and exponent.is_Integer and exponent.is_even:
        base, exponent = base.args[0] * sp.conjugate(base.args[0], evaluate=False), exponent / 2
    inner = _waves(base, x)
    if len(inner) == 1:
        return {(n * exponent, sp.expand(rate * exponent)): size**exponent for (n, rate), size in inner.items()}
    if not (exponent.is_Integer and 0 < exponent <= 16):
        raise _OtherKind
    return _product(*[inner] * int(exponent))


def _product(first: Waves, *others: Waves) -> Waves:
    for other in others:
        if len(first) * len(other) > _MOST_WAVES:
            raise _OtherKind
        first = _collected(
            ((m + n, j + k), a * b) for ((m, j), a), ((n, k), b) in product(first.items(), other.items())
        )
    return first


def _collected(pairs: Any) -> Waves:
    waves: Waves = {}
    for key, size in pairs:
        waves[key] = waves.get(key, _ZERO) + size
    return {key: size for key, size in waves.items() if size != 0}


def _of_wave(n: sp.Expr, rate: sp.Expr, x: sp.Symbol) -> sp.Expr:
    if rate == 0:
        return sp.log(x) if n == -1 else x ** (n + 1) / (n + 1)
    if not (n.is_Integer and 0 <= n <= 30):
        raise _OtherKind
    return sp.exp(rate * x) * sp.Add(*((-1) ** k * sp.ff(n, k) * x ** (n - k) / rate ** (k + 1) for k in range(n + 1)))
