"""Coefficients and common factors, read off a formula as it stands. sympy's general ways cost far more."""

from itertools import product, zip_longest

import sympy as sp

from derive.proof.conditions import symbols_of

_HIGHEST_DEGREE = 16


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
