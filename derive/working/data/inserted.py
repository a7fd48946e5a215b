"""The values that names have shown where numbers were put in for them, as when the data are only in a figure."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from derive.notation.tree import Call, Expr, Name, Number
from derive.working.chains import Chain
from derive.working.data.page import Page
from derive.working.forms import is_number, names_in, nodes_of
from derive.working.made import MadeSide
from derive.working.premises import Fact
from derive.working.printed import printed
from derive.working.statements import Statement

_NEARBY = 30  # chains


class _Insertion(NamedTuple):
    formula: Expr
    values: dict[Name, Expr]
    at: int


def inserted_values(names: list[Name], statement: Statement, page: Page) -> dict[Expr, Fact]:
    """The latest of each name with a subscript. A plain letter takes new values too often.

    One is firm if the name has had no other, and both another formula and the same part of the problem show it.
    """
    wanted, place = [name for name in names if "_" in name.text], page.place(statement)
    chains = page.chains[max(0, place - _NEARBY) : place] if wanted else []
    earlier = [each for chain in chains for each in _insertions(chain)]
    written = {node for node in nodes_of(statement.right.usual) if isinstance(node, Number)}
    found: dict[Expr, Fact] = {}
    for name in wanted:
        if not (own := [each for each in earlier if name in each.values]):
            continue
        formula, values, at = own[-1]
        # The numbers of a sum or a product may have been put in in another order.
        others = (tree for key, tree in values.items() if key not in nodes_of(statement.left.usual))
        is_sole = len({each.values[name] for each in own}) == 1 and written.isdisjoint(nodes_of(*others))
        is_firm = is_sole and formula != statement.left.usual and page.goes_on(at, statement.sign.start)
        found[name] = Fact(MadeSide(values[name]), at, firm=is_firm)
    return found


def _insertions(chain: Chain) -> Iterator[_Insertion]:
    for (formula, numbers), sign in zip(pairwise(chain.trees), chain.signs, strict=False):
        if formula and numbers and names_in(formula) and is_number(numbers) and not printed(numbers):
            values: dict[Name, Expr] = {}
            yield from [_Insertion(formula, values, sign.start)] if _pairs_off(formula, numbers, values) else []


def _pairs_off(formula: Expr, numbers: Expr, values: dict[Name, Expr]) -> bool:
    """Whether each name has one number in its very place. Those are added to the `values`."""
    formula, numbers = formula.bare, numbers.bare
    if isinstance(formula, Name):
        return bool(printed(numbers)) and values.setdefault(formula, numbers) == numbers
    if not names_in(formula):
        return formula == numbers
    is_alike = type(formula) is type(numbers) and len(formula.children) == len(numbers.children)
    if isinstance(formula, Call) and isinstance(numbers, Call):
        is_alike &= formula.function == numbers.function
    return is_alike and all(_pairs_off(*pair, values) for pair in zip(formula.children, numbers.children, strict=True))
