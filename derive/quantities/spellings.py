"""The table of units and prefixes: every other unit is a product of these."""

from dataclasses import dataclass, replace
from fractions import Fraction

from sympy import Expr, Integer, Rational, S, pi

from derive.quantities.dimensions import DIMENSIONLESS, NAMED, Dimension


@dataclass(frozen=True)
class Unit:
    """A number `x` of this unit is `x*scale + offset` of the coherent SI unit.

    `kind` tells apart what SI calls a pure number: `angle`, `Np`, `dB`, or `level` (dBm and its like, with
    `scale` and `dimension` those of the reference). A number of decibels stays that number.
    """

    scale: Expr = S.One
    dimension: Dimension = DIMENSIONLESS
    offset: Expr = S.Zero
    kind: str = ""

    def __mul__(self, other: "Unit") -> "Unit":
        # In a product a degree Celsius is a difference, so the offset goes.
        kind = "dB" if "dB" in (self.kind, other.kind) else self.kind or other.kind
        return Unit(self.scale * other.scale, self.dimension * other.dimension, kind=kind)

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * other**-1

    def __pow__(self, exponent: int | Fraction) -> "Unit":
        return Unit(self.scale ** Rational(exponent), self.dimension**exponent, kind=self.kind)

    def times(self, factor: Expr | int | str) -> "Unit":
        return replace(self, scale=self.scale * (Rational(factor) if isinstance(factor, str) else factor))


def decibels_a_decade(dimension: Dimension | None) -> int:
    """How far the level of a quantity rises when it grows tenfold."""
    return 20 if dimension == NAMED["V"] else 10


def _spell(*rows: tuple[str, Unit]) -> dict[str, Unit]:
    return {spelling: unit for spellings, unit in rows for spelling in spellings.split()}


_SI = {name: Unit(dimension=dimension) for name, dimension in NAMED.items()}
_METRE, _SECOND, _KILOGRAM, _AMPERE, _KELVIN = (
    Unit(dimension=Dimension.of(**{base: 1})) for base in ("m", "s", "kg", "A", "K")
)
_RADIAN = Unit(kind="angle")

PREFIXES: dict[str, Expr] = {
    spelling: Integer(10) ** power
    for spellings, power in (
        ("a atto", -18),
        ("f femto ф", -15),
        ("p pico п", -12),
        ("n nano н", -9),
        ("u µ μ micro мк", -6),
        ("m milli м", -3),
        ("c centi с", -2),
        ("d deci д", -1),
        ("h hecto", 2),
        ("k kilo к", 3),
        ("M mega М", 6),
        ("G giga Г", 9),
        ("T tera Т", 12),
        ("P peta", 15),
        ("deca deka", 1),
        ("exa", 18),
        ("zetta", 21),
        ("yotta", 24),
        ("zepto", -21),
        ("yocto", -24),
    )
    for spelling in spellings.split()
}

PREFIXABLE = _spell(
    ("m metre meter metres meters м", _METRE),
    ("s second seconds sec с сек", _SECOND),
    ("g gram grams г", _KILOGRAM.times("1/1000")),
    ("A ampere amperes amp amps А", _AMPERE),
    ("K kelvin К", _KELVIN),
    ("mol mole моль", Unit(dimension=Dimension.of(mol=1))),
    ("Hz hertz Гц", _SI["Hz"]),
    ("N newton newtons Н", _SI["N"]),
    ("Pa pascal pascals Па", _SI["Pa"]),
    ("J joule joules Дж", _SI["J"]),
    ("W watt watts VA var VAr VAR Вт ВА вар", _SI["W"]),
    ("C coulomb coulombs Кл", _SI["C"]),
    ("V volt volts В", _SI["V"]),
    ("F farad farads Ф", _SI["F"]),
    ("ohm ohms Ohm Ohms \u03a9 \u2126 Ом", _SI["ohm"]),
    ("S siemens mho См", _SI["S"]),
    ("Wb weber Вб", _SI["Wb"]),
    ("T tesla Тл", _SI["T"]),
    ("H henry henries Гн", _SI["H"]),
    ("rad radian radians рад", _RADIAN),
    ("Np neper nepers Нп", Unit(kind="Np")),
    ("L l litre liter litres liters л", (_METRE**3).times("1/1000")),
    ("eV electronvolt эВ", _SI["J"].times("1.602176634e-19")),
    ("Wh", _SI["J"].times(3600)),
    ("Ah", _SI["C"].times(3600)),
    ("cal", _SI["J"].times("4.184")),
    ("bar", _SI["Pa"].times(100_000)),
    ("Torr torr", _SI["Pa"].times("101325/760")),
    ("bit bits бит", Unit()),
    ("becquerel", _SI["Hz"]),
    ("gray sievert", _SI["J"] / _KILOGRAM),
    ("katal", Unit(dimension=Dimension.of(mol=1)) / _SECOND),
    ("steradian", Unit()),
    ("lumen", Unit(dimension=Dimension.of(cd=1))),
    ("lux", Unit(dimension=Dimension.of(cd=1)) / _METRE**2),
    ("bps", _SI["Hz"]),
)

TURNS = ("rpm", "rev", "об", "tr", "obr")
_POUND_FORCE = _SI["N"].times("4.4482216152605")
_INCH = _METRE.times("0.0254")

PLAIN = _spell(
    ("cd candela", Unit(dimension=Dimension.of(cd=1))),
    ("deg degree degrees ° град", _RADIAN.times(pi / 180)),
    ("arcminute", _RADIAN.times(pi / 10_800)),
    ("arcsecond", _RADIAN.times(pi / 648_000)),
    ("astronomicalunit", _METRE.times(149_597_870_700)),
    ("nauticalmile", _METRE.times(1852)),
    ("% percent", Unit(Rational(1, 100))),
    ("‰", Unit(Rational(1, 1000))),
    ("ppm", Unit(Rational(1, 10**6))),
    ("rev об tr obr", Unit()),
    ("byte bytes", Unit(Integer(8))),
    ("dB dBi dBd dBc decibel decibels дБ дБи", Unit(kind="dB")),
    ("dBm дБм", Unit(Rational(1, 1000), NAMED["W"], kind="level")),
    ("dBW дБВт", Unit(S.One, NAMED["W"], kind="level")),
    ("dBV", Unit(S.One, NAMED["V"], kind="level")),
    ("dBmV", Unit(Rational(1, 10**3), NAMED["V"], kind="level")),
    ("dBμV dBµV dBuV", Unit(Rational(1, 10**6), NAMED["V"], kind="level")),
    ("min minute minutes мин", _SECOND.times(60)),
    ("h hr hrs hour hours ч", _SECOND.times(3600)),
    ("day days", _SECOND.times(86_400)),
    ("week weeks", _SECOND.times(7 * 86_400)),
    ("rpm", _SI["Hz"].times("1/60")),
    ("in inch inches", _INCH),
    ("mil mils", _METRE.times("0.0000254")),
    ("ft foot feet", _METRE.times("0.3048")),
    ("mi mile miles", _METRE.times("1609.344")),
    ("\u00c5 \u212b angstrom", _METRE.times("1e-10")),
    ("lb", _KILOGRAM.times("0.45359237")),
    ("oz ounce ounces", _KILOGRAM.times("0.028349523125")),
    ("hectare hectares", (_METRE**2).times(10_000)),
    ("lbf", _POUND_FORCE),
    ("psi", _POUND_FORCE / _INCH**2),
    ("ksi", (_POUND_FORCE / _INCH**2).times(1000)),
    ("hp", _SI["W"].times("745.69987158227022")),
    ("mph", (_METRE / _SECOND).times("0.44704")),
    ("kph", (_METRE / _SECOND).times("5/18")),
    ("knot knots", (_METRE / _SECOND).times("463/900")),
    ("yd yard yards", _METRE.times("0.9144")),
    ("mmHg", _SI["Pa"].times("133.322387415")),
    ("gauss", _SI["T"].times("1e-4")),
    ("t tonne tonnes", _KILOGRAM.times(1000)),
    ("atm", _SI["Pa"].times(101_325)),
    ("°C ℃ degC celsius", replace(_KELVIN, offset=Rational("273.15"))),
    ("°F ℉ degF", replace(_KELVIN.times("5/9"), offset=Rational("459.67") * 5 / 9)),
)
