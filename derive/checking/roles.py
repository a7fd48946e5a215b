"""The part that a side plays in its chain: a name being defined, a label, a result."""

from derive.checking.printed import printed
from derive.notation.tree import Apply, Measure, Node


def key_of(tree: Node | None) -> Node | None:
    """What a side defines if it stands alone: a name, or a function of its parameters."""
    if tree is None:
        return None
    if tree.kind in ("name", "indexed"):
        return tree
    if tree.kind == "apply" and len(parameters_of(tree)) == len(tree.args):
        return Apply(tree.text, ())
    return None


def parameters_of(tree: Node | None) -> tuple[str, ...]:
    arguments = tree.args if tree and tree.kind == "apply" else ()
    return tuple(dict.fromkeys(argument.text for argument in arguments if argument.kind == "name"))


def names_in(*trees: Node | None) -> frozenset[str]:
    return frozenset(node.text for tree in trees if tree for node in tree.walk() if node.kind in ("name", "apply"))


def has_two_signs(*trees: Node) -> bool:
    return any(node.kind in ("±", "∓") for tree in trees for node in tree.walk())


def is_label(tree: Node | None) -> bool:
    """A side such as `|Γ|`, `Δf/f` or `V(0)`, which names a quantity more than it computes one."""
    return tree is not None and bool(names_in(tree)) and all(node.kind != "+" for node in tree.walk())


def is_printed(tree: Node | None) -> bool:
    return tree is not None and printed(tree) is not None


def is_result(tree: Node | None) -> bool:
    """A printed number that looks worked out, unlike the 0 or 1 of a condition."""
    shown = printed(tree) if tree else None
    if shown is None:
        return False
    return isinstance(tree, Measure) or any(each.decimals or each.figures > 1 for each in shown.numbers)
