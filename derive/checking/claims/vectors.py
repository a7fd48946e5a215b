"""A claim between vectors or matrices, entry by entry, and one that works out an operation on them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.doubts import doubt_of_formulas
from derive.checking.claims.formulas import judge_formulas, judge_rounded
from derive.checking.claims.numbers import judge_numbers
from derive.checking.claims.outcome import Outcome, all_of, left_open
from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.letters import CARTESIAN
from derive.notation.meaning.operations import listed, unknowns
from derive.notation.meaning.values import Meaning
from derive.notation.meaning.vectors import square_size, with_identity
from derive.notation.tree import (
    ONE,
    Apply,
    Axis,
    Brackets,
    Call,
    Entry,
    Exact,
    Expr,
    Matrix,
    Measure,
    Name,
    Number,
    Product,
    Signed,
    Sum,
    Vector,
    name_of,
    product,
)
from derive.notation.vocabulary import FIELD_OPERATORS
from derive.proof.judge import judge_equal
from derive.proof.refuting.survey import is_idle
from derive.working.components import is_point
from derive.working.forms import names_in, nodes_of
from derive.working.premises import Facts

_NEAR = 24  # characters
_ZERO = Number("0", Fraction(0))


def judge_entries(claim: Claim, judge: Callable[[Claim], Outcome]) -> Outcome:
    """A claim that has a vector or a matrix on one side at least. `judge` takes each pair of entries."""
    size = square_size(list(claim.values))
    left, right = (with_identity(value, size).expr if size else value.expr for value in claim.values)
    shapes = [side.shape for side in (left, right) if side.is_Matrix]
    pairs = zip((left, right), (claim.left, claim.right), strict=True)
    is_zero = any(value is sp.S.Zero and not isinstance(tree, Product) for value, tree in pairs)
    is_filled = len(shapes) == 2 or shapes[0] == (1, 1) or is_zero
    if not is_filled:
        return left_open(Reason("claims.matrix_and_number"))
    trees = (claim.left, claim.right, *(fact.side.usual for fact in claim.used))
    has_no_shape = any(_has_no_shape(node) for node in nodes_of(*trees))
    if shapes[0] != shapes[-1] and not (has_no_shape and shapes[0] == shapes[1][::-1] and 1 in shapes[0]):
        is_sure = claim.is_numeric and not has_no_shape
        return Outcome(judge_equal(left, right)) if is_sure else left_open(Reason("meaning.unlike_lengths"))
    return all_of(_entries(claim, (left, right), shapes[0], judge))


def _has_no_shape(node: Expr) -> bool:
    """A tuple does not say whether it is a row or a column, nor a unit vector how many others there are."""
    return isinstance(node, Vector | Axis) or (isinstance(node, Call) and node.function in ("grad", "curl"))


def _entries(
    claim: Claim, values: tuple[sp.Expr, sp.Expr], shape: tuple[int, int], judge: Callable[[Claim], Outcome]
) -> Iterator[Outcome]:
    whole = claim.whole or (claim.left, claim.right)
    for index in range(shape[0] * shape[1]):
        left, right = (
            _entry(tree, index, claim.meaning)
            if written.expr.is_Matrix
            else Exact(value[index])
            if value.is_Matrix
            else tree
            for tree, written, value in zip((claim.left, claim.right), claim.values, values, strict=True)
        )
        outcome = judge(replace(claim, left=left, right=right, whole=whole))
        if reason := outcome.judgement.reason:
            row, column = divmod(index, shape[1])
            in_entry = Reason("claims.in_entry", row=row + 1, column=column + 1, reason=reason)
            in_component = Reason("claims.in_component", number=index + 1, reason=reason)
            reason = in_component if 1 in shape and any(map(_has_no_shape, nodes_of(*whole))) else in_entry
        yield outcome.saying(reason)


def _entry(tree: Expr, index: int, meaning: Meaning) -> Expr:
    """As it is written, where it can be picked out, so that its digits are judged as those of any printed number."""
    match tree:
        case Vector() | Matrix():
            return tree.children[index]
        case Axis():
            return ONE if meaning.value(tree).expr[index] else _ZERO
        case Brackets(inner):
            return _entry(inner, index, meaning)
        case Measure(value):
            return replace(tree, value=_entry(value, index, meaning))
        case Signed(_, operand):
            return _ZERO if (entry := _entry(operand, index, meaning)) is _ZERO else replace(tree, operand=entry)
        case Sum(terms) if all(meaning.value(term).expr.is_Matrix for term in terms):
            entries = [entry for term in terms if not _is_absent(entry := _entry(term, index, meaning))]
            return Sum(tuple(entries)) if entries[1:] else entries[0] if entries else _ZERO
        case Product(factors) if sum(are := [meaning.value(each).expr.is_Matrix for each in factors]) == 1:
            parts = [_entry(each, index, meaning) if is_it else each for each, is_it in zip(factors, are, strict=True)]
            return _ZERO if any(map(_is_absent, parts)) else product([each for each in parts if each is not ONE])
    return Entry(tree, index)


def _is_absent(entry: Expr) -> bool:
    return entry is _ZERO or (isinstance(entry, Measure) and entry.value is _ZERO)


def judge_operation(claim: Claim) -> Outcome:
    """The left side is an operation on vectors, matrices or fields that are given, and the right side its result."""
    on_left, on_right = (unknowns(value.expr) for value in claim.values)
    is_vector = any(value.expr.is_Matrix for value in claim.values)
    outcome = replace(
        judge_entries(claim, _judge_result) if is_vector else _judge_result(claim), facts=claim.used, claim=claim
    )
    if not outcome.is_mismatch:
        return outcome
    lengths = frozenset(name for name in on_left - on_right if name.startswith("|"))
    if strangers := (on_right - on_left - claim.meaning.variables - {"I"}) | lengths:
        return left_open(Reason("claims.needs_value", names=listed(strangers)))
    is_constant = not is_vector and on_left and is_idle(claim.values[0].expr, on_left, positive=True)
    if (
        on_left and not on_right - {"I"} and not is_constant
    ):  # It is a condition, or the value at a point that the words name.
        is_zero = claim.values[1].expr == 0 or bool(getattr(claim.values[1].expr, "is_zero_matrix", False))
        if is_zero or not claim.meaning.variables or on_left - claim.meaning.variables:
            return left_open(Reason("claims.needs_value", names=listed(on_left)))
        return _at_last_point(claim) or outcome.excused(Reason("excuses.at_a_point"))
    # The entries that fit show that the values still apply.
    is_stale = not all(fact.firm for fact in claim.used) and _likeness(claim) < 2 and not _shows_minors(claim)
    return outcome.excused(Reason("excuses.stale_values") if is_stale else None)


def without_variables(facts: Facts, source: Side, result: Side) -> Facts:
    """Derivatives that are given as formulas are not meant at the point that happened to be found last."""
    variables: set[Expr] = set()
    for call in (node for node in nodes_of(source.usual) if isinstance(node, Call)):
        if call.function == "jacobian":
            variables.update(call.arguments[1].children)
        elif call.function in FIELD_OPERATORS and all(map(names_in, call.arguments[1:])):
            function = facts.get(Apply(name_of(call.arguments[0]), ()))
            coordinates = {*CARTESIAN, *(function.parameters if function else ())}
            variables.update(map(Name, coordinates) if coordinates & names_in(result.usual) else ())
    return {key: fact for key, fact in facts.items() if not (key in variables and fact.is_datum)}


def judge_guess(claim: Claim) -> Outcome:
    """The left side may not be what the writer means, so a mismatch counts only if the rest of it fits."""
    outcome = judge_operation(claim)
    return outcome if outcome.stands or (outcome.is_mismatch and _likeness(claim)) else left_open()


def _likeness(claim: Claim) -> int:
    """How much fits, if the rest is one slip. A 0 counts for nothing, and a 1 for less than any other entry."""
    left, right = (value.expr for value in claim.values)
    if not (left.is_Matrix and right.is_Matrix and len(left) == len(right)):
        return 0
    fits = [each.stands for each in _entries(claim, (left, right), left.shape, _judge_result)]
    wrong = {divmod(index, left.cols) for index, does in enumerate(fits) if not does}
    # One slip in a factor spoils a row or a column of the product, and one in a symmetric matrix is made twice.
    is_line = isinstance(claim.right, Product) and any(len(set(each)) == 1 for each in zip(*wrong, strict=True))
    is_one = len({frozenset(place) for place in wrong}) == 1
    fitting = [entry for does, entry in zip(fits, left, strict=True) if does and entry != 0]
    return sum(1 if entry in (1, -1) else 2 for entry in fitting) if is_one or is_line else 0


def _shows_minors(claim: Claim) -> bool:
    """Whether the right side writes out two parts of a given matrix, as an expansion by cofactors does."""
    rows = [
        row
        for node in nodes_of(*(fact.side.usual for fact in claim.used))
        if isinstance(node, Matrix)
        for row in node.rows
    ]
    parts = (
        node.rows for node in claim.right.walk() if isinstance(node, Matrix) and node.rows[1:] and node.rows[0][1:]
    )
    return sum(all(any(row in combinations(whole, len(row)) for whole in rows) for row in part) for part in parts) > 1


def _at_last_point(claim: Claim) -> Outcome | None:
    """The value of a field at the point that was named last. Only one named just before it can refute."""
    points = [fact for key, fact in claim.facts.items() if is_point(key)]
    if not points or claim.meaning.variables != set("xyz"[: len(claim.meaning.variables)]):
        return None
    point = max(points, key=lambda fact: fact.at)
    entries = point.side.usual.children if point.side.usual else ()
    place: Facts = {
        Name(name): replace(point, side=point.side.reading_as(entry))
        for name, entry in zip("xyz", entries, strict=False)
    }
    there = replace(claim, facts={**claim.facts, **place})
    if not there.is_numeric:
        return None
    outcome = judge_operation(there)
    is_near = claim.left.span.start - point.side.span.end < _NEAR
    return outcome if outcome.stands or is_near else None


def judge_equation_side(claim: Claim) -> Outcome:
    """An operation whose result is then set to zero, as a characteristic polynomial is."""
    outcome = judge_operation(claim)
    is_turned = outcome.is_mismatch and judge_operation(replace(claim, right=Signed("-", claim.right))).holds
    return outcome.excused(Reason("excuses.set_to_zero") if is_turned else None)


def _judge_result(claim: Claim) -> Outcome:
    if claim.is_numeric:
        return judge_numbers(claim)
    left, right = (value.linear.expr for value in claim.values)
    outcome = judge_formulas(left, right, claim.region, in_earnest=True) or left_open()
    if outcome.is_mismatch and (rounded := judge_rounded(claim)):
        return Outcome(rounded)
    doubt = (
        Reason("excuses.rough")
        if claim.approximate
        else doubt_of_formulas(claim, left, right)
        if outcome.is_mismatch
        else None
    )
    return outcome.excused(doubt)
