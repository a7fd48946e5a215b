"""The claim that some vectors span a null space or an eigenspace, and that a matrix is A - λI."""

from dataclasses import replace

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome, left_open
from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.tree import Name
from derive.proof.matrices import are_row_equivalent, is_exact, rank, spelt
from derive.proof.verdict import Judgement, Observation, Proof, Verdict, proved
from derive.working.roles import Shifted, Spans

_LARGEST = 5  # rows


def _value(side: Side, claim: Claim) -> sp.Expr:
    return claim.meaning.value(side.tree(claim.reading)).expr


def judge_span(role: Spans, claim: Claim) -> Outcome:
    matrix, vectors = _value(role.matrix, claim), [_value(each, claim) for each in role.vectors]
    if not matrix.is_Matrix or any(not each.is_Matrix or len(each) != matrix.cols for each in vectors):
        return left_open()
    if role.eigenvalue:
        value = _value(role.eigenvalue, claim)
        if value.is_Matrix or not matrix.is_square:
            return left_open()
        matrix -= value * sp.eye(matrix.rows)
    basis = sp.Matrix([list(each) for each in vectors])
    is_rounded = any(number.decimals > 1 for number in claim.meaning.numbers)
    if is_rounded or matrix.free_symbols or not is_exact(matrix, basis) or (size := matrix.cols - rank(matrix)) == 0:
        return left_open()
    facts = tuple(claim.facts[key] for key in claim.meaning.used)
    strange = [at for at in range(basis.rows) if rank(matrix * basis[at, :].T)]
    if not strange:
        found = rank(basis)
        short = Judgement(
            Verdict.UNDECIDED, Reason("matrices.spans_less", found=found, size=size), values=(str(size), str(found))
        )
        whole = proved(Proof.SYMPY, reason=Reason("matrices.spans"))
        return (
            Outcome(whole if found == size else short, facts, role.lines)
            if found == size or not role.eigenvalue
            else left_open()
        )
    values = spelt(matrix * basis[strange[0], :].T), spelt(basis[strange[0], :])
    reason = Reason("matrices.outside_space", vector=values[1], image=values[0])
    mismatch = Outcome(
        Judgement(Verdict.REFUTED, reason, values=values, evidence=Observation.DIGITS), facts, role.lines
    )
    if role.eigenvalue and any(rank((matrix * basis[at, :].T).row_join(basis[at, :].T)) == 1 for at in strange):
        return left_open()  # The index counts the eigenvalues, and is none itself.
    entries, images = [*matrix, *basis], list(matrix * basis.T)
    if all(each.is_Integer and each >= 0 for each in entries) and sp.gcd_list(images) > max(entries):
        return mismatch.excused(Reason("matrices.zero_modulo", prime=str(sp.gcd_list(images))))
    is_sure = all(fact.firm for fact in facts) or len(strange) < basis.rows
    return mismatch.excused(None if is_sure else Reason("excuses.stale_values"))


def judge_shifted(role: Shifted, claim: Claim) -> Outcome:
    """Nothing says that the matrix is A - λI, so only one wrong entry among right ones counts."""
    claim = replace(claim, facts={key: fact for key, fact in claim.facts.items() if key != Name("λ")})
    written, matrices = _value(role.written, claim), [_value(each.side, claim) for each in role.matrices]
    matrices = [each for each in matrices if each.is_Matrix and each.shape == written.shape]
    is_rounded = any(number.decimals > 1 for number in claim.meaning.numbers)
    if is_rounded or not matrices or matrices[0] != _value(role.matrices[0].side, claim) or written.rows > _LARGEST:
        return left_open()
    if not is_exact(written, *matrices):
        return left_open()
    shifted = [[each for sign in (1, -1) for each in _shifts(sign * matrix, written)] for matrix in matrices]
    wrong = [[_unlike(each, written) for each in ones] for ones in shifted]
    if any(not each for ones in wrong for each in ones) or any(len(_unlike(each, written)) < 2 for each in matrices):
        return left_open()
    for true, places in zip(shifted[0], wrong[0], strict=True):
        fitting = sum(entry != 0 for at, entry in enumerate(true) if at not in places)
        is_reduced = not written.free_symbols and are_row_equivalent(true, written)
        if len(places) == 1 and fitting > 1 and written[places[0]] != 0 and not is_reduced:
            values = spelt(true), spelt(written)
            name = role.matrices[0].name or Reason("matrices.unnamed")
            reason = Reason("matrices.shifted_is", name=name, true=values[0], written=values[1])
            judgement = Judgement(Verdict.REFUTED, reason, values=values, evidence=Observation.DIGITS)
            return Outcome(judgement, equations=(role.matrices[0].at,))
    return left_open()


def _shifts(matrix: sp.MatrixBase, written: sp.MatrixBase) -> list[sp.MatrixBase]:
    """The matrix less each eigenvalue, or less ±λ, that an entry on the written diagonal suggests."""
    amounts = dict.fromkeys((matrix - written).expand().diagonal())
    found = {amount: matrix - amount * sp.eye(matrix.rows) for amount in amounts if amount != 0}
    if written.free_symbols:
        return [each for amount, each in found.items() if amount.is_Symbol or (-amount).is_Symbol]
    return [each for each in found.values() if rank(each) < matrix.rows]


def _unlike(one: sp.MatrixBase, other: sp.MatrixBase) -> list[int]:
    return [at for at, entry in enumerate((one - other).expand()) if entry != 0 and rank(sp.Matrix([entry]))]
