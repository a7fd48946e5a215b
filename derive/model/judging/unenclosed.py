"""Second opinions on a closed form at the data, where no ball can enclose the side that it came from."""

from contextlib import suppress
from dataclasses import dataclass
from math import ceil, log, sqrt

from sympy import (
    Abs,
    Add,
    Basic,
    DiracDelta,
    Expr,
    I,
    Integral,
    Pow,
    S,
    Sum,
    Symbol,
    Tuple,
    besselj,
    bessely,
    cos,
    erfc,
    exp,
    expand,
    oo,
    sin,
    sinc,
)
from sympy.integrals.transforms import IntegralTransform
from sympy.simplify.fu import TR8

from derive.errors import DeriveError
from derive.model.formulas.symbolic import carry_out
from derive.numeric.balls.enclosures import Point, enclose, precision
from derive.numeric.named import substitute, unfold
from derive.runtime.budget import CLAIM_SECONDS, Deadline

_MOST_DIGITS = 100
_SPARE_DIGITS = 5
_WAVES = (sin, cos, sinc, besselj, bessely)
_WIDTHS = (20, 40, 80, 160, 320, 640, 1280)
# So many radians out, a wave that dies away as a fifth root of its phase or faster has fallen by `_FALL`.
_FAR_BITS, _FALL = 1000, 10**60
_FAR = range(2**_FAR_BITS, 2**_FAR_BITS + 8)
_MOST_FACTORS = 8


@dataclass(frozen=True)
class _Waves:
    """A `term` in `x` from `start` on, whose slowest wave has turned by about ((x - start)/step)**power radians."""

    operator: type[Integral | Sum]
    term: Expr
    x: Symbol
    start: Expr
    step: Expr
    power: Expr

    def share(self, phase: int) -> Expr:
        """What the radian at this phase adds."""
        length = self.step * S(phase) ** (1 / self.power)
        return substitute(self.term, {self.x: self.start + length}) * length / (self.power * phase)

    def faded(self, width: int, reach: int) -> Expr:
        fade = erfc(((self.x - self.start) / self.step) ** self.power / width - reach) / 2
        end = self.start + self.step * S(2 * reach * width) ** (1 / self.power)
        return self.operator(self.term * fade, (self.x, self.start, end))


def tapers_to(operation: Expr, value: Expr, digits: int) -> bool:
    """Whether a sum or an integral of waves that die away, out to infinity, is `value`. Neither has a free symbol.

    Cut off sharply, it would near its limit far too slowly. Faded out over many waves, it gains digits by the dozen.
    """
    if not (parts := _parted(operation)):
        return False
    steady, tails = parts
    digits = min(digits, _MOST_DIGITS) + _SPARE_DIGITS
    bits, reach, deadline = 4 * digits + 128, ceil(sqrt(digits * log(10))), Deadline(CLAIM_SECONDS)
    with suppress(DeriveError), precision(bits):
        closed, rest = (enclose(each, {}, bits, deadline) for each in (value, steady))
        size = abs(enclose(tails[0].share(1), {}, bits, deadline) if closed.contains(0) else closed)
        # Fading would also give a value to waves that never die away.
        far = (enclose(tail.share(phase), {}, bits + _FAR_BITS, deadline) for tail in tails for phase in _FAR)
        if not rest.is_finite() or not all(abs(each) < size / _FALL for each in far):
            return False
        agreements = 0
        for width in _WIDTHS:
            faded = enclose(Add(*(tail.faded(width, reach) for tail in tails)), {}, bits, deadline)
            agreements = agreements + 1 if abs(rest + faded - closed) < size / 10 ** (digits - 2) else 0
            if agreements == 2:
                return True
    return False


def _parted(operation: Expr) -> tuple[Expr, list[_Waves]] | None:
    """The part that balls can enclose, and the waves towards each infinite end, which must converge by themselves."""
    if not isinstance(operation, Integral | Sum) or [len(each) for each in operation.limits] != [3]:
        return None
    (x, low, high), term, operator = operation.limits[0], unfold(operation.function), operation.func
    if (low, high) == (-oo, oo):
        halves = [(term, S.Zero), (substitute(term, {x: -x}), S.One if operator is Sum else S.Zero)]
    elif low == -oo or high == oo:
        halves = [(term, low) if high == oo else (substitute(term, {x: -x}), -high)]
    else:
        return None
    rest, tails = S.Zero, []
    for half, first in halves:
        # A product of waves has a steady part, as sin² has 1/2, which fading would cut short.
        steady, waves = _as_single_waves(half, x)
        if not (pace := _pace(waves, x)) or (operator is Sum and pace[1] != 1):
            return None
        step = S.One if operator is Sum else pace[0]
        start = first + step  # The parts may have poles at the first point, where the whole has none.
        rest += operator(half, (x, first, first if operator is Sum else start))
        rest += operator(steady, (x, start, oo)) if steady != 0 else 0
        tails.append(_Waves(operator, waves, x, start, step, pace[1]))
    return rest, tails


def _as_single_waves(term: Expr, x: Symbol) -> tuple[Expr, Expr]:
    """The terms without a wave and those with one, once products of sines and cosines are written as sums."""
    term = term.replace(lambda part: isinstance(part, exp) and part.exp.has(I), lambda part: _by_euler(part.exp))
    powers = (each.exp for each in term.atoms(Pow) if each.base.has(sin, cos) and each.exp.is_Integer)
    if sum(map(abs, powers)) + len(term.atoms(sin, cos)) <= _MOST_FACTORS + 1:
        for _ in range(_MOST_FACTORS.bit_length()):
            term = Add(*(_product_as_sum(each) for each in Add.make_args(term)))
    waves = [each for each in Add.make_args(term) if any(wave.has(x) for wave in each.atoms(*_WAVES))]
    return term - Add(*waves), Add(*waves)


def _by_euler(exponent: Expr) -> Expr:
    real, imaginary = exponent.as_real_imag()
    return exp(real) * (cos(imaginary) + I * sin(imaginary))


def _product_as_sum(term: Expr) -> Expr:
    size, waves = term.as_independent(sin, cos, as_Add=False)
    return Add(*(size * each for each in Add.make_args(expand(TR8(expand(waves))))))


def _pace(term: Expr, x: Symbol) -> tuple[Expr, Expr] | None:
    """The `step` and the `power` of the slowest wave, if all phases grow as the same power of `x`, from 1 up."""
    rates, powers = [], set()
    for phase in (each.args[-1] for each in term.atoms(*_WAVES) if each.has(x)):
        terms = [each.as_coeff_exponent(x) for each in Add.make_args(expand(phase))]
        if not all(rate.is_number and power.is_Rational for rate, power in terms):
            return None
        powers.add(highest := max(power for _, power in terms))
        rates.append(Abs(Add(*(rate for rate, power in terms if power == highest))))
    if len(powers) != 1 or highest < 1 or not all(each.is_positive for each in rates):
        return None
    return min(rates) ** (-1 / highest), highest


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
