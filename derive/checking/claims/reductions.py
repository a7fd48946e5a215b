"""The claim that row operations turn one matrix into the next."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, product

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome
from derive.language import Reason, cue_pattern
from derive.notation.row_operations import (
    IMPLIED,
    Step,
    Swap,
    is_note,
    kind_of_operations,
    names_columns,
    operations_of,
)
from derive.notation.tokens.scanner import Token, joined
from derive.notation.tree import name_of
from derive.proof import matrices
from derive.proof.decimals import value_of
from derive.proof.verdict import Judgement, Observation, Proof, Verdict, proved
from derive.working.forms import names_in

_NO_CLAIM = Outcome(Judgement(Verdict.GIVEN))
_MOST_WAYS = 64
_ROUNDING = 0.02  # of the largest entry in the row


def judge_reduction(claim: Claim, note: Sequence[Token]) -> Outcome:
    """`note` holds the sign as it was written, and then what stood on it or beside it."""
    parameters = names_in(claim.left) & names_in(claim.right)  # A step that keeps one is meant for all its values.
    claim = replace(claim, facts={key: fact for key, fact in claim.facts.items() if name_of(key) not in parameters})
    left, right = _without_padding(*(value.expr for value in claim.values))
    if not (left.is_Matrix and right.is_Matrix) or left.cols != right.cols or 1 in left.shape:
        return _NO_CLAIM
    if kind_of_operations(note) == "columns":
        outcome = _judged(claim, left.T, right.T, ())
        outcome = outcome.saying(Reason("matrices.transposed", reason=outcome.judgement.reason or ""))
    elif joined(note) == IMPLIED:
        outcome = _implied(claim, left, right)
    else:
        outcome = _judged(claim, left, right, note)
    if note and note[0].text == "=" and left != right:
        outcome = outcome.assuming(Reason("matrices.equals_joins"))
        if left.is_square and not note[1:]:  # It is no system, and its value as a matrix may be meant.
            outcome = outcome.withheld(Reason("claims.far_fetched", assumption=Reason("matrices.equals_joins")))
    is_stale = not all(fact.firm for fact in claim.used)
    return replace(outcome, facts=claim.used).excused(Reason("excuses.stale_values") if is_stale else None)


def _without_padding(left: sp.Expr, right: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """The zeros on the right of a homogeneous system may come and go."""
    if left.is_Matrix and right.is_Matrix and abs(left.cols - right.cols) == 1:
        wider, width = max(left, right, key=lambda each: each.cols), min(left.cols, right.cols)
        return (left[:, :width], right[:, :width]) if wider[:, -1].is_zero_matrix else (left, right)
    return left, right


def _judged(claim: Claim, left: sp.MatrixBase, right: sp.MatrixBase, note: Sequence[Token]) -> Outcome:
    is_arrow = joined(note[:1]) in ("→", "⇒", "⇔") and not is_note(note[1:])
    if is_arrow and not _looks_reduced(left, right, note[1:]):
        return _NO_CLAIM
    if not matrices.is_exact(left, right):
        return Outcome(Judgement(Verdict.UNDECIDED, Reason("matrices.entries_not_exact")))
    results = list(_results(left, operations_of(note[1:]))) if left.shape == right.shape else []
    expected = min(results, key=lambda each: len(_differences(each, right)), default=None)
    generic = (Reason("matrices.generic"),) * bool(left.free_symbols | right.free_symbols)
    if expected is not None and not _differences(expected, right):
        return Outcome(proved(Proof.SYMPY, *generic, reason=Reason("matrices.as_stated")))
    is_rounded = any(number.decimals for number in claim.meaning.numbers) and not left.free_symbols | right.free_symbols
    if is_rounded and expected is not None and _is_near(expected, right):
        return Outcome(replace(_misapplied(expected, right).judgement, verdict=Verdict.ROUNDING))
    if matrices.are_row_equivalent(left, right):
        if expected is not None and (slip := _slip_in_spite(expected, right, left)):
            return slip
        if generic and (special := _other_special_values(left, right)):
            return special
        if expected is not None:
            return Outcome(Judgement(Verdict.UNDECIDED, Reason("matrices.not_as_stated")))
        if not (generic or is_rounded) and matrices.rank(left) == left.cols and (unshown := _unshown(left, right)):
            return unshown
        return Outcome(proved(Proof.SYMPY, *generic, reason=Reason("matrices.row_equivalent")))
    if expected is not None:
        return _misapplied(expected, right)
    if names_columns(note[1:]) or (left.free_symbols != right.free_symbols and not right.free_symbols):
        return Outcome(Judgement(Verdict.UNDECIDED, Reason("matrices.other_operations")))
    outcome = _inequivalent(left, right)
    return outcome.excused(Reason("matrices.rounded") if is_rounded else None)


def _results(matrix: sp.MatrixBase, operations: list[Step | Swap]) -> Iterator[sp.MatrixBase]:
    """For each row that an operation may replace, and with the operations done in turn or at once."""
    rows = [
        row for each in operations for row in (each.factors if isinstance(each, Step) else (each.first, each.second))
    ]
    if not rows or not all(0 <= row < matrix.rows for row in rows):
        return
    choices = product((False, True), *(each.targets if isinstance(each, Step) else (0,) for each in operations))
    for at_once, *targets in islice(choices, _MOST_WAYS):
        result = matrix.as_mutable()
        for operation, target in zip(operations, targets, strict=True):
            if isinstance(operation, Swap):
                result.row_swap(operation.first, operation.second)
            else:
                source = matrix if at_once else result
                terms = [factor * source[row, :] for row, factor in operation.factors.items()]
                result[target, :] = sum(terms[1:], terms[0])
        # Operations that are done at once may lose a row, as R1 - R2 and R2 - R1 do.
        if matrices.is_exact(matrix, result) and (not at_once or matrices.rank(result) == matrices.rank(matrix)):
            yield result


def _differences(one: sp.MatrixBase, other: sp.MatrixBase) -> list[tuple[int, int]]:
    places = product(range(one.rows), range(one.cols))
    return [
        place
        for place in places
        if one[place] != other[place] and matrices.rank(sp.Matrix([one[place] - other[place]]))
    ]


def _is_near(one: sp.MatrixBase, other: sp.MatrixBase) -> bool:
    return not one.free_symbols and all(
        value_of(one[row, column] - other[row, column]).size
        <= _ROUNDING * max(value_of(each).size for each in one[row, :])
        for row, column in _differences(one, other)
    )


def _misapplied(expected: sp.MatrixBase, right: sp.MatrixBase) -> Outcome:
    row = _differences(expected, right)[0][0]
    true, written = (matrices.spelt(each[row, :]) for each in (expected, right))
    reason = Reason("matrices.operation_gives", row=row + 1, true=true, written=written)
    return Outcome(Judgement(Verdict.REFUTED, reason, values=(true, written), evidence=Observation.DIGITS))


def _slip_in_spite(expected: sp.MatrixBase, right: sp.MatrixBase, left: sp.MatrixBase) -> Outcome | None:
    """Regular square matrices are all row equivalent, so only the note shows a slip. It may leave out some steps."""
    places = _differences(expected, right)
    row = places[0][0]
    is_multiple = matrices.rank(expected[row, :].col_join(right[row, :])) < 2
    if any(other != row for other, _ in places):
        return None
    if is_multiple:
        has_other_sign = right[row, :] == -expected[row, :] and next(each for each in right[row, :] if each != 0) != 1
        return _misapplied(expected, right).excused(Reason("matrices.still_equivalent")) if has_other_sign else None
    if len(places) == 1 and right[places[0]] != 0:
        return _misapplied(expected, right)
    is_target = expected[row, :] != left[row, :]
    return _misapplied(expected, right).excused(Reason("matrices.still_equivalent")) if is_target else None


def _unshown(left: sp.MatrixBase, right: sp.MatrixBase) -> Outcome | None:
    """Where any row would be a combination of those before, each must come from two rows, as it does by hand."""
    strange = matrices.rows_not_from_two(right, left) if left.shape == right.shape else []
    if not strange and left.shape == right.shape == (2, 2):
        odd = (row for row in range(left.rows) if not _is_by_hand(right[row, :], left))
        return next(
            (Outcome(Judgement(Verdict.UNDECIDED, Reason("matrices.any_would_do", row=row + 1))) for row in odd), None
        )
    if not strange:
        return None
    undecided = Outcome(Judgement(Verdict.UNDECIDED, Reason("matrices.any_would_do", row=strange[0] + 1)))
    return _misworked(left, right, strange) or undecided


def _is_by_hand(row: sp.MatrixBase, matrix: sp.MatrixBase) -> bool:
    """Independent rows give every row, so only the factors of a usual step show that it was worked out."""
    sizes = [abs(each) for each in row * matrix.inv()]
    is_crosswise = any(sizes == [abs(each) for each in matrix[::-1, column]] for column in range(2))
    is_least = all(each.is_Integer for each in sizes) and sp.gcd(*sizes) == 1
    return set(row) == {0, 1} or 0 in sizes or 1 in sizes or is_crosswise or is_least


def _implied(claim: Claim, left: sp.MatrixBase, right: sp.MatrixBase) -> Outcome:
    """With no sign between them the matrices may be a list, so only a step that nearly works is a slip."""
    is_plain = not (left.free_symbols | right.free_symbols or any(each.decimals > 1 for each in claim.meaning.numbers))
    if not (is_plain and left.shape == right.shape and left != right and matrices.is_exact(left, right)):
        return _NO_CLAIM
    if matrices.rank(left) == left.cols or not _keeps_row(left, right):
        return _NO_CLAIM
    if matrices.are_row_equivalent(left, right):
        return Outcome(proved(Proof.SYMPY, reason=Reason("matrices.row_equivalent")))
    is_worked = len(_differences(left, right)) > 2
    return (is_worked and _misworked(left, right, matrices.rows_outside(right, left))) or _NO_CLAIM


def _misworked(left: sp.MatrixBase, right: sp.MatrixBase, strange: list[int]) -> Outcome | None:
    """The one `strange` row is what a single operation gives, but for one entry."""
    if len(strange) != 1:
        return None
    index, written = strange[0], right[strange[0], :]
    lone = [row for row in right.tolist() if row.count(0) == len(row) - 1]
    cleared = {column for row in lone for column, each in enumerate(row) if each}
    for row in matrices.eliminations(left, index, written):
        columns = [column for _, column in _differences(row, written)]
        if len(columns) == 1 and written[columns[0]] != 0 and columns[0] not in cleared:
            values = matrices.spelt(row), matrices.spelt(written)
            reason = Reason("matrices.elimination_gives", row=index + 1, true=values[0], written=values[1])
            return Outcome(Judgement(Verdict.REFUTED, reason, values=values, evidence=Observation.DIGITS))
    return None


def _zeros(matrix: sp.MatrixBase, rows: int) -> int:
    """With those of the rows that it has lost."""
    return int(sum(entry == 0 for entry in matrix) + (rows - matrix.rows) * matrix.cols)


def _keeps_row(left: sp.MatrixBase, right: sp.MatrixBase) -> bool:
    return any(row in left.tolist() and any(row) for row in right.tolist())


def _looks_reduced(left: sp.MatrixBase, right: sp.MatrixBase, note: Sequence[Token]) -> bool:
    """An arrow may stand for any map, and the words on it may name one."""
    words = " ".join(token.text for token in note if token.kind in ("word", "text") and len(token.text) > 2)
    if words:
        return bool(re.search(rf"(?i)\b{cue_pattern('row_operation')}\b", words))
    return right != left.T and (_zeros(right, left.rows) > _zeros(left, left.rows) or _keeps_row(left, right))


def _other_special_values(left: sp.MatrixBase, right: sp.MatrixBase) -> Outcome | None:
    """A step may divide by a formula or multiply by one, but cannot move the values at which the rank falls."""
    one, other = (matrices.singular_factors(each) for each in (left, right))
    if one <= other or other <= one:
        return None
    before, after = (str(sp.Mul(*each)) for each in (one - other, other - one))
    reason = Reason("matrices.rank_falls", left=before, right=after)
    return Outcome(Judgement(Verdict.REFUTED, reason, values=(before, after), evidence=Observation.DIGITS))


def _inequivalent(left: sp.MatrixBase, right: sp.MatrixBase) -> Outcome:
    if left.shape == right.shape and left.is_square and (left - right) == (left - right)[0] * sp.eye(left.rows):
        return _NO_CLAIM  # from A to A - 2I
    gained, lost = matrices.rows_outside(right, left), matrices.rows_outside(left, right)
    forms = tuple(matrices.spelt(matrices.echelon(each)) for each in (left, right))
    reason = Reason("matrices.reduce_to", left=forms[0], right=forms[1])
    slip = Reason("matrices.foreign_row", row=gained[0] + 1) if len(gained) == 1 else None
    mismatch = Outcome(Judgement(Verdict.REFUTED, reason, slip, values=forms, evidence=Observation.DIGITS))
    keeps_row, rank = _keeps_row(left, right), matrices.rank(left)
    columns = {column for _, column in _differences(left, right)} if left.shape == right.shape else set()
    is_by_columns = matrices.are_row_equivalent(left.T, right.T) and not (
        len(gained) == 1 and keeps_row and len(columns) > 1
    )
    if is_by_columns and rank < left.rows:  # With independent rows, any matrix has the same columns as any other.
        return Outcome(proved(Proof.SYMPY, Reason("matrices.by_columns")))
    if matrices.may_be_similar(left, right) and not keeps_row:
        return Outcome(Judgement(Verdict.UNDECIDED, Reason("matrices.may_be_similar")))
    if prime := matrices.modulus_of_equivalence(left, right):
        return mismatch.excused(Reason("matrices.modulo", prime=prime))
    is_cleared = is_by_columns and len(columns) == 1 and _zeros(right, left.rows) > _zeros(left, left.rows)
    is_swapped = any(matrices.are_row_equivalent(each, right) for each in matrices.with_columns_swapped(left))
    # Who works on columns as well does not stop at a reduced form that has more than its pivots.
    is_final = right[:rank, :] == matrices.echelon(right) and sum(entry != 0 for entry in right) > rank
    is_by_rows = 1 in (len(gained), len(lost)) or rank != matrices.rank(right) or is_final
    return mismatch.excused(Reason("matrices.columns_too") if is_cleared or is_swapped or not is_by_rows else None)
