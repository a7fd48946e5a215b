import pytest
from sympy import Rational

from derive.quantities.display import quantity_text
from derive.quantities.units import from_si, parse_unit


def test_a_level_converts_both_ways():
    assert from_si(Rational(1, 10), parse_unit("dBm")).simplify() == 20


@pytest.mark.parametrize(
    ("parts", "text"),
    [
        (("879478000", "0", "Hz"), "879.478000 MHz"),
        (("8.795e8", "0", "Hz"), "879.5 MHz"),
        (("40.0", "-30.0", "ohm"), "(40.0 - j30.0) Ω"),
        (("0", "2.5e-3", "S"), "j2.5 mS"),
        (("1.5e-7", "0", ""), "1.5e-7"),
        (("2.0e-4", "0", "m^2"), "0.00020 m²"),
    ],
)
def test_a_prefix_moves_the_point_and_keeps_the_digits(parts, text):
    assert quantity_text(*parts) == text
