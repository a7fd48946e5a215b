"""Whoever writes |x| or sgn x means x to have either sign, so it may not be taken for positive."""

from collections.abc import Iterable, Iterator

import sympy as sp
from sympy.logic.boolalg import Boolean

from derive.checking.claims.formulas import judge_for_reals
from derive.checking.claims.outcome import Outcome
from derive.checking.claims.region import Region
from derive.notation.letters import SIZES, UNKNOWNS
from derive.notation.tree import Call, Constant, Expr, Sum
from derive.proof.conditions import in_order
from derive.working.forms import names_in

_OF_SIGNS = ("abs", "sgn", "sign", "max", "min")
_LOGARITHMS = ("ln", "log", "lg")


def signed_in(trees: Iterable[Expr | None]) -> frozenset[str]:
    """The names whose sign these formulas leave open. |jωL| and |-mg| only drop a factor, and ln|x| is a habit."""
    return frozenset(name for tree in trees if tree for name in _signed(tree)) - SIZES


def _signed(tree: Expr) -> Iterator[str]:
    if isinstance(tree, Call) and tree.function in _LOGARITHMS:
        return
    if isinstance(tree, Call) and tree.function in _OF_SIGNS:
        names = names_in(tree)
        is_complex = any(isinstance(node, Constant) and node.text in "ij" for node in tree.walk())
        is_open = len(names) == 1 or names <= UNKNOWNS or isinstance(tree.arguments[0].bare, Sum)
        yield from names if is_open and not is_complex else ()
    for child in tree.children:
        yield from _signed(child)


def mismatch_for_negatives(
    both: sp.Tuple, region: Region, names: frozenset[str], *conditions: Boolean
) -> Outcome | None:
    """Where these names may have either sign, and the other symbols are positive."""
    region = region.around(both)
    free = [x for x in in_order(both.free_symbols) if x.name not in region.ranged]
    others = [x for x in free if x.name not in names - SIZES]
    if others == free:
        return None
    outcome = judge_for_reals(both, region, *conditions, *(sp.Gt(x, 0, evaluate=False) for x in others))
    return outcome if outcome.is_mismatch else None
