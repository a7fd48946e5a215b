"""Where a claim is meant to hold."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sympy import Expr, Symbol
from sympy.logic.boolalg import Boolean


@dataclass(frozen=True)
class Domain:
    """The points that satisfy the symbols' own sympy assumptions and all the `conditions`.

    `typical` holds exact values, such as a problem's data, near which valid points are easy to find.
    """

    conditions: tuple[Boolean, ...] = ()
    typical: Mapping[Symbol, Expr] = field(default_factory=dict)
