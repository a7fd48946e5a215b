"""Exact expressions as numbers that can be compared."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

import sympy as sp
from sympy.core.evalf import pure_complex

from derive.errors import EvaluationError
from derive.language import Reason
from derive.notation.limits import LARGEST_MAGNITUDE
from derive.numeric.digits import certify
from derive.proof.prover.algebra import is_zero
from derive.runtime.budget import CLAIM_SECONDS, Deadline

_HUGE = Fraction(10**300)


@dataclass(frozen=True)
class Value:
    """A complex number whose parts are right to more digits than any comparison of it needs."""

    re: Fraction
    im: Fraction = Fraction(0)

    @property
    def size(self) -> Fraction:
        return max(abs(self.re), abs(self.im))

    def __sub__(self, other: "Value") -> "Value":
        return Value(self.re - other.re, self.im - other.im)

    def over(self, scale: Fraction) -> complex:
        """As a float, in units of `scale`, so that no size overflows."""
        return complex(*(float(max(-_HUGE, min(_HUGE, part / scale))) for part in (self.re, self.im)))

    def gap(self, other: "Value") -> float:
        """The distance, as a share of this value."""
        if self == other or not self.size:
            return 0.0 if self == other else float("inf")
        difference = self - other
        return max(abs(difference.over(self.size)) / abs(self.over(self.size)), 1e-300)

    def text(self, digits: int) -> str:
        if not self.im:
            return decimal_text(self.re, digits)
        imaginary = f"j{decimal_text(abs(self.im), digits)}"
        if not self.re:
            return "-" * (self.im < 0) + imaginary
        return f"({decimal_text(self.re, digits)} {'-' if self.im < 0 else '+'} {imaginary})"


ZERO = Value(Fraction(0))


@lru_cache(maxsize=256)
def value_of(expression: sp.Expr, digits: int = 30) -> Value:
    """Certified digits, or an `EvaluationError`."""
    if (parts := pure_complex(expression, or_real=True)) and all(part.is_Rational for part in parts):
        return Value(*(Fraction(part.p, part.q) for part in parts))
    number = certify(expression, digits, is_zero=is_zero, deadline=Deadline(CLAIM_SECONDS))
    decimals = [Decimal(part) for part in (number.re, number.im)]
    if number.pole or not number.certified:
        raise EvaluationError(number.doubt or Reason("claims.no_finite_value"))
    if any(abs(part.adjusted()) > 3 * LARGEST_MAGNITUDE for part in decimals):
        raise EvaluationError(Reason("claims.beyond_limit", power=LARGEST_MAGNITUDE))
    return Value(*map(Fraction, decimals))


def decimal_text(value: Fraction, digits: int) -> str:
    """Rounded to significant digits, without the zeros that an exact value would trail."""
    if not value:
        return "0"
    exponent = int((abs(value.numerator).bit_length() - value.denominator.bit_length()) * 0.30103) + 2
    while abs(value) < Fraction(10) ** exponent:
        exponent -= 1
    scaled = value / Fraction(10) ** (exponent - digits + 1)
    mantissa = str(Decimal(abs(round(scaled))))
    exponent += len(mantissa) - digits
    mantissa = mantissa.rstrip("0") if scaled.denominator == 1 else mantissa[:digits]
    sign = "-" * (value < 0)
    if -5 < exponent < max(digits, 7):
        return f"{sign}{Decimal(f'{mantissa}e{exponent - len(mantissa) + 1}'):f}"
    return f"{sign}{mantissa[0]}{'.' * (len(mantissa) > 1)}{mantissa[1:]}e{exponent}"
