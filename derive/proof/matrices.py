"""Exact linear algebra: echelon forms, the kinds of equivalence, and eigenvalues."""

from itertools import combinations, product
from math import comb

import sympy as sp
from flint import fmpq, fmpq_poly
from sympy.polys.matrices import DomainMatrix

from derive.numeric.balls.arb import precision

_SMALL_PRIMES = (2, 3, 5, 7, 11, 13)
_MOST_SYMBOLS = 5
_MOST_MINORS, _LARGEST_MINOR = 40, 4
_ROOT_BITS = 160


def is_exact(*matrices: sp.MatrixBase) -> bool:
    """Whether the entries lie in a field where zero is known for sure: fractions of symbols, or algebraic numbers."""
    entries = [entry for matrix in matrices for entry in matrix]
    both = sp.Tuple(*entries)
    roots = {each for each in both.atoms(sp.Pow) if not each.exp.is_Integer}
    if both.has(sp.Function, sp.zoo, sp.nan, sp.oo) or len(both.free_symbols) > _MOST_SYMBOLS or len(roots) > 2:
        return False
    return not DomainMatrix.from_Matrix(sp.Matrix([entries]), extension=True).domain.is_EX


def echelon(matrix: sp.MatrixBase) -> sp.ImmutableMatrix:
    """The reduced row echelon form without its rows of zeros, for all but special values of the symbols."""
    reduced, pivots = DomainMatrix.from_Matrix(sp.Matrix(matrix), extension=True).to_field().rref()
    return sp.ImmutableMatrix(reduced.to_Matrix()[: len(pivots), :])


def rank(matrix: sp.MatrixBase) -> int:
    return int(echelon(matrix).rows)


def are_row_equivalent(one: sp.MatrixBase, other: sp.MatrixBase) -> bool:
    """Rows of zeros may be left out."""
    return bool(one.cols == other.cols and rank(one) == rank(other) == rank(one.col_join(other)))


def rows_outside(matrix: sp.MatrixBase, space: sp.MatrixBase) -> list[int]:
    """Those that are no combination of the rows of `space`."""
    size = rank(space)
    return [index for index in range(matrix.rows) if rank(space.col_join(matrix[index, :])) > size]


def rows_not_from_two(matrix: sp.MatrixBase, source: sp.MatrixBase) -> list[int]:
    """Those with several entries that are no combination of two rows, of `source` or of the others that are."""
    known = list(map(tuple, source.tolist()))
    pending = dict(enumerate(map(tuple, matrix.tolist())))

    def is_made(row: tuple[sp.Expr, ...]) -> bool:
        if row in known or row.count(0) >= len(row) - 1:
            return True
        return any(rank(sp.Matrix([*pair, row])) == rank(sp.Matrix(pair)) for pair in combinations(set(known), 2))

    while made := [index for index, row in pending.items() if is_made(row)]:
        known += [pending.pop(index) for index in made]
    return list(pending)


def eliminations(matrix: sp.MatrixBase, index: int, like: sp.MatrixBase) -> list[sp.MatrixBase]:
    """A row as it is, and less each multiple of another row that makes a zero where `like` has one."""
    row = matrix[index, :]
    columns = [column for column in range(matrix.cols) if like[column] == 0 and row[column] != 0]
    pivots = [(other, column) for other in range(matrix.rows) for column in columns if other != index]
    return [row, *(row - row[at] / matrix[other, at] * matrix[other, :] for other, at in pivots if matrix[other, at])]


def singular_factors(matrix: sp.MatrixBase) -> set[sp.Expr]:
    """The polynomials at whose zeros its rank falls. None are found for a large matrix."""
    size = rank(matrix)
    if not size or comb(matrix.rows, size) * comb(matrix.cols, size) > _MOST_MINORS or size > _LARGEST_MINOR:
        return set()
    places = product(*(combinations(range(count), size) for count in matrix.shape))
    minors = [sp.numer(sp.cancel(matrix.extract(rows, columns).det(method="berkowitz"))) for rows, columns in places]
    common = sp.gcd_list(minors)
    return {factor for factor, _ in sp.factor_list(common)[1]} if common.free_symbols else set()


def may_be_similar(one: sp.MatrixBase, other: sp.MatrixBase) -> bool:
    """Whether they have one characteristic polynomial."""
    if one.shape != other.shape or not one.is_square:
        return False
    return all(
        sp.cancel(a - b) == 0 for a, b in zip(*(each.charpoly().all_coeffs() for each in (one, other)), strict=True)
    )


def with_columns_swapped(matrix: sp.MatrixBase) -> list[sp.MatrixBase]:
    return [matrix.elementary_col_op("n<->m", col1=one, col2=two) for one, two in combinations(range(matrix.cols), 2)]


def modulus_of_equivalence(one: sp.MatrixBase, other: sp.MatrixBase) -> int:
    """The least prime above all the entries, if they are residues and the two are row equivalent modulo it; else 0."""
    entries = [*one, *other]
    if not all(entry.is_Integer and entry >= 0 for entry in entries):
        return 0
    prime = next((each for each in _SMALL_PRIMES if each > max(entries)), 0)
    if not prime:
        return 0
    ranks = {
        DomainMatrix.from_Matrix(sp.Matrix(each)).convert_to(sp.GF(prime)).rank()
        for each in (one, other, one.col_join(other))
    }
    return prime if len(ranks) == 1 else 0


def eigenvalues(matrix: sp.MatrixBase) -> list[sp.Expr]:
    """Of a rational matrix, each as often as it counts. One that is irrational is given to 40 digits or so."""
    coefficients = [fmpq(each.p, each.q) for each in reversed(matrix.charpoly().all_coeffs())]
    found: list[sp.Expr] = []
    for factor, times in fmpq_poly(coefficients).factor()[1]:
        if factor.degree() == 1:
            root = -factor[0] / factor[1]
            found += [sp.Rational(int(root.p), int(root.q))] * times
            continue
        with precision(_ROOT_BITS):
            parts = [[part.mid().man_exp() for part in (ball.real, ball.imag)] for ball, _ in factor.complex_roots()]
        found += [
            sum(
                int(digits) * sp.Integer(2) ** int(power) * unit
                for (digits, power), unit in zip(root, (1, sp.I), strict=True)
            )
            for root in parts
        ] * times
    return sorted(found, key=lambda value: value.as_real_imag())


def spelt(matrix: sp.MatrixBase) -> str:
    return "[" + "; ".join(", ".join(str(sp.cancel(entry)) for entry in row) for row in matrix.tolist()) + "]"
