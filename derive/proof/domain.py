"""Where a claim is meant to hold."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from sympy import Expr, Le, Lt, Symbol, oo
from sympy.logic.boolalg import Boolean


@dataclass(frozen=True)
class Domain:
    """The points that satisfy the symbols' own sympy assumptions and all the `conditions`.

    `typical` holds exact values, such as a problem's data, near which valid points are easy to find.
    The claim is made for all allowed values of the names in `claimed`, so no condition on these alone may be assumed.
    """

    conditions: tuple[Boolean, ...] = ()
    typical: Mapping[Symbol, Expr] = field(default_factory=dict)
    claimed: frozenset[str] = frozenset()

    def claims_all(self, symbols: Collection[Symbol]) -> bool:
        return bool(symbols) and all(symbol.name in self.claimed for symbol in symbols)


def within(domain: Domain, *conditions: Boolean) -> Domain:
    return replace(domain, conditions=(*domain.conditions, *conditions))


def between(x: Symbol, low: Expr, high: Expr, *, closed: bool = False) -> list[Boolean]:
    below = Le if closed else Lt
    return [below(a, b, evaluate=False) for a, b in ((low, x), (x, high)) if a != -oo and b != oo]
