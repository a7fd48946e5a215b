"""Numbers as they are written: decimal digits, in a unit that may have a prefix."""

from dataclasses import dataclass, replace
from decimal import Decimal

import mpmath as mp

PREFIXES = {"p": -12, "n": -9, "µ": -6, "m": -3, "c": -2, "": 0, "k": 3, "M": 6, "G": 9}
_USUAL_PREFIXES = {
    "V": "µmk",
    "A": "µmk",
    "Ω": "mkM",
    "W": "µmkM",
    "F": "pnµm",
    "H": "nµm",
    "Hz": "kMG",
    "s": "nµm",
    "m": "µmck",
    "J": "µmkM",
    "N": "mkM",
    "Pa": "kMG",
    "C": "nµm",
    "N/m": "k",
}
# Each SI unit, with the worth of each unit that measures the same.
UNITS = {
    unit: {prefix + unit: mp.mpf(10) ** PREFIXES[prefix] for prefix in ("", *prefixes)}
    for unit, prefixes in _USUAL_PREFIXES.items()
} | {
    "kg": {"kg": 1, "g": mp.mpf("1e-3")},
    "m/s": {"m/s": 1, "km/h": 1 / mp.mpf("3.6"), "km/s": 1000},
    "m^2": {"m^2": 1, "cm^2": mp.mpf("1e-4"), "mm^2": mp.mpf("1e-6")},
    "m^3": {"m^3": 1, "cm^3": mp.mpf("1e-6")},
    "rad": {"°": mp.pi / 180},
}
LOGARITHMIC = ("dB", "dBm")


def units_like(unit):
    return UNITS.get(unit, {unit: 1})


def rounded(number, figures):
    return Decimal(f"{Decimal(mp.nstr(mp.mpf(number), 14)):.{figures - 1}e}") if number else Decimal(0)


@dataclass(frozen=True)
class Amount:
    """One part is a real number. Two are a complex one, or if `is_polar` a modulus and an angle in degrees."""

    parts: tuple
    unit: str = ""
    si_unit: str = ""
    is_polar: bool = False

    @property
    def number(self):
        first, second = (mp.mpf(str(part)) for part in (*self.parts, 0)[:2])
        return first * mp.expjpi(second / 180) if self.is_polar else mp.mpc(first, second) if second else first

    @property
    def value(self):
        return self.number * units_like(self.si_unit)[self.unit]

    def with_part(self, index, part):
        return replace(self, parts=(*self.parts[:index], part, *self.parts[index + 1 :]))

    def in_si(self):
        """None where that would need rounding."""
        scale = Decimal(mp.nstr(mp.mpf(units_like(self.si_unit)[self.unit]), 12)).normalize()
        if len(scale.as_tuple().digits) > 1:
            return None
        return replace(self, parts=tuple(part * scale for part in self.parts), unit=self.si_unit)


def amount(value, si_unit, figures, random, *, is_polar=False):
    """A value rounded, in a unit that suits its size."""
    units = units_like(si_unit)
    suitable = [unit for unit, worth in units.items() if 0.1 <= abs(value) / worth < 2000]
    unit = random.choice(suitable) if suitable else si_unit if si_unit in units else next(iter(units))
    number = value / units[unit]
    if not mp.im(number):
        return Amount((rounded(mp.re(number), figures),), unit, si_unit)
    if is_polar:
        return Amount((rounded(abs(number), figures), rounded(mp.degrees(mp.arg(number)), 4)), unit, si_unit, True)
    return Amount((rounded(number.real, figures), rounded(number.imag, figures)), unit, si_unit)


def miscopied(right, random):
    """Copies of an amount with one slip each, after the kind of that slip."""
    index = random.randrange(len(right.parts))
    part = right.parts[index]
    sign, digits, exponent = part.as_tuple()
    place = random.randrange(min(2, len(digits)))
    digits = (*digits[:place], random.randint(1, 9), *digits[place + 1 :])
    yield "digit", right.with_part(index, Decimal((sign, digits, exponent)))
    yield "sign", right.with_part(index, -part)
    yield "factor", right.with_part(0, right.parts[0] * random.choice((2, 10, Decimal("0.1"))))
    if others := [unit for unit in units_like(right.si_unit) if unit != right.unit]:
        yield "prefix", replace(right, unit=random.choice(others))


def in_wrong_unit(right, random):
    """The same number, as a quantity of another kind."""
    if right.si_unit not in _USUAL_PREFIXES:
        return None
    other = random.choice([unit for unit in ("V", "A", "Ω", "W", "J", "N", "Hz", "s") if unit != right.si_unit])
    unit = right.unit.removesuffix(right.si_unit) + other
    return replace(right, unit=unit if unit in UNITS[other] else other, si_unit=other)
