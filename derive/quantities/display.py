"""Decimal numbers with engineering prefixes. Only the point moves, so no digit changes."""

import re
from decimal import Decimal

_PREFIXES = {-15: "f", -12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G", 12: "T"}
_TAKES_PREFIX = re.compile(r"(m|s|A|Hz|N|Pa|J|W|C|V|F|ohm|S|Wb|T|H)(?!/s)(/.*)?")


def shifted(number: str, power: int) -> Decimal:
    """`number` times 10^power, with the digits it has."""
    sign, digits, exponent = Decimal(number).as_tuple()
    return Decimal((sign, digits, int(exponent) + power))


def engineering(real: str, imaginary: str, unit: str) -> tuple[Decimal, Decimal, str]:
    """Both parts in the prefixed unit that suits the larger one."""
    size = max(Decimal(real).copy_abs(), Decimal(imaginary).copy_abs())
    power = 3 * (size.adjusted() // 3) if size else 0
    if not _TAKES_PREFIX.fullmatch(unit) or power not in _PREFIXES:
        power = 0
    return shifted(real, -power), shifted(imaginary, -power), _PREFIXES[power] + unit


def positional(number: Decimal) -> str:
    """Plain digits where they are easy to read and claim no more than is known, else `1.5e-7`."""
    if not number:
        return "0"
    if -5 < number.adjusted() < 16 and int(number.as_tuple().exponent) <= 0:
        return f"{number:f}"
    return f"{number:e}".replace("e+", "e")


def pretty_unit(unit: str) -> str:
    """`ohm*m^2` as `Ω·m²`."""
    text = unit.replace("**", "^").replace("ohm", "Ω").replace("*", "·").replace("Δ°", "°")
    text = re.sub(r"(?<=[\d)]) °$", "°", re.sub(r"(?<![^\W\d])deg\b", "°", text))
    return re.sub(r"\^([23])(?![\d.])", lambda power: "²³"[int(power[1]) - 2], text)


def quantity_text(real: str, imaginary: str, unit: str) -> str:
    """A value for people to read: `879.5 MHz`, `(40 - j30) Ω`."""
    x, y, prefixed = engineering(real, imaginary, unit)
    text = positional(x)
    if y:
        part = f"j{positional(y.copy_abs())}"
        if x:
            text = f"{text} {'-' if y < 0 else '+'} {part}"
            text = f"({text})" if unit else text
        else:
            text = f"-{part}" if y < 0 else part
    shown = pretty_unit(prefixed)
    return text + shown if shown in ("", "°") else f"{text} {shown}"
