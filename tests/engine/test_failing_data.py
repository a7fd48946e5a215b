"""No way to a number gives one where the step behind it fails at those data."""

import csv
import math

import numpy as np
import pytest
from sympy import (
    Abs,
    DiracDelta,
    Eq,
    LaplaceTransform,
    Matrix,
    Piecewise,
    Rational,
    atan,
    besselj,
    cos,
    cot,
    exp,
    log,
    oo,
    pi,
    sin,
    sqrt,
    zeta,
)

from derive import Derivation, DeriveError, load
from derive.cli import main


class Trial:
    def __init__(self):
        self.d = d = Derivation("trial")
        self.a, self.u = d.given("a", "4", kind="real"), d.unknown("u")
        self.x, self.w, self.t = d.variable("x"), d.variable("w"), d.variable("t", above=0)
        self.n = d.variable("n", kind="integer", at_least=0)


def lender():
    k = Trial()
    k.d.result("y", k.d.integrate("s", 1 / k.x**2, (k.x, k.a, 5)))
    return k.d


# A step, its value at a = 4, and an `a` at which it fails.
STEPS = {
    "pole in the range": (lambda k: k.d.integrate("s", 1 / k.x**2, (k.x, k.a, 5)), 0.05, -2),
    "growing integrand": (lambda k: k.d.integrate("s", exp(-k.a * k.x), (k.x, 0, oo), to=1 / k.a), 0.25, -3),
    "undamped wave": (
        lambda k: k.d.integrate("s", exp(-k.a * k.x) * sin(k.x), (k.x, 0, oo), to=1 / (k.a**2 + 1)),
        1 / 17,
        0,
    ),
    "vanishing integrand": (lambda k: k.d.integrate("s", k.a * exp(-k.a * k.x), (k.x, 0, oo), to=1), 1, 0),
    "matrix": (lambda k: k.d.integrate("s", Matrix([1 / k.x**2, k.x]), (k.x, k.a, 5))[0], 0.05, -2),
    "geometric series": (lambda k: k.d.sum("s", k.a**-k.n, (k.n, 0, oo), to=k.a / (k.a - 1)), 4 / 3, 0.25),
    "continued zeta": (lambda k: k.d.sum("s", k.n**-k.a, (k.n, 1, oo), to=zeta(k.a)), math.pi**4 / 90, 0.5),
    "pole in a term": (lambda k: k.d.sum("s", 1 / ((k.n + k.a) * (k.n + k.a + 1)), (k.n, 1, 5)), 0.1, -3),
    "limit": (lambda k: k.d.limit("s", (k.t + 1) * k.t / (k.t + 3 * k.a - Rational(3, 5)) + 1, k.t, 0), 1, 0.2),
    "limit at infinity": (lambda k: k.d.limit("s", (k.a * k.t + 1) / (k.a * k.t + 3), k.t, oo), 1, 0),
    "beyond the range of atan": (lambda k: k.d.solve(Eq(atan(k.u), 4 / k.a), k.u), math.tan(1), 2),
    "root of squaring": (lambda k: k.d.solve(Eq(sqrt(k.u), k.a), k.u), 16, -3),
    "zero divisor": (lambda k: k.d.solve(Eq(k.u / (k.u - 2), k.a / (k.u - 2)), k.u), 4, 2),
    "logarithm of zero": (lambda k: k.d.solve(Eq(log(k.u * k.a), log(k.u - 1) + 1), k.u), math.e / (math.e - 4), 0),
    "closed form": (lambda k: k.d.let("s", sqrt(k.a**2), to=k.a), 4, -1),
    "merely local minimum": (
        lambda k: k.d.minimize((k.u**2 - 1) ** 2 * 3 + k.a * (k.u**3 - 3 * k.u) / 4, k.u, "s"),
        1,
        -4,
    ),
    "corner": (lambda k: k.d.differentiate("s", Abs(k.x - 1), k.x).subs(k.x, k.a), 1, 1),
    "jump": (lambda k: k.d.differentiate("s", Piecewise((k.x, k.x > 0), (1, True)), k.x).subs(k.x, k.a), 1, 0),
    "put for a variable": (lambda k: k.d.integrate("s", 1 / k.x**2, (k.x, k.w, 5)).subs(k.w, k.a), 0.05, -2),
    "put for a lost input": (
        lambda k: k.d.substitute("r", k.d.limit("s", k.t / (k.t + k.a), k.t, 0) + k.a, {k.a: k.a - 1}),
        3,
        1,
    ),
    "put for a lost variable": (lambda k: k.d.limit("s", k.t / (k.t + k.w), k.t, 0).subs(k.w, k.a) + k.a, 4, 0),
    "put for one that an inner name has lost": (
        lambda k: k.d.let("r", 1 + k.d.integrate("s", k.w * exp(-k.w * k.t), (k.t, 0, oo), to=1)).subs(
            {k.x: 3, k.w: k.a}, simultaneous=True
        ),
        2,
        -1,
    ),
    "under an integral": (
        lambda k: k.d.integrate(
            "r", k.w * k.d.integrate("s", exp(-k.w * k.t), (k.t, 0, oo), to=1 / k.w), (k.w, k.a, 5)
        ),
        1,
        -1,
    ),
    "inside an equation": (
        lambda k: k.d.solve(Eq(5 * k.d.integrate("s", 1 / k.x**2, (k.x, k.u, 5)), 5 / k.a - 1), k.u, name="r"),
        4,
        -2,
    ),
    "borrowed": (lambda k: k.d.use(lender(), "y", name="s", a=k.a - 3), 0.8, 2),
}


@pytest.mark.parametrize(("step", "value", "bad"), STEPS.values(), ids=STEPS)
def test_a_value_is_given_only_where_its_step_holds(step, value, bad):
    k = Trial()
    k.d.result("y", step(k))
    vectorised, precise = (k.d.lambdify("y", ["a"], backend) for backend in ("numpy", "mpmath"))
    result = k.d.evaluate()["y"]
    assert result.certified
    assert [float(result), vectorised([4])[0], precise(4)] == pytest.approx([value] * 3)
    for call in (lambda: k.d.evaluate(a=bad), lambda: vectorised([4, bad, 4]), lambda: precise(bad)):
        with pytest.raises(DeriveError, match="refuted"):
            call()


# A step that no ball encloses, its value at a = 4, and an `a` at which its closed form is wrong.
UNENCLOSED = {
    "sawtooth": (lambda k: k.d.sum("s", sin(k.n * k.a) / k.n, (k.n, 1, oo), to=(pi - k.a) / 2), math.pi / 2 - 2, 7),
    "impulse": (lambda k: k.d.integrate("s", k.x**3 * DiracDelta(k.x - k.a), (k.x, 0, 6), to=k.a**3), 64, 8),
    "transform": (lambda k: k.d.let("s", LaplaceTransform(cos(k.t), k.t, k.a), to=4 / (1 + k.a**2)), 4 / 17, 5),
    "opened by diff": (
        lambda k: k.d.integrate("s", k.w * DiracDelta(k.x - k.a), (k.x, 0, 6), to=k.w).diff(k.w) * k.a,
        4,
        7,
    ),
}


@pytest.mark.parametrize(("step", "value", "bad"), UNENCLOSED.values(), ids=UNENCLOSED)
def test_a_closed_form_that_is_not_borne_out_gives_no_digits(step, value, bad):
    k = Trial()
    k.d.result("y", step(k))
    good = k.d.evaluate()["y"]
    assert (good.certified, float(good)) == (True, pytest.approx(value))
    with pytest.raises(DeriveError, match="refuted"):
        float(k.d.evaluate(a=bad)["y"])


def test_an_integral_of_waves_that_die_away_is_borne_out():
    k = Trial()
    k.d.result("y", k.d.integrate("s", besselj(0, k.a * k.t), (k.t, 0, oo), to=1 / k.a))
    assert float(k.d.evaluate()["y"]) == 0.25


def test_an_export_refuses_what_is_not_borne_out():
    k = Trial()
    k.d.result("y", UNENCLOSED["impulse"][0](k))
    function = k.d.lambdify("y", ["a"])
    assert function(2) == 8
    with pytest.raises(DeriveError, match="borne out"):
        function([2, 9])


def test_waves_that_never_die_away_have_no_sum():
    k = Trial()
    k.d.result("y", k.d.sum("s", sin(k.n * k.a), (k.n, 1, oo), to=cot(k.a / 2) / 2))
    value = k.d.evaluate()["y"]
    assert (value.re, value.text, value.certified) == ("nan", "no value", False)


def test_a_sheet_shows_where_a_name_is_taken_that_has_lost_the_variable():
    k = Trial()
    k.d.result("y", k.a + k.d.limit("s", k.t / (k.t + k.w**2 + 1), k.t, 0).subs(k.w, k.a))
    assert r"\boxed{4}" in k.d.latex()


@pytest.mark.parametrize(("sign", "settings"), [(1, {"a": -4}), (-1, {})])
def test_the_second_branch_of_lamberts_function_is_named(sign, settings):
    k = Trial()
    k.d.result("y", k.d.solve(Eq(k.u * exp(k.u), sign * k.a / 40), k.u))
    assert "-3.57715 is a solution too" in k.d.evaluate(settings)["y"].note
    assert not k.d.evaluate(a=sign * 9)["y"].note


def test_a_rising_function_has_no_second_solution():
    k = Trial()
    k.d.result("y", k.d.solve(Eq(3 * log(k.t), k.a), k.t))
    assert not k.d.evaluate()["y"].note


def test_a_search_that_fails_says_so():
    k = Trial()
    z = k.d.unknown("z", kind="complex")
    k.d.result("y", k.d.solve(Eq(exp(z), k.a), z))
    assert "not complete" in k.d.evaluate()["y"].note


def test_a_closed_form_that_sympy_gets_wrong_is_not_used():
    k = Trial()
    k.d.result("y", k.d.integrate("s", 1 / (k.d.given("b", "3") + cos(k.x)), (k.x, 0, 2 * pi)))
    assert (float(k.d.evaluate()["y"]), k.d.verify().ok) == (pytest.approx(math.pi / math.sqrt(2)), True)


def test_a_smooth_place_of_a_function_with_a_bar_has_its_slope():
    k = Trial()
    k.d.result("y", k.d.differentiate("s", k.x * Abs(k.x) + 3 * k.x, k.x).subs(k.x, k.a))
    assert float(k.d.evaluate(a=0)["y"]) == 3


def test_a_closed_form_is_checked_to_the_digits_asked_for():
    k = Trial()
    k.d.result("y", k.d.let("s", 1 + exp(-30 * k.a), to=1))
    assert k.d.evaluate(digits=10)["y"].re == "1.000000000"
    with pytest.raises(DeriveError, match="refuted"):
        k.d.evaluate(digits=60)


def test_an_approximation_far_from_its_range_says_so():
    k = Trial()
    k.d.result("y", k.d.series("s", sin(k.x), k.x).subs(k.x, k.a / 100))
    assert not k.d.evaluate()["y"].note
    far = k.d.evaluate(a=300)["y"]
    assert "gives 3.000 for 0.1411" in far.note
    assert far.note == str(far.reason)
    assert far.note in str(far)
    assert "far outside its range" in k.d.html(a=300)


def test_an_approximation_at_a_pole_says_so():
    k = Trial()
    k.d.result("y", k.d.series("s", 1 / (7 - k.x), k.x).subs(k.x, k.a))
    assert "for ∞" in k.d.evaluate(a=7)["y"].note


def test_a_second_solution_at_other_data_is_named():
    k = Trial()
    k.d.result("y", k.d.solve(k.u * (k.u**2 + k.a), k.u, to=0))
    assert not k.d.evaluate(a=9)["y"].note
    assert "3.00000 is a solution too" in k.d.evaluate(a=-9)["y"].note


def test_a_stated_inequality_is_checked_at_the_data():
    k = Trial()
    k.d.holds(k.a**2 > k.a)
    k.d.result("y", k.a)
    assert float(k.d.evaluate()["y"]) == 4
    with pytest.raises(DeriveError, match="does not hold"):
        k.d.evaluate(a=0.5)


def test_a_step_is_not_refuted_where_a_chain_of_requirements_fails():
    k = Trial()
    k.d.require([k.w > 9, k.x >= k.w])
    k.d.equal(Abs(k.x - 8), k.x - 8)
    k.d.result("y", k.a)
    assert float(k.d.evaluate()["y"]) == 4


def test_a_sum_has_a_whole_number_of_terms():
    k = Trial()
    k.d.result("y", k.d.sum("s", k.n**2, (k.n, 1, k.a)))
    assert float(k.d.evaluate()["y"]) == 1 + 4 + 9 + 16
    for call in (lambda: k.d.evaluate(a=3.5), lambda: k.d.lambdify("y", ["a"])([3, 3.5])):
        with pytest.raises(DeriveError, match="whole number of terms"):
            call()


def test_a_slope_across_a_jump_of_the_arctangent_is_not_certified():
    k = Trial()
    k.d.result("y", k.d.differentiate("s", atan(2 / k.x), k.x, to=-2 / (4 + k.x**2)).subs(k.x, k.a))
    assert k.d.evaluate()["y"].certified
    with pytest.raises(DeriveError):
        k.d.lambdify("y", ["a"])(0)


FILE = """
from derive import derivation

@derivation
def area(d):
    a, x = d.given("a", "0.25", kind="real"), d.variable("x")
    d.result("y", d.integrate("s", 1 / x**2, (x, a, 1)))
    d.result("z", 2 * a)
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "area.py").write_text(FILE)

    def command(line):
        with pytest.raises(SystemExit) as stop:
            main(line.split())
        return stop.value.code, "".join(capsys.readouterr())

    return command


def test_only_the_results_behind_the_step_are_withheld(run, tmp_path):
    status, out = run("run area.py --set a=-0.125")
    assert (status, "y  = no value" in out, "z  = -0.25" in out) == (1, True, True)
    assert run("sheet area.py --set a=-0.125 -o out.tex")[0] == 1
    sheet = (tmp_path / "out.tex").read_text()
    assert (r"\boxed{-0.25}" in sheet, "-9" in sheet, "diverges" in sheet) == (True, False, True)
    assert load(tmp_path / "area.py").lambdify("z", ["a"])(np.array([-1.0])) == -2


def test_a_run_refuses_a_result_that_is_not_borne_out(run, tmp_path):
    text = FILE.replace("1 / x**2, (x, a, 1)", "DiracDelta(x - a), (x, 0, 1), to=1")
    (tmp_path / "area.py").write_text("from sympy import DiracDelta" + text)
    status, out = run("run area.py --set a=9")
    assert (status, "y  = no value" in out, "z  = 18" in out) == (2, True, True)


@pytest.mark.parametrize("points", [8, 2002])
def test_a_sweep_leaves_those_points_empty(run, tmp_path, points):
    status, out = run(f"sweep area.py --over a=-1:{1 if points < 10 else 0.01}:{points} -o out.csv")
    assert (status, "diverges" in out) == (1, True)
    for row in csv.DictReader((tmp_path / "out.csv").read_text().splitlines()):
        a = float(row["a"])
        assert float(row["z"]) == pytest.approx(2 * a)
        assert float(row["y"]) == pytest.approx(1 / a - 1) if a > 0 else not row["y"]
