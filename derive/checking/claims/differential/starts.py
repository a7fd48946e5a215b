"""Values at 0, such as y(0) and y'(0), which stand as constants in solutions and transforms."""

from collections.abc import Iterator
from fractions import Fraction

from derive.notation.tree import Apply, Brackets, Expr, Name, Number, Product, product
from derive.working.rates import Mention, as_value, mention_of, mentions_in, rewritten, with_children

START = (Number("0", Fraction(0)),)


def with_starts(tree: Expr, head: Mention | None) -> Expr:
    """The y(0) of `y(t) = y(0) e^{-t}` is a constant."""
    if head is None or head.by or head.arguments != (Name("t"),):
        return tree

    def start(node: Expr) -> Expr | None:
        named = mention_of(node)
        is_start = named and named.name == head.name and named.arguments == START
        return Name(start_of(head.name, named.order)) if named and is_start else None

    is_named = any(each.name == head.name for each in mentions_in(tree))
    return rewritten(with_values(tree), start) if is_named else tree


def start_of(name: str, order: int) -> str:
    return name + "'" * order + "(0)"


def with_values(tree: Expr) -> Expr:
    """The grammar takes the `Y(s)` of `s Y(s)`, and the `y(0)` of `s y(0)`, for products."""
    tree = with_children(tree, with_values)
    return product(list(_joined(tree.factors))) if isinstance(tree, Product) else tree


def _joined(factors: tuple[Expr, ...]) -> Iterator[Expr]:
    pending = list(reversed(factors))
    while pending:
        factor, after = pending.pop(), pending[-1] if pending else None
        if isinstance(factor, Name) and isinstance(after, Brackets) and factor.text != "s":
            point = mention_of(value := as_value(Product((factor, after))))
            if after.inner == Name("s") and not factor.text.islower():
                factor = Apply(factor.text, (pending.pop().bare,))
            elif point and point.arguments == START:
                factor, _ = value, pending.pop()
        yield factor
