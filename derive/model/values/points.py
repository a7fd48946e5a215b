"""Exact questions about one point. Balls answer most; the prover settles what lies exactly on a boundary."""

from collections.abc import Mapping

from sympy import Expr, Symbol
from sympy.logic.boolalg import Boolean

from derive.numeric.digits import holds
from derive.runtime.budget import Deadline


def is_zero(number: Expr, deadline: Deadline) -> bool:
    from derive.proof.prover import algebra  # Most runs never need the prover.

    return algebra.is_zero(number, deadline)


def decide(condition: Boolean, point: Mapping[Symbol, Expr]) -> bool | None:
    """Whether `condition` holds at `point`; None if that cannot be told, or the point leaves a symbol open."""
    if not condition.free_symbols <= point.keys():
        return None
    return holds(condition, point, is_zero=is_zero)
