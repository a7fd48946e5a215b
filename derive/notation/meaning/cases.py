"""The value of a definition by cases. Where no case applies there is none."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import sympy as sp
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from derive.language import Reason
from derive.notation.meaning.operations import NoValue, Quantity, scalar
from derive.notation.tree import Call, Cases, Expr

_JOINTS = {"and": sp.And, "or": sp.Or}
_RELATIONS = {"<": sp.Lt, "≤": sp.Le, ">": sp.Gt, "≥": sp.Ge, "=": sp.Eq, "≠": sp.Ne}


def by_cases(tree: Cases, value: Callable[[Expr], Quantity]) -> Quantity:
    """A case that cannot apply is not evaluated, since it may divide by zero there."""
    branches: list[tuple[Quantity, Boolean]] = []
    for formula, condition in zip(tree.values, tree.conditions, strict=True):
        if (truth := _truth(condition, value)) is not sp.false:
            branches.append((value(formula), truth))
        if truth is sp.true:
            break
    if not branches:
        raise NoValue(Reason("meaning.no_case"))
    if branches[0][1] is sp.true:
        return branches[0][0]
    pieces = sp.Piecewise(*((scalar(quantity), truth) for quantity, truth in branches), evaluate=False)
    return Quantity(pieces, loose=True)


def _truth(condition: Expr, value: Callable[[Expr], Quantity]) -> Boolean:
    assert isinstance(condition, Call)
    if condition.function in _JOINTS:
        return _JOINTS[condition.function](*(_truth(part, value) for part in condition.arguments))
    try:
        return _RELATIONS[condition.function](*(scalar(value(side)) for side in condition.arguments))
    except TypeError:
        raise NoValue(Reason("meaning.needs_reals", function=condition.function)) from None


def integral(body: sp.Expr, x: sp.Symbol, ends: Sequence[sp.Expr]) -> sp.Expr:
    """Case by case where the seams are numbers, since only a smooth integrand can be followed to infinity."""
    conditions = body.atoms(Relational)
    gaps = [each.lhs - each.rhs for each in conditions]
    is_plain = all(gap.free_symbols == {x} and gap.is_polynomial(x) and not gap.diff(x).has(x) for gap in gaps)
    if not (
        conditions and is_plain and len(ends) == 2 and all(end.is_comparable for end in ends) and ends[0] < ends[1]
    ):
        return sp.Integral(body, (x, *ends))
    seams = {-gap.subs(x, 0) / gap.diff(x) for gap in gaps}
    parts = []
    for low, high in pairwise([ends[0], *sorted(seam for seam in seams if ends[0] < seam < ends[1]), ends[1]]):
        inside = high - 1 if low.is_infinite else low + 1 if high.is_infinite else (low + high) / 2
        truths = {each: each.subs(x, inside) for each in conditions}
        formula = body.xreplace(truths)
        if formula.has(sp.nan):
            raise NoValue(Reason("meaning.no_case"))
        parts += [sp.Integral(formula, (x, low, high))] * (formula != 0)
    return sp.Add(*parts)
