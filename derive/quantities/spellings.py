"""The table of units and prefixes: every other unit is a product of these."""

from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal

from sympy import Expr, Integer, Rational, S, pi

from derive.quantities.dimensions import DIMENSIONLESS, LENGTH, NAMED, Dimension

_PER_METRE = [NAMED["V"] / LENGTH, Dimension.of(A=1, m=-1)]
# The square of each is a power, so its level is 20·log.
AMPLITUDES = frozenset(
    {NAMED["V"], Dimension.of(A=1), NAMED["Pa"], NAMED["T"], NAMED["V"] / NAMED["Hz"] ** Fraction(1, 2), *_PER_METRE}
)
_REFERENCES = AMPLITUDES | {NAMED["W"], NAMED["W"] / LENGTH**2, NAMED["W"] / NAMED["Hz"]}
_COUNTED = ("dB", "Np", "angle")
DIPOLE_GAIN = Rational("2.15")  # in dBi


@dataclass(frozen=True)
class Unit:
    """A number `x` of this unit is `x*scale + offset` of the coherent SI unit.

    `kind` tells apart what SI calls a pure number: `angle`, `Np`, `dB`, or `level` (dBm and its like, with
    `scale` and `dimension` those of the reference). A number of decibels stays that number, and `over` says what
    a gain is counted from. `turns` is the power of the turn in the unit, where a turn counts as 1. `by_degree`
    marks a degree Celsius or Fahrenheit that is a difference, as in J/(kg·°C). `order` is the power of the kind: -1
    in mV/dB.
    """

    scale: Expr = S.One
    dimension: Dimension = DIMENSIONLESS
    offset: Expr = S.Zero
    kind: str = ""
    over: Literal["", "isotropic", "dipole", "carrier"] = ""
    turns: int | Fraction = 0
    by_degree: bool = False
    order: int | Fraction = field(default=1, compare=False)

    def __mul__(self, other: "Unit") -> "Unit":
        if self == Unit(kind="dB") and not other.kind and other.dimension in _REFERENCES:  # dB(µV/m)
            return replace(other, kind="level")
        if self.kind == "angle" and self == PLAIN["°"] and other in _AFTER_DEGREE:
            return _AFTER_DEGREE[other]
        kind = "dB" if "dB" in (self.kind, other.kind) else self.kind or other.kind
        if self.over == "carrier" and other.dimension == NAMED["Hz"] ** -1:  # dBc/Hz
            kind = "level"
        return Unit(
            self.scale * other.scale,
            self.dimension * other.dimension,
            kind=kind,
            turns=self.turns + other.turns,
            by_degree=self.step.by_degree or other.step.by_degree,
            order=sum(each.order for each in (self, other) if each.kind == kind) if kind in _COUNTED else 1,
        )

    def __truediv__(self, other: "Unit") -> "Unit":
        return self * other**-1

    def __pow__(self, exponent: int | Fraction) -> "Unit":
        scale = self.scale ** Rational(exponent)
        turns, order = self.turns * exponent, self.order * exponent
        return replace(self.step, scale=scale, dimension=self.dimension**exponent, turns=turns, order=order)

    def times(self, factor: Expr | int | str) -> "Unit":
        return replace(self, scale=self.scale * (Rational(factor) if isinstance(factor, str) else factor))

    @property
    def step(self) -> "Unit":
        """The unit of a difference of two values: a degree Celsius loses its offset."""
        return replace(self, offset=S.Zero, by_degree=True) if self.offset else self


def decibels_a_decade(dimension: Dimension | None) -> int:
    """How far the level of a quantity rises when it grows tenfold."""
    return 20 if dimension in AMPLITUDES else 10


def _level(reference: Unit, factor: str = "1") -> Unit:
    return replace(reference.times(factor), kind="level")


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
    ("s second seconds sec secs с сек", _SECOND),
    ("g gram grams г", _KILOGRAM.times("1/1000")),
    ("A ampere amperes amp amps А", _AMPERE),
    ("K kelvin К", _KELVIN),
    ("mol mols mole moles моль", Unit(dimension=Dimension.of(mol=1))),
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
    ("cal cals calorie calories", _SI["J"].times("4.184")),
    ("bar bars", _SI["Pa"].times(100_000)),
    ("Torr torr", _SI["Pa"].times("101325/760")),
    ("bit bits бит", Unit()),
    ("byte bytes байт", Unit(Integer(8))),
    ("bps baud", _SI["Hz"]),
    ("Bps", _SI["Hz"].times(8)),
    ("Bq becquerel", _SI["Hz"]),
    ("Gy gray", _SI["J"] / _KILOGRAM),
    ("Sv sievert", _SI["J"] / _KILOGRAM),
    ("katal", Unit(dimension=Dimension.of(mol=1)) / _SECOND),
    ("sr steradian", Unit()),
    ("Da dalton", _KILOGRAM.times("1.66053906892e-27")),  # CODATA 2022
    ("lm lumen lumens", Unit(dimension=Dimension.of(cd=1))),
    ("lx lux", Unit(dimension=Dimension.of(cd=1, m=-2))),
)

_TURN, _BYTE, _MOLAR = Unit(turns=1), Unit(Integer(8)), Unit(Integer(1000), Dimension.of(mol=1, m=-3))
_CELSIUS = replace(_KELVIN, offset=Rational("273.15"))
_FAHRENHEIT = replace(_KELVIN.times("5/9"), offset=Rational("459.67") * 5 / 9)
_POUND_FORCE = _SI["N"].times("4.4482216152605")
_INCH = _METRE.times("0.0254")

PLAIN = _spell(
    ("cd candela", Unit(dimension=Dimension.of(cd=1))),
    ("deg degree degrees ° град", _RADIAN.times(pi / 180)),
    ("arcmin arcminute", _RADIAN.times(pi / 10_800)),
    ("arcsec arcsecond", _RADIAN.times(pi / 648_000)),
    ("au AU astronomicalunit", _METRE.times(149_597_870_700)),
    ("nmi nauticalmile", _METRE.times(1852)),
    ("% percent", Unit(Rational(1, 100))),
    ("‰", Unit(Rational(1, 1000))),
    ("ppm", Unit(Rational(1, 10**6))),
    ("ppb", Unit(Rational(1, 10**9))),
    ("rev revs revolution revolutions turn turns об tr obr", _TURN),
    *((f"{prefix}B", _BYTE.times(1000**power)) for power, prefix in enumerate("kMGT", 1)),
    *((f"{prefix}iB", _BYTE.times(1024**power)) for power, prefix in enumerate("KMGT", 1)),
    ("molar", _MOLAR),
    ("mM millimolar", _MOLAR.times("1e-3")),
    ("µM μM uM micromolar", _MOLAR.times("1e-6")),
    ("nM nanomolar", _MOLAR.times("1e-9")),
    ("dB decibel decibels дБ", Unit(kind="dB")),
    ("dBi дБи", Unit(kind="dB", over="isotropic")),
    ("dBd", Unit(kind="dB", over="dipole")),
    ("dBc", Unit(kind="dB", over="carrier")),
    ("dBm dBmW дБм", _level(_SI["W"], "1e-3")),
    ("dBW дБВт", _level(_SI["W"])),
    ("dBkW", _level(_SI["W"], "1e3")),
    ("dBμW dBµW dBuW", _level(_SI["W"], "1e-6")),
    ("dBV", _level(_SI["V"])),
    ("dBmV", _level(_SI["V"], "1e-3")),
    ("dBμV dBµV dBuV дБмкВ", _level(_SI["V"], "1e-6")),
    ("dBμA dBµA dBuA", _level(_AMPERE, "1e-6")),
    ("dBHz", _level(_SI["Hz"])),
    ("dBK", _level(_KELVIN)),
    ("dBsm", _level(_METRE**2)),
    ("min mins minute minutes мин", _SECOND.times(60)),
    ("h hr hrs hour hours ч", _SECOND.times(3600)),
    ("day days", _SECOND.times(86_400)),
    ("week weeks", _SECOND.times(7 * 86_400)),
    ("yr yrs year years", _SECOND.times(31_557_600)),
    ("rpm RPM", _TURN / _SECOND.times(60)),
    ("rps", _TURN / _SECOND),
    ("in inch inches", _INCH),
    ("mil mils", _METRE.times("0.0000254")),
    ("ft foot feet", _METRE.times("0.3048")),
    ("mi mile miles", _METRE.times("1609.344")),
    ("\u00c5 \u212b angstrom", _METRE.times("1e-10")),
    ("lb lbs", _KILOGRAM.times("0.45359237")),
    ("oz ounce ounces", _KILOGRAM.times("0.028349523125")),
    ("ha hectare hectares", (_METRE**2).times(10_000)),
    ("ly", _METRE.times(299_792_458 * 31_557_600)),
    ("gal gallon gallons", (_INCH**3).times(231)),
    ("Btu BTU", _SI["J"].times("1055.05585262")),
    ("erg ergs", _SI["J"].times("1e-7")),
    ("dyn dyne", _SI["N"].times("1e-5")),
    ("kgf", _SI["N"].times("9.80665")),
    ("kip kips", _POUND_FORCE.times(1000)),
    ("lbf", _POUND_FORCE),
    ("psi", _POUND_FORCE / _INCH**2),
    ("ksi", (_POUND_FORCE / _INCH**2).times(1000)),
    ("hp", _SI["W"].times("745.69987158227022")),
    ("PS", _SI["W"].times("735.49875")),
    ("mph", (_METRE / _SECOND).times("0.44704")),
    ("kph kmh kmph", (_METRE / _SECOND).times("5/18")),
    ("knot knots", (_METRE / _SECOND).times("463/900")),
    ("yd yard yards", _METRE.times("0.9144")),
    ("mmHg", _SI["Pa"].times("133.322387415")),
    ("inHg", _SI["Pa"].times("133.322387415").times("25.4")),
    ("gauss", _SI["T"].times("1e-4")),
    ("t tonne tonnes", _KILOGRAM.times(1000)),
    ("atm", _SI["Pa"].times(101_325)),
    ("°C ℃ degC celsius", _CELSIUS),
    ("°F ℉ degF fahrenheit", _FAHRENHEIT),
    ("Δ°C", _CELSIUS.step),
    ("Δ°F", _FAHRENHEIT.step),
)

# A degree set apart from its letter, as in `25° C`, is no angle times coulombs.
_AFTER_DEGREE = {_SI["C"]: _CELSIUS, _SI["F"]: _FAHRENHEIT} | {each: each for each in (_CELSIUS, _FAHRENHEIT, _KELVIN)}
