"""Equations of one form, as those of a system or of two cases are."""

from collections import Counter
from collections.abc import Iterator, Sequence

from derive.notation.tree import Apply, Brackets, Call, Expr, Name, Quotient, Sum, name_of
from derive.working.forms import key_of, nodes_of

Sides = Sequence[Expr | None]


def is_variant(sides: Sides, others: Sides, *, are_linear: bool = False) -> bool:
    """The same but for numbers and one name. Among linear equations, only collecting or isolating terms is work."""
    form, other = _form(sides), _form(others)
    ours, theirs = ([name for side in each for name in side if name != "+"] for each in (form, other))
    if are_linear and sorted(ours) == sorted(theirs) and (len(form[0]) > 1 or len(other[0]) == 1):
        return True
    if list(map(len, form)) == list(map(len, other)):
        return list(map(sorted, form)) == list(map(sorted, other)) or sum(map(str.__ne__, ours, theirs)) <= 1
    one, two = Counter(form[1]), Counter(other[1])
    is_one_apart = ((one - two) + (two - one)).total() == 1 and one["+"] == two["+"]
    return is_one_apart and sides[0] == others[0] and key_of(sides[0]) is not None


def can_be_simplified(side: Expr | None) -> bool:
    """Whether it has brackets to open, fractions to clear or terms to collect."""
    nodes = list(nodes_of(side))
    names = [node for node in nodes if isinstance(node, Name)]
    has_fractions = sum(isinstance(node, Quotient) for node in nodes) > 1
    return has_fractions or len(names) > 2 * len(set(names)) or any(isinstance(node, Brackets) for node in nodes)


def _form(sides: Sides) -> list[list[str]]:
    """The names, functions and sums of each side, as they are written, and its fractions with names below the bar."""
    return [list(_marks(side, is_below=False)) if side else [] for side in sides]


def _marks(tree: Expr, *, is_below: bool) -> Iterator[str]:
    if isinstance(tree, Quotient) and (is_below or tree.below.names):
        yield from _marks(tree.above, is_below=is_below)
        yield "/"
        yield from _marks(tree.below, is_below=True)
        return
    if isinstance(tree, Name | Apply | Sum):
        yield name_of(tree) or "+"
    elif isinstance(tree, Call) and tree.names:
        yield tree.function
    for child in tree.children:
        yield from _marks(child, is_below=is_below)
