"""Levels, temperatures and turns in derivations, their settings and their results."""

import math
import re

import pytest
from sympy import Eq, I, Max, asin, exp, log, pi, sin

from derive import Derivation, exact
from derive.errors import DerivationError, EvaluationError, InputError


@pytest.fixture
def d():
    return Derivation("trial")


def shown(d, formula, unit=None, **settings):
    d.result("y", formula, unit=unit)
    return float(d.evaluate(**settings)["y"])


@pytest.mark.parametrize(
    ("name", "default", "setting", "unit", "expected"),
    [
        ("x", "1 rad", "0.5 rev", None, math.pi),
        ("x", "2 rev", "90 deg", "rev", 0.25),
        ("x", "100 rad/s", "600 rpm", None, 20 * math.pi),
        ("x", "600 rpm", "pi rad/s", "rpm", 30),
        ("x", "600 rpm", "2 Hz", "rpm", 120),
        ("x", "3 dBi", "6 dBd", "dBi", 8.15),
        ("x", "3 dBd", "8.15 dBi", "dBd", 6),
        ("x", "1 V/m", "80 dBuV/m", "mV/m", 10),
        ("x", "1 mV/m", "0.1 V/m", "dBµV/m", 100),
        ("x", "-174 dBm/Hz", "-110 dBm/MHz", "dBm/Hz", -170),
        ("x", "300 K", "-40 °F", "°C", -40),
        ("x", "20 °C", "300", "K", 300),
        ("x", "5 K", "18 Δ°F", "K", 10),
        ("x", "5 Δ°C", "18 °F", "°C", 10),
        ("Delta_T", "5 °C", "18 °F", "K", 10),
        ("dT", "5 K", "10 °C", "°F", 18),
        ("x", "2", "2^3*10^2", None, 800),
        ("x", "2", "sqrt4*10^2", None, 200),
        ("x", "1 m", "1.234(5) mm", "mm", 1.234),
        ("x", "2", "9.109(28)e-3", None, 0.009109),
        ("x", "1 V/dB", "20 V/Np", "V/dB", math.log(10)),
        ("x", "1 bit", "2 KiB", "byte", 2048),
    ],
)
def test_a_setting_keeps_its_meaning(d, name, default, setting, unit, expected):
    assert shown(d, d.given(name, default), unit, **{name: setting}) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("default", "setting"),
    [
        ("600 rpm", "900"),
        ("20 °C", "25"),
        ("10 dBm", "0"),
        ("2", "1 rev"),
        ("2", "0.(3)"),
        ("1 W", "3 dBm*m"),
        ("j V", "6∠45° dBV"),
        ("40 %", "25"),
        ("5 ppm", "8"),
        ("1 rad", "8 %"),
        ("20 °C", "4 Δ°C"),
        ("1 m", "5021(3) m"),
    ],
)
def test_a_doubtful_setting_is_refused(d, default, setting):
    with pytest.raises(InputError):
        shown(d, d.given("x", default), x=setting)


@pytest.mark.parametrize(
    ("first", "second", "formula", "unit", "advice"),
    [
        ("2 dB/m", "1 Np/m", lambda a, b: a - 2 * b, "dB/m", "20/log"),
        ("1 Np/m", "3 m", lambda a, b: a * b, "dB", "20/log"),
        ("50 rpm", "3 rad/s", lambda a, b: a + b, None, r"2\*pi"),
        ("600 rpm", "1", lambda a, b: a, "rad/s", r"2\*pi"),
        ("60 rad/s", "1", lambda a, b: a, "rpm", r"2\*pi"),
        ("90 rpm", "4 s", lambda a, b: a * b, "deg", r"2\*pi"),
        ("90 rpm", "4 s", lambda a, b: sin(a * b), None, r"2\*pi"),
        ("9 dB", "3 Np", Max, None, "20/log"),
        ("25 °C", "1", lambda a, b: a, "Δ°C", "difference"),
        ("6 rad", "2 s", lambda a, b: a / b, "rpm", r"2\*pi"),
        ("-2 Np", "1", lambda a, b: abs(a), "dB", "20/log"),
        ("40°", "1", lambda a, b: sin(a * pi / 180), None, "twice"),
        ("0.3", "1", lambda a, b: asin(a) * 180 / pi, "deg", "twice"),
    ],
)
def test_unlike_counts_are_refused(d, first, second, formula, unit, advice):
    with pytest.raises(DerivationError, match=advice):
        d.result("y", formula(d.given("a", first), d.given("b", second)), unit=unit)


@pytest.mark.parametrize(
    ("first", "second", "formula", "unit", "advice"),
    [
        ("2 dBd", "5 dBi", lambda a, b: b - a, "dB", "2.15"),
        ("0.004 1/°C", "25 °C", lambda a, b: 1 + a * b, None, "difference"),
        ("30 °C", "4 °C", lambda a, b: a + b, "°C", "two temperatures"),
        ("8 W", "0 dBm", lambda a, b: a / b, "dB", "ratio"),
        ("8 W", "6 dB", lambda a, b: a * b, "W", "ratio"),
        ("8 %", "1", lambda a, b: a, "dB", "ratio"),
        ("2 dB/m", "5 m", lambda a, b: exp(-2 * a * b), None, "20/log"),
        ("2 dB/m", "5 rad/m", lambda a, b: a + I * b, None, "20/log"),
        ("2 Np", "1", lambda a, b: 10 ** (a / 10), None, "20/log"),
        ("8 W", "1 W", lambda a, b: 10 * log(a / b), "dB", "natural"),
        ("2 dBi", "1", lambda a, b: a + exact("4 dBd"), "dBi", "2.15"),
        ("9 dB", "3 Np/m", lambda a, b: a / b, "m", "20/log"),
        ("9 dB", "3 Np", lambda a, b: b / a, None, "20/log"),
        ("9 rad/s", "3 rpm", lambda a, b: a / b, None, r"2\*pi"),
        ("15 dB", "1 Hz", lambda a, b: b * log(1 + a, 2), None, "ratio"),
        ("3 W", "5 W", lambda a, b: 100 * a / b, "%", "twice"),
        ("0.3", "1", lambda a, b: asin(a), "rev", r"2\*pi"),
    ],
)
def test_a_likely_slip_is_noted_with_its_remedy(d, first, second, formula, unit, advice):
    d.result("y", formula(d.given("a", first), d.given("b", second)), unit=unit)
    assert re.search(advice, d.evaluate()["y"].note)


def test_a_note_follows_a_value_into_closed_forms_and_other_derivations(d):
    lender = Derivation("lender")
    x = lender.given("x", "3 dB")
    lender.result("p", lender.let("p", 2 * lender.let("q", exp(-x))))
    k = d.given("k", "2")
    d.result("borrowed", d.use(lender, "p", x="1 dB"))
    d.result("closed", d.let("c", 2 * d.substitute("s", k**2, {k: "3 dB"}), to=18))
    d.result("apart", 2 * k)
    assert ["may mix" in each.note for each in d.evaluate().values()] == [True, True, False]


@pytest.mark.parametrize(
    ("first", "second", "formula", "unit", "expected"),
    [
        ("2 dB/m", "1 Np/m", lambda a, b: a + 20 * b / log(10), "dB/m", 2 + 20 / math.log(10)),
        ("50 Hz", "3 rad/s", lambda a, b: 2 * pi * a + b, "rad/s", 100 * math.pi + 3),
        ("45 °C", "25 °C", lambda a, b: a - b, "°C", 20),
        ("45 °C", "77 °F", lambda a, b: (a - b) / 2, "°F", 18),
        ("45 °C", "25 °C", lambda a, b: (a + b) / 2, "°C", 35),
        ("45 °C", "5 K", lambda a, b: a - b, "°C", 40),
        ("10 W", "2 °C/W", lambda a, b: a * b, "°C", 20),
        ("45 °C", "25 °C", lambda a, b: Max(a - b, 0), "°C", 20),
        ("8 W", "10 dB", lambda a, b: a * 10 ** (b / 10), "W", 80),
        ("2 dB/m", "5 m", lambda a, b: exp(-a * b * log(10) / 10), None, 0.1),
        ("90 rpm", "4 s", lambda a, b: a * b, "rev", 6),
        ("2 V", "40 mV/dB", lambda a, b: a / b, "dB", 50),
        ("8 W", "1", lambda a, b: a * 10 ** (exact("10 dB") / 10), "W", 80),
        ("6+8j V", "1", lambda a, b: a, "dBV", 20),
    ],
)
def test_a_result_is_shown_as_what_it_is(d, first, second, formula, unit, expected):
    assert shown(d, formula(d.given("a", first), d.given("b", second)), unit) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("first", "second", "formula", "expected"),
    [
        ("3 kHz", "2000 rad/s", lambda a, b: (2 * a - b) / (2 * a + b), 0.5),
        ("3 kHz", "600 rad/s", lambda a, b: sin(b / a), math.sin(0.2)),
        ("25 mV", "40 dB", lambda a, b: a * b, 1),
    ],
)
def test_a_mixture_that_may_be_meant_is_noted(d, first, second, formula, expected):
    d.result("y", 2 * d.let("inner", formula(d.given("a", first), d.given("b", second))))
    value = d.evaluate()["y"]
    assert (float(value), value.certified, "may mix" in value.note) == (pytest.approx(2 * expected), True, True)


def test_a_heat_balance_may_take_each_temperature_by_itself(d):
    hot, cold, mixed = d.given("hot", "90 °C"), d.given("cold", "10 °C"), d.unknown("T", "°C")
    one, other = d.given("one", "100 J/°C"), d.given("other", "300 J/°C")
    held = d.let("held", one * hot)
    d.result("Q", held - one * cold)
    d.result("mean", (held + other * cold) / (one + other), unit="°C")
    d.result("solved", d.solve(Eq(held + other * cold, (one + other) * mixed), mixed), unit="°C")
    assert [float(each) for each in d.evaluate().values()] == [8000, 30, 30]
    d.result("alone", 2 * held)
    assert ["kelvins" in each.note for each in d.evaluate().values()] == [False, False, False, True]


def test_a_temperature_in_kelvins_is_no_difference_for_a_capacity_per_degree(d):
    heat, capacity, last = d.given("Q", "900 J"), d.given("C", "30 J/°C"), d.unknown("T", "K")
    first = d.given("first", "283.15 K")
    assert (
        shown(d, d.solve(Eq(heat, capacity * (last - first)), last, to=(heat + capacity * first) / capacity), "°C")
        == 40
    )


def test_a_solution_keeps_a_factor_with_a_unit_outside_its_logarithm(d):
    depth, length = d.unknown("z", "m"), d.given("length", "4 m")
    solved = d.solve(Eq(d.given("left", "2 W"), d.given("full", "6 W") * exp(-depth / length)), depth)
    assert (shown(d, solved), d.verify().ok) == (pytest.approx(4 * math.log(3)), True)


def test_a_solution_that_starts_from_a_written_temperature_is_one(d):
    strain, rate, last = d.given("strain", "0.001"), d.given("alpha", "2e-5 1/°C"), d.unknown("T", "°C")
    assert shown(d, d.solve(Eq(strain, rate * (last - exact("12 °C"))), last), "°C") == 62


def test_gains_over_both_antennas_add_with_their_offset(d):
    assert shown(d, d.given("a", "3 dBi") + d.given("b", "4 dBd") + exact("2.15 dB"), "dB") == 9.15


def test_an_angle_that_is_declared_in_radians_takes_any_number(d):
    phi = d.variable("phi", "rad", between=(0, 600))
    assert shown(d, d.integrate("W", d.given("M", "2 N*m"), (phi, 0, 300))) == 600


def test_a_factor_with_a_unit_stays_outside_the_logarithm(d):
    first, last, volume = d.given("V1", "1 L"), d.given("V2", "3 L"), d.variable("V", "m^3", above=0)
    work = d.integrate("W", d.given("p", "2 bar") * first / volume, (volume, first, last))
    assert (shown(d, work), d.verify().ok) == (pytest.approx(200 * math.log(3)), True)


def test_a_negative_power_has_no_level(d):
    with pytest.raises(EvaluationError, match="no level"):
        shown(d, d.given("a", "1 W") - d.given("b", "3 W"), "dBm")


def test_a_likely_difference_that_is_shown_as_a_temperature_says_so(d):
    d.result("rise", d.given("P", "4 W") * d.given("R", "3 K/W"), unit="°C")
    d.result("cold", d.given("T", "-196 °C"), unit="°F")
    values = d.evaluate()
    assert ("Δ°C" in values["rise"].note, values["cold"].note) == (True, "")


@pytest.mark.parametrize(
    ("name", "default", "put", "expected"),
    [
        ("x", "1 Np", "40 dB", math.log(100)),
        ("x", "1 rad/s", "30 rpm", math.pi),
        ("dT", "1 K", "9 °F", 5),
        ("x", "1 rad", "0.5 rev", math.pi),
    ],
)
def test_a_value_is_counted_as_the_symbol_that_it_is_put_for(d, name, default, put, expected):
    lender = Derivation("lender")
    lender.result("twice", 2 * lender.given(name, default))
    x = d.given(name, default, at_most=put)
    t = d.variable(f"{name}_2", d.unit_of(x))
    d.result("a", d.substitute("s", 2 * x, {x: put}))
    d.result("b", d.use(lender, "twice", **{name: put}))
    d.result("c", d.integrate("i", 2, (t, 0, put)))
    assert [float(each) for each in d.evaluate().values()] == pytest.approx([2 * expected] * 3)
    assert d.verify().ok
    assert d.evaluate(**{name: put})
    assert d.html()


def test_unlike_counts_are_refused_in_equations(d):
    alpha, loss, length = d.given("alpha", "2 Np/m"), d.given("loss", "6 dB"), d.unknown("l", "m")
    with pytest.raises(DerivationError, match="20/log"):
        d.solve(Eq(alpha * length, loss), length)


def test_a_round_number_for_an_angle_in_degrees_is_noted(d):
    theta, phi = d.variable("theta", "deg"), d.unknown("phi", "deg", between=(0, 90))
    d.result("s", d.integrate("s", sin(theta), (theta, 0, 90)))
    d.result("r", d.root(Eq(sin(phi), 0.5), phi))
    assert all("90 deg" in each.note for each in d.evaluate().values())


@pytest.mark.parametrize(
    ("given", "printed", "ok"),
    [
        ("6 rad/s", "6.00 Hz", False),
        ("6 rad/s", "0.955 Hz", True),
        ("6 Hz", "6.00 rad/s", False),
        ("6 Hz", "37.7 rad/s", True),
    ],
)
def test_a_printed_rate_minds_the_turn(d, given, printed, ok):
    d.result("y", d.given("x", given), printed=printed)
    assert d.verify().ok == ok


def test_a_printed_difference_may_be_in_degrees(d):
    d.result("y", d.given("a", "45 °C") - d.given("b", "15 °C"), printed="54 °F")
    assert d.verify().ok


def test_a_name_keeps_the_count_of_its_unit(d):
    rate = d.let("w", 1 / d.given("t", "2 s"), unit="rad/s")
    d.result("n", rate, unit="rpm")
    assert "2*pi" in d.evaluate()["n"].note
    assert shown(d, d.let("rise", d.given("P", "4 W") * d.given("R", "3 K/W"), unit="Δ°C"), "°C") == 12
