"""Claims whose sides have no value, but can be compared once letters stand for what is not known."""

from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.meaning.operations import listed
from derive.notation.rebuilding import replaced
from derive.notation.tree import (
    Apply,
    Axis,
    Calculus,
    Call,
    Exact,
    Expr,
    Matrix,
    Measure,
    Name,
    Opaque,
    Product,
    Vector,
)
from derive.notation.vectors import is_marked, unmarked
from derive.notation.vocabulary import MARKS
from derive.proof.verdict import Judgement, Observation, Proof, Verdict, proved
from derive.working.forms import names_in, nodes_of

_NUMBERS = ("opaque.region_integral", "opaque.unbounded_sum", "opaque.mean", "opaque.notation")
_MOST_VECTORS = 3  # Their products are in general position in three dimensions.
_MOST_NODES = 80


def with_letters(claim: Claim) -> Claim | None:
    """With a letter for each integral, sum or mean without a value, if the same ones stand on both sides."""
    on_left, on_right = map(_valueless, (claim.left, claim.right))
    if not on_left or on_left.keys() != on_right.keys() or not all(map(_is_number, on_left)):
        return None
    letters: Mapping[Expr, Expr] = {node: Name(f"[{number}]") for number, node in enumerate(on_left, 1)}
    left, right = (replaced(side, letters) for side in (claim.left, claim.right))
    is_plain = not any(
        isinstance(node, Calculus) or (isinstance(node, Product) and node.cross) for node in nodes_of(left, right)
    )
    return replace(claim, left=left, right=right) if is_plain else None


def _valueless(tree: Expr) -> dict[Opaque, None]:
    return (
        {tree: None}
        if isinstance(tree, Opaque)
        else {node: None for child in tree.children for node in _valueless(child)}
    )


def _is_number(node: Opaque) -> bool:
    """A bra or a ket alone is none."""
    text = str(dict(node.what.details).get("text", "⟨⟩"))
    return node.what.key in _NUMBERS and text[0] + text[-1] == "⟨⟩"


def judge_unknown_vectors(claim: Claim, *, are_forms: bool) -> Outcome | None:
    """Products of vectors whose components are not given. A term may vanish, so only a wrong factor is a slip."""
    names, nodes = names_in(claim.left, claim.right), list(nodes_of(claim.left, claim.right))
    vectors = sorted(filter(is_marked, names))
    if not 0 < len(vectors) <= _MOST_VECTORS or len(nodes) > _MOST_NODES or claim.approximate:
        return None
    if (
        any(Name(name) in claim.facts for name in names)
        or not all(map(_is_vector, vectors))
        or not names.isdisjoint("ij")
    ):
        return None
    is_plain = not any(isinstance(node, Opaque | Calculus | Apply | Axis | Matrix | Vector | Measure) for node in nodes)
    if not is_plain or any(isinstance(node, Call) and node.function not in ("abs", "norm", "inner") for node in nodes):
        return None
    if not any(
        isinstance(node, Call) or (isinstance(node, Product) and sum(map(_has_vector, node.factors)) > 1)
        for node in nodes
    ):
        return None
    values: dict[Expr, Expr] = {Name(name): Exact(sp.Dummy(real=True)) for name in names}
    for name in vectors:
        values[Name(name)] = column = Exact(sp.ImmutableMatrix(sp.symbols("v:3", cls=sp.Dummy, real=True)))
        values[Name(unmarked(name))] = Call("norm", (column,))
    sides = replace(claim, left=replaced(claim.left, values), right=replaced(claim.right, values), facts={}).values
    left, right = ([sp.expand(each) for each in (side.expr if side.expr.is_Matrix else [side.expr])] for side in sides)
    right *= len(left) if right == [0] else 1
    assumed = Reason("assumes.real_vectors", names=listed(frozenset(vectors)))
    if left == right:
        return Outcome(proved(Proof.SYMPY, assumed))
    terms = [[each.as_coefficients_dict().keys() for each in side] for side in (left, right)]
    if not are_forms or terms[0] != terms[1] or not all(each.is_polynomial() for each in (*left, *right)):
        return None
    return Outcome(Judgement(Verdict.REFUTED, Reason("claims.other_factor"), evidence=Observation.DIGITS))


def _has_vector(tree: Expr) -> bool:
    return any(map(is_marked, tree.names))


def _is_vector(name: str) -> bool:
    """A bold capital may be a matrix, and σ⃗ or a letter with a hat an operator."""
    return (MARKS["\\vec"] in name or name[0].islower()) and name[0] != "σ" and MARKS["\\hat"] not in name
