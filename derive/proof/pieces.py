"""Cutting the range of an integral where its integrand has a kink or a pole."""

from typing import Any

import sympy as sp
from sympy.core.relational import Relational

from derive.budget import Deadline
from derive.proof.conditions import symbols_of
from derive.proof.domain import Domain
from derive.proof.edges import breaks
from derive.proof.prover.signsets import POSITIVE, SIGNS_OF
from derive.proof.signs import proves_sign, sign_of

_MOST_STATIONS = 12


def stations(integrand: Any, x: sp.Symbol, low: Any, high: Any, domain: Domain, deadline: Deadline) -> list[Any]:
    """The ends, and between them the breaks whose order is proved."""

    def is_below(a: Any, b: Any) -> bool:
        if a.is_infinite or b.is_infinite:
            return bool((a == -sp.oo and b.is_real) or (b == sp.oo and a.is_real))
        return (b - a).is_positive is not False and proves_sign(b - a, POSITIVE, domain, deadline)

    found = [low, high]
    for place in breaks(integrand, x):
        for k in range(1, len(found) if len(found) < _MOST_STATIONS else 0):
            if is_below(found[k - 1], place) and is_below(place, found[k]):
                found.insert(k, place)
                break
    return found


def without_kinks(integrand: Any, x: sp.Symbol, domain: Domain, deadline: Deadline) -> Any:
    """With each kink resolved that is proved to lie outside the domain."""

    def resolved(part: Any) -> Any:
        if isinstance(part, Relational):
            for each, truth in ((part, sp.true), (part.negated, sp.false)):
                if proves_sign(each.lhs - each.rhs, SIGNS_OF[each.rel_op], domain, deadline):
                    return truth
        elif isinstance(part, sp.Max | sp.Min):
            if len(part.args) == 2 and (sign := sign_of(part.args[0] - part.args[1], domain, deadline)):
                return part.args[(sign > 0) != isinstance(part, sp.Max)]
        elif sign := sign_of(part.args[0], domain, deadline):
            return sign * part.args[0] if isinstance(part, sp.Abs) else part.func(sign)
        return part

    kinds = (Relational, sp.Max, sp.Min, sp.Abs, sp.sign, sp.Heaviside)
    return integrand.replace(lambda part: isinstance(part, kinds) and x in symbols_of(part), resolved)
