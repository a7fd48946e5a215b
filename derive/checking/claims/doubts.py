"""Why two sides that differ as they were read may yet be equal as they were meant."""

import re
from itertools import pairwise

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.checking.claims.calculus import absorbing_constant
from derive.checking.claims.claim import Claim
from derive.checking.claims.formulas import holds_for_some
from derive.language import Reason
from derive.notation.meaning.calculus import PRIME_IS_DERIVATIVE
from derive.notation.meaning.operations import listed, unknowns
from derive.notation.tree import Brackets, Cases, Derivative, Expr, Name, Power, Product, name_of
from derive.working.forms import nodes_of

_FIXED = re.compile(r"g|.+_(0|m|max)")  # names that nobody gives to a function


def doubt_of_formulas(claim: Claim, left: sp.Expr, right: sp.Expr) -> Reason | None:
    if any(unit.scale != 1 and not unit.kind for unit in claim.meaning.units):
        return Reason("excuses.units_of_symbols")
    impulses = {call for call in left.atoms(AppliedUndef) if str(call.func) == "δ"}  # It picks out one value.
    is_plain = impulses and right != 0 and (left / right).is_number
    if not (is_plain or _jump_apart(left, right)) and (
        calls := (left.atoms(AppliedUndef) ^ right.atoms(AppliedUndef)) | impulses
    ):
        return Reason("excuses.function_meant", names=listed(frozenset(str(call.func) for call in calls)))
    on_sides = [value.expr.atoms(sp.Integral) for value in claim.values]
    kept = set.intersection(*({x for each in integrals for x in each.variables} for integrals in on_sides))
    for integral in sp.ordered(set.union(*on_sides)):
        may_vary = any(not _FIXED.fullmatch(name) for name in unknowns(integral.function))
        if (
            may_vary and not integral.function.has(*integral.variables) and not kept.issuperset(integral.variables)
        ):  # If both sides integrate it, both take it so.
            return Reason("excuses.dependence", formula=str(integral.function), name=str(integral.variables[0]))
    for slope in left.atoms(sp.Derivative):
        if "r" in unknowns(slope.expr) and str(slope.variables[0]) in ("x", "y", "z"):  # It may be the distance.
            return Reason("excuses.dependence", formula="r", name=str(slope.variables[0]))
    if "d" in unknowns(left) | unknowns(right) and any(map(_is_differential, nodes_of(claim.left, claim.right))):
        return Reason("excuses.differential")
    if constant := absorbing_constant(left, right):
        return Reason("excuses.absorbing_constant", name=constant.name)
    if unknowns(left) | unknowns(right) <= claim.region.claimed & claim.region.ranged:
        return None
    if isinstance(claim.right, Cases):
        return None  # It says where each of its formulas holds.
    return Reason("excuses.some_values") if holds_for_some(left, right, claim.region) else None


def _jump_apart(left: sp.Expr, right: sp.Expr) -> bool:
    """Whether each side has one impulse or step of time, and they come at different times."""
    calls = [call for side in (left, right) if len(found := side.atoms(AppliedUndef)) == 1 for call in found]
    if len(calls) < 2 or calls[0].func != calls[1].func or str(calls[0].func) not in ("δ", "u"):
        return False
    shifts = [call.args[0] - sp.Symbol("t") for call in calls if len(call.args) == 1]
    return len(set(shifts)) == 2 and all(each.is_number for each in shifts) and left / calls[0] == right / calls[1]


def _is_differential(node: Expr) -> bool:
    """A `d` in front of a bracket, or of a square as in dt²."""
    pairs = pairwise(node.factors) if isinstance(node, Product) else ()
    return any(one == Name("d") and isinstance(other, Brackets | Power) for one, other in pairs)


def doubt_of_data(informed: Claim, plain: Claim) -> Reason | None:
    """Why the earlier lines that a claim used may not settle it."""
    if not all(fact.firm for fact in informed.used):
        return Reason("excuses.stale_values")
    for slope in (node for node in nodes_of(informed.left, informed.right) if isinstance(node, Derivative)):
        if (fact := informed.facts.get(slope.body)) and fact.is_datum:  # Its value is not its formula.
            return Reason("excuses.dependence", formula=name_of(slope.body), name=name_of(slope.variable))
    if PRIME_IS_DERIVATIVE in informed.reading.forks:
        return Reason("excuses.prime")
    if any(value.expr.has(sp.zoo, sp.nan) for value in informed.values):
        return Reason("excuses.limit")
    left_over = frozenset().union(*(unknowns(value.expr) for value in informed.values))
    if any(fact.is_datum for fact in informed.used) and len(left_over) > 1 and plain.names[0] != plain.names[1]:
        return Reason("excuses.data_tie", names=listed(left_over))
    return None
