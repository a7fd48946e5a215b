"""Each kind of step, with sympy doing the work, against values known from elsewhere."""

import math

import mpmath
import numpy as np
import pytest
from sympy import Abs, Eq, I, Matrix, Rational, Symbol, cos, exp, log, oo, pi, sin, sqrt, tan

from derive import Derivation, DeriveError, derivation, exact, load


@pytest.fixture
def d():
    return Derivation("trial")


def verdicts(d):
    return [step.verdict.value for step in d.verify(60).steps]


def number(d, formula, **inputs):
    name = f"answer{len(d.results)}"
    d.result(name, formula)
    return complex(d.evaluate(inputs)[name])


def test_calculus_is_carried_out_through_names(d):
    k, x = d.given("k", "2 1/m"), d.variable("x", "m", above=0)
    u = d.let("u", exp(-k * x))
    slope = d.differentiate("slope", u, x)
    area = d.integrate("area", x * u, (x, 0, oo))
    edge = d.limit("edge", (1 - u) / x, x, 0)
    start = d.substitute("start", slope, {x: 0})
    assert (area.meaning, edge.meaning) == (1 / k**2, k)
    assert number(d, start) == -2
    assert set(verdicts(d)) == {"proved"}


def test_a_double_integral_and_a_sum(d):
    R, N = d.given("R", "3 m"), d.given("N", 10, kind="integer")
    r, phi, n = d.variable("r", "m"), d.variable("phi", "rad"), d.variable("n", kind="integer")
    assert d.integrate("A", r, [(r, 0, R), (phi, 0, 2 * pi)]).meaning == pi * R**2
    assert number(d, d.sum("S", n**2, (n, 1, N)), N=100) == 338350
    assert verdicts(d) == ["proved", "proved"]


def test_an_integral_with_no_closed_form_is_evaluated(d):
    x = d.variable("x")
    assert number(d, d.integrate("J", x**x, (x, 1, 2))) == pytest.approx(
        float(mpmath.quad(lambda t: t**t, [1, 2])), rel=1e-14
    )


def test_simplify_keeps_the_name(d):
    a = d.given("a", "0.3 rad")
    simple = d.simplify(d.let("s", 2 * sin(a) ** 2 + 2 * cos(a) ** 2))
    assert (simple.label, simple.meaning, verdicts(d)) == ("s", 2, ["proved"])


def test_a_series_is_an_approximation_with_its_error(d):
    x = d.given("x", "0.1")
    root = d.series("root", sqrt(1 + x), x)
    assert root.meaning == 1 + x / 2
    assert number(d, d.steps[0].error) == pytest.approx(1.05 / math.sqrt(1.1) - 1)
    d.approximate("wrong", sqrt(1 + x), to=1 + x, small=x)
    assert verdicts(d) == ["proved", "refuted"]


def test_a_named_quantity_may_be_the_small_one(d):
    ratio = d.let("ratio", d.given("h", "1 km") / d.given("R", "6371 km"))
    d.approximate("g", d.let("exact", 1 / (1 + ratio) ** 2), to=1 - 2 * ratio, small=ratio)
    assert verdicts(d) == ["proved"]


def test_the_branch_follows_the_data(d):
    a, x = d.given("a", "-3"), d.unknown("x", above=0)
    solution = d.solve(Eq(x**2, a**2), x)
    assert (number(d, solution), number(d, solution, a=5)) == (3, 5)


def test_a_condition_chooses_the_branch_and_is_needed(d):
    c, x = d.given("c", "3"), d.unknown("x")
    with pytest.raises(DeriveError, match="several solutions"):
        d.solve(Eq(x**2 - 4 * x + c, 0), x)
    assert number(d, d.solve(Eq(x**2 - 4 * x + c, 0), x, where=x > 2)) == 3
    with pytest.raises(DeriveError, match="no solution for x"):
        d.evaluate(c=5)


def test_a_linear_system(d):
    U, R = d.given("U", "12 V"), d.given("R", "2 ohm")
    i1, i2 = d.unknown("i1", "A"), d.unknown("i2", "A")
    first, second = d.solve([Eq(R * i1 + R * (i1 - i2), U), Eq(R * (i1 - i2), R * i2)], [i1, i2])
    assert (number(d, first), number(d, second), verdicts(d)) == (4, 2, ["proved"])


def test_roots_are_counted_past_the_poles(d):
    x = d.unknown("x", above=0)
    assert number(d, d.root(Eq(tan(x), x), x, n=2)) == pytest.approx(7.725251836937707, rel=1e-14)


def test_the_root_of_a_system(d):
    x, y = d.unknown("x", between=(0, 2)), d.unknown("y", between=(0, 2))
    first, second = d.root([Eq(y, cos(x)), Eq(x, y)], [x, y])
    assert number(d, first) == number(d, second) == pytest.approx(0.7390851332151607, rel=1e-14)


def test_an_extremum_is_the_best_on_the_whole_range(d):
    x = d.unknown("x", at_least=0, at_most=3)
    assert d.maximize(x**3 - 3 * x**2 + 2 * x, x, "top").meaning == 3
    d.maximize(x**3 - 3 * x**2 + 2 * x, x, "hump", to=1 - 1 / sqrt(3))
    first, second = verdicts(d)
    assert first in ("proved", "confirmed")
    assert second == "refuted"


def test_inequalities_and_assumptions(d):
    a, b = d.given("a", "-1"), d.given("b", "2")
    d.holds(a**2 + b**2 >= 2 * a * b)
    d.equal(sqrt(a**2), a)
    d.equal(sqrt(a**2), a, assuming=a > 0)
    steps = d.verify(60).steps
    assert [step.judgement.holds for step in steps] == [True, False, True]
    assert Rational(steps[1].judgement.witness["a"]) < 0
    assert "a > 0" in steps[2].judgement.assumes


def test_a_matrix_result_has_a_unit_for_each_entry(d):
    Z = d.given("Z", "20+j10 ohm")
    d.result("M", d.let("A", Matrix([[1, Z], [0, 1]]) * Matrix([[1, 0], [1 / Z, 1]])))
    value = d.evaluate(digits=3)["M"]
    assert [complex(entry) for entry in value] == [2, 20 + 10j, 0.04 - 0.02j, 1]
    assert value.as_json()["unit"] == [["", "ohm"], ["S", ""]]
    assert d.lambdify("M", ["Z"])(np.array([1j, 2])).tolist() == [[[2, 1j], [-1j, 1]], [[2, 2], [0.5, 1]]]


def test_zeros_and_poles_are_exact(d):
    Z, theta = d.given("Z", "50 ohm"), d.given("theta", "90 deg")
    d.result("Gamma", (sqrt(2 * Z) * sqrt(Z / 2) - exact("50 ohm")) / Z)
    d.result("X", Z * tan(theta))
    results = d.evaluate()
    assert (results["Gamma"].re, results["Gamma"].certified, results["X"].pole) == ("0", True, True)


def test_another_derivation_lends_its_result_and_its_limits(d):
    R = d.given("R", "200 ohm")
    d.given("Z0", "50 ohm")
    width = d.use("quarter-wave-bandwidth", "fractional_bandwidth", ZL=R, swr_max=Rational(3, 2))
    assert number(d, width, R=10) == pytest.approx(0.293159219438)
    with pytest.raises(DeriveError, match="from quarter-wave-bandwidth"):
        d.evaluate(R=51)


def test_a_long_complex_result_is_borrowed_without_unfolding_it(d):
    @derivation
    def ladder(other):
        Z, theta = other.given("Z", "2"), other.given("theta", "0.3")
        for k in range(1, 5):
            Z = other.let(f"Z{k}", k * (Z + I * k * tan(theta)) / (k + I * Z * tan(theta)))
        other.result("size", Abs(Z))

    Z = 5
    for k in range(1, 5):
        Z = k * (Z + 1j * k * math.tan(1)) / (k + 1j * Z * math.tan(1))
    assert number(d, d.use(ladder, "size", Z=5, theta=1)) == pytest.approx(abs(Z))


def test_a_refuted_derivation_spoils_those_that_use_it(d):
    @derivation
    def faulty(other):
        x = other.given("x", "2")
        other.result("y", (x + 1) ** 2, closed_form=x**2 + 1)

    d.use(faulty, "y", x=3)
    assert verdicts(d) == ["refuted"]


def test_a_wrong_closed_form_gives_no_number(d):
    x = d.given("x", "2")
    d.result("y", (x + 1) ** 2, closed_form=x**2 + 1)
    with pytest.raises(DeriveError, match="refuted"):
        d.evaluate()


@pytest.mark.parametrize(
    ("formula", "unit", "fine"),
    [
        (lambda x, t: x + t, None, False),
        (lambda x, t: sin(x), None, False),
        (lambda x, t: 2**t, None, False),
        (lambda x, t: log(x), None, False),
        (lambda x, t: x / t, "m/s^2", False),
        (lambda x, t: x - 1, None, False),
        (lambda x, t: sqrt(x**2 + exact("1 mm") * x) / t, "km/h", True),
        (lambda x, t: t * (log(x) - log(exact("1 m"))), "s", True),
    ],
)
def test_dimensions(d, formula, unit, fine):
    d.let("q", formula(d.given("x", "2 m"), d.given("t", "3 s")), unit=unit)
    assert verdicts(d) == ([] if fine else ["refuted"])


@pytest.mark.parametrize(
    ("printed", "known", "verdict", "ok"),
    [
        ("70.71 ohm", {}, "confirmed", True),
        ("0.0707 kohm", {}, "confirmed", True),
        ("70.710 ohm", {}, "confirmed", True),
        ("70.72 ohm", {}, "refuted", False),
        ("70.72 ohm", {"rounding": True}, "rounding", True),
        ("80 ohm", {"rounding": True}, "refuted", False),
        ("80 ohm", {"rounding": "one digit"}, "rounding", True),
        ("7.07 ohm", {"erratum": "a lost power of ten"}, "refuted", True),
        ("70.71 m", {}, "refuted", False),
        ("-70.71 ohm", {}, "refuted", False),
        ("j70.71 ohm", {}, "refuted", False),
    ],
)
def test_printed_answers(d, printed, known, verdict, ok):
    d.result("Z", sqrt(d.given("a", "50 ohm") * d.given("b", "100 ohm")), printed=printed, **known)
    verification = d.verify()
    assert (verification.printed[0].verdict, verification.ok) == (verdict, ok)


def test_nepers_are_printed_in_decibels(d):
    d.result("alpha", d.given("a", "0.1 Np/m"), unit="Np/m", printed="0.8686 dB/m")
    assert d.verify().printed[0].verdict == "confirmed"
    assert float(d.evaluate(a="20 dB/m")["alpha"]) == pytest.approx(math.log(10))


def test_typed_floats_are_exact_and_computed_ones_refused(d):
    x = d.given("x", 0.1)
    d.result("y", 2.2 * x)
    assert d.evaluate(digits=30)["y"].re == "0.22" + "0" * 28
    with pytest.raises(DeriveError, match="lost its exact value"):
        d.let("z", x * (1 / 3))


@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (lambda d, x: d.given("x", "1"), "declared twice"),
        (lambda d, x: d.let("y", Symbol("q") * x), "'q' is not declared"),
        (lambda d, x: d.solve(x == 2, x), "write Eq"),
        (lambda d, x: d.result("y", x), "still depends on x"),
        (lambda d, x: d.let("y", "x + 1"), "cannot read"),
        (lambda d, x: d.let("a b", x), "not a name"),
        (lambda d, x: d.given("l", "1 m", below="1 s"), "end"),
        (lambda d, x: d.result("y", 2, printed=2.0), "in quotes"),
    ],
)
def test_a_mistake_in_writing_names_its_cause(d, write, cause):
    with pytest.raises(DeriveError, match=cause):
        write(d, d.unknown("x"))


def test_constant_sets(d):
    d.result("eta0", d.eta0)
    values = [float(d.evaluate(constants=name)["eta0"]) for name in ("textbook", "classical", "codata")]
    assert values == pytest.approx([120 * math.pi, 376.730313461771, 376.730313412], rel=2e-12)


def test_a_value_is_a_float_an_mpmath_number_and_a_ball(d):
    d.result("z", d.given("R", "3 kohm") * (1 + I * sqrt(2)))
    value = d.evaluate(digits=5000)["z"]
    with mpmath.workdps(5020):
        assert abs(value.mpmath.imag / (3000 * mpmath.sqrt(2)) - 1) < mpmath.mpf(10) ** -4999
    assert value.ball.real.contains(3000)
    assert str(d.evaluate(digits=3)["z"]) == "(3.00 + j4.24) kΩ"
    with pytest.raises(DeriveError, match="complex"):
        float(value)


def test_exports_broadcast_and_keep_the_range():
    d = load("quarter-wave-bandwidth")
    Z1 = d.lambdify("Z1", ["Z0", "ZL"])
    assert Z1(np.array([[2], [50]]), [2, 50]) == pytest.approx(np.array([[2, 10], [10, 50]]))
    assert Abs(d.lambdify("Gamma", ["theta"])(0)) == pytest.approx(2 / 3)
    for backend in ("numpy", "mpmath"):
        with pytest.raises(DeriveError, match="band has edges"):
            d.lambdify("bandwidth", ["ZL"], backend)(55)
        with pytest.raises(DeriveError, match="ZL is out of range"):
            d.lambdify("Z1", ["ZL"], backend)(-5)


def test_the_best_of_several_stationary_points_that_have_no_formula(d):
    x = d.unknown("x", between=(0, 9))
    top = mpmath.findroot(lambda t: mpmath.sin(t) + t * mpmath.cos(t), 8)
    assert number(d, d.maximize(x * sin(x), x, "top")) == pytest.approx(float(top), rel=1e-14)
