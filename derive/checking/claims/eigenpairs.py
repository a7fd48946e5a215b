"""The claim that a number is an eigenvalue of an earlier matrix, a vector an eigenvector, or a polynomial its own."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import isclose

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.numbers import judge_numbers
from derive.checking.claims.outcome import Outcome, left_open
from derive.language import Detail, Reason
from derive.notation.tree import Exact, Matrix, Name, Number
from derive.proof.decimals import value_of
from derive.proof.judge import judge_equal
from derive.proof.matrices import eigenvalues, is_exact
from derive.proof.verdict import Judgement, Observation, Proof, Verdict, proved
from derive.working.forms import key_of, nodes_of
from derive.working.roles import Asked, Characteristic, Eigenvalue, Eigenvector, Named

_NEAR = 600  # characters
_LARGEST = 6  # rows
_ESTIMATE = 0.25  # An iteration may stop this far from an eigenvalue.
_ROUNDING = 0.02


def judge_eigenvalue(role: Eigenvalue, claim: Claim) -> Outcome:
    """The claim's right side is the number."""
    others = [claim.meaning.value(side.tree(claim.reading)).expr for side in role.beside]

    def judge(matrix: sp.MatrixBase, name: Detail) -> Outcome:
        outcome = _eigenvalue(matrix, name, claim, others)
        return _as_asked(outcome, role.asked, matrix, claim.values[1].expr, claim) if outcome.stands else outcome

    return _of_any(role.matrices, claim, judge, others)


def _as_asked(outcome: Outcome, asked: Asked, matrix: sp.MatrixBase, value: sp.Expr, claim: Claim) -> Outcome:
    """It stands for the eigenvalue `value` of the matrix, but the words may ask for another."""
    holds = outcome.judgement.reason or ""
    if asked.other_matrix:
        return outcome.withheld(Reason("matrices.other_matrix_asked", reason=holds, matrix=asked.other_matrix))
    named = [replace(claim).meaning.value(side.tree(claim.reading)).expr for side in asked.values]
    is_other = bool(named) and not any(each.is_Matrix or each.free_symbols or _is_near(each, value) for each in named)
    if is_other or (asked.quality and not _has_quality(value, asked.quality, matrix)):
        reason = Reason("matrices.other_eigenvalue_asked", reason=holds)
        return Outcome(Judgement(Verdict.UNDECIDED, reason, values=(_shown(value),)), is_final=True)
    return outcome


def _is_near(one: sp.Expr, other: sp.Expr) -> bool:
    return one == other or value_of(one).gap(value_of(other)) < _ROUNDING


def _has_quality(value: sp.Expr, quality: str, matrix: sp.MatrixBase) -> bool:
    """The largest may be so by its value or by its modulus."""
    own = complex(value)
    if quality in ("positive", "negative"):
        return own.real > 0 if quality == "positive" else own.real < 0
    roots = [complex(each) for each in matrix.charpoly().sqf_part().nroots()]
    nearest, extreme = min(roots, key=lambda root: abs(root - own)), max if quality == "larger" else min
    measures: tuple[Callable[[complex], float], ...] = (abs, lambda root: root.real)
    return any(isclose(size(nearest), extreme(map(size, roots))) for size in measures)


def judge_eigenvector(role: Eigenvector, claim: Claim) -> Outcome:
    """The claim's right side is the vector."""
    tree = role.value.side.tree(claim.reading) if role.value else None
    value = replace(claim).meaning.value(tree).expr if tree else None

    def judge(matrix: sp.MatrixBase, name: Detail) -> Outcome:
        # Several vectors belong to an eigenvalue that is repeated, and their numbers then run ahead of its own.
        is_paired = role.is_stated or (role.is_numbered and sp.discriminant(matrix.charpoly()) != 0)
        outcome = _eigenvector(matrix, name, claim, value if is_paired else None)
        if outcome.holds and (doubt := _doubt_of_eigenvector(role, claim, outcome.judgement.reason or "")):
            return Outcome(Judgement(Verdict.UNDECIDED, doubt, values=(_spelt(claim.values[1].expr),)))
        if outcome.stands:
            return _as_asked(outcome, role.asked, matrix, _stretch(matrix, _column(claim)), claim)
        # No vector is right for a wrong eigenvalue, and that slip has been reported where it stands.
        is_sharp = (
            value is not None
            and not value.is_Matrix
            and not any(isinstance(each, Number) and each.decimals for each in nodes_of(tree))
        )
        return left_open() if outcome.is_mismatch and is_sharp and not _is_root(matrix, value).holds else outcome

    # The eigenvalue shows which matrix is meant, so that one of the unnamed ones excuses nothing.
    matrices = [each for at, each in enumerate(role.matrices) if each.name or not at or value is None]
    is_current = role.value and (role.value.firm or claim.right.span.start - role.value.at < _NEAR)
    return _of_any(matrices, claim, judge, [value] if is_current else [])


def _doubt_of_eigenvector(role: Eigenvector, claim: Claim, holds: Detail) -> Reason | None:
    vector = claim.values[1].expr
    if vector.free_symbols:
        return None
    if role.is_unit and value_of(length := vector.norm()).gap(value_of(sp.S.One)) > _ROUNDING:
        return Reason("matrices.not_of_unit_length", reason=holds, length=_shown(length))
    others = (replace(claim).meaning.value(side.tree(claim.reading)).expr for side in role.siblings)
    rows = [list(each) for each in others if each.is_Matrix and len(each) == len(vector) and not each.free_symbols]
    if rows and sp.Matrix([*rows, list(vector)]).rank() == sp.Matrix(rows).rank():
        return Reason("matrices.dependent_eigenvector", reason=holds)
    return None


def judge_characteristic(role: Characteristic, claim: Claim) -> Outcome:
    """Any multiple will do in an equation, and either sign in a polynomial with a name."""
    claim = replace(claim, facts={key: fact for key, fact in claim.facts.items() if key != Name(role.variable)})
    variable, is_named = sp.Symbol(role.variable), key_of(claim.left)
    written = claim.meaning.value(claim.right).expr
    written = written if is_named or written.is_Matrix else claim.values[0].expr - written
    if written.is_Matrix or not written.is_polynomial(variable) or written.free_symbols != {variable}:
        return left_open()

    def judge(matrix: sp.MatrixBase, name: Detail) -> Outcome:
        own, true = sp.Poly(written, variable), sp.Poly(matrix.charpoly().all_coeffs(), variable)
        if own.degree() != true.degree() or not is_exact(matrix, sp.Matrix(own.all_coeffs())):
            return left_open()
        if own.monic().as_expr() == true.as_expr() and (not is_named or abs(own.LC()) == 1):
            return Outcome(proved(Proof.SYMPY, reason=Reason("matrices.is_characteristic", name=name)))
        values = tuple(str(each.as_expr()).replace("**", "^") for each in (true, own))
        mismatch = _mismatch(Reason("matrices.characteristic_is", name=name, true=values[0]), (values[0], values[1]))
        return mismatch.excused(Reason("excuses.rough") if _has_decimals(claim) else None)

    return _of_any(role.matrices, claim, judge, [])


def _of_any(
    matrices: Sequence[Named], claim: Claim, judge: Callable[[sp.MatrixBase, Detail], Outcome], stated: list[sp.Expr]
) -> Outcome:
    """It is judged for the likeliest matrix, but is no slip if it suits another.

    A matrix that may be out of date is still meant if the eigenvalues that are `stated` here are its own.
    """

    def of(named: Named) -> Outcome:
        matrix = claim.meaning.value(named.side.tree(claim.reading)).expr
        is_fit = matrix.is_Matrix and matrix.is_square and matrix.rows <= _LARGEST and not matrix.free_symbols
        return judge(matrix, named.name or Reason("matrices.unnamed")) if is_fit else left_open()

    outcome = replace(of(matrices[0]), equations=(matrices[0].at,))
    others = (each for each in matrices[1:] if not _is_made_of(each))
    if not outcome.is_mismatch:
        return outcome
    first = claim.meaning.value(matrices[0].side.tree(claim.reading)).expr
    is_meant = matrices[0].firm or any(
        each.is_number and each not in (0, 1, -1) and _is_root(first, each).holds for each in stated
    )
    return outcome if is_meant and not any(of(each).stands for each in others) else left_open()


def _is_made_of(matrix: Named) -> bool:
    return matrix.name in ("P", "Q", "S", "V")


def _is_root(matrix: sp.MatrixBase, value: sp.Expr) -> Judgement:
    return judge_equal((matrix - value * sp.eye(matrix.rows)).det(method="berkowitz"), sp.S.Zero)


def _has_decimals(claim: Claim) -> bool:
    return claim.approximate or any(number.decimals for number in claim.meaning.numbers)


def _eigenvalue(matrix: sp.MatrixBase, name: Detail, claim: Claim, others: list[sp.Expr]) -> Outcome:
    value = claim.values[1].expr
    if value.is_Matrix or value.free_symbols:
        return left_open()
    exact = _is_root(matrix, value)
    roots = eigenvalues(matrix) if all(entry.is_Rational for entry in matrix) else []
    is_too_often = value in roots and others.count(value) >= roots.count(value)
    holds = Reason("matrices.is_eigenvalue", name=name)
    if exact.holds and not is_too_often:
        return Outcome(replace(exact, reason=holds))
    if exact.verdict is not Verdict.REFUTED and not is_too_often:
        return left_open()
    reason = Reason("matrices.no_eigenvalue", name=name)
    is_near = False
    if roots:
        nearest = min(roots, key=lambda root: value_of(root - value).size)
        near = judge_numbers(
            replace(claim, left=Exact(nearest), subject=Reason("matrices.nearest_eigenvalue", name=name))
        )
        if _has_decimals(claim) and near.stands and not is_too_often:
            return near
        is_near = near.gap < _ESTIMATE
        reason = Reason("matrices.eigenvalues_are", name=name, values=tuple(map(_shown, roots)))
    mismatch = _mismatch(reason, (", ".join(map(_shown, roots)), _shown(value)))
    return mismatch.excused(Reason("excuses.rough") if _has_decimals(claim) and (is_near or not roots) else None)


def _column(claim: Claim) -> sp.MatrixBase:
    """The right side, with 1 for each of its free factors."""
    written = claim.values[1].expr
    return written.xreplace(dict.fromkeys(written.free_symbols, sp.S.One)).reshape(len(written), 1)


def _stretch(matrix: sp.MatrixBase, vector: sp.MatrixBase) -> sp.Expr:
    """Rayleigh's quotient, which is the eigenvalue of an eigenvector."""
    return sp.expand((vector.H * matrix * vector)[0] / vector.norm() ** 2)


def _eigenvector(matrix: sp.MatrixBase, name: Detail, claim: Claim, stated: sp.Expr | None) -> Outcome:
    written = claim.values[1].expr
    if not written.is_Matrix or len(written) != matrix.rows:
        return left_open()
    vector = _column(claim)
    if vector.is_zero_matrix:
        return left_open()
    image = (matrix * vector).expand()
    largest = max(range(matrix.rows), key=lambda row: value_of(vector[row]).size)
    factor = sp.expand(sp.radsimp(image[largest] / vector[largest]))
    residual = image - factor * vector
    exact = judge_equal(residual, sp.zeros(matrix.rows, 1))
    values = (_spelt(image), _spelt(vector))
    if exact.holds:
        holds = Reason("matrices.is_eigenvector", name=name, value=_shown(factor))
        other = factor if stated is None else stated
        if other.is_Matrix or other.free_symbols or _is_near(other, factor):
            return Outcome(replace(exact, reason=holds))
        reason = Reason("matrices.of_other_eigenvalue", reason=holds, value=_shown(other))
        return _mismatch(reason, values)
    if exact.verdict is not Verdict.REFUTED or _is_akin(matrix, vector):
        return left_open()
    reason = Reason("matrices.no_eigenvector", name=name, image=values[0])
    size = max(value_of(entry).size for entry in matrix) * value_of(vector[largest]).size
    if _has_decimals(claim) and max(value_of(entry).size for entry in residual) <= _ROUNDING * size:
        near = Reason("matrices.nearly_eigenvector", name=name, value=_shown(factor))
        return Outcome(Judgement(Verdict.ROUNDING, near, evidence=Observation.DIGITS))
    mismatch = _mismatch(reason, values)
    reverse = matrix.T * vector
    is_column = any(isinstance(node, Matrix) and node.rows[1:] for node in claim.right.walk())
    is_left = not is_column and judge_equal(reverse * vector[largest], reverse[largest] * vector).holds
    return mismatch.excused(Reason("matrices.left_eigenvector") if is_left else None)


def _mismatch(reason: Reason, values: tuple[str, str]) -> Outcome:
    return Outcome(Judgement(Verdict.REFUTED, reason, values=values, evidence=Observation.DIGITS))


def _is_akin(matrix: sp.MatrixBase, vector: sp.MatrixBase) -> bool:
    """Whether it is a generalised eigenvector, which Jordan's form calls by the same letter."""
    roots = eigenvalues(matrix) if all(entry.is_Rational for entry in matrix) else []
    shifted = (matrix - root * sp.eye(matrix.rows) for root in set(roots) if roots.count(root) > 1)
    return any((each**matrix.rows * vector).is_zero_matrix for each in shifted)


def _shown(number: sp.Expr) -> str:
    is_short = sp.count_ops(number) < 6 and all(max(abs(each.p), each.q) < 10**6 for each in number.atoms(sp.Rational))
    return str(number if is_short else sp.N(number, 6)).replace("*I", "i").replace("I", "i")


def _spelt(vector: sp.MatrixBase) -> str:
    return f"({', '.join(map(_shown, vector))})"
