"""Deciding that a number made of radicals is zero, by showing it smaller than any such number that is not.

The bound is that of Burnikel, Funke, Mehlhorn, Schirra and Schmitt ("A Separation Bound for Real Algebraic
Expressions"). The number is U/L for algebraic integers U and L whose conjugates are at most u and l. If U is not 0,
the product of its D conjugates is at least 1, so |U/L| ≥ 1/(u**(D-1) l).
"""

from collections.abc import Callable
from math import ceil, log2, prod

import sympy as sp
from flint import acb, arb

from derive.numeric.balls.arb import precision, rational

_MAX_BITS = 400_000


class _NotRadical(Exception):
    pass


def is_zero_radical(expression: sp.Expr) -> bool:
    """True only if it is zero; False also if it is not made of radicals, or of too many."""
    bounds = _Bounds()
    try:
        above, below = bounds.of(expression, False)
    except _NotRadical:
        return False
    degree = prod(bounds.degrees.values())
    if degree > _MAX_BITS or (bits := ceil((degree - 1) * above + below) + 8) > _MAX_BITS:
        return False
    with precision(bits + ceil(above + below) + 256):
        return bool(_ball(expression, {}).abs_upper() < arb(2) ** -bits)


class _Bounds:
    def __init__(self) -> None:
        self.degrees: dict[tuple[sp.Basic, bool], int] = {(sp.I, False): 2}
        self._done: dict[tuple[sp.Basic, bool], tuple[float, float]] = {}

    def of(self, part: sp.Basic, conjugated: bool) -> tuple[float, float]:
        """log2 of u and l, for the part or for its complex conjugate."""
        if (part, conjugated) not in self._done:
            self._done[part, conjugated] = bound = self._find(part, conjugated)
            if max(bound) > _MAX_BITS:
                raise _NotRadical
        return self._done[part, conjugated]

    def _find(self, part: sp.Basic, conjugated: bool) -> tuple[float, float]:
        if part.is_Rational:
            return log2(max(abs(part.p), 1)), log2(part.q)
        if part is sp.I:
            return 0, 0
        if part.is_Add or part.is_Mul:
            args = [self.of(arg, conjugated) for arg in part.args]
            below = sum(each for _, each in args)
            if part.is_Mul:
                return sum(each for each, _ in args), below
            return max(up + below - down for up, down in args) + log2(len(args)), below
        if part.is_Pow and part.exp.is_Rational and max(abs(part.exp.p), part.exp.q) < _MAX_BITS:
            (above, below), p, q = self.of(part.base, conjugated), part.exp.p, part.exp.q
            if q > 1:  # The root of a positive number is its own conjugate.
                is_real = part.base.is_Rational and part.base.p > 0
                self.degrees[sp.Tuple(part.base, q), conjugated and not is_real] = q
                above = (above + (q - 1) * below) / q
            return (p * above, p * below) if p > 0 else (-p * below, -p * above)
        if isinstance(part, sp.sin | sp.cos | sp.tan) and (turn := part.args[0] / sp.pi).is_Rational:
            # Twice a sine or cosine is a sum of two roots of unity.
            self.degrees[sp.Integer(turn.q), False] = 2 * turn.q
            return 1, 1
        if isinstance(part, sp.conjugate):
            return self.of(part.args[0], not conjugated)
        if isinstance(part, sp.re | sp.im | sp.Abs):
            above, below = self.of(part.args[0], False)
            self.of(part.args[0], True)
            if not isinstance(part, sp.Abs):
                return above + below + 1, 2 * below + 1
            self.degrees[part, False] = 2
            return above + below, 2 * below
        raise _NotRadical


def _ball(part: sp.Basic, done: dict[sp.Basic, acb]) -> acb:
    if part not in done:
        args = [_ball(arg, done) for arg in part.args]
        if not all(map(acb.is_finite, args)):
            return acb(arb.nan())
        if part.is_Rational:
            done[part] = rational(part.p, part.q)
        elif part.is_Pow:
            done[part] = args[0].root(part.exp.q) ** part.exp.p
        else:
            done[part] = _OPERATIONS[part.func](args)
    return done[part]


_OPERATIONS: dict[type, Callable[[list[acb]], acb]] = {
    type(sp.I): lambda _: acb(0, 1),
    type(sp.pi): lambda _: acb.pi(),
    sp.sin: lambda args: args[0].sin(),
    sp.cos: lambda args: args[0].cos(),
    sp.tan: lambda args: args[0].tan(),
    sp.Add: sum,
    sp.Mul: prod,
    sp.conjugate: lambda args: args[0].conjugate(),
    sp.re: lambda args: acb(args[0].real),
    sp.im: lambda args: acb(args[0].imag),
    sp.Abs: lambda args: acb(abs(args[0])),
}
