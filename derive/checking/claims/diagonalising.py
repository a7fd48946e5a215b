"""The claim that a matrix holds the eigenvalues of an earlier one on its diagonal, or its eigenvectors as columns."""

from collections.abc import Iterator
from dataclasses import replace

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome, left_open
from derive.language import Detail, Reason
from derive.notation.chains import Side
from derive.proof.matrices import is_exact, may_be_similar, rank, spelt
from derive.proof.verdict import Judgement, Observation, Proof, Verdict, proved
from derive.working.forms import names_in
from derive.working.roles import Diagonalising

_LARGEST = 5  # rows


def judge_diagonalising(role: Diagonalising, claim: Claim) -> Outcome:
    """The letter may name any other matrix, so only one wrong entry or column among right ones is a slip."""

    def value(side: Side) -> sp.Expr:
        return claim.meaning.value(side.tree(claim.reading)).expr

    matrix, written = value(role.matrix.side), claim.meaning.value(claim.right).expr
    if not (matrix.is_Matrix and written.is_Matrix and matrix.shape == written.shape and matrix.rows <= _LARGEST):
        return left_open()
    partner = value(role.partner.side) if role.partner else None
    has_decimals = any(number.decimals > 1 for number in claim.meaning.numbers)
    if has_decimals or matrix.free_symbols | written.free_symbols or not is_exact(matrix, written):
        return left_open()
    if role.is_diagonal and not written.is_diagonal():
        return left_open()
    name = role.matrix.name or Reason("matrices.unnamed")
    stated = (value(side) for side in role.stated if not names_in(side.usual))
    outcome = (_of_values if role.is_diagonal else _of_vectors)(matrix, written, name, stated)
    if outcome.holds and partner is not None and partner.shape == matrix.shape and is_exact(matrix, written, partner):
        outcome = _out_of_order(matrix, *((partner, written) if role.is_diagonal else (written, partner))) or outcome
    outcome = replace(outcome, equations=(role.matrix.at,))
    return left_open() if outcome.is_mismatch and not role.matrix.firm else outcome


def _of_values(matrix: sp.MatrixBase, diagonal: sp.MatrixBase, name: Detail, stated: Iterator[sp.Expr]) -> Outcome:
    if may_be_similar(matrix, diagonal):
        return Outcome(proved(Proof.SYMPY, reason=Reason("matrices.holds_eigenvalues", name=name)))
    wrong = [each for each in diagonal.diagonal() if rank(matrix - each * sp.eye(matrix.rows)) == matrix.rows]
    if len(wrong) > 1 or any(each in wrong for each in stated if not each.is_Matrix):  # That slip has been reported.
        return left_open()
    true = matrix.trace() - diagonal.trace() + sum(wrong)
    if not wrong or rank(matrix - true * sp.eye(matrix.rows)) == matrix.rows:
        return left_open()
    values = str(true), str(wrong[0])
    return _mismatch(Reason("matrices.other_eigenvalue", name=name, true=values[0], written=values[1]), values)


def _of_vectors(matrix: sp.MatrixBase, columns: sp.MatrixBase, name: Detail, stated: Iterator[sp.Expr]) -> Outcome:
    wrong = _strange_columns(matrix, columns)
    if not wrong and rank(columns) == columns.rows:
        return Outcome(proved(Proof.SYMPY, reason=Reason("matrices.holds_eigenvectors", name=name)))
    if len(wrong) != 1 or not _strange_columns(matrix, columns.T) or columns.is_diagonal():
        return left_open()
    column = columns[:, wrong[0]]
    vectors = (each.reshape(len(each), 1) for each in stated if each.is_Matrix and len(each) == len(column))
    is_reported = any(is_exact(each, column) and rank(each.row_join(column)) == 1 for each in vectors)
    has_repeated = sp.discriminant(matrix.charpoly()) == 0  # It may be a generalised eigenvector.
    if is_reported or (has_repeated and not matrix.is_symmetric()):
        return left_open()
    values = spelt(matrix * column), spelt(column)
    reason = Reason("matrices.no_eigenvector", name=name, image=values[0])
    return _mismatch(Reason("matrices.in_column", number=wrong[0] + 1, reason=reason), values)


def _strange_columns(matrix: sp.MatrixBase, columns: sp.MatrixBase) -> list[int]:
    return [at for at in range(columns.cols) if rank((matrix * columns[:, at]).row_join(columns[:, at])) > 1]


def _out_of_order(matrix: sp.MatrixBase, columns: sp.MatrixBase, diagonal: sp.MatrixBase) -> Outcome | None:
    is_pair = diagonal.is_diagonal() and may_be_similar(matrix, diagonal) and not _strange_columns(matrix, columns)
    if not is_pair or not rank(matrix * columns - columns * diagonal):
        return None
    return _mismatch(Reason("matrices.out_of_order"), (spelt(matrix * columns), spelt(columns * diagonal)))


def _mismatch(reason: Reason, values: tuple[str, str]) -> Outcome:
    return Outcome(Judgement(Verdict.REFUTED, reason, values=values, evidence=Observation.DIGITS))
