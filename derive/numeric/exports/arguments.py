"""The numbers that an exported function is called with, as exact values."""

import numbers
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from fractions import Fraction

import mpmath
from sympy import Expr, I, Rational

from derive.errors import InputError
from derive.language import Reason

_MAX_EXPONENT = 100_000


class _NotFinite(Exception):
    """No number, or none of a size that can be worked with."""


def exact_number(value: object) -> Expr:
    """Any kind of number, exactly. A float is the shortest decimal that stands for it, so 0.1 is 1/10."""
    try:
        return _exact(value)
    except _NotFinite:
        raise InputError(Reason("exports.not_finite", value=repr(value))) from None


def _exact(value: object) -> Expr:
    if isinstance(value, Expr) and not value.free_symbols and value.is_finite:
        return value
    if isinstance(value, numbers.Rational):
        return Rational(int(value.numerator), int(value.denominator))
    if hasattr(value, "_mpf_") and not isinstance(value, type):
        return _binary(value)
    if isinstance(value, str) and value.strip().endswith("j"):
        text = value.replace(" ", "")[:-1]
        cut = max((k for k in range(1, len(text)) if text[k] in "+-" and text[k - 1] not in "eE"), default=0)
        return _exact(text[:cut] or "0") + I * _exact(text[cut:])
    if isinstance(value, str) and "/" in value:
        return _fraction(value)
    if isinstance(value, str | Decimal | numbers.Real):
        return _decimal(str(value))
    if isinstance(value, numbers.Complex):
        return _exact(value.real) + I * _exact(value.imag)
    raise _NotFinite


def _binary(value: mpmath.mpf) -> Expr:
    sign, mantissa, exponent, _ = (+value if callable(value) else value)._mpf_  # A constant such as pi is callable.
    if not mpmath.isfinite(value) or abs(exponent) > 10 * _MAX_EXPONENT:
        raise _NotFinite
    return (-1) ** sign * int(mantissa) * Rational(2) ** exponent


def _fraction(text: str) -> Expr:
    with suppress(ValueError, ZeroDivisionError):
        return Rational(*Fraction(text).as_integer_ratio())
    raise _NotFinite


def _decimal(text: str) -> Expr:
    with suppress(InvalidOperation):
        decimal = Decimal(text)
        if decimal.is_finite() and abs(decimal.adjusted()) <= _MAX_EXPONENT:
            return Rational(*decimal.as_integer_ratio())
    raise _NotFinite
