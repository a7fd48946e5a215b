"""The parts of an equation that algebra moves about whole, such as a derivative or a sum, each under a name."""

from functools import lru_cache, partial

from derive.notation.choices import Reading
from derive.notation.latex import to_latex
from derive.notation.letters import VARIABLES
from derive.notation.rebuilding import with_children
from derive.notation.tree import (
    ONE,
    Apply,
    Axis,
    Brackets,
    Call,
    Derivative,
    Evaluated,
    Expr,
    Indexed,
    Integral,
    Limit,
    Matrix,
    Name,
    Number,
    Opaque,
    Product,
    Series,
    Sum,
    Vector,
    name_of,
    product,
)
from derive.notation.vectors import is_vector
from derive.notation.vocabulary import FIELD_OPERATORS
from derive.working.forms import nodes_of
from derive.working.premises import free_names

# The notation without a value that still stands for one quantity, and the sign that it is shown with.
_QUANTITIES = {
    "opaque.region_integral": "∫",
    "opaque.unbounded_sum": "∑",
    "opaque.unbounded_product": "∏",
    "opaque.mean": "⟨⟩",
    "opaque.maximum": "max",
    "opaque.minimum": "min",
    "opaque.accented": "",
    "opaque.operator": "",
    "opaque.value_where": "|",
}


@lru_cache(maxsize=4096)
def with_atoms(tree: Expr, *, calls: bool = False) -> Expr:
    """With `calls`, so are lengths and the values of the writer's own functions, and `i(t)` is the same as `i`."""
    if not tree.names or isinstance(tree, Name):
        return tree
    if calls and isinstance(tree, Apply) and tree.arguments == (Name("t"),):
        return Name(tree.name)
    if (_is_whole(tree) or (calls and (isinstance(tree, Apply | Indexed) or _is_length(tree)))) and (
        text := _spelt(tree)
    ):
        return Name(f"({text})" if text[-2:-1] == "_" else text)  # It is no numbered root.
    if isinstance(tree, Product):
        tree = _with_vectors_joined(tree)
    return tree if isinstance(tree, Opaque) else with_children(tree, partial(with_atoms, calls=calls))


def sole_norm(*trees: Expr | None) -> Call | None:
    """The `‖v - w‖` of an equation that has no other unknown."""
    norms = {node for node in nodes_of(*trees) if isinstance(node, Call) and node.function == "norm"}
    if len(norms) != 1 or not (norm := norms.pop()).names or not _spelt(norm.arguments[0]):
        return None
    return None if any(_replaced(tree, norm, ONE).names for tree in trees if tree) else norm


def with_modulus(tree: Expr, norm: Call | None) -> Expr:
    """The norm is then an unknown that cannot be negative."""
    return _replaced(tree, norm, Call("abs", (Name(f"‖{_spelt(norm.arguments[0])}‖"),))) if norm else tree


def _replaced(tree: Expr, old: Expr, new: Expr) -> Expr:
    if tree == old:
        return new
    return tree if isinstance(tree, Opaque) else with_children(tree, partial(_replaced, old=old, new=new))


@lru_cache(maxsize=4096)
def factors_in(tree: Expr) -> frozenset[str]:
    products = (node for node in tree.walk() if isinstance(node, Product))
    return frozenset(each.text for node in products for each in node.factors if isinstance(each, Name))


@lru_cache(maxsize=4096)
def with_products(tree: Expr, factors: frozenset[str]) -> Expr:
    """These names multiply a sum in brackets after them, unless it has a variable, as that of `u(t - 1)` has."""
    if not any(isinstance(node, Apply) and node.name in factors for node in tree.walk()):
        return tree
    if isinstance(tree, Apply) and tree.name in factors and [type(each) for each in tree.arguments] == [Sum]:
        is_shifted = not tree.arguments[0].names.isdisjoint(VARIABLES)
        return tree if is_shifted else Product((Name(tree.name), Brackets(tree.arguments[0])))
    return with_children(tree, partial(with_products, factors=factors))


def _is_whole(tree: Expr) -> bool:
    match tree:
        case Derivative() | Integral() | Series() | Limit():
            return bool(free_names(tree, {}, Reading())) or any(isinstance(node, Apply) for node in tree.walk())
        case Evaluated():
            return isinstance(tree.body.bare, Derivative | Name)
        case Call():
            return tree.function in FIELD_OPERATORS
        case Opaque():
            return tree.what.key in _QUANTITIES
        case _:
            return False


def _is_length(tree: Expr) -> bool:
    return isinstance(tree, Call) and tree.function in ("abs", "norm") and isinstance(tree.arguments[0], Name)


def _with_vectors_joined(tree: Product) -> Expr:
    """A product of two vectors is one unknown, and their order matters."""
    vectors = [each for each in tree.factors if is_vector(each, ())]
    texts = [
        _spelt(each) for each in vectors if not any(isinstance(node, Axis | Vector | Matrix) for node in each.walk())
    ]
    if len(vectors) != 2 or len(texts) != 2 or not all(texts):
        return tree
    joined = Name(("×" if tree.cross else "·").join(texts))
    return product([*(each for each in tree.factors if each not in vectors), joined])


def _spelt(tree: Expr) -> str:
    """A text that no other tree has, or none."""
    if isinstance(tree, Name):
        return tree.text
    if isinstance(tree, Derivative) and isinstance(tree.body, Name) and isinstance(tree.order, Number):
        order = f"^{tree.order.text}" * (tree.order != ONE)
        return f"d{order}{tree.body.text}/d{name_of(tree.variable)}{order}" if tree.variable.names else ""
    if isinstance(tree, Apply) and all(texts := list(map(_spelt, tree.arguments))):
        return f"{tree.name}({', '.join(texts)})"
    if isinstance(tree, Opaque):
        parts = list(map(_spelt, tree.parts))
        sign = "".join((_QUANTITIES.get(tree.what.key, ""), *(str(detail) for _, detail in tree.what.details)))
        return f"{sign}({', '.join(parts)})" if tree.what.key in _QUANTITIES and all(parts) else ""
    return to_latex(tree)
