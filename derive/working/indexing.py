"""The index of a sum whose terms are named by it, as those of ∑ x_i are."""

from derive.language import Reason
from derive.notation.tree import Expr, Opaque, Series, name_of
from derive.working.forms import names_in, nodes_of

_UNBOUNDED = Reason("opaque.unbounded_sum")


def is_indexed(name: str, index: str) -> bool:
    subscript = name.partition("_")[2].rstrip("'")
    return index in subscript and set(subscript) <= {index, *"0123456789+-,"}


def index_of(tree: Expr) -> str:
    """That of a sum. One without bounds runs over the one usual letter that its terms have."""
    match tree:
        case Series(is_product=False):
            return name_of(tree.variable)
        case Opaque(what, (body,)) if what == _UNBOUNDED:
            letters = [each for each in "ijk" if any(each in name.partition("_")[2] for name in names_in(body))]
            return letters[0] if len(letters) == 1 else ""
    return ""


def has_indexed_sum(*trees: Expr | None) -> bool:
    sums = ((node, index) for node in nodes_of(*trees) if (index := index_of(node)))
    return any(is_indexed(name, index) for node, index in sums for name in names_in(node))
