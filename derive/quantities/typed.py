"""One value as people type it: `3mm`, `2,2`, `(20-j10) Ω`, `0.5∠30°`, `sqrt(2)/5`. Decimals are exact."""

import re
from dataclasses import dataclass

from sympy import Expr, I, Integer, Rational, S, cos, exp, pi, sin, sqrt

from derive.errors import InputError
from derive.quantities.units import Unit, parse_unit, plain_powers

LONGEST_VALUE = 4000
LARGEST_EXPONENT = 1000
_DEEPEST = 20

_NUMBER = re.compile(r"(\d{1,3}(?:[ _]\d{3})+(?!\d)|\d+)?(?:[.,](\d*))?(?:[eE]([-+]?\d+))?")
_TIMES_TEN = re.compile(r"\s*[*x×·⋅]\s*10\s*(?:\^|\*\*)\s*(?:\(([-+]?\d+)\)|([-+]?\d+))(?![\d.,])")
_WORD = re.compile(r"(sqrt|exp|pi|π|√|[ij])(?![^\W\d_])")
_TWO_READINGS = re.compile(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\d.,eE])")


@dataclass(frozen=True)
class Typed:
    """A number in the unit typed after it.

    `places` holds the worth of the last digit typed in the real and in the imaginary part. It is None for a
    part that is exact, as in `1/3`.
    """

    number: Expr
    unit: Unit
    unit_text: str
    places: tuple[Expr | None, Expr | None]


@dataclass(frozen=True)
class _Part:
    value: Expr
    places: tuple[Expr | None, Expr | None] = (None, None)


def read_value(text: str) -> Typed:
    """Read a number and its unit, or raise `InputError`."""
    if len(text) > LONGEST_VALUE:
        raise InputError(f"a value may have at most {LONGEST_VALUE} characters")
    plain = re.sub(r"\s", " ", plain_powers(text).replace("–", "-")).strip()
    if doubtful := _TWO_READINGS.search(plain):
        digits = doubtful[0]
        raise InputError(f"'{digits}' has two readings: write {digits.replace(',', '.')} or {digits.replace(',', '')}")
    reader = _Reader(plain)
    part = reader.polar()
    rest = plain[reader.at :].strip()
    if re.match(r"[-+.,\d)*^]", rest) and not rest.startswith("1/"):
        raise InputError(f"cannot read '{rest}' in the value '{text}'")
    if not part.value.is_finite:
        raise InputError(f"'{text}' is not a finite number")
    return Typed(part.value, parse_unit(rest), "1" + rest if rest.startswith("/") else rest, part.places)


class _Reader:
    """Recursive descent, which stops where the unit begins."""

    def __init__(self, text: str) -> None:
        self.text, self.at, self.depth = text, 0, 0

    def take(self, pattern: str) -> str:
        found = re.compile(rf" *({pattern}) *").match(self.text, self.at)
        if not found:
            return ""
        self.at = found.end()
        return found[1]

    def ahead(self, pattern: str) -> bool:
        return bool(re.compile(rf" *(?:{pattern})").match(self.text, self.at))

    def polar(self) -> _Part:
        part = self.sum()
        if not self.take("[∠@]"):
            return part
        angle = self.sum().value
        unit = self.take("°|deg|rad")
        if not unit:
            raise InputError(f"say whether the angle in '{self.text}' is in deg or rad")
        angle *= parse_unit(unit).scale
        return _Part(part.value * cos(angle) + I * part.value * sin(angle))

    def sum(self) -> _Part:
        sign, total = self.take("[-+]"), _Part(S.Zero)
        while True:
            term = self.product()
            places = (total.places[0] or term.places[0], total.places[1] or term.places[1])
            total = _Part(total.value + (-term.value if sign == "-" else term.value), places)
            if not (sign := self.take("[-+]")):
                return total

    def product(self) -> _Part:
        part = self.power()
        while True:
            if self.take(rf"/(?= *(?:[\d.(]|{_WORD.pattern}))"):
                part = _Part(part.value / self.power().value)
            elif self.take("[*×·⋅]") or self.ahead(rf"\( *[-+\d.]|{_WORD.pattern}") or self._number_follows(part):
                part = _times(part, self.power())
            else:
                return part

    def _number_follows(self, part: _Part) -> bool:
        """A number may follow j with no sign between; after anything else it is a slip, or the unit 1/m."""
        return bool(part.value == I and self.ahead(r"[\d.]"))

    def power(self) -> _Part:
        base = self.atom()
        if not self.take(r"\^|\*\*"):
            return base
        exponent = (-1 if self.take("[-+]") == "-" else 1) * self.atom().value
        size = sum(abs(n.p).bit_length() + n.q.bit_length() for n in base.value.atoms(Rational)) + 2
        if not exponent.is_Rational or abs(exponent) * size > 10 * LARGEST_EXPONENT:
            raise InputError(f"the power in '{self.text}' is out of range")
        return _Part(base.value**exponent)

    def atom(self) -> _Part:
        self.depth += 1
        if self.depth > _DEEPEST:
            raise InputError("a value may nest at most 20 deep")
        part = self._atom()
        self.depth -= 1
        return part

    def _atom(self) -> _Part:
        if self.take(r"\("):
            inner = self.sum()
            if not self.take(r"\)"):
                raise InputError(f"the value '{self.text}' lacks a closing bracket")
            return inner
        match self.take(_WORD.pattern):
            case "i" | "j":
                return _Part(I)
            case "pi" | "π":
                return _Part(pi)
            case "sqrt" | "√":
                return _Part(sqrt(self.atom().value))
            case "exp":
                exponent = self.atom().value
                if not abs(exponent).is_finite or abs(exponent) > LARGEST_EXPONENT:
                    raise InputError(f"the power in '{self.text}' is out of range")
                return _Part(exp(exponent))
        return self.number()

    def number(self) -> _Part:
        found = _NUMBER.match(self.text, self.at)
        if not found or not (found[1] or found[2]):
            raise InputError(f"cannot read '{self.text}' as a number" if self.text else "the value is empty")
        self.at, exponent, decimals = found.end(), int(found[3] or 0), found[2] or ""
        if ten := _TIMES_TEN.match(self.text, self.at):
            self.at, exponent = ten.end(), exponent + int(ten[1] or ten[2])
        if abs(exponent) > LARGEST_EXPONENT:
            raise InputError(f"the power of ten in '{self.text}' is beyond ±{LARGEST_EXPONENT}")
        place = Integer(10) ** (exponent - len(decimals))
        return _Part(int(re.sub("[ _]", "", found[1] or "") + decimals) * place, (place, None))


def _times(left: _Part, right: _Part) -> _Part:
    """A number keeps its digits when it is only multiplied by j or π."""
    value = left.value * right.value
    for factor, number in ((left, right), (right, left)):
        if factor.value == I:
            return _Part(value, (number.places[1], number.places[0]))
        if factor.value == pi and number.places[0] is not None and not number.value.is_Integer:
            return _Part(value, (number.places[0] * pi, None))
    return _Part(value)
