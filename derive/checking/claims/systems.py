"""The claim that a value solves a linear system which is written with matrices."""

import re
from dataclasses import replace

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.numbers import judge_numbers
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.vectors import judge_entries
from derive.language import Reason
from derive.notation.tree import Exact, Name, Product, name_of
from derive.proof.matrices import echelon, is_exact
from derive.working.forms import names_in
from derive.working.roles import Solves

_SUBJECT = Reason("matrices.solution")


def judge_solution(role: Solves, claim: Claim) -> Outcome:
    """The claim's left side is an unknown, or the vector of them all."""
    name = name_of(claim.left)
    found = _system(role, claim, name)
    if not found or not is_exact(found[0]) or found[0].free_symbols:
        return left_open()
    reduced, place = echelon(found[0]), found[1]
    count = reduced.cols - 1
    # An unknown is fixed if a row has no other, and no row says that 0 is 1.
    rows = {tuple(reduced[row, :-1]): reduced[row, -1] for row in range(reduced.rows)}
    values = [rows.get(tuple(sp.eye(count)[index, :])) for index in range(count)]
    is_vector = claim.values[1].expr.is_Matrix
    if (0,) * count in rows or (None in values if is_vector else place is None or values[place] is None):
        return left_open()
    if is_vector or place is None:
        solved = replace(claim, left=Exact(sp.ImmutableMatrix(values)), subject=_SUBJECT)
        outcome = judge_entries(solved, judge_numbers) if place is None else left_open()
    else:
        outcome = judge_numbers(replace(claim, left=Exact(values[place]), subject=_SUBJECT))
    return replace(outcome, equations=(role.at,))


def _system(role: Solves, claim: Claim, name: str) -> tuple[sp.MatrixBase, int | None] | None:
    """Its augmented matrix, and the column of the unknown unless that is the whole vector."""
    right = role.right.tree(claim.reading)
    if role.left is None:
        matrix = claim.meaning.value(right).expr
        count = matrix.cols - 1 if matrix.is_Matrix else 0
        if claim.values[1].expr.is_Matrix:
            return (matrix, None) if count and name[0] in "xX" and "_" not in name else None
        numbered = re.fullmatch(r"x_([1-9])", name)
        place = int(numbered[1]) - 1 if numbered else "xyz".find(name) if len(name) == 1 and count <= 3 else -1
        return (matrix, place) if 0 <= place < count else None
    left = role.left.tree(claim.reading)
    facts = {key: fact for key, fact in claim.facts.items() if fact.at < role.at and key != Name(name)}
    meaning = replace(claim, facts=facts).meaning
    constants = meaning.value(right).expr
    if isinstance(left, Product) and left.factors[1:] == (Name(name),):
        matrix = meaning.value(left.factors[0]).expr
        is_fit = matrix.is_Matrix and constants.is_Matrix and len(constants) == matrix.rows
        return (matrix.row_join(constants.reshape(matrix.rows, 1)), None) if is_fit else None
    sums = meaning.value(left).expr
    if not (sums.is_Matrix and constants.is_Matrix and len(sums) == len(constants)) or name not in names_in(left):
        return None
    residuals = sp.Matrix([one - other for one, other in zip(sums, constants, strict=True)])
    unknowns = sorted(residuals.free_symbols, key=str)
    if sp.Symbol(name) not in unknowns:
        return None
    rest = residuals.xreplace(dict.fromkeys(unknowns, sp.S.Zero))
    return residuals.jacobian(unknowns).row_join(-rest), unknowns.index(sp.Symbol(name))
