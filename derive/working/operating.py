"""When a link works out an operation on vectors, matrices or fields that the document has given."""

from collections.abc import Iterator

from derive.language import Reason
from derive.notation.choices import Reading
from derive.notation.letters import PERMUTATIONS
from derive.notation.tree import (
    Apply,
    Axis,
    Call,
    Derivative,
    Expr,
    Integral,
    Matrix,
    Name,
    Number,
    Opaque,
    Power,
    Product,
    Sum,
    Vector,
    name_of,
)
from derive.notation.vectors import is_vector, mentions_vector, unmarked
from derive.notation.vocabulary import CLAIMS, FIELD_OPERATORS
from derive.working.chains import Chain
from derive.working.excuses import excuses_in_words, own_inner_product
from derive.working.forms import key_of, names_in
from derive.working.matrices.systems import is_column_of_names
from derive.working.premises import Facts, free_names
from derive.working.roles import Excuse, Operation, When

_OF_MATRICES = ("det", "abs", "norm", "norm_1", "norm_∞", "norm_F", "tr", "rank", "inner", "transpose")


def operation(chain: Chain, index: int, facts: Facts) -> Operation | None:
    """Its source is the left side. Where that is a general formula, as `a_1 b_1 + a_2 b_2` is, it is a side before."""
    vectors = {name_of(key) for key, fact in facts.items() if fact.side.is_vector} - {""}
    right = chain.trees[index + 1]
    if key_of(right) and right not in facts and not (right and name_of(right).startswith(("I", "E"))):
        return None
    if applied := _on_unknown_vector(chain, index, vectors):
        return applied
    for at in reversed(range(index + 1)):
        tree = chain.trees[at]
        if tree is None or chain.signs[at].text not in CLAIMS:
            break
        if _operates(tree, right, vectors, facts) or (at == index and _is_written_out(chain, index, vectors)):
            last = chain.trees[-1]
            is_equation = isinstance(last, Number) and not last.value and index + 2 < len(chain.sides)
            return Operation(
                chain.sides[at], tuple(excuses_of_operation(chain, index, tree, facts)), is_set_to_zero=is_equation
            )
        if at and isinstance(tree, Name) and tree not in facts:
            continue  # A⁻¹b = x = …
        has_slopes = not isinstance(tree, Integral) and any(isinstance(node, Derivative) for node in tree.walk())
        if not has_slopes and free_names(tree, facts, Reading()) <= {"x", "y", "z", *names_in(right)}:
            break
    return None


def _is_written_out(chain: Chain, index: int, vectors: set[str]) -> bool:
    """In `F⃗ = k r⃗/r = …`, a formula in given vectors is followed by its components, whatever its other letters are."""
    left, right = chain.trees[index : index + 2]
    if not (index and key_of(chain.trees[0]) and left and right and not key_of(left) and names_in(left) & vectors):
        return False
    is_plain = not any(isinstance(node, Opaque | Apply) for node in left.walk())
    is_plain &= all(name in vectors or unmarked(name) == name for name in names_in(left))
    return is_plain and is_vector(left, vectors) and is_vector(right) and names_in(right).isdisjoint(vectors)


def _on_unknown_vector(chain: Chain, index: int, vectors: set[str]) -> Operation | None:
    """In `(A - 2I)v = (…)(x, y)` it is the matrices that are equal."""
    left, right = chain.trees[index : index + 2]
    if not (isinstance(left, Product) and isinstance(right, Product) and len(left.factors) == 2 == len(right.factors)):
        return None
    (source, vector), (result, unknowns) = left.factors, right.factors
    is_unknown = isinstance(vector, Name) and (unknowns == vector or is_column_of_names(unknowns))
    if not (is_unknown and names_in(source) & vectors and isinstance(result.bare, Matrix)):
        return None
    one, other = chain.sides[index : index + 2]
    return Operation(one.reading_as(source), tuple(excuses_in_words(chain)), result=other.reading_as(result))


def _operates(tree: Expr, result: Expr | None, vectors: set[str], facts: Facts) -> bool:
    if any(isinstance(node, Opaque) for node in tree.walk()):
        return False
    if isinstance(tree, Apply) and tree.name not in vectors and tree.name.rstrip("'") in vectors:
        return True
    if (
        key_of(tree)
        or (isinstance(tree, Vector) and all(map(key_of, tree.entries)))
        or not mentions_vector(tree, vectors)
    ):
        return False
    calls = [node for node in tree.walk() if isinstance(node, Call)]
    if any(call.function in FIELD_OPERATORS for call in calls):
        return True
    if isinstance(tree, Derivative | Integral) and mentions_vector(tree, vectors):
        return True
    if any(isinstance(node, Apply) and Apply(node.name.rstrip("'"), ()) not in facts for node in tree.walk()):
        return False
    if not free_names(tree, facts, Reading()) - {"I"}:
        return bool(names_in(tree))
    # With unknowns in it, it may be one side of an equation, unless the other side is what is left once it is done.
    is_product = isinstance(tree, Product) and sum(is_vector(each, vectors) for each in tree.factors) > 1
    is_done = (isinstance(tree, Call) and tree.function in _OF_MATRICES) or (
        is_product and bool(names_in(tree) & vectors)
    )
    is_raised = any(isinstance(node, Power) and mentions_vector(node, vectors) for node in (tree, *tree.children))
    is_done |= is_raised and (isinstance(tree, Power) or (is_product and not any(map(is_column_of_names, tree.walk()))))
    is_done |= is_product and _has_sums(result)
    return is_done and names_in(result).isdisjoint(vectors) and not (_is_eigenproblem(tree, result) and not is_raised)


def _has_sums(result: Expr | None) -> bool:
    """Whether it is a vector that has the terms of a product with a matrix."""
    entries = result.bare.children if result and isinstance(result.bare, Vector | Matrix) else ()
    return any(isinstance(each, Sum) and len(names_in(each)) > 1 for each in entries)


def _is_eigenproblem(tree: Expr, result: Expr | None) -> bool:
    """`A (x, y) = 2 (x, y)` and its like, which hold for some x and y only."""
    return (
        isinstance(tree, Product)
        and not tree.cross
        and result is not None
        and is_vector(result)
        and not _has_sums(result)
    )


def _variables(source: Expr) -> frozenset[str]:
    """The t of |r(t)|."""
    return names_in(*(each for node in source.walk() if isinstance(node, Apply) for each in node.arguments))


def excuses_of_operation(chain: Chain, index: int, source: Expr, facts: Facts) -> Iterator[Excuse]:
    yield from excuses_in_words(chain)
    yield from own_inner_product((source, chain.trees[index + 1]), facts)
    if chain.doubtful:
        yield Excuse(When.ALWAYS, Reason("excuses.half_read"))
    if chain.cues.supposes:
        yield Excuse(When.DATA, Reason("excuses.changed_data"))
    if chain.cues.conditional:
        yield Excuse(When.ALWAYS, Reason("excuses.conditional"))
    right = chain.trees[index + 1]
    is_zero = isinstance(right, Number) and not right.value
    if (
        chain.is_lone
        and chain.lead.is_apart
        and (is_zero or chain.qualified or names_in(right) - {"I"} - _variables(source))
    ):
        yield Excuse(When.ALWAYS)
    if chain.is_lone and (is_zero or right in facts) and not any(isinstance(node, Axis) for node in source.walk()):
        yield Excuse(When.DATA, Reason("excuses.condition"))
    if any(
        isinstance(facts[key].side.usual, Vector) for key in map(Name, names_in(source) & PERMUTATIONS) if key in facts
    ):
        yield Excuse(When.ALWAYS, Reason("excuses.other_tuples"))
    if source in facts:
        yield Excuse(When.ALWAYS, Reason("excuses.new_value_of_quantity"))
