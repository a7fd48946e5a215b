import json

import pytest
from sympy import I, Rational, exp, pi, sqrt

from derive.cli import main
from derive.errors import InputError
from derive.notation.typed import read_value
from derive.quantities.units import coherent, to_si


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
        ("1/2pi", pi / 2, ""),
        ("1/2j", I / 2, ""),
        ("1/2*10^3", Rational(1, 2000), ""),
        ("exp 2pi", exp(2) * pi, ""),
        ("1.234(5) m", Rational(1234, 1000), "m"),
        ("6.7(1)e2", 670, ""),
        ("2(3)", 6, ""),
        ("(-8)^(1/3)", -2, ""),
        ("25° C", Rational(29815, 100), "K"),
        ("1_000.", 1000, ""),
        ("1/2@90 deg", I / 2, ""),
        ("3 1/m", 3, "1/m"),
        ("3/m", 3, "1/m"),
        ("2*j 1/(m s)", 2 * I, "1/(m s)"),
        ("j1/2", I / 2, ""),
        ("3 (m/s)", 3, "(m/s)"),
        ("2 in", Rational(508, 10_000), "m"),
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
        ("3.10^8", "two readings"),
        ("3 mn", "unknown unit"),
        ("1/0", "not a finite"),
        ("1e99999", "power of ten"),
        ("9^9^9^9", "cannot read"),
        ("2*10^3^2", "cannot read"),
        ("3 4 mm", "cannot read '4 mm'"),
        ("2j5", "cannot read '5'"),
        ("0.1(6)", "an uncertainty, a period or a factor"),
        ("2 1/2", "cannot read"),
        ("1.234.567", "cannot read '.567'"),
        ("2*-3", "as a number"),
        ("(1 + 2", "closing bracket"),
        ("2^pi", "out of range"),
        ("sin(1)", "as a number"),
        ("2 J/kg K", "two readings"),
        ("1∠30", "deg or rad"),
        ("(" * 100 + "1", "nest"),
        ("__import__('os')", "cannot read"),
    ],
)
def test_a_doubtful_value_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_value(text)


@pytest.mark.parametrize(
    ("text", "places"),
    [
        ("2.50 kV", (Rational(1, 100), None)),
        ("3.0×10^8", (10**7, None)),
        ("(20 - j1.5) ohm", (1, Rational(1, 10))),
        ("0.25pi", (pi / 100, None)),
        ("2pi", (None, None)),
        ("1/3", (None, None)),
        ("10^3", (None, None)),
    ],
)
def test_a_value_keeps_the_places_of_its_printed_digits(text, places):
    assert read_value(text).places == places


@pytest.mark.parametrize(
    ("text", "count"), [("1/2pi", 1), ("1.23(4)", 1), ("1/2*pi", 0), ("1/(2pi)", 0), ("1/2 mm", 0)]
)
def test_a_value_with_two_readings_has_a_note(text, count):
    assert len(read_value(text).notes) == count


def test_the_command_line_says_how_a_setting_was_read(capsys):
    with pytest.raises(SystemExit):
        main(["run", "quarter-wave-bandwidth", "--set", "ZL=16/2pi", "--json"])
    output, messages = capsys.readouterr()
    assert json.loads(output)["derivations"][0]["results"]["Z1"]["re"].startswith("35.449077")  # √(50·8π)
    assert messages == "note: in the value '16/2pi', a/bc is (a/b)c\n"
