"""The sides of an inequality between values or derivatives of functions, worked out from the earlier lines."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp

from derive.checking.claims.differential.case import variable_of
from derive.checking.claims.differential.history import COORDINATES, History, Written
from derive.checking.claims.differential.jets import Jets
from derive.checking.claims.differential.spelling import side_spelt_out
from derive.checking.rulings import Ruling
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.tree import Exact, Expr, Name
from derive.working.forms import is_number, names_in
from derive.working.rates import mention_of, mentions_in, rewritten
from derive.working.statements import Statement


@dataclass(frozen=True)
class Compared:
    """`offsets` are those of the lines that gave the `sides`."""

    sides: tuple[Exact, Exact]
    offsets: tuple[int, ...]
    is_firm: bool


def worked_out(statement: Statement, sides: tuple[Side, Side], rulings: Mapping[int, Ruling]) -> Compared | None:
    """A value that was written down counts as it stands, so that a slip in it is not reported again."""
    chain, premises = statement.chain, statement.premises
    earlier = [each for line in premises.lines for each in line.chains if each.at < chain.at]
    history = History.of(earlier, chain, premises, rulings)
    left, right = (side_spelt_out(side, chain, history.usage, Reading()) for side in sides)
    link = Written(chain, sides, (left, right), statement.sign.start)
    subjects = [each for each in link.mentions if each.by or each.arguments]
    formulas = [formula for each in subjects for formula in history.formulas(each.name)[:1]]
    bare = {each.name for each in mentions_in(*map(_without_points, link.trees)) if each not in subjects}
    if not subjects or any(Name(name) in premises.facts for name in bare - COORDINATES):
        return None  # It may be a condition on the data.
    variable = variable_of(link, *formulas)
    jets = Jets(history, Reading(), variable, chosen={each.head.name: each for each in formulas if each.head})

    def stated(node: Expr) -> Expr | None:
        value = _stated(node, history)
        return Exact(jets.side(value, 1)) if value else node if mention_of(node) else None

    one, other = (jets.value(rewritten(tree, stated)) for tree in link.trees)
    has_units = bool(chain.units) or any(each.chain.units for each in jets.used)
    if not jets.used or jets.integrals or any(map(jets.order, sp.Tuple(one, other).free_symbols)):
        return None
    if has_units and any(is_number(tree) and value != 0 for tree, value in zip(link.trees, (one, other), strict=True)):
        return None
    is_firm = all(each.is_firm and not each.is_refuted for each in jets.used if each.is_formula)
    return Compared((Exact(one), Exact(other)), tuple(each.at for each in jets.used), is_firm)


def _without_points(tree: Expr) -> Expr:
    return rewritten(tree, lambda node: Exact(sp.S.One) if (named := mention_of(node)) and named.arguments else None)


def _stated(node: Expr, history: History) -> Written | None:
    """The number that was last given for a value at a point, unless the function or the point has changed since."""
    if not ((named := mention_of(node)) and named.arguments):
        return None
    for each in history.written:
        if each.head == named and each.is_condition and is_number(each.trees[1]) and not each.chain.doubtful:
            return each
        if any(map(each.defines, names_in(node) | {named.name})):
            break
    return None
