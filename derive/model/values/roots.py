"""The real roots that an equation has at one set of data."""

from collections.abc import Mapping

from sympy import Expr, Integer, Lambda, S, Symbol, oo

from derive.errors import DeriveError
from derive.model.records import Bounds
from derive.numeric.balls.enclosures import enclose
from derive.numeric.nodes import Root
from derive.numeric.roots.search import NoSuchRoot
from derive.runtime.budget import Deadline


def first_roots(
    residual: Expr, x: Symbol, bounds: Bounds, point: Mapping[Symbol, Expr], most: int, deadline: Deadline
) -> tuple[list[Expr], bool]:
    """Up to `most` roots inside the range, and whether they are all.

    They are counted from a finite end, or else both ways from 0 and without it.
    """
    stretches = [(bounds.low, bounds.high, -1 if bounds.low == -oo else 1)]
    if (bounds.low, bounds.high) == (-oo, oo):
        stretches = [(S.Zero, oo, 1), (-oo, S.Zero, -1)]
    roots, exhausted = [], 0
    for low, high, way in stretches:
        for n in range(1, most + 1):
            root = Root(Lambda(x, residual), low, high, Integer(way * n))
            try:
                if not enclose(root, point, deadline=deadline).is_finite():
                    break
            except DeriveError as error:
                exhausted += isinstance(error, NoSuchRoot)
                break
            roots.append(root)
    return roots, exhausted == len(stretches)
