"""The numbers of one sheet: its data, and the values of its quantities."""

import re
from collections.abc import Mapping
from decimal import Decimal

from sympy import Abs, Expr, MatrixBase, Symbol, arg, pi

from derive.errors import DeriveError
from derive.model.judging.spot_check import SpotCheck
from derive.model.ledger import Ledger
from derive.model.records import Declared
from derive.model.values.data import Data
from derive.model.values.value import Value
from derive.notation.typed import read_value
from derive.proof.verdict import Verdict
from derive.quantities.units import parse_unit
from derive.sheets.maths.amounts import amount_latex, decimal_of, number_latex, trimmed, with_unit
from derive.sheets.maths.printer import Printer, matrix_latex
from derive.sheets.maths.widths import solid, width
from derive.sheets.notation import Notation

LONGEST_OPERAND = 20
# A number that is the same with this many more digits is shown without its trailing zeros.
_PROBE_DIGITS = 12


class Numbers:
    def __init__(self, d: Ledger, data: Data, digits: int, notation: Notation, check: SpotCheck | None = None) -> None:
        self._check = check
        self.d, self.data, self.digits, self.notation = d, data, digits, notation
        self._values: dict[tuple[Expr, str, int], Value | None] = {}

    def value(self, formula: Expr, unit: str, digits: int | None = None) -> Value | None:
        """None where the data do not fix a certified value."""
        key = formula, unit, digits or self.digits
        if key not in self._values:
            fault = self._check and self._check.fault_behind(formula)
            is_sound = not fault or fault.verdict is Verdict.ROUNDING
            self._values[key] = certified(formula, unit, self.data.point, key[2]) if is_sound else None
        return self._values[key]

    def amount(
        self, formula: Expr | MatrixBase, unit: str | None = None, digits: int | None = None, *, prefix: bool = True
    ) -> str:
        """The value of a formula or a matrix with its unit; empty if it has none."""
        if formula.is_Matrix:
            rows = [[self.amount(entry, unit, digits) for entry in row] for row in formula.tolist()]
            return matrix_latex(rows) if all(map(all, rows)) else ""
        unit, digits = self.d.unit_of(formula) if unit is None else unit, digits or self.digits
        if not (value := self.value(formula, unit, digits)):
            return ""
        if value.pole:
            return r"\infty"
        finer = self.value(formula, unit, digits + _PROBE_DIGITS) or value
        parts = [(Decimal(value.re), Decimal(finer.re)), (Decimal(value.im), Decimal(finer.im))]
        real, imaginary = (trimmed(part) if part == probe else part for part, probe in parts)
        return amount_latex(real, imaginary, unit, exact=[part == probe for part, probe in parts], prefix=prefix)

    def other_form(self, formula: Expr, unit: str) -> str:
        """An angle in degrees, or a complex number in polar form; empty for other values and for long ones."""
        value = self.value(formula, unit)
        if not value or value.pole or not Decimal(value.re) or self.digits > LONGEST_OPERAND:
            return ""
        if not Decimal(value.im):
            return self.amount(formula, "deg") if unit == "rad" else ""
        size, angle = self.amount(Abs(formula, evaluate=False), unit), self.amount(arg(formula, evaluate=False), "deg")
        if not size or not angle or "^{-" in angle:
            return ""
        number, space, symbol = size.partition(r"\,\si")
        return rf"{number} \angle {{{angle}}}{space}{symbol}"

    def datum(self, declared: Declared) -> str:
        """An input as it was typed."""
        return typed_latex(self.data.typed[declared.name]) or self.constant(declared.symbol)

    def constant(self, quantity: Expr) -> str:
        return self.exact(quantity) or self.amount(quantity, digits=min(self.digits + 1, LONGEST_OPERAND))

    def exact(self, quantity: Expr) -> str:
        """An input or a constant with all its digits, in the unit it was typed in where a formula can take that."""
        if quantity not in self.data.point:
            return ""
        value, unit = self.data.point[quantity], self.d.unit_of(quantity)
        typed = self.data.typed.get(str(quantity), "")
        text = typed_latex(typed, slashed=False)
        if not text or not _is_plain_unit(read_value(typed).unit_text):
            text = _exact_latex(value, "" if typed and unit in ("rad", "Np", "dB") else unit, prefix=True)
        return text if width(text) < LONGEST_OPERAND else ""


def typed_latex(text: str, *, keep_zeros: bool = False, prefix: bool = True, slashed: bool = True) -> str:
    """A value as somebody typed it, tidily set. Empty if it is not one that we read."""
    try:
        typed = read_value(text)
    except DeriveError:
        return ""
    if polar := re.fullmatch(r"([\d.]+) *[∠@] *(-?[\d.]+) *(?:°|deg) *(.*)", text):
        return with_unit(rf"{polar[1]} \angle {{{polar[2]}^{{\circ}}}}", polar[3])
    # A power of ten reads better as a prefix, but a prefix that was typed stays.
    prefix &= typed.unit.scale == 1 and not typed.unit.offset and bool(re.search(r"\d[eE]|\^|0000|\.00", text))
    if typed.places == (None, None) and not typed.number.is_Integer:
        formula = Printer().slashed(typed.number) if slashed and not typed.unit_text else solid(Printer()(typed.number))
        return with_unit(
            f"\\left({formula}\\right)" if typed.number.is_Add and typed.unit_text else formula, typed.unit_text
        )
    if (
        keep_zeros
        and (plain := re.fullmatch(r"(-?\d+\.\d*0) *([^\d.eE*^+-].*|)", text))
        and plain[2] == typed.unit_text
    ):
        return with_unit(plain[1], typed.unit_text)
    return _exact_latex(typed.number, typed.unit_text, prefix)


def _exact_latex(number: Expr, unit: str, prefix: bool) -> str:
    real, imaginary = (decimal_of(part) for part in number.as_real_imag())
    if real is not None and imaginary is not None:
        return amount_latex(real, imaginary, unit, prefix=prefix)
    if (multiple := decimal_of(number / pi)) is not None:
        mantissa, times, power = number_latex(multiple).partition(r" \times")
        return with_unit(rf"{mantissa} \pi{times}{power}", unit)
    formula = solid(Printer()(number))
    return with_unit(rf"\left({formula}\right)" if number.is_Add and unit else formula, unit)


def _is_plain_unit(text: str) -> bool:
    """Whether a number of this unit may stand in a formula: not so with dBm or °C, nor with a bare rad or dB."""
    unit = parse_unit(text)
    return not unit.offset and (not unit.kind or (unit.kind == "angle" and text != "rad"))


def certified(formula: Expr, unit: str, point: Mapping[Symbol, Expr], digits: int) -> Value | None:
    if not formula.free_symbols <= point.keys():
        return None
    try:
        value = Value.at(formula, unit, point, digits)
    except DeriveError:
        return None
    return value if value.certified or value.pole else None
