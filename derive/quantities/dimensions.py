"""Physical dimensions, as powers of the SI base units."""

from dataclasses import dataclass
from fractions import Fraction

from derive.language import Reason

BASE_UNITS = ("kg", "m", "s", "A", "K", "mol", "cd")


@dataclass(frozen=True)
class Dimension:
    """The powers of `BASE_UNITS`, in that order."""

    powers: tuple[Fraction, ...] = (Fraction(0),) * len(BASE_UNITS)

    @classmethod
    def of(cls, **powers: int) -> "Dimension":
        return cls(tuple(Fraction(powers.get(base, 0)) for base in BASE_UNITS))

    def __hash__(self) -> int:
        return hash(tuple([power.numerator for power in self.powers]))  # That of a fraction is slow.

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(tuple(a + b if a and b else a or b for a, b in zip(self.powers, other.powers, strict=True)))

    def __truediv__(self, other: "Dimension") -> "Dimension":
        return self * other**-1

    def __pow__(self, exponent: int | Fraction) -> "Dimension":
        return Dimension(tuple(power and power * exponent for power in self.powers))

    def power_of(self, base: str) -> Fraction:
        return self.powers[BASE_UNITS.index(base)]

    @property
    def unit(self) -> str:
        """The usual spelling of the coherent SI unit, such as `V/m`; empty for a pure number."""
        if self in _USUAL:
            return _USUAL[self]
        above = [_power(base, p) for base, p in zip(BASE_UNITS, self.powers, strict=True) if p > 0]
        below = [_power(base, -p) for base, p in zip(BASE_UNITS, self.powers, strict=True) if p < 0]
        return "/".join(["*".join(above) or "1", *below])

    @property
    def phrase(self) -> str | Reason:
        """How a message names it."""
        return self.unit or Reason("units.pure_number")

    def __str__(self) -> str:
        return str(self.phrase)


def _power(base: str, power: Fraction) -> str:
    if power == 1:
        return base
    return f"{base}^{power}" if power.denominator == 1 else f"{base}^({power})"


DIMENSIONLESS = Dimension()
LENGTH, MASS, KELVIN = Dimension.of(m=1), Dimension.of(kg=1), Dimension.of(K=1)

NAMED = {
    "Hz": Dimension.of(s=-1),
    "N": Dimension.of(kg=1, m=1, s=-2),
    "Pa": Dimension.of(kg=1, m=-1, s=-2),
    "J": Dimension.of(kg=1, m=2, s=-2),
    "W": Dimension.of(kg=1, m=2, s=-3),
    "C": Dimension.of(s=1, A=1),
    "V": Dimension.of(kg=1, m=2, s=-3, A=-1),
    "F": Dimension.of(kg=-1, m=-2, s=4, A=2),
    "ohm": Dimension.of(kg=1, m=2, s=-3, A=-2),
    "S": Dimension.of(kg=-1, m=-2, s=3, A=2),
    "Wb": Dimension.of(kg=1, m=2, s=-2, A=-1),
    "T": Dimension.of(kg=1, s=-2, A=-1),
    "H": Dimension.of(kg=1, m=2, s=-2, A=-2),
}

_SECOND, _KILOGRAM, _MOLE = (Dimension.of(**{base: 1}) for base in ("s", "kg", "mol"))
# Speed, acceleration, force, energy, power and angular momentum, whose laws want a rate of turning in radians.
MECHANICAL = frozenset(
    {LENGTH / _SECOND, LENGTH / _SECOND**2, NAMED["N"], NAMED["J"], NAMED["W"], NAMED["J"] * _SECOND}
)
_USUAL = {
    NAMED["J"] / KELVIN: "J/K",
    NAMED["W"] / KELVIN: "W/K",
    KELVIN / NAMED["W"]: "K/W",
    NAMED["J"] / _MOLE: "J/mol",
    NAMED["J"] / (_KILOGRAM * KELVIN): "J/(kg*K)",
    NAMED["J"] / (_MOLE * KELVIN): "J/(mol*K)",
    NAMED["W"] / (LENGTH * KELVIN): "W/(m*K)",
    NAMED["W"] / (LENGTH**2 * KELVIN): "W/(m^2*K)",
    NAMED["J"] * _SECOND: "J*s",
    NAMED["Pa"] * _SECOND: "Pa*s",
    NAMED["N"] * LENGTH**2: "N*m^2",
    NAMED["V"] * NAMED["ohm"]: "V*ohm",
    **{NAMED[name] / LENGTH**2: f"{name}/m^2" for name in ("W", "C", "V")},
    **{NAMED[name] / LENGTH: f"{name}/m" for name in ("N", "W", "C", "V", "F", "ohm", "S", "H")},
    **{NAMED[name] ** 2: f"{name}^2" for name in ("V", "ohm", "S")},
    NAMED["ohm"] * LENGTH: "ohm*m",
    NAMED["W"] ** Fraction(1, 2): "W^(1/2)",
    **{dimension: name for name, dimension in NAMED.items()},
    DIMENSIONLESS: "",
}
