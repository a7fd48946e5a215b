import mpmath as mp
import pytest

from derive.api import calculator
from derive.api.calculator import calculate, work_out
from derive.errors import DeriveError, InputError, OutOfTime


@pytest.mark.parametrize(
    ("text", "shown", "notes"),
    [
        ("1/2pi", "0.1592", ["a/bc is a/(bc)"]),
        ("log 100", "4.605", ["log is natural"]),
        ("sin 30", "-0.9880", ["the angle is in radians"]),
        ("1.23(4) m", "1.230 m", ["1.23(4) has an uncertainty"]),
        ("0.25(4)", "1.000", ["1.23(4) is a product"]),
        ("log10 1000", "3.000", []),
        ("4k7", "4700", ["4k7 is 4700"]),
        ("Γ(5)", "24.00", []),
        ("10 dBm + 3 dB", "13.00 dBm", []),
    ],
)
def test_the_calculator_keeps_to_the_conventions_of_programs_and_says_so(text, shown, notes):
    answer = calculate(text, 4)
    assert (str(answer), answer.as_json().get("notes", [])) == (shown, notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("3 m in cm", "'in' is the inch and converts nothing: to get a number of some unit, divide by that unit"),
        ("2 mbps", "the expression has no value for mbps"),
        ("2 + * 3", "'*' stands where a value is expected, at column 5"),
        ("a+b+c+p+q+r+f(2)", "the expression has no value for a, b, c, f, p, q and more"),
    ],
)
def test_an_error_comes_back_from_the_worker_with_its_cause(text, message):
    with pytest.raises(InputError) as raised:
        calculate(text)
    assert str(raised.value.reason) == message


def test_the_work_is_under_a_time_limit(monkeypatch):
    monkeypatch.setattr(calculator, "DEFAULT_SECONDS", -1000)
    with pytest.raises(OutOfTime):
        calculate("2 + 2")


@pytest.mark.parametrize(
    ("text", "value", "unit", "noted"),
    [
        ("-40 dBm * 3", 3e-7, "W", "stands for its power"),
        ("-20 dBV / 50 ohm", 2e-3, "A", "stands for its power"),
        ("10^(0 dBm/10)", 1, "", "number of decibels"),
        ("-174 dBm/Hz + 10 log(2 MHz)", -174 + 10 * mp.log10(2e6), "dBm", "base 10"),
        ("40 dBuV + 12 dB/m", 52, "dBuV/m", None),
        ("1 W - 20 dBm", 0.9, "W", None),
        ("6 dBd + 1 dB", 7, "dBd", None),
        ("30 dBm + 6 dBd", 36, "dBm", "dipole"),
        ("-3.15 °C / 540 K", 0.5, "", "is a temperature"),
        ("12e-6 /°F * 18 °F", 216e-6, "", "is a difference"),
        ("30 °C / (2 °C/W)", 15, "W", "is a difference"),
        ("20 °C + 9 °F", 298.15, "K", "are differences"),
        ("20 °C + 273.15", 293.15, "K", "bare terms"),
        ("floor(2.5 mm)", 0.002, "m", None),
        ("sin(30 rpm * 0.5 s)", 1, "", None),
        ("exp(j * 0.5 rev)", -1, "", None),
        ("10 N*m * 600 rpm", 200 * mp.pi, "W", "2π"),
        ("2π * 10 N*m * 600 rpm", 200 * mp.pi, "W", "counts as 1"),
        ("1 rev / 1 rad", 2 * mp.pi, "", None),
        ("2 m + 3", 5, "m", "bare terms"),
        ("exp(2 m)", mp.e**2, "", "pure number belongs"),
        ("(7 ± 3)/2", 5, "", "second is 2.0"),
        (r"\sum_{k=-3}^{-1} k^{1/3}", -1 - mp.cbrt(2) - mp.cbrt(3), "", "odd root is real"),
        (r"\sum_{k=1}^\infty k^{-4/3}", mp.zeta(mp.mpf(4) / 3), "", None),
        ("1 MiB / 8 kbit/s", 2**20 / 1000, "s", "bits"),
        ("25° C", 298.15, "K", "is a temperature"),
        ("77 deg F", 298.15, "K", "is a temperature"),
        ("2 MOHM", 2e6, "ohm", None),
        ("3 secs", 3, "s", None),
        ("2 lb/in^2", 2 * 0.45359237 * 9.80665 / 0.0254**2, "Pa", "force"),
        ("7 // 2", 14 / 9, "", "parallel"),
        ("e^2pi", mp.e ** (2 * mp.pi), "", "a^(bc)"),
        (r"e^{2\pi}", mp.e ** (2 * mp.pi), "", None),
        ("2^3!", 40320, "", "(a^b)!"),
        ("acot(-1)", 3 * mp.pi / 4, "", "between 0 and π"),
        ("min(2 Np, 30 dB)", 40 / mp.log(10), "dB", None),
        ("exp(-2 dB)", mp.e**-2, "", "need nepers"),
        ("tanh(2 dB)", mp.tanh(2), "", "need nepers"),
        ("1 V/dB * 1 Np", 20 / mp.log(10), "V", None),
        ("10 °C + 0.25 * 8 °C", 285.15, "K", "are differences"),
        ("2 * (1 °C + 3 °C)", 1100.6, "K", "added in kelvins"),
        ("pi/2 - 60°", mp.pi / 6, "rad", "SI units"),
        ("120° - 30", mp.pi / 2, "rad", "unit beside them"),
        ("2 . 5", 10, "", "multiplies"),
        ("10 m / 4 dB", 2.5, "m/dB", None),
        ("10 m / 4 dB * 2 dB", 5, "m", None),
        ("(2 rad)^2", 4, "rad^2", None),
        ("7 +- 3", 4, "", "not ±"),
        ("0.66...", 0.66, "", "dots"),
        ("3.5(6)", 21, "", "product"),
        ("5/(2/0)", 0, "", "infinite"),
        ("acos(0.5) / deg", 60, "", None),
        ("40 mV/dB * 5 dB", 0.2, "V", None),
        ("2 e^j180°", -2, "", "a^(bc)"),
        ("max(0, 4 A)", 4, "A", None),
        ("30 - 4 °C", 299.15, "K", "unit beside them"),
        ("50 °F ± 9 °F", 288.15, "K", "second is 278.15"),
        ("12,500", 12.5, "", "decimal mark"),
    ],
)
def test_a_value_keeps_its_meaning_and_a_choice_is_noted(text, value, unit, noted):
    answer = work_out(text)
    assert (complex(float(answer.re), float(answer.im)), answer.unit) == (pytest.approx(float(value), rel=1e-12), unit)
    assert any(noted in str(note) for note in answer.notes) if noted else not answer.notes


@pytest.mark.parametrize("text", ["-(20 dBm)", "10 dBm + 20 dBuV", "2*(10 dBm) - 30 dBm", "10 dBm + 2 m"])
def test_levels_with_no_one_meaning_are_refused(text):
    with pytest.raises(DeriveError, match="level"):
        work_out(text)


@pytest.mark.parametrize("text", ["2e1.5", "3¼²", "√6¼"])
def test_a_number_with_two_readings_is_refused(text):
    with pytest.raises(InputError):
        work_out(text)
