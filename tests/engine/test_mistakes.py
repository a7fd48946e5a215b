"""What a newcomer gets wrong must end in a message that names the cause, never in a plausible number."""

import math

import mpmath
import pytest
from sympy import Abs, Eq, I, Symbol, acos, cos, pi, sin, sqrt, tan

from derive import Derivation, DeriveError, Family, derivation, exact, load


@pytest.fixture
def d():
    return Derivation("trial")


def findings(d):
    return [(step.verdict.value, step.judgement.message) for step in d.verify(60).steps]


def answer(d, formula, **inputs):
    d.result("answer", formula)
    return float(d.evaluate(inputs)["answer"])


@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (lambda d, h, x: d.given("a", 3, "cm"), "inside its value"),
        (lambda d, h, x: d.given("a", 3, unit="cm"), "inside its value"),
        (lambda d, h, x: d.given("a", "3 m", above="1 m", at_least="4 m"), "same end"),
        (lambda d, h, x: d.given("a", "30 deg", below=90), "radians"),
        (lambda d, h, x: d.given("a", "3", between=5), r"between=\(low, high\)"),
        (lambda d, h, x: d.given("a", math.nan), "finite"),
        (lambda d, h, x: d.unknown("v", 5), "a unit is text"),
        (lambda d, h, x: d.let("h", 2 * h), "'h' is taken"),
        (lambda d, h, x: [d.let("F", h), d.let("F", 2 * h)], "'F' is taken"),
        (lambda d, h, x: d.let("F", "h / 2"), "without quotes"),
        (lambda d, h, x: d.let("F", h * (1 / 7)), r"Rational\(1, 7\)"),
        (lambda d, h, x: d.let("F", math.sqrt(h)), "from sympy, not from math"),
        (lambda d, h, x: d.let("F", h ^ 2), r"power as \*\*"),
        (lambda d, h, x: d.lett("F", h), "did you mean d.let"),
        (lambda d, h, x: d.result("y", h, to=h), r"d\.result\(\).*closed_form="),
        (lambda d, h, x: d.require(1 < x < 2), r"\(a < b\) & \(b < c\)"),
        (lambda d, h, x: d.require(Symbol("h") > 1), "'h' is not declared"),
        (lambda d, h, x: d.solve(x > 1, x), "expected an equation"),
        (lambda d, h, x: d.solve(Eq(h, exact("1 m")), x), "no equation holds the unknown x"),
        (lambda d, h, x: d.solve(Eq(x, 1), "x"), "without quotes"),
        (lambda d, h, x: d.limit("L", sin(1 / x), x, 0), "no such limit"),
        (lambda d, h, x: d.series("s", sin(x), x, order=0.5), "whole number"),
        (lambda d, h, x: d.lowest("f", 1, [Family("mode {k}", x, {x: 1})]), "braces"),
    ],
)
def test_a_mistake_names_its_cause_and_its_line(write, cause):
    @derivation
    def trial(d):
        write(d, d.given("h", "10 m"), d.unknown("x"))

    with pytest.raises(DeriveError, match=rf"test_mistakes\.py:\d+: .*{cause}"):
        load(trial)


def test_a_derivation_cannot_use_itself():
    @derivation
    def hen(d):
        d.result("y", d.use(egg, "y"))

    @derivation
    def egg(d):
        d.result("y", d.use(hen, "y"))

    with pytest.raises(DeriveError, match=r"hen uses egg uses hen$"):
        load(hen)


@pytest.mark.parametrize(
    ("equation", "valid", "stated", "rival"),
    [
        (lambda x: Eq(x**2, 4), {}, 2, "x = -2.0"),
        (lambda x: Eq(x**2, 4), {"below": 3}, -2, "x = 2.0"),
        (lambda x: Eq(tan(x), 1), {"above": 0}, pi / 4, "x = 3.92699"),
        (lambda x: Eq(x**2, x), {"at_least": 0}, 1, "x = 0"),
        (lambda x: Eq(sin(x) ** 2 + cos(x) ** 2, 1), {}, 3, "x = "),
        (lambda x: Eq(x**2, -4), {"kind": "complex"}, 2 * I, "x = -2.0"),
    ],
)
def test_a_stated_solution_must_be_the_only_one(d, equation, valid, stated, rival):
    x = d.unknown("x", **valid)
    d.solve(equation(x), x, to=stated)
    ((verdict, message),) = findings(d)
    assert verdict == "undecided"
    assert rival in message


def test_a_range_or_a_condition_settles_the_solution(d):
    x, y = d.unknown("x"), d.unknown("y", between=(0, pi))
    d.solve(Eq(x**2, 4), x, where=x > 0, to=2)
    d.solve(Eq(tan(y), 1), y, to=pi / 4)
    d.solve([Eq(x, y), Eq(x * y, 4)], [x, y], name=["x_1", "y_1"], to=[2, 2])
    assert findings(d) == [("proved", "")] * 3


def test_a_system_may_have_a_second_solution(d):
    x, y = d.unknown("x"), d.unknown("y")
    d.solve([Eq(x, y), Eq(x * y, 4)], [x, y], to=[2, 2])
    assert "x = -2.00000, y = -2.00000" in findings(d)[0][1]


def test_a_solution_that_only_touches_its_range_is_refuted(d):
    c, angle = d.variable("c", above=0, at_most=1), d.unknown("angle", at_least=0, below=pi)
    d.solve(Eq(cos(angle), c), angle, to=-acos(c))
    assert findings(d)[0][0] == "refuted"


def test_a_whole_unknown_gets_no_fraction(d):
    total, n = d.given("total", "6"), d.unknown("n", kind="integer")
    assert answer(d, d.solve(Eq(2 * n, total), n)) == 3
    with pytest.raises(DeriveError, match="no solution for n"):
        d.evaluate(total=7)


@pytest.mark.parametrize(
    ("use", "inside"),
    [
        (lambda d, w, q, end: w.subs(q, end), 0.5),
        (lambda d, w, q, end: d.let("twice", 2 * w.subs(q, 2 * q)).subs(q, end / 2), 1),
        (lambda d, w, q, end: d.substitute("there", w.meaning, {q: end}), 0.5),
        (lambda d, w, q, end: d.integrate("area", w, (q, 0, end)), 0.375),
    ],
)
def test_a_form_is_not_used_beyond_the_range_of_its_proof(d, use, inside):
    end, q = d.given("end", "0.5"), d.variable("q", between=(0, 1))
    assert answer(d, use(d, d.let("w", Abs(q - 1), to=1 - q), q, end)) == inside
    with pytest.raises(DeriveError, match="for q, outside its declared range"):
        d.evaluate(end=3)


def test_a_stationary_point_that_is_no_extremum_gives_no_number(d):
    x = d.unknown("x")
    with pytest.raises(DeriveError, match="not the minimum"):
        answer(d, d.minimize(x * (1 - x), x, "least"))


@pytest.mark.parametrize(
    "put", [lambda d, W, F: W.subs(F, exact("1 N")), lambda d, W, F: d.substitute("V", W, {F: "1 N"})]
)
def test_a_value_for_a_name_reaches_through_other_names(d, put):
    F = d.let("F", d.given("m", "2 kg") * d.given("g", "9.81 m/s^2"))
    W = d.let("W", d.let("doubled", 2 * F) * d.given("h", "10 m"))
    assert answer(d, put(d, W, F)) == 20


def test_a_substituted_value_needs_the_unit_of_its_symbol(d):
    t = d.variable("t", "s")
    d.substitute("v", d.given("g", "9.81 m/s^2") * t, {t: 2})
    assert findings(d) == [("refuted", "unlike dimensions: t is in s, but 2 is a pure number")]


def test_a_float_put_into_a_name_stays_exact(d):
    x = d.variable("x")
    d.result("y", d.let("third", x / 3).subs(x, 0.1))
    assert d.evaluate(digits=25)["y"].re == "0.0" + "3" * 25


def test_an_integral_stays_one_if_its_closed_form_cannot_be_evaluated(d):
    x = d.variable("x")
    expected = mpmath.quad(lambda t: mpmath.sqrt(2 + t**3), [0, 1])
    assert answer(d, d.integrate("J", sqrt(2 + x**3), (x, 0, 1))) == pytest.approx(float(expected), rel=1e-14)


def test_a_system_is_searched_between_the_stated_ends(d):
    x, y = d.unknown("x"), d.unknown("y")
    assert answer(d, d.root([Eq(x, y), Eq(x * y, 4)], [x, y], between=[(-3, 0), (-3, 0)])[0]) == -2


@pytest.mark.parametrize(("default", "setting"), [("100 rad/s", "50 Hz"), ("50 Hz", "9 rad/s")])
def test_turns_are_not_taken_for_radians(d, default, setting):
    assert answer(d, d.given("rate", default), rate="7 1/s") == 7
    with pytest.raises(DeriveError, match="2π"):
        d.evaluate(rate=setting)


def test_a_refusal_shows_the_one_condition_that_fails(d):
    a, b = d.given("a", exact("2 m")), d.given("b", "3 m")
    d.require([a < b, b <= 2 * a], "The sides must be alike.")
    assert answer(d, a / b, a=exact("150 cm")) == 0.5
    with pytest.raises(DeriveError, match=r"alike: it needs b ≤ 2\*a, and here b = 5.00000 m, a = 2.00000 m$"):
        d.evaluate(b="5 m")


def test_a_range_moves_with_the_symbol_at_its_end(d):
    width = d.given("width", "1")
    x = d.given("x", "0.5", at_most=width)
    rest = d.let("rest", width - d.let("double", 2 * x) / 2)
    assert answer(d, rest.subs({width: 5, x: 3})) == 2


def test_an_angular_frequency_is_not_shown_in_hertz(d):
    m, k, w = d.given("m", "200 g"), d.given("k", "50 N/m"), d.unknown("w", "rad/s", above=0)
    d.result("w_0", d.root(Eq(m * w**2, k), w), closed_form=sqrt(k / m))
    d.result("omega_0", sqrt(k / m))
    d.result("f_0", sqrt(k / m) / (2 * pi))
    assert [value.unit for value in d.evaluate().values()] == ["rad/s", "rad/s", "Hz"]


def test_a_branch_is_chosen_while_a_variable_is_still_open(d):
    u, x = d.variable("u", above=0), d.unknown("x", above=0)
    assert answer(d, d.solve(Eq(x**2 - 2 * u * x, 3), x).subs(u, 1)) == 3
