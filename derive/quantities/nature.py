"""Constants of nature and other standard values, as working writes them. The values are those of CODATA 2022."""

from fractions import Fraction
from typing import NamedTuple

from derive.quantities.dimensions import Dimension
from derive.quantities.units import parse_unit


class Standard(NamedTuple):
    """`names` are its usual symbols, as the reader spells them, and `roundings` its usual values, the coarsest last.

    It `is_sure` if its symbols mean nothing else.
    """

    names: tuple[str, ...]
    digits: str
    unit: str
    roundings: tuple[str, ...] = ()
    is_sure: bool = False

    def is_near(self, number: Fraction | float) -> bool:
        """Whether a number can be this one, rounded."""
        size = float(number) if number < 10**99 else 0.0
        return abs(size / float(self.digits) - 1) < 0.006 or size in map(float, self.roundings)

    @property
    def value(self) -> Fraction:
        return Fraction(self.digits)

    @property
    def dimension(self) -> Dimension:
        return parse_unit(self.unit).dimension


STANDARDS = (
    Standard(("c", "c_0"), "299792458", "m/s", ("2.998e8", "3e8")),
    Standard(("g",), "9.80665", "m/s^2", ("9.81", "9.8", "9.82", "10")),
    Standard(("h",), "6.62607015e-34", "J*s", ("6.63e-34", "6.6e-34")),
    Standard(("ħ",), "1.054571817e-34", "J*s", ("1.055e-34", "1.05e-34"), is_sure=True),
    Standard(("k", "k_B", "k_b"), "1.380649e-23", "J/K", ("1.38e-23",)),
    Standard(("e", "q", "q_e"), "1.602176634e-19", "C", ("1.602e-19", "1.6e-19")),
    Standard(("G",), "6.67430e-11", "m^3/kg/s^2", ("6.67e-11", "6.7e-11")),
    Standard(("ε_0", "ε_o"), "8.8541878188e-12", "F/m", ("8.854e-12", "8.85e-12", "8.842e-12"), is_sure=True),
    Standard(("μ_0", "μ_o"), "1.25663706127e-6", "H/m", ("1.257e-6", "1.26e-6"), is_sure=True),
    Standard(("k", "k_e", "K"), "8.9875517862e9", "m/F", ("8.99e9", "9e9")),
    Standard(("η_0",), "376.730313412", "ohm", ("376.991", "377")),
    Standard(("R",), "8.314462618", "J/mol/K", ("8.314", "8.31", "8.3")),
    Standard(("N_A",), "6.02214076e23", "1/mol", ("6.022e23", "6.02e23", "6e23")),
    Standard(("σ",), "5.670374419e-8", "W/m^2/K^4", ("5.67e-8", "5.7e-8")),
    Standard(("m_e",), "9.1093837139e-31", "kg", ("9.11e-31", "9.1e-31")),
    Standard(("m_p",), "1.67262192595e-27", "kg", ("1.673e-27", "1.67e-27")),
    Standard(("m_n",), "1.67492750056e-27", "kg", ("1.675e-27", "1.67e-27")),
    Standard(("F",), "96485.33212", "C/mol", ("96485", "96500")),
)


def standards_named(name: str) -> list[Standard]:
    return [each for each in STANDARDS if name in each.names]
