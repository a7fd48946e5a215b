"""Numbers with their units: `879.5 MHz`, `(40 - j30) Ω`, `0.447∠-26.6°`."""

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from sympy import Expr

from derive.quantities.display import engineering
from derive.sheets.maths.widths import BREAK

J = r"\mathrm{j}"
# Longer numbers are set in groups of five digits, between which a line may break.
_UNGROUPED = 24
_WORDS = {"Ω": r"\ohm", "%": r"\percent", "°C": r"\celsius", "degC": r"\celsius"}
_UNIT = re.compile(r"\\si\{((?:[^{}]|\{[^{}]*\})*)\}")
# siunitx joins a prefix to a unit only if both are letters or both are macros.
_MACROS = {"n": "nano", "µ": "micro", "m": "milli", "k": "kilo", "M": "mega", "G": "giga", "T": "tera"}
_MICRO = {"m": "metre", "s": "second", "g": "gram", "A": "ampere", "V": "volt", "W": "watt", "F": "farad"}
_MICRO |= {"H": "henry", "S": "siemens", "T": "tesla", "C": "coulomb", "J": "joule", "N": "newton", "Pa": "pascal"}
_SIGNS = {macro: sign for sign, macro in (*_MACROS.items(), *_MICRO.items())}
_SIGNS |= {"ohm": "Ω", "percent": r"\%", "celsius": "°C"}


def decimal_of(number: Expr) -> Decimal | None:
    """A fraction as the decimal it equals exactly, if there is one."""
    if not number.is_Rational or 10 ** (places := number.q.bit_length()) % number.q:
        return None
    return trimmed(Decimal((number.p < 0, Decimal(number.p * 10**places // number.q).as_tuple().digits, -places)))


def fraction_of(number: Decimal) -> tuple[int, int]:
    return Fraction(number).as_integer_ratio()


def trimmed(number: Decimal) -> Decimal:
    """Without trailing zeros. Unlike `normalize` it never rounds."""
    sign, digits, exponent = number.as_tuple()
    kept = len("".join(map(str, digits)).rstrip("0"))
    return Decimal((sign, digits[:kept], int(exponent) + len(digits) - kept)) if kept else Decimal(0)


def number_latex(number: Decimal, exact: bool = True) -> str:
    """Zeros are written out before the point only where the number is `exact`, for they would pass for digits."""
    sign, digits, exponent = number.as_tuple()
    power = number.adjusted()
    if not number:
        return "0"
    if (-4 < power < 6 and (exact or int(exponent) <= 0)) or (power >= 0 and int(exponent) <= 0 and power < 9):
        return _grouped(f"{number:f}")
    mantissa = _grouped(f"{Decimal((sign, digits, 1 - len(digits))):f}")
    return f"10^{{{power}}}" if mantissa == "1" and exact else rf"{mantissa} \times 10^{{{power}}}"


def _grouped(text: str) -> str:
    whole, point, decimals = text.partition(".")
    if len(decimals) <= _UNGROUPED:
        return text
    return whole + point + rf"\,{BREAK}".join(re.findall(".{1,5}", decimals))


def complex_latex(real: str, imaginary: str) -> str:
    """Two typeset parts as `40 - j30`."""
    if imaginary == "0":
        return real
    size = imaginary.removeprefix("-")
    part = J if size == "1" and real == "0" else J + size
    if real == "0":
        return part if size == imaginary else f"-{part}"
    return f"{real} {BREAK * (BREAK in real + size)}{'+' if size == imaginary else '-'} {part}"


def amount_latex(
    real: Decimal, imaginary: Decimal, unit: str, *, exact: Sequence[bool] = (True, True), prefix: bool = True
) -> str:
    """A value in `unit`, with the prefix that suits it unless `prefix` is off. Each part may be `exact` or rounded."""
    if prefix and not Decimal("0.1") <= max(real.copy_abs(), imaginary.copy_abs()) < 1000:
        real, imaginary, unit = engineering(str(real), str(imaginary), unit)
    number = complex_latex(*map(number_latex, (real, imaginary), exact))
    return with_unit(f"({number})" if real and imaginary and unit else number, unit)


def with_unit(number: str, unit: str) -> str:
    if unit in ("deg", "°", "degree", "degrees"):
        return rf"({number})^{{\circ}}" if "^" in number else rf"{number}^{{\circ}}"
    return rf"{number}\,{unit_latex(unit)}" if unit else number


def unit_latex(unit: str) -> str:
    """A unit for siunitx. Only letters, digits and the signs of a product survive."""
    text = re.sub(r"\s*(?:\*\*|\^)\s*\(?(-?[\d./]*\d)\)?", r"^\1", unit.strip().replace("Δ°", "°")).replace(
        "^0.5", "^1/2"
    )
    if found := re.fullmatch(r"1/([^\W\d_]+)(?:\^(\d+))?", text):
        text = f"{found[1]}^-{found[2] or 1}"
    pieces = re.findall(r"\^-?\d+(?:[./]\d+)?|°C|[^\W\d_]+|[%/()1]|[*·⋅ ]+", text)
    return rf"\si{{{''.join(map(_unit_piece, pieces)).strip()}}}"


def _unit_piece(piece: str) -> str:
    if piece[0] == "^":
        return f"^{{{piece[1:]}}}"
    if piece[0] in "*·⋅ ":
        return "."
    piece = re.sub("^[uμ]", "µ", re.sub("[Oo]hms?$|[\u03a9\u2126]", "Ω", piece))
    prefix, rest = piece[0], piece[1:]
    if piece in _WORDS:
        return _WORDS[piece]
    if rest == "Ω" and prefix in _MACROS:
        return rf"\{_MACROS[prefix]}\ohm"
    if prefix == "µ" and rest.isascii():
        return rf"\micro\{_MICRO[rest]}" if rest in _MICRO else rf"\micro {rest}"
    return piece if piece.isascii() else rf"\text{{{piece}}}"


def with_comma(latex: str) -> str:
    """The same formula with decimal commas, and so with a semicolon between two numbers."""
    return re.sub(r"(?<=\d)\.(?=\d)", "{,}", re.sub(r"(?<=\d), (?=-?\d)", "; ", latex))


def without_siunitx(latex: str) -> str:
    """The same formula for a renderer that has only the commands of plain LaTeX."""
    return _UNIT.sub(_upright_unit, latex)


def _upright_unit(found: re.Match[str]) -> str:
    text = re.sub(r"(?<!\d)\.", r"\\,", found[1])
    text = re.sub(r"\\([a-z]+) ?", lambda macro: _SIGNS.get(macro[1], macro[0]), text)
    return rf"\mathrm{{{text}}}"
