"""Antiderivatives: our own for powers times exponentials and for Bessel functions, then sympy's."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import product
from typing import TypeAlias

import sympy as sp

from derive.proof.conditions import symbols_of
from derive.proof.outside import ask_sympy
from derive.runtime.budget import Deadline

Waves: TypeAlias = dict[tuple[sp.Expr, sp.Expr], sp.Expr]  # (n, k): c stands for c * x**n * exp(k*x)

_MOST_WAVES = 600
_ZERO, _ONE, _HALF = sp.S.Zero, sp.S.One, sp.S.Half


class OtherKind(Exception):
    """Not a sum of powers times exponentials."""


def candidates(
    integrand: sp.Expr, x: sp.Symbol, guesses: Sequence[sp.Expr], deadline: Deadline
) -> Iterator[tuple[sp.Expr, bool]]:
    """Each with whether it is right by construction. The caller must differentiate the others."""
    with suppress(OtherKind):
        yield sp.Add(*(size * _of_wave(n, rate, x) for (n, rate), size in waves_of(integrand, x).items())), True
    yield from ((guess, False) for guess in guesses)
    if (found := _of_bessel_square(integrand, x)) is not None:
        yield found, False
    if (found := ask_sympy(_integrated, x, integrand, x, deadline=deadline)) is not None:
        yield found, False


def _of_bessel_square(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    """Lommel's integrals, x*J(n)**2 and J(n)*J(n - 1)-like terms, as a combination of two neighbouring orders."""
    calls = [each for each in sp.ordered(integrand.atoms(sp.besselj)) if each.has(x)]
    if not calls or len({each.args[1] for each in calls}) > 1 or not all(each.args[0].is_Integer for each in calls):
        return None
    z, (u, p, q) = calls[0].args[1], sp.symbols("u p q", cls=sp.Dummy, real=True)
    scale = z / x
    if x in symbols_of(scale) or max(abs(each.args[0]) for each in calls) > 8:
        return None
    orders = [p, q]
    for n in range(1, 8):
        orders.append(2 * n / u * orders[-1] - orders[-2])
    plain = integrand.xreplace({each: orders[each.args[0]] for each in calls}).xreplace({x: u / scale})
    terms = [term.as_independent(u, p, q, as_Add=False) for term in sp.Add.make_args(sp.expand(plain))]
    powers = [shape.as_coeff_exponent(u)[1] for _, shape in terms]
    if not all(each.is_Integer and abs(each) < 16 for each in powers):
        return None
    shapes = [u**n * each for n in range(min(powers), max(powers) + 2) for each in (p * p, p * q, q * q, p, q)]
    # With p = J0(u) and q = J1(u): p' = -q and q' = p - q/u.
    slopes = [sp.expand(s.diff(u) - q * s.diff(p) + (p - q / u) * s.diff(q)).as_coefficients_dict() for s in shapes]
    rows = list(dict.fromkeys([shape for _, shape in terms] + [each for slope in slopes for each in slope]))
    matrix = sp.Matrix([[slope.get(row, 0) for slope in slopes] + [int(row == each) for each in rows] for row in rows])
    reduced, pivots = matrix.to_DM().rref()
    wanted = reduced.to_Matrix()[:, len(shapes) :] * sp.Matrix([sum(c for c, s in terms if s == row) for row in rows])
    found = sp.Add(*(wanted[row] * shapes[column] for row, column in enumerate(pivots) if column < len(shapes)))
    return found.xreplace({p: sp.besselj(0, z), q: sp.besselj(1, z), u: z}) / scale


def _integrated(integrand: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    found = sp.integrate(integrand, x, conds="none")
    # sympy mends the jumps of atan(tan(x)) with steps, which cannot be checked. The caller cuts the range there.
    return None if found.has(sp.Integral) else found.replace(sp.floor, lambda _: _ZERO)


def waves_of(expression: sp.Expr, x: sp.Symbol) -> Waves:
    if x not in symbols_of(expression):
        return {(_ZERO, _ZERO): expression}
    if expression == x:
        return {(_ONE, _ZERO): _ONE}
    if expression.is_Add:
        return _collected(pair for term in expression.args for pair in waves_of(term, x).items())
    if expression.is_Mul:
        return _product(*(waves_of(factor, x) for factor in expression.args))
    if expression.is_Pow:
        return _power(expression.base, expression.exp, x)
    if isinstance(expression, sp.conjugate) and x.is_real:
        inner = waves_of(expression.args[0], x)
        if all(n.is_Integer for n, _ in inner):
            return {(n, sp.expand(sp.conjugate(rate))): sp.conjugate(size) for (n, rate), size in inner.items()}
    if isinstance(expression, sp.re | sp.im):
        z, mirror = expression.args[0], sp.conjugate(expression.args[0], evaluate=False)
        return waves_of((z + mirror) / 2 if isinstance(expression, sp.re) else (z - mirror) / (2 * sp.I), x)
    if isinstance(expression, sp.sinc):
        return waves_of(sp.sin(expression.args[0]) / expression.args[0], x)
    halves = {
        sp.exp: [(_ONE, _ONE)],
        sp.cosh: [(_ONE, _HALF), (-_ONE, _HALF)],
        sp.sinh: [(_ONE, _HALF), (-_ONE, -_HALF)],
        sp.cos: [(sp.I, _HALF), (-sp.I, _HALF)],
        sp.sin: [(sp.I, -sp.I / 2), (-sp.I, sp.I / 2)],
    }
    if expression.func not in halves or x in symbols_of(rate := expression.args[0].diff(x)):
        raise OtherKind
    if not expression.args[0].is_polynomial(x):
        raise OtherKind
    start = expression.args[0].xreplace({x: _ZERO})
    return {(_ZERO, sp.expand(turn * rate)): size * sp.exp(turn * start) for turn, size in halves[expression.func]}


def _power(base: sp.Expr, exponent: sp.Expr, x: sp.Symbol) -> Waves:
    if x in symbols_of(exponent):
        return waves_of(sp.exp(exponent * sp.log(base), evaluate=False), x)
    if isinstance(base, sp.Abs) and exponent.is_Integer and exponent.is_even:
        base, exponent = base.args[0] * sp.conjugate(base.args[0], evaluate=False), exponent / 2
    inner = waves_of(base, x)
    ((n, rate), size), *others = inner.items() or [((_ZERO, _ZERO), _ZERO)]
    if not others and (exponent.is_integer or (rate.is_real and size.is_positive and x.is_nonnegative)):
        return {(n * exponent, sp.expand(rate * exponent)): size**exponent}
    if not (exponent.is_Integer and 0 < exponent <= 16):
        raise OtherKind
    return _product(*[inner] * int(exponent))


def _product(first: Waves, *others: Waves) -> Waves:
    for other in others:
        if len(first) * len(other) > _MOST_WAVES:
            raise OtherKind
        first = _collected(
            ((m + n, j + k), a * b) for ((m, j), a), ((n, k), b) in product(first.items(), other.items())
        )
    return first


def _collected(pairs: Iterable[tuple[tuple[sp.Expr, sp.Expr], sp.Expr]]) -> Waves:
    waves: Waves = {}
    for key, size in pairs:
        waves[key] = waves.get(key, _ZERO) + size
    return {key: size for key, size in waves.items() if size != 0}


def _of_wave(n: sp.Expr, rate: sp.Expr, x: sp.Symbol) -> sp.Expr:
    if rate == 0:
        return sp.log(x) if n == -1 else x ** (n + 1) / (n + 1)
    if not (n.is_Integer and 0 <= n <= 30):
        raise OtherKind
    return sp.exp(rate * x) * sp.Add(*((-1) ** k * sp.ff(n, k) * x ** (n - k) / rate ** (k + 1) for k in range(n + 1)))
