"""A sum whose range ends below its start is 0 in books. Closed forms, and sympy, go on counting backwards there."""

from collections.abc import Iterator

import sympy as sp
from sympy.logic.boolalg import Boolean

from derive.proof.conditions import symbols_of
from derive.proof.domain import Domain
from derive.proof.edges import parts
from derive.proof.prover.signs import proves_sign
from derive.proof.prover.signsets import NONNEGATIVE
from derive.runtime.budget import Deadline


def ranges_in(expression: sp.Basic) -> Iterator[tuple[sp.Expr, sp.Expr]]:
    """The ends of its sums and products."""
    series = (part for part in parts(expression) if isinstance(part, sp.Sum | sp.Product))
    return ((low, high) for part in series for _, low, high in part.limits)


def runs_upwards(low: sp.Expr, high: sp.Expr, domain: Domain, deadline: Deadline) -> bool:
    """Whether the number of terms is proved to be high - low + 1."""
    if low.is_infinite or high.is_infinite:
        return bool(low != sp.oo and high != -sp.oo)
    count = high - low + 1
    return bool(count.is_nonnegative or proves_sign(count, NONNEGATIVE, domain, deadline))


def unsaid_orders(claim: sp.Basic, domain: Domain, deadline: Deadline) -> list[Boolean]:
    """The conditions that keep its ranges from running backwards, which working on paper leaves unsaid."""
    return [
        sp.Ge(high, low - 1, evaluate=False)
        for low, high in dict.fromkeys(ranges_in(claim))
        if symbols_of(high - low)
        and symbols_of(sp.Tuple(low, high)) <= symbols_of(claim)
        and not runs_upwards(low, high, domain, deadline)
    ]
