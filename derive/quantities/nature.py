"""Constants of nature and other standard values, as working writes them. The values are those of CODATA 2022."""

from fractions import Fraction
from typing import NamedTuple

from derive.quantities.dimensions import Dimension
from derive.quantities.units import parse_unit


class Standard(NamedTuple):
    """`names` are its usual symbols, as the reader spells them."""

    names: tuple[str, ...]
    digits: str
    unit: str

    @property
    def value(self) -> Fraction:
        return Fraction(self.digits)

    @property
    def dimension(self) -> Dimension:
        return parse_unit(self.unit).dimension


STANDARDS = (
    Standard(("c", "c_0"), "299792458", "m/s"),
    Standard(("g",), "9.80665", "m/s^2"),
    Standard(("h",), "6.62607015e-34", "J*s"),
    Standard(("ħ",), "1.054571817e-34", "J*s"),
    Standard(("k", "k_B"), "1.380649e-23", "J/K"),
    Standard(("e", "q", "q_e"), "1.602176634e-19", "C"),
    Standard(("G",), "6.67430e-11", "m^3/kg/s^2"),
    Standard(("ε_0",), "8.8541878188e-12", "F/m"),
    Standard(("μ_0",), "1.25663706127e-6", "H/m"),
    Standard(("k", "k_e"), "8.9875517862e9", "m/F"),
    Standard(("η_0",), "376.730313412", "ohm"),
    Standard(("R",), "8.314462618", "J/mol/K"),
    Standard(("N_A",), "6.02214076e23", "1/mol"),
    Standard(("σ",), "5.670374419e-8", "W/m^2/K^4"),
    Standard(("m_e",), "9.1093837139e-31", "kg"),
    Standard(("m_p",), "1.67262192595e-27", "kg"),
)
