"""When a link gives a null space or an eigenspace by its basis, or writes out A - λI without saying so."""

import re

from derive.notation.chains import Side
from derive.notation.tree import (
    Apply,
    Brackets,
    Call,
    Expr,
    Matrix,
    Number,
    Opaque,
    Product,
    name_of,
)
from derive.notation.vectors import is_vector, unmarked
from derive.working.chains import Chain
from derive.working.forms import names_in

_KERNEL = re.compile(r"(?i)\\?(?:N|ker|kern|nul|null|nullspace|nuc|noyau)")
_SPAN = re.compile(r"(?i)\\?(?:span|spn|sp|vect|lin|gen|L|env)")


def _word_of(tree: Expr) -> str:
    """The name of an operator, however it was read."""
    if isinstance(tree, Opaque):
        return str(dict(tree.what.details).get("sign", ""))
    return unmarked(name_of(tree))


def _operands(tree: Expr, word: re.Pattern[str]) -> tuple[Expr, ...]:
    """Those of the operator that the pattern spells."""
    if isinstance(tree, Product) and word.fullmatch("".join(map(_word_of, tree.factors[:-1]))):
        return tree.factors[-1:]
    return tree.children if isinstance(tree, Apply | Opaque) and word.fullmatch(_word_of(tree)) else ()


def _is_list(tree: Expr) -> bool:
    return isinstance(tree, Opaque) and tree.what.key == "opaque.list"


def kernel_of(head: Expr) -> Expr | None:
    """The matrix of `ker A` or `N(A - 2I)`."""
    operands = _operands(head, _KERNEL)
    return operands[0] if len(operands) == 1 else None


def spanning(side: Side) -> tuple[Side, ...]:
    """The vectors of numbers in `span{u, v}`."""
    items = _operands(side.usual, _SPAN) if side.usual else ()
    while len(items) == 1 and (isinstance(items[0], Brackets) or _is_list(items[0])):
        items = items[0].children
    are_vectors = all(is_vector(each) and not names_in(each) for each in items)
    return tuple(map(side.reading_as, items)) if are_vectors else ()


def written_square(chain: Chain) -> Side | None:
    """The matrix that opens `(…)v = 0`, `|…| = 0` or a reduction."""
    tree, last = chain.trees[0], chain.trees[-1]
    while isinstance(tree, Brackets | Product) or (isinstance(tree, Call) and tree.function in ("det", "abs")):
        tree = tree.children[0]
    if not (isinstance(tree, Matrix) and tree.rows[1:] and names_in(tree) <= {"λ"}):
        return None
    rows = tree.rows
    if len(rows[0]) == len(rows) + 1 and all(isinstance(row[-1], Number) and not row[-1].value for row in rows):
        rows = tuple(row[:-1] for row in rows)
    return chain.sides[0].reading_as(Matrix(rows)) if len(rows) == len(rows[0]) and last else None
