import pytest
from sympy import I, Rational, pi, sqrt

from derive.errors import InputError
from derive.notation.typed import read_value
from derive.quantities.display import quantity_text
from derive.quantities.units import coherent, from_si, parse_unit, to_si


@pytest.mark.parametrize(
    ("text", "si", "unit"),
    [
        ("3mm", Rational(3, 1000), "m"),
        ("0.003 m", Rational(3, 1000), "m"),
        ("2,2", Rational(11, 5), ""),
        ("0.1", Rational(1, 10), ""),
        ("20-10j ohm", 20 - 10 * I, "ohm"),
        ("(20-j10) Ω", 20 - 10 * I, "ohm"),
        ("−1,5\u00a0kΩ", -1500, "ohm"),
        ("30 kV/cm", 3_000_000, "V/m"),
        ("3×10⁸ m/s", 300_000_000, "m/s"),
        ("1 000 000 Hz", 10**6, "Hz"),
        ("90°", pi / 2, "rad"),
        ("2∠90° V", 2 * I, "V"),
        ("sqrt(2)/5", sqrt(2) / 5, ""),
        ("30 dBm", 1, "W"),
        ("20 °C", Rational(29315, 100), "K"),
        ("10 mil", Rational(254, 10**6), "m"),
        ("2 dB/km", Rational(1, 500), "dB/m"),
        ("5 ГГц", 5 * 10**9, "Hz"),
        ("15 %", Rational(3, 20), ""),
    ],
)
def test_a_value_is_read_exactly(text, si, unit):
    typed = read_value(text)
    assert (to_si(typed.number, typed.unit), coherent(typed.unit_text)) == (si, unit)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("12,500", "two readings"),
        ("3 mn", "unknown unit"),
        ("1/0", "not a finite"),
        ("1e99999", "power of ten"),
        ("9^9^9^9", "cannot read"),
        ("3 4 mm", "cannot read"),
        ("2 J/kg K", "two readings"),
        ("1∠30", "deg or rad"),
        ("(" * 100 + "1", "nest"),
        ("__import__('os')", "cannot read"),
    ],
)
def test_a_doubtful_value_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_value(text)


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
