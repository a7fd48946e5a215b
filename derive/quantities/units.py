"""Units as people type them: `kV/cm`, `ohm*m**0.5`, `J/(kg K)`, `m²`."""

import re
from fractions import Fraction
from functools import lru_cache

from sympy import Abs, Expr, Ge, Piecewise, log, pi

from derive.errors import InputError, unknown_name
from derive.language import Reason
from derive.quantities.dimensions import Dimension
from derive.quantities.spellings import AMPLITUDES, DIPOLE_GAIN, PLAIN, PREFIXABLE, PREFIXES, Unit, decibels_a_decade

__all__ = [
    "Unit",
    "abbreviated",
    "as_difference",
    "coherent",
    "counted_as",
    "from_si",
    "has_sound_level",
    "is_hertz",
    "lookup",
    "parse_unit",
    "plain_powers",
    "to_si",
    "with_word",
]

_LARGEST_POWER = 24
_DB_PER_NEPER = 20 / log(10)
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺−", "0123456789-+-")
_DATA = re.compile("bits?$|bytes?$|[bB]ps$|baud$")
_TOKEN = re.compile(r"\s*(Δ?°[CF]|[^\W\d_]+|[°%℃*/·⋅()]|1(?![\d.]))")
_POWER = re.compile(r"\s*(?:\^|\*\*)\s*(?:\((-?\d+(?:\.\d+|/[1-9]\d*)?)\)|([-+]?\d+(?:\.\d+)?))")


def lookup(word: str) -> Unit | None:
    """The unit that one word spells, with its prefix if it has one."""
    if unit := PLAIN.get(word) or PREFIXABLE.get(word):
        return unit
    for prefix, factor in PREFIXES.items():
        if word.startswith(prefix) and (unit := PREFIXABLE.get(word.removeprefix(prefix))):
            return None if factor < 1 and _DATA.search(word) else unit.times(factor)  # mbps is a slip for Mbps.
    return None


def abbreviated(text: str) -> str:
    """`kilonewton*metre` as `kN*m`."""
    return re.sub(r"\b[a-z]{4,}\b", lambda word: _symbol(word[0]), text)


def _symbol(word: str) -> str:
    for prefix in ("", *(name for name in PREFIXES if len(name) > 2)):
        if word.startswith(prefix) and (unit := PREFIXABLE.get(word.removeprefix(prefix))):
            short = next((name for name, factor in PREFIXES.items() if factor == PREFIXES.get(prefix)), "")
            return short.replace("u", "µ") + next(name for name, each in PREFIXABLE.items() if each == unit)
    return word


def plain_powers(text: str) -> str:
    """`10⁻³` as `10^-3`."""
    return re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda raised: "^" + raised[0], text).translate(_RAISED)


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit:
    """Read a product of units. The empty text is a pure number."""
    plain = plain_powers(text).strip()
    if not plain:
        return Unit()
    if single := lookup(plain):
        return single
    unit, end = _product(plain, 0)
    if end < len(plain) or not has_sound_level(plain):
        raise InputError(Reason("units.unreadable", text=text))
    return unit


def has_sound_level(text: str) -> bool:
    """Whether a level in this unit, if it has one, is at most divided by plain units, as in dBm/Hz."""
    kinds = [(lookup(word) or Unit()).kind for word in re.findall(r"[^\W\d_]+", text)]
    is_density = kinds[:1] == ["level"] and not any(kinds[1:]) and re.fullmatch(r"[^\W\d_]+(\s*/.*)?", text)
    return "level" not in kinds or bool(is_density)


def as_difference(text: str) -> str:
    """The unit of a difference of two values in this unit: `Δ°C` for `°C`."""
    unit = parse_unit(text)
    return next(name for name, each in PLAIN.items() if each == unit.step) if unit.offset else text


def _product(text: str, at: int) -> tuple[Unit, int]:
    unit, divided = Unit(), False
    if not text.startswith("/", at):
        unit, at = _factor(text, at)
    while (token := _TOKEN.match(text, at)) and token[1] != ")":
        if token[1] == "/":
            factor, at = _factor(text, token.end())
            unit, divided = unit / factor, True
        elif divided:
            raise InputError(Reason("units.two_readings", text=text))
        else:
            factor, at = _factor(text, token.end() if token[1] in "*·⋅" else at)
            unit *= factor
    return unit, at


def _factor(text: str, at: int) -> tuple[Unit, int]:
    token = _TOKEN.match(text, at)
    if not token or token[1] in "*/·⋅)":
        raise InputError(Reason("units.unreadable", text=text))
    if token[1] == "(":
        unit, at = _product(text, token.end())
        if not (token := _TOKEN.match(text, at)):
            raise InputError(Reason("units.never_closed", text=text))
    elif found := Unit() if token[1] == "1" else lookup(token[1]):
        unit = found
    else:
        prefixed = [prefix + name for prefix in "GMkmunp" for name in PREFIXABLE if len(name) < 4]
        raise unknown_name(Reason("units.unit"), token[1], [*prefixed, *PLAIN, *PREFIXABLE])
    if not (power := _POWER.match(text, token.end())):
        return unit, token.end()
    exponent = Fraction(power[1] or power[2])
    if max(abs(exponent.numerator), exponent.denominator) > _LARGEST_POWER:
        raise InputError(Reason("units.power_limit", text=text))
    return unit**exponent, power.end()


def to_si(number: Expr, unit: Unit, kind: str | None = None) -> Expr:
    """`number` of `unit` in the coherent SI unit, with nepers and decibels converted to `kind` if one is given."""
    if unit.kind == "level":
        return unit.scale * 10 ** (number / decibels_a_decade(unit.dimension))
    value = number * unit.scale + unit.offset
    if unit.kind == "Np" and kind == "dB":
        return value * _DB_PER_NEPER**unit.order
    if unit.kind == "dB" and kind not in (None, "dB"):
        return value / _DB_PER_NEPER**unit.order
    return value


def counted_as(value: Expr, given: Unit, wanted: Unit) -> Expr:
    """An SI value that was typed in one unit, with its turns and its antenna gain counted as `wanted` counts them."""
    if "angle" in (given.kind, wanted.kind):
        value *= (2 * pi) ** (given.turns - wanted.turns)
    if {given.over, wanted.over} == {"dipole", "isotropic"} or (given.over, wanted.over) == ("dipole", ""):
        value += DIPOLE_GAIN if given.over == "dipole" else -DIPOLE_GAIN
    return value


def is_hertz(text: str) -> bool:
    """Whether a unit is spelt as the hertz, which counts turns, and not as 1/s, which may count radians."""
    return bool(re.fullmatch(r"(?i)\w*(hz|hertz|гц)", text))


def from_si(value: Expr, unit: Unit) -> Expr:
    """How many of `unit` an SI value is."""
    if unit.kind == "level":
        # The level of a phasor is that of its size, but a power that is negative or complex has none.
        is_amplitude, is_plain = unit.dimension in AMPLITUDES, value.is_nonnegative
        size = Abs(value, evaluate=False) if is_amplitude and not is_plain else value
        level = decibels_a_decade(unit.dimension) * log(size / unit.scale) / log(10)
        return level if is_amplitude or is_plain else Piecewise((level, Ge(value, 0, evaluate=False)), evaluate=False)
    return (value - unit.offset) / unit.scale


def coherent(text: str) -> str:
    """The SI spelling of a unit: `V/m` for `kV/cm`, `rad` for `deg`, `dB/m` for `dB/km`."""
    unit = parse_unit(text)
    if unit.scale == 1 and unit.offset == 0 and unit.kind != "level":
        return re.sub("[\u03a9\u2126]", "ohm", text.strip())
    word = {"angle": "rad", "Np": "Np", "dB": "dB"}.get(unit.kind)
    if word is None:
        return unit.dimension.unit
    return with_word(word, unit.order, unit.dimension)


def with_word(word: str, order: int | Fraction, dimension: Dimension) -> str:
    """The SI unit with a power of `dB`, `Np` or `rad` in it."""
    rest = "1/s" if dimension.unit == "Hz" else dimension.unit
    if not order:
        return dimension.unit
    if order == -1:
        return f"{rest or 1}/{word}"
    if order != 1:
        word += f"^{order}" if order.denominator == 1 else f"^({order})"
    if not rest:
        return word
    return word + rest[1:] if rest.startswith("1/") else f"{word}*{rest}"
