"""What the form of a tree says of vectors: which parts are vectors, and which letters are unit vectors."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from derive.notation.tree import (
    Apply,
    Axis,
    Brackets,
    Call,
    Derivative,
    Expr,
    Integral,
    Matrix,
    Measure,
    Opaque,
    Product,
    Quotient,
    Series,
    Signed,
    Sum,
    Vector,
    name_of,
    without_minus,
)
from derive.notation.vocabulary import FIELD_OPERATORS, MARKS, VECTOR_MARKS

_HAT = MARKS["\\hat"]
_MARKS = "".join((_HAT, *VECTOR_MARKS, MARKS["\\bar"], MARKS["\\underline"]))
_UNIT_VECTOR = re.compile(rf"(?P<stem>[ijkxyzrRρsθϑφϕeau])(?P<marks>[{_MARKS}]*)(?:_(?P<index>[xyzrRρsθϑφϕ123]))?")
_CARTESIAN = dict(zip("ijk123", "xyzxyz", strict=True))
_LINEAR = ("abs", "norm", "det", "inner", *FIELD_OPERATORS)


class _Spelling(NamedTuple):
    """A way to write a unit vector. Those of one `family` are used together."""

    coordinate: str
    family: str
    marks: str


def _spelling(name: str) -> _Spelling | None:
    if not (found := _UNIT_VECTOR.fullmatch(unicodedata.normalize("NFD", name))):
        return None
    stem, marks, index = found.groups()
    if index:
        is_fit = stem in "eaui" and (not index.isdigit() or (stem == "e" and _HAT in marks))
        return _Spelling(_CARTESIAN.get(index, index), stem, marks) if is_fit else None
    if stem in "ijk":
        return _Spelling(_CARTESIAN[stem], "ijk", marks)
    return _Spelling(stem, "xyz", marks) if _HAT in marks and stem not in "eau" else None


def coordinate_of(name: str) -> str:
    """The coordinate that grows along the unit vector of this name, or nothing."""
    return spelling.coordinate if (spelling := _spelling(name)) else ""


def is_marked(name: str) -> bool:
    """Whether it has an arrow or is bold."""
    return not name.isascii() and not name.startswith("|") and any(mark in name for mark in VECTOR_MARKS)


def unmarked(name: str) -> str:
    """Without its arrow, hat or bold face."""
    return re.sub(r"[\u0300-\u036f\u20d0-\u20ff]", "", unicodedata.normalize("NFD", name))


def mentions_vector(tree: Expr, vectors: Collection[str]) -> bool:
    """`vectors` are the names that earlier lines have made vectors or matrices."""
    return any(
        isinstance(node, Vector | Axis | Matrix)
        or (isinstance(node, Call) and node.function in FIELD_OPERATORS)
        or is_marked(name := name_of(node))
        or name in vectors
        for node in tree.walk()
    )


def is_vector(tree: Expr, vectors: Collection[str] = ()) -> bool:
    """Whether it is a vector or a matrix by its form. A product of two is taken for a dot product."""
    match tree:
        case Vector() | Axis() | Matrix() | Call(function="grad" | "curl"):
            return True
        case Product(factors, cross):
            count = sum(is_vector(factor, vectors) for factor in factors)
            return count > 0 if cross else count % 2 == 1
        case Sum(terms):
            return any(is_vector(term, vectors) for term in terms)
        case Signed() | Brackets() | Measure() | Quotient() | Derivative() | Call(function="transpose" | "laplacian"):
            return is_vector(tree.children[0], vectors)
    return is_marked(name := name_of(tree)) or name in vectors


def unit_vectors(
    trees: Sequence[Expr], taken: Collection[str], vectors: Collection[str], earlier: Collection[str]
) -> frozenset[str]:
    """The names that are unit vectors in a chain. `taken` have values, and `earlier` were unit vectors before.

    The same letters are currents, estimates and operators. So one of them counts only beside another of its family or
    another vector, and none does if it stands where no vector can, as in a denominator.
    """
    heads = {name_of(tree) for tree in trees[:1]}
    names = {name_of(node) for tree in trees for node in tree.walk()} - heads
    spelt = {name: found for name in names if name not in taken and (found := _spelling(name))}
    # The k of k(î + ĵ) is a constant.
    with_marks = {each.family for each in spelt.values() if each.marks}
    terms = [term for tree in trees for node in tree.walk() if isinstance(node, Sum) for term in node.terms]
    endings = set(map(_ending, terms)) if with_marks else ()
    spelt = {
        name: each for name, each in spelt.items() if each.marks or each.family not in with_marks or name in endings
    }
    if not spelt:
        return frozenset()
    misplaced = {name_of(node) for tree in trees for node in _scalars(tree)}
    known = {found.family for name in earlier if (found := _spelling(name))}
    families = {
        family: members
        for family in {each.family for each in spelt.values()}
        if misplaced.isdisjoint(members := {name for name, each in spelt.items() if each.family == family})
    }
    has_vector = any(mentions_vector(tree, vectors) for tree in trees)
    marked = [members for members in families.values() if all(spelt[name].marks for name in members)]
    if several := [members for members in marked if len(members) > 1]:
        return frozenset().union(*several)
    for family, members in sorted(families.items()):
        is_known = family in known and (has_vector or members in marked)
        if members in marked:
            name = min(members)
            is_clear = _HAT in spelt[name].marks or name[0] in "ie" or _is_multiple(name, trees)
            is_beside = has_vector and (
                not is_marked(name) or any(map(is_marked, (names | heads) - members)) or bool(vectors)
            )
            if is_known or (is_clear and is_beside and (not known or name[0] != "k")):
                return frozenset(members)
        elif (family == "ijk" or has_vector) and _ends_each_term(members, trees, needs_sum=not is_known):
            return frozenset(members)
    return frozenset()


def _scalars(tree: Expr) -> Iterator[Expr]:
    """The nodes that stand where only a scalar can."""
    free: Sequence[Expr] = ()
    if isinstance(tree, Sum | Product | Signed | Brackets | Measure | Opaque | Apply):
        free = tree.children if not isinstance(tree, Opaque) or tree.children[2:] else ()
    elif isinstance(tree, Call) and tree.function in _LINEAR:
        free = tree.children
    elif isinstance(tree, Quotient):
        free = tree.children if isinstance(tree.below, Call) else tree.children[:1]
    elif isinstance(tree, Derivative | Integral):
        free = tree.children[:1]
    elif isinstance(tree, Matrix) and len(tree.rows) == 3 == len(tree.rows[0]):
        free = tree.rows[0]
    for child in tree.children:
        is_free = any(child is each for each in free) or (isinstance(child, Call) and child.function in _LINEAR)
        yield from _scalars(child) if is_free else child.walk()


def _is_multiple(name: str, trees: Sequence[Expr]) -> bool:
    """After a letter, j⃗ and k⃗ may be a current density and a wave vector."""
    products = (node for tree in trees for node in tree.walk() if isinstance(node, Product) and not node.cross)
    return any(
        name_of(each.factors[-1]) == name and ("_" in name or not name_of(each.factors[-2])) for each in products
    )


def _ending(term: Expr) -> str:
    term = without_minus(term)
    return name_of(term.factors[-1] if isinstance(term, Product) else term)


def _ends_each_term(members: Collection[str], trees: Sequence[Expr], *, needs_sum: bool) -> bool:
    """Whether bare letters stand as in `2i + 3j`, where no term is without one, or head a determinant."""

    def ending(term: Expr) -> str:
        return name if (name := _ending(term)) in members else ""

    nodes = [node for tree in trees for node in tree.walk()]
    rows = [
        node.rows[0] if isinstance(node, Matrix) else node.children for node in nodes if isinstance(node, Sum | Matrix)
    ]
    endings = [set(map(ending, row)) for row in rows]
    if any(isinstance(node, Series) for node in nodes) or any("" in each and len(each) > 1 for each in endings):
        return False
    return any(len(each) > 1 for each in endings) or (not needs_sum and any(map(ending, trees)))
