"""Conditions as they are meant among the real numbers, where a comparison with a side that has no value is false."""

from collections.abc import Iterable
from functools import lru_cache

import sympy as sp
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from derive.errors import DeriveError
from derive.numeric.balls.enclosures import Point
from derive.numeric.digits import holds
from derive.numeric.named import Named
from derive.proof.prover.algebra import is_zero
from derive.runtime.budget import Deadline

PIECEWISE = (sp.Abs, sp.Max, sp.Min)
_SECONDS = 0.5


def relation(left: sp.Expr, sign: str, right: sp.Expr) -> Relational:
    """`sign` is sympy's, such as `<=`. sympy would decide it in floats, or refuse a side that may be complex."""
    return sp.Rel(left, right, sign, evaluate=False)


def relations_in(*conditions: Boolean) -> list[Relational]:
    return list(sp.ordered(sp.Tuple(*conditions).atoms(Relational)))


def is_algebraic(formula: sp.Basic) -> bool:
    """Whether it has no function but roots, moduli, minima and maxima."""
    calls = (each for each in formula.atoms(sp.Function) if not isinstance(each, Named))
    return all(isinstance(each, PIECEWISE) for each in calls) and all(
        each.exp.is_Rational for each in formula.atoms(sp.Pow)
    )


@lru_cache(maxsize=1024)
def guards(formula: sp.Basic) -> tuple[Relational, ...]:
    """What gives it a real value, the innermost first: no divisor is zero, and no radicand negative."""
    inner = [each for part in formula.args for each in guards(part)]
    return tuple(dict.fromkeys((*inner, *_own_guards(formula))))


def _own_guards(part: sp.Basic) -> list[Relational]:
    if isinstance(part, sp.Pow) and not (part.base.is_Rational and part.base > 0):
        if part.exp.is_Integer:
            return [relation(part.base, "!=", sp.S.Zero)] * bool(part.exp < 0)
        return [relation(part.base, ">=" if part.exp.is_Rational and part.exp > 0 else ">", sp.S.Zero)]
    if isinstance(part, sp.log) and not (part.args[0].is_Rational and part.args[0] > 0):
        return [relation(part.args[0], ">", sp.S.Zero)]
    if isinstance(part, sp.asin | sp.acos):
        return [relation(part.args[0] ** 2, "<=", sp.S.One)]
    if isinstance(part, sp.tan | sp.cot):
        return [relation((sp.cos if isinstance(part, sp.tan) else sp.sin)(part.args[0]), "!=", sp.S.Zero)]
    return []


def truth_at(condition: Boolean, point: Point) -> bool | None:
    """None where balls cannot tell."""
    if isinstance(condition, sp.And | sp.Or):
        decisive = isinstance(condition, sp.Or)
        truths = [truth_at(part, point) for part in condition.args]
        return decisive if decisive in truths else None if None in truths else not decisive
    if not isinstance(condition, Relational):
        return {sp.true: True, sp.false: False}.get(condition)
    for each in (*guards(condition), condition):
        if not (truth := _compared(each, point)):
            return truth
    return True


def _compared(comparison: Relational, point: Point) -> bool | None:
    try:
        return holds(comparison, point, is_zero=is_zero, deadline=Deadline(_SECONDS))
    except DeriveError:
        return None


def is_witness(point: Point, holding: Iterable[Boolean], failing: Boolean = sp.false) -> bool:
    return truth_at(failing, point) is False and all(truth_at(each, point) for each in holding)
