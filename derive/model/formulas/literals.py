"""Exact numbers, with or without a unit, from whatever an author writes."""

import numbers
from decimal import Decimal
from fractions import Fraction
from math import isclose
from typing import Any, ClassVar, cast

from sympy import Basic, Expr, Float, I, ImmutableMatrix, MatrixBase, Rational, S

from derive.errors import DerivationError, InputError
from derive.notation.typed import read_value
from derive.numeric.named import define
from derive.proof.dimensions import Dimensioned
from derive.quantities.dimensions import DIMENSIONLESS
from derive.quantities.units import coherent, to_si

# A Python float with more digits than this was computed, not typed, and has lost its exact value.
_TYPED_DIGITS = 12


class InexactFloat(DerivationError):
    """A float with more digits than anyone would type."""


class Measured(Dimensioned):
    """A number with a unit inside a formula, such as the 60 Ω of a rule of thumb. Its body is in SI `unit`."""

    unit: ClassVar[str]


def exact(text: str) -> Expr:
    """The exact value of a typed number, with its dimension: `exact("0.1")`, `exact("59.952 ohm")`."""
    if not isinstance(text, str):
        raise DerivationError(f'exact takes a number in quotes, such as "0.1" or "2 m", not {text!r:.40}')
    typed = read_value(text)
    value = to_si(typed.number, typed.unit)
    if typed.unit.dimension == DIMENSIONLESS or value == 0:
        return value
    quantity = define(text.strip(), value, base=Measured)
    kind = cast(type[Measured], type(quantity))
    kind.dimension, kind.unit = typed.unit.dimension, coherent(typed.unit_text)
    return quantity


def number(value: Any) -> Expr | None:
    """A Python, numpy or mpmath number as the decimal it prints as; None for anything else."""
    if isinstance(value, bool):
        return None
    if isinstance(value, numbers.Rational):
        return Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real | Decimal):
        decimal = Decimal(str(value))
        return Rational(*Fraction(decimal).as_integer_ratio()) if decimal.is_finite() else S.NaN
    if isinstance(value, numbers.Complex):
        return number(value.real) + I * number(value.imag)
    return None


def expression(value: Any) -> Any:
    """What an author wrote, as an exact sympy expression, condition or immutable matrix."""
    if isinstance(value, str):
        try:
            return exact(value)
        except InputError as error:
            advice = "; a formula is written without quotes" if value.strip()[:1].isalpha() else ""
            raise InputError(f"{error}{advice}") from None
    if isinstance(value, MatrixBase):
        return ImmutableMatrix(value.applyfunc(expression))
    if isinstance(value, bool):
        raise DerivationError(f"Python has already worked this out as {value}: write Eq(a, b) for a == b, Ne for !=")
    if isinstance(value, float | complex):
        return expression(Float(value.real) + I * Float(value.imag))
    if not isinstance(value, Basic):
        if (plain := number(value)) is None:
            raise DerivationError(f"expected a formula, not {type(value).__name__} {value!r:.40}")
        return plain
    floats = value.atoms(Float)
    return value.xreplace({each: _as_typed(each) for each in floats}) if floats else value


def _as_typed(value: Float) -> Expr:
    decimal = Decimal(repr(float(value)))
    if len(decimal.normalize().as_tuple().digits) > _TYPED_DIGITS or value._prec > 53:
        raise InexactFloat(f"the float {value} was computed, and has lost its exact value: {_remedy(float(value))}")
    return Rational(*Fraction(decimal).as_integer_ratio())


def _remedy(value: float) -> str:
    if isclose(near := Fraction(value).limit_denominator(10_000), value, rel_tol=1e-14):
        return f'write Rational({near.numerator}, {near.denominator}), or make each decimal exact, as exact("0.1")'
    return 'take pi, sqrt and the like from sympy, and make each decimal exact, as exact("0.1")'
