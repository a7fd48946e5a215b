"""What the form of a side says of it: that it is a name, a label, a result, or a formula in some names."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

from derive.notation.letters import ORDER_LETTERS
from derive.notation.tree import Apply, Call, Expr, Indexed, Measure, Name, Signed, Sum, is_dots, name_of, without_minus
from derive.notation.vocabulary import MARKS
from derive.working.printed import printed

_NUMBERED_ROOT = re.compile(r"(.+)_(\d|1[,/]2|[-+±])")


def nodes_of(*trees: Expr | None) -> Iterator[Expr]:
    return chain.from_iterable([tree.walk() for tree in trees if tree])


def key_of(tree: Expr | None) -> Name | Indexed | Apply | None:
    """What a side defines if it stands alone: a name, or a function of its parameters."""
    if isinstance(tree, Name | Indexed):
        return tree
    if isinstance(tree, Apply) and len(parameters_of(tree)) == len(tree.arguments):
        return Apply(tree.name, ())
    return None


def root_name(tree: Expr | None) -> str:
    """The unknown that a side stands for: x for `x` and for its root `x_1`."""
    name = tree.text if isinstance(tree, Name) else ""
    numbered = _NUMBERED_ROOT.fullmatch(name)
    return numbered[1] if numbered else name


def unbarred(name: Name) -> Name | None:
    """The x of x̄."""
    return Name(name.text.replace(MARKS["\\bar"], "")) if MARKS["\\bar"] in name.text else None


def parameters_of(tree: Expr | None) -> tuple[str, ...]:
    arguments = tree.arguments if isinstance(tree, Apply) else ()
    return tuple(dict.fromkeys(argument.text for argument in arguments if isinstance(argument, Name)))


def names_in(*trees: Expr | None) -> frozenset[str]:
    return frozenset().union(*[tree.names for tree in trees if tree])


def is_number(tree: Expr | None) -> bool:
    return tree is not None and not names_in(tree)


def shape_of(tree: Expr | None) -> list[object]:
    """The tree without its numbers and their signs, which is the same for one law at two points."""
    nodes = (node for node in nodes_of(tree) if not isinstance(node, Signed))
    return [node.function if isinstance(node, Call) else name_of(node) or type(node) for node in nodes]


def has_two_signs(*trees: Expr | None) -> bool:
    return any(map(_has_two_signs, trees))


@lru_cache(maxsize=1024)
def _has_two_signs(tree: Expr | None) -> bool:
    return any(isinstance(node, Signed) and node.sign != "-" for node in nodes_of(tree))


def is_tail(term: Expr) -> bool:
    """Dots or an O(x³), with which a series breaks off."""
    bare = without_minus(term)
    return is_dots(term) or (isinstance(bare, Apply) and bare.name in ORDER_LETTERS and len(bare.arguments) == 1)


def is_label(tree: Expr | None) -> bool:
    """A side such as `|Γ|`, `Δf/f` or `V(0)`, which names a quantity more than it computes one."""
    return bool(names_in(tree)) and not any(isinstance(node, Sum) for node in nodes_of(tree))


def is_result(tree: Expr | None) -> bool:
    """A printed number that looks worked out, unlike the 0 or 1 of a condition."""
    shown = printed(tree)
    if shown is None:
        return False
    return isinstance(tree, Measure) or any(each.decimals or each.figures > 1 for each in shown.numbers)
