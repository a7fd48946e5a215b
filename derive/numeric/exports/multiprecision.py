"""Export to mpmath."""

import numbers
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

import mpmath
from flint import acb, arb
from sympy import Expr, I, Rational, Symbol

from derive.errors import EvaluationError, InputError
from derive.language import Reason
from derive.numeric.balls.arb import UNKNOWN, precision
from derive.numeric.balls.enclosures import DEFAULT_SECONDS, NOWHERE, Balls, Point
from derive.numeric.exports.export import Conditions, Export
from derive.numeric.exports.mpframe import MpFrame, from_ball, own_context, to_ball
from derive.numeric.graphs.graph import Node
from derive.runtime.budget import Deadline

_GUARD_BITS = 40
_MAX_EXPONENT = 100_000


def to_mpmath(
    expr: Any, arguments: Sequence[Symbol], point: Point = NOWHERE, conditions: Conditions = ()
) -> Callable[..., Any]:
    """A function of the arguments that is right to the precision that `mpmath.mp` has when it is called."""
    export = Export.of(expr, arguments, point, conditions)

    def function(*values: Any, **named: Any) -> Any:
        exact = [exact_number(value) for value in export.bind(values, named)]
        export.check(exact)
        guide = Balls(export.at(exact), mpmath.mp.prec + _GUARD_BITS, Deadline(DEFAULT_SECONDS + mpmath.mp.prec / 50))
        entries = [_entry(export, entry, exact, guide) for entry in export.entries]
        if not export.shape:
            return entries[0]
        columns = export.shape[1]
        return mpmath.matrix([entries[k : k + columns] for k in range(0, len(entries), columns)])

    return function


def _entry(export: Export, entry: Node, values: list[Expr], guide: Balls) -> Any:
    """mpmath's own value, unless a ball shows that cancellation, a pole or a jump has spoilt it."""
    bits = mpmath.mp.prec
    ball = UNKNOWN
    with suppress(EvaluationError):  # It comes again below, with the arguments named.
        ball = guide.value(entry)
    if ball.is_finite() and ball.rel_accuracy_bits() > bits + 4:
        value = MpFrame(own_context(guide.bits), guide).value(entry)
        with precision(guide.bits):
            if abs(to_ball(value) - ball) <= ball.abs_lower() / arb(2) ** (bits + 4):
                return from_ball(mpmath.mp, _without_noise(to_ball(value), ball))
    number = export.certify(entry, values, mpmath.mp.dps + 4)
    return mpmath.inf if number.pole else from_ball(mpmath.mp, _without_noise(number.ball, number.ball))


def _without_noise(value: acb, ball: acb) -> acb:
    return acb(0 if ball.real.contains(0) else value.real, 0 if ball.imag.contains(0) else value.imag)


def exact_number(value: Any) -> Expr:
    """Any kind of number, exactly. A float is the shortest decimal that stands for it, so 0.1 is 1/10."""
    try:
        return _exact(value)
    except (ArithmeticError, TypeError, ValueError):
        raise InputError(Reason("exports.not_finite", value=repr(value))) from None


def _exact(value: Any) -> Expr:
    if isinstance(value, Expr) and not value.free_symbols and value.is_finite:
        return value
    if isinstance(value, numbers.Rational):
        return Rational(int(value.numerator), int(value.denominator))
    if hasattr(value, "_mpf_"):
        sign, mantissa, exponent, _ = (+value if callable(value) else value)._mpf_
        if not mpmath.isfinite(value) or abs(exponent) > 10 * _MAX_EXPONENT:
            raise ValueError
        return (-1) ** sign * int(mantissa) * Rational(2) ** exponent
    if isinstance(value, str) and value.strip().endswith("j"):
        text = value.replace(" ", "")[:-1]
        cut = max((k for k in range(1, len(text)) if text[k] in "+-" and text[k - 1] not in "eE"), default=0)
        return _exact(text[:cut] or "0") + I * _exact(text[cut:])
    if isinstance(value, str) and "/" in value:
        return _exact(Fraction(value))
    if isinstance(value, str | Decimal | numbers.Real):
        decimal = Decimal(str(value))
        if abs(decimal.adjusted()) > _MAX_EXPONENT:
            raise ValueError
        return Rational(*decimal.as_integer_ratio())
    if isinstance(value, numbers.Complex):
        return _exact(value.real) + I * _exact(value.imag)
    raise TypeError
