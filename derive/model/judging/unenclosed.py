"""Second opinions on a closed form at the data, where no ball can enclose the side that it came from."""

from contextlib import suppress
from math import ceil, log, sqrt

from sympy import (
    Abs,
    Basic,
    DiracDelta,
    Expr,
    Integral,
    S,
    Sum,
    Symbol,
    Tuple,
    besselj,
    bessely,
    cos,
    erfc,
    oo,
    sin,
    sinc,
)
from sympy.integrals.transforms import IntegralTransform

from derive.errors import DeriveError
from derive.model.formulas.symbolic import carry_out
from derive.numeric.balls.enclosures import Point, enclose, precision
from derive.numeric.named import substitute, unfold
from derive.runtime.budget import CLAIM_SECONDS, Deadline

_MOST_DIGITS = 100
_SPARE_DIGITS = 5
_WAVES = (sin, cos, sinc, besselj, bessely)
_WIDTHS = (20, 40, 80, 160, 320, 640, 1280)
_FAR = range(2**100, 2**100 + 8)


def tapers_to(operation: Expr, value: Expr, digits: int) -> bool:
    """Whether a sum or an integral of waves that die away, out to infinity, is `value`. Neither has a free symbol.

    Cut off sharply, it would near its limit far too slowly. Faded out over many waves, it gains digits by the dozen.
    """
    if not isinstance(operation, Integral | Sum) or len(operation.limits) != 1 or operation.limits[0][-1] != oo:
        return False
    (x, low, _), term = operation.limits[0], unfold(operation.function)
    if low == -oo or not (radian := _radian(term, x)):
        return False
    step = S.One if isinstance(operation, Sum) else radian
    digits = min(digits, _MOST_DIGITS) + _SPARE_DIGITS
    bits, reach, deadline = 4 * digits + 128, ceil(sqrt(digits * log(10))), Deadline(CLAIM_SECONDS)
    with suppress(DeriveError), precision(bits):
        # Fading would also give a value to waves that never die away.
        first, *terms = (enclose(step * term, {x: low + step * k}, bits, deadline) for k in (1, *_FAR))
        closed = enclose(value, {}, bits, deadline)
        size = abs(closed if not closed.contains(0) else first)
        if not all(abs(each) < size / 10**6 for each in terms):
            return False
        agreements = 0
        for width in _WIDTHS:
            fade = erfc((x - low) / (step * width) - reach) / 2
            faded = operation.func(term * fade, (x, low, low + 2 * reach * width * step))
            is_near = abs(enclose(faded, {}, bits, deadline) - closed) < size / 10 ** (digits - 2)
            agreements = agreements + 1 if is_near else 0
            if agreements == 2:
                return True
    return False


def _radian(term: Expr, x: Symbol) -> Expr | None:
    """How far `x` goes in one radian of the slowest wave."""
    rates = [Abs(each.args[-1].diff(x)) for each in term.atoms(*_WAVES) if each.has(x)]
    return 1 / min(rates) if rates and all(rate.is_number and rate.is_positive for rate in rates) else None


def sympy_agrees(formula: Expr, value: Expr, point: Point, digits: int) -> bool:
    """Whether sympy finds `value` at the point, for a formula with a function that we cannot evaluate."""
    data = Tuple(*point.items())
    sides = unfold(Tuple(formula, value, data))
    return bool(carry_out(_agree, *sides, S(min(digits, _MOST_DIGITS)), seconds=CLAIM_SECONDS))


def _agree(formula: Expr, value: Expr, data: Tuple, digits: Expr) -> Basic:
    # A transform needs a symbol to work in, and quadrature would step over an impulse.
    formula = formula.replace(lambda part: isinstance(part, IntegralTransform), lambda part: part.doit())
    if formula.has(IntegralTransform):
        return S.false
    formula, value = (substitute(each, dict(iter(data))) for each in (formula, value))
    worked = formula.doit() if formula.has(DiracDelta) else formula
    if worked.has(DiracDelta):
        return S.false
    found, closed = (each.evalf(int(digits) + 2 * _SPARE_DIGITS) for each in (worked, value))
    gap = abs(found - closed)
    return gap <= abs(closed) / 10 ** (digits + 2) if gap.is_Number and gap.is_finite else S.false
