"""Exact numbers, with or without a unit, from whatever an author writes."""

import numbers
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from math import isclose
from typing import ClassVar, TypeAlias

from sympy import Basic, Expr, Float, I, ImmutableMatrix, MatrixBase, Rational, S
from sympy.logic.boolalg import Boolean

from derive.errors import DerivationError, InputError
from derive.language import Reason
from derive.model.formulas.matrices import by_entries
from derive.notation.letters import CHANGES
from derive.notation.typed import Typed, read_value
from derive.numeric.named import define
from derive.proof.dimensions import Dimensioned
from derive.quantities.dimensions import DIMENSIONLESS, Dimension
from derive.quantities.units import as_difference, coherent, counted_as, parse_unit, to_si

Formula: TypeAlias = Expr | Boolean | ImmutableMatrix
# What an author may write for a formula. Text is a number with its unit.
Written: TypeAlias = Basic | MatrixBase | str | complex | Fraction | Decimal

# A Python float with more digits than this was computed, not typed, and has lost its exact value.
_TYPED_DIGITS = 12


class InexactFloat(DerivationError):
    """A float with more digits than anyone would type."""


class Measured(Dimensioned):
    """A number with a unit inside a formula, such as the 60 Ω of a rule of thumb. Its body is in SI `unit`.

    `counted` is the unit that says what it counts, such as dBd or rpm.
    """

    unit: ClassVar[str]
    counted: ClassVar[str]


def measured(label: str, value: Expr, dimension: Dimension = DIMENSIONLESS, unit: str = "", counted: str = "") -> Expr:
    return define(
        label, value, base=Measured, attributes={"dimension": dimension, "unit": unit, "counted": counted or unit}
    )


def exact(text: str) -> Expr:
    """The exact value of a typed number, with its dimension: `exact("0.1")`, `exact("59.952 ohm")`."""
    if not isinstance(text, str):
        raise DerivationError(Reason("authoring.unquoted_number", value=glimpse(text)))
    typed = read_value(text)
    value = to_si(typed.number, typed.unit)
    is_pure = typed.unit.dimension == DIMENSIONLESS and typed.unit.kind not in ("dB", "Np") and not typed.unit.turns
    if is_pure or (value == 0 and not typed.unit.over):
        return value
    return measured(text.strip(), value, typed.unit.dimension, coherent(typed.unit_text), typed.unit_text)


def value_for(name: str, unit: str, written: object) -> Formula:
    """What an author puts for a symbol. A number with a unit is counted as that symbol is: in nepers, in radians."""
    formula, wanted = expression(written), parse_unit(unit)
    if not isinstance(formula, Measured) or formula.dimension != wanted.dimension:
        return formula
    typed = read_input(name, formula.label)
    own = typed.unit.step if wanted.by_degree else typed.unit
    own = own if wanted.over else replace(own, over="")  # Plain decibels do not say which antenna they are over.
    value = counted_as(to_si(typed.number, own, wanted.kind or None), own, wanted)
    return formula if value == formula.meaning else measured(formula.label, value, wanted.dimension, unit)


def likely_degrees(name: str, *written: object) -> list[Reason]:
    """The doubts about bare numbers that are put for an angle which was declared in degrees."""
    round_ones = (each for each in written if isinstance(each, int) and each and each % 15 == 0)
    return [Reason("inputs.likely_degrees", name=name, number=each) for each in round_ones]


def read_input(name: str, text: str) -> Typed:
    """The value of an input. For one named as a change, such as `Delta_T`, a degree is a difference."""
    typed = read_value(text)
    if not (typed.unit.offset and str(name).startswith(CHANGES)):
        return typed
    return replace(typed, unit=typed.unit.step, unit_text=as_difference(typed.unit_text))


def number(value: object) -> Expr | None:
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


def expression(value: object) -> Formula:
    """What an author wrote, as an exact sympy expression, condition or immutable matrix."""
    if isinstance(value, str):
        try:
            return exact(value)
        except InputError as error:
            if not value.strip()[:1].isalpha():
                raise
            raise InputError(Reason("authoring.quoted_formula", cause=error.reason)) from None
    if isinstance(value, MatrixBase):
        return ImmutableMatrix(value.applyfunc(expression))
    if isinstance(value, bool):
        raise DerivationError(Reason("authoring.worked_out", value=str(value)))
    if isinstance(value, float | complex):
        return expression(Float(value.real) + I * Float(value.imag))
    if not isinstance(value, Basic):
        if (plain := number(value)) is None:
            raise DerivationError(Reason("authoring.not_a_formula", type=type(value).__name__, value=glimpse(value)))
        return plain
    formula = by_entries(value)
    floats = formula.atoms(Float)
    return formula.xreplace({each: _as_typed(each) for each in floats}) if floats else formula


def glimpse(value: object) -> str:
    """Enough of a wrong argument to know it by."""
    return f"{value!r:.40}"


def _as_typed(value: Float) -> Expr:
    decimal = Decimal(repr(float(value)))
    if len(decimal.normalize().as_tuple().digits) > _TYPED_DIGITS or value._prec > 53:
        raise InexactFloat(Reason("authoring.computed_float", value=f"{value}", remedy=_remedy(float(value))))
    return Rational(*Fraction(decimal).as_integer_ratio())


def _remedy(value: float) -> Reason:
    if isclose(near := Fraction(value).limit_denominator(10_000), value, rel_tol=1e-14):
        return Reason("advice.rational", numerator=near.numerator, denominator=near.denominator)
    return Reason("advice.irrational")
