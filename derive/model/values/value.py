"""A result as a number: certified digits with their unit."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal

import mpmath
from flint import acb, arb
from mpmath import matrix, mpc, mpf
from sympy import Expr, Symbol

from derive.errors import EvaluationError
from derive.language import Reason
from derive.model.values.points import is_zero
from derive.numeric.balls.enclosures import precision
from derive.numeric.digits import Number, certify
from derive.quantities.display import engineering, positional, pretty_unit, quantity_text
from derive.quantities.units import from_si, parse_unit

_NO_DIGITS = "nan"


@dataclass(frozen=True, repr=False)
class Value:
    """A number of `unit`. `re` and `im` are its digits; unless `certified`, `note` says what they are worth."""

    re: str
    im: str
    unit: str
    certified: bool = True
    note: str = ""
    pole: bool = False
    ball: acb | None = field(default=None, compare=False)
    reason: Reason | None = field(default=None, compare=False)  # the note as data, unless it only names a mode

    @classmethod
    def of(cls, number: Number, unit: str) -> "Value":
        return cls(number.re, number.im, unit, number.certified, number.note, number.pole, number.ball, number.doubt)

    @classmethod
    def withheld(cls, unit: str) -> "Value":
        return cls(_NO_DIGITS, _NO_DIGITS, unit, certified=False)

    @property
    def is_withheld(self) -> bool:
        return self.re == _NO_DIGITS

    def _insist(self) -> None:
        if self.is_withheld:
            raise EvaluationError(Reason("inputs.about", subject=self.text, cause=self.reason or ""))

    def noting(self, caveat: Reason, *, certified: bool) -> "Value":
        reason = Reason("digits.doubts", doubts=(self.reason or self.note, caveat)) if self.note else caveat
        return replace(self, certified=self.certified and certified, note=str(reason), reason=reason)

    @classmethod
    def at(cls, formula: Expr, unit: str, point: Mapping[Symbol, Expr], digits: int) -> "Value":
        return cls.of(certify(from_si(formula, parse_unit(unit)), digits, point, is_zero=is_zero), unit)

    @property
    def mpmath(self) -> mpf | mpc:
        """An mpf or mpc that holds every digit, whatever mpmath's own precision."""
        self._insist()
        with mpmath.workdps(max(len(self.re), len(self.im), mpmath.mp.dps) + 5):
            real, imaginary = _binary(self.re), _binary(self.im)
            return mpc(real, imaginary) if imaginary else real

    def _mpmath_(self, bits: int, rounding: str) -> mpf | mpc:
        return self.mpmath

    def __complex__(self) -> complex:
        self._insist()
        return complex(float(self.re), float(self.im))

    def __float__(self) -> float:
        self._insist()
        if Decimal(self.im):
            raise EvaluationError(Reason("inputs.complex_value", value=str(self)))
        return float(self.re)

    @property
    def text(self) -> str:
        """The number with its prefixed unit, without the note."""
        if self.is_withheld:
            return str(Reason("inputs.withheld"))
        return "∞" if self.pole else quantity_text(self.re, self.im, self.unit)

    def __str__(self) -> str:
        return _with_note(self)

    __repr__ = __str__

    def _repr_latex_(self) -> str | None:
        if self.pole or self.reason or not self.certified:
            return None
        real, imaginary, unit = engineering(self.re, self.im, self.unit)
        number = _typeset(real)
        if imaginary:
            number = rf"({number} {'-' if imaginary < 0 else '+'} \mathrm{{j}}{_typeset(imaginary.copy_abs())})"
        words = pretty_unit(unit).replace("%", r"\%").replace("^", r"}^\text{")
        return rf"${number}\,\text{{{words}}}$"

    def __reduce__(self) -> tuple[Callable[..., "Value"], tuple[object, ...]]:
        """Arb's balls cannot be pickled, so a value crosses to another process with its ball in exact parts."""
        parts = None
        if self.ball is not None and self.ball.is_finite():
            parts = [tuple(map(int, x.man_exp())) for p in (self.ball.real, self.ball.imag) for x in (p.mid(), p.rad())]
        return _unpickled, (self.re, self.im, self.unit, self.certified, self.note, self.pole, parts, self.reason)

    def as_json(self) -> dict[str, object]:
        return {"re": self.re, "im": self.im, "unit": self.unit, "certified": self.certified, "note": self.note}


def _unpickled(
    re: str,
    im: str,
    unit: str,
    certified: bool,
    note: str,
    pole: bool,
    parts: list[tuple[int, int]] | None,
    reason: Reason | None,
) -> Value:
    value = Value(re, im, unit, certified, note, pole, reason=reason)
    if parts is None:
        return value
    with precision(max(64, *(mantissa.bit_length() for mantissa, _ in parts))):
        return replace(value, ball=acb(arb(*parts[:2]), arb(*parts[2:])))


def _with_note(value: "Value | MatrixValue") -> str:
    if not value.certified and not value.is_withheld:
        return str(Reason("inputs.not_certified", value=value.text, note=value.reason or value.note))
    return str(Reason("inputs.noted", value=value.text, note=value.reason)) if value.reason else value.text


def _binary(digits: str) -> mpf:
    """mpmath's own reader stops at Python's limit of 4,300 digits for an integer."""
    decimal = Decimal(digits)
    if not decimal.is_finite():
        return mpf(float(decimal))
    sign, figures, exponent = decimal.as_tuple()
    whole, scale = mpf(int(Decimal((sign, figures, 0)))), mpf(10) ** abs(int(exponent))
    return whole * scale if int(exponent) >= 0 else whole / scale


def _typeset(number: Decimal) -> str:
    mantissa, _, exponent = positional(number).partition("e")
    return rf"{mantissa}\times 10^{{{exponent}}}" if exponent else mantissa


@dataclass(frozen=True, repr=False)
class MatrixValue:
    """A matrix of values: `matrix[0, 1]`."""

    rows: tuple[tuple[Value, ...], ...]

    def __getitem__(self, place: tuple[int, int]) -> Value:
        return self.rows[place[0]][place[1]]

    def __iter__(self) -> Iterator[Value]:
        return (value for row in self.rows for value in row)

    @property
    def certified(self) -> bool:
        return all(value.certified for value in self)

    @property
    def is_withheld(self) -> bool:
        return any(value.is_withheld for value in self)

    @property
    def reason(self) -> Reason | None:
        return next((value.reason for value in sorted(self, key=lambda each: each.certified) if value.reason), None)

    @property
    def note(self) -> str:
        return str(self.reason or "")

    @property
    def mpmath(self) -> matrix:
        return matrix([[value.mpmath for value in row] for row in self.rows])

    @property
    def text(self) -> str:
        return "\n".join(f"[{', '.join(value.text for value in row)}]" for row in self.rows)

    def __str__(self) -> str:
        return _with_note(self)

    __repr__ = __str__

    def _repr_latex_(self) -> str | None:
        if any(value._repr_latex_() is None for value in self):
            return None
        rows = (" & ".join(str(value._repr_latex_()).strip("$") for value in row) for row in self.rows)
        return r"$\begin{bmatrix}" + r" \\ ".join(rows) + r"\end{bmatrix}$"

    def as_json(self) -> dict[str, object]:
        parts = {key: [[getattr(value, key) for value in row] for row in self.rows] for key in ("re", "im", "unit")}
        units = {value.unit for value in self}
        one_unit = {"unit": units.pop()} if len(units) == 1 else {}
        return {**parts, **one_unit, "certified": self.certified, "note": self.note}
