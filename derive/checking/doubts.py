"""Why two formulas that differ as they were read may yet be equal as they were meant."""

from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.checking.claim import Claim, listed, unknowns
from derive.checking.sampling import holds_in_places, is_idle
from derive.checking.scope import Scope
from derive.notation.tree import Node

_INTEGRATION_CONSTANTS = ("C", "c", "K")


def doubt_of_formulas(claim: Claim, left: Any, right: Any, scope: Scope) -> str:
    """The reason, or "" if there is none."""
    names = unknowns(left) | unknowns(right)
    if scope.ties(names):
        return "it may follow from an earlier equation"
    if any(unit.scale != 1 and not unit.kind for unit in claim.meaning.units):
        return "the units of its symbols are not stated"
    if calls := left.atoms(AppliedUndef) ^ right.atoms(AppliedUndef):
        return f"it may hold for the {listed(frozenset(str(call.func) for call in calls))} that is meant"
    for integral in sp.Tuple(*(value.expr for value in claim.values)).atoms(sp.Integral):
        if integral.function.free_symbols and not integral.function.has(*integral.variables):
            return f"{integral.function} may depend on {integral.variables[0]}"
    if "d" in names and any(_has_differential(side) for side in (claim.left, claim.right)):
        return "d may be a differential"
    if constant := _absorbing_constant(left, right):
        return f"the constant {constant} may absorb the difference"
    return "it holds for some values" if holds_in_places(left, right) else ""


def _has_differential(tree: Node) -> bool:
    """A `d` in front of a bracket."""
    fronts = [node.args[:2] for node in tree.walk() if node.kind == "*"]
    return any(first.text == "d" and second.kind == "()" for first, second in fronts)


def _absorbing_constant(left: Any, right: Any) -> Any:
    terms = set(sp.Add.make_args(left)) & set(sp.Add.make_args(right))
    constant = next((term for term in terms if term.is_Symbol and term.name in _INTEGRATION_CONSTANTS), None)
    difference = left - right if constant is not None else sp.S.Zero
    has_variable = "x" in unknowns(difference) or "t" in unknowns(difference)
    return constant if has_variable and is_idle(difference, unknowns(difference), positive=True) else None


def doubt_of_data(informed: Claim, plain: Claim) -> str:
    """Why the earlier lines that a claim used may not settle it."""
    if any(not fact.firm for fact in informed.used):
        return "the values used may no longer apply"
    if any(value.expr.has(sp.zoo, sp.nan) for value in informed.values):
        return "it may be meant as a limit"
    left_over = frozenset().union(*(unknowns(value.expr) for value in informed.values))
    has_data = any(fact.is_datum for fact in informed.used)
    if has_data and len(left_over) > 1 and not plain.has_same_symbols:
        return f"the data may tie {listed(left_over)} together"
    return ""
