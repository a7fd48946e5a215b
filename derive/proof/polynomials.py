"""Coefficients and common factors, read off a formula as it stands. sympy's general ways cost far more."""

from functools import lru_cache
from itertools import product, zip_longest

import sympy as sp
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from derive.proof.conditions import symbols_of

_HIGHEST_DEGREE = 16
_HIGHEST_FACTORED = 12
_MOST_TERMS = 400


class _NotFactored(Exception):
    """No polynomial with rational coefficients, or too large a one."""


@lru_cache(maxsize=1024)
def cleared(part: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Its numerator and its denominator."""
    numerator, denominator = part.as_numer_denom()
    return numerator, denominator


def irreducible_factors(part: sp.Expr) -> list[sp.Expr] | None:
    """Each once. None unless it is a small polynomial with rational coefficients."""
    symbols = list(sp.Poly(sp.Add(*symbols_of(part))).gens)  # In sympy's order, x - a is no a - x.
    ring = fmpq_mpoly_ctx.get(("x", len(symbols)))
    try:
        factors = _polynomial(part, ring, dict(zip(symbols, ring.gens(), strict=True))).factor()[1]
    except _NotFactored:
        return None
    return list(sp.Mul.make_args(sp.Mul(*(_formula(factor, symbols) for factor, _ in factors))))


def _polynomial(part: sp.Expr, ring: fmpq_mpoly_ctx, variables: dict[sp.Symbol, fmpq_mpoly]) -> fmpq_mpoly:
    if part.is_Symbol:
        return variables[part]
    if part.is_Rational:
        return ring.constant(fmpq(part.p, part.q))
    if not (part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer and 0 < part.exp <= _HIGHEST_FACTORED)):
        raise _NotFactored
    if part.is_Pow:
        operands = [_polynomial(part.base, ring, variables)] * int(part.exp)
    else:
        operands = [_polynomial(each, ring, variables) for each in part.args]
    found = operands.pop()
    for each in operands:
        found = found + each if part.is_Add else found * each
        if len(found) > _MOST_TERMS or found.total_degree() > 4 * _HIGHEST_FACTORED:
            raise _NotFactored
    return found


def _formula(polynomial: fmpq_mpoly, symbols: list[sp.Symbol]) -> sp.Expr:
    return sp.Add(
        *(
            sp.Mul(
                sp.Rational(int(size.p), int(size.q)), *(x ** int(n) for x, n in zip(symbols, powers, strict=True) if n)
            )
            for powers, size in polynomial.terms()
        )
    )


def coefficients(part: sp.Expr, x: sp.Symbol) -> list[sp.Expr] | None:
    """From the constant term up, and not multiplied out, so any may be zero in disguise. None for no polynomial."""
    if x not in symbols_of(part):
        return [part]
    if part == x:
        return [sp.S.Zero, sp.S.One]
    if part.is_Pow and part.exp.is_Integer and 0 < part.exp <= _HIGHEST_DEGREE:
        rows = [coefficients(part.base, x)] * int(part.exp)
    elif part.is_Add or part.is_Mul:
        fixed = part.func(*(each for each in part.args if x not in symbols_of(each)))
        rows = [[fixed], *(coefficients(each, x) for each in part.args if x in symbols_of(each))]
    else:
        return None
    if len(known := [row for row in rows if row]) < len(rows):
        return None
    if part.is_Add:
        return [sp.Add(*column) for column in zip_longest(*known, fillvalue=sp.S.Zero)]
    return _multiplied(known) if sum(len(row) - 1 for row in known) <= _HIGHEST_DEGREE else None


def _multiplied(rows: list[list[sp.Expr]]) -> list[sp.Expr]:
    found, *others = rows
    for row in others:
        columns: list[list[sp.Expr]] = [[] for _ in range(len(found) + len(row) - 1)]
        for (m, a), (n, b) in product(enumerate(found), enumerate(row)):
            if a is not sp.S.Zero and b is not sp.S.Zero:
                columns[m + n].append(a * b)
        found = [sp.Add(*column) for column in columns]
    return found


def with_factors_out(part: sp.Expr) -> sp.Expr:
    """Each sum as the product of what all its terms have in common, and the rest. It looks into no function."""
    if part.is_Mul:
        return sp.Mul(*map(with_factors_out, part.args))
    if part.is_Pow and part.exp.is_Integer:
        return with_factors_out(part.base) ** part.exp
    if not part.is_Add:
        return part
    terms = [_powers(with_factors_out(term)) for term in part.args]
    common = {
        base: min(term[base] for term in terms)
        for base in terms[0]
        if not base.is_number and all(term.get(base, 0) > 0 for term in terms)
    }
    if not common:
        return part
    rest = (sp.Mul(*(base ** (power - common.get(base, 0)) for base, power in term.items())) for term in terms)
    return sp.Mul(*(base**power for base, power in common.items()), sp.Add(*rest))


def _powers(term: sp.Expr) -> dict[sp.Expr, int]:
    found: dict[sp.Expr, int] = {}
    for factor in sp.Mul.make_args(term):
        base, power = factor.args if factor.is_Pow and factor.exp.is_Integer else (factor, 1)
        found[base] = found.get(base, 0) + int(power)
    return found
