"""Certified digits: rounding, exact zeros, poles, boundaries and limits."""

import random
from concurrent.futures import ThreadPoolExecutor
from decimal import Context, Decimal

import flint
import mpmath
import pytest
import sympy as sp
from sympy import I, Rational, pi, sqrt

from derive.errors import EvaluationError, InputError, OutOfTime
from derive.numeric.balls.enclosures import enclose, enclose_all, precision
from derive.numeric.digits import certify, certify_all, holds
from derive.numeric.named import define
from derive.runtime.budget import Deadline

x, y = sp.symbols("x y")
n = sp.Symbol("n", integer=True)
THIRD = {x: Rational(1, 3)}
UNARY = [sp.sin, sp.cos, sp.tan, sp.exp, sp.log, sqrt, sp.atan, sp.asin, sp.acosh, sp.tanh, sp.erf]


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice([x, y]) * Rational(rng.randint(1, 30), 7) + Rational(rng.randint(-9, 9), 11)
    a, b = random_formula(rng, depth - 1), random_formula(rng, rng.randrange(depth))
    return rng.choice([a + b, a * b, a / (b + 3), rng.choice(UNARY)(a, evaluate=False)])


@pytest.mark.parametrize("seed", range(40))
def test_n_digits_are_the_rounding_of_2n_and_agree_with_mpmath(seed):
    rng = random.Random(seed)
    formula, digits = random_formula(rng, 3), rng.randint(1, 60)
    point = {x: Rational(rng.randint(-99, 99), 101), y: Rational(rng.randint(1, 99), 103)}
    few, many = certify(formula, digits, point), certify(formula, 2 * digits + 5, point)
    assert few.certified and many.certified
    assert Decimal(few.re) == Context(digits).create_decimal(many.re)
    assert Decimal(few.im) == Context(digits).create_decimal(many.im)
    with mpmath.workdps(200):
        expected = sp.lambdify([x, y], formula, "mpmath")(*(mpmath.mpf(v.p) / v.q for v in point.values()))
        assert abs(mpmath.mpc(many.re, many.im) - expected) <= abs(expected) / mpmath.mpf(10) ** (2 * digits + 4)


def test_a_hundred_thousand_digits():
    number = certify(sqrt(2), 100_000)
    assert Decimal(number.re) == Context(100_000).sqrt(Decimal(2))
    with pytest.raises(InputError, match="100,000"):
        certify(pi, 100_001)


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (Rational(15, 100), 1, "0.2"),
        (Rational(25, 100), 1, "0.2"),
        (Rational(25, 100) + Rational(1, 10**200), 1, "0.3"),
        (Rational(-995, 100), 2, "-10"),
        (sqrt(x**2 * Rational(81, 400)), 1, "0.2"),
        (50, 4, "50.00"),
        (123456, 2, "1.2e+5"),
        (sp.factorial(x * 3 * 10**12), 5, "1.4037e+11565705518103"),
        (sp.exp(-30_000 * x) + sp.cos(x) ** 2 + sp.sin(x) ** 2 - 1, 4, "1.135e-4343"),
        (sp.floor(3 * x), 1, "1"),
        (sp.ceiling(sqrt(x) * sqrt(x + 5) * 3), 1, "4"),
        (sp.Mod(1, x), 1, "0"),
        (sp.sign(3 * x - 1), 1, "0"),
        (sp.Heaviside(3 * x - 1), 1, "0.5"),
        (sp.Min(x, 1 - 2 * x), 3, "0.333"),
        (sp.Piecewise((1, x > Rational(1, 3)), (2, True)), 1, "2"),
        (sp.Piecewise((1 / (3 * x - 1), x < 0), (7, True)), 1, "7"),
        (sp.atan2(3 * x - 1, -1), 3, "3.14"),
        (sp.arg(sp.exp(3 * I * pi * x)), 3, "3.14"),
        (sp.asin(3 * x), 3, "1.57"),
        (1 / sp.tan(3 * pi * x / 2), 3, "0"),
        (sqrt(2 + sqrt(9 * x)) - (sqrt(6) + sqrt(2)) / 2, 3, "0"),
        (sp.cos(pi / 7) - sp.cos(2 * pi / 7) + sp.cos(3 * pi / 7) - 3 * x / 2, 3, "0"),
        (sp.Derivative(sp.sin(x) / x, x, 2), 6, "-0.322295"),
        (sp.Subs(sp.Derivative(sp.besselj(0, y), y), y, 3 * x), 6, "-0.440051"),
    ],
    ids=str,
)
def test_ties_boundaries_and_exact_zeros(value, digits, text):
    number = certify(value, digits, THIRD)
    assert (number.re, number.im, number.certified) == (text, "0", True)


@pytest.mark.parametrize(
    "pole",
    [
        sp.tan(3 * pi * x / 2),
        1 / (sqrt(x) * sqrt(x + 5) * 3 - 4),
        -20 * sp.log(abs(3 * x - 1)),
        1 / sqrt(1 - 9 * x**2),
        sp.elliptic_k(3 * x),
        sp.gamma(-3 * x),
        sp.atanh(3 * x),
        sp.Piecewise((1 / (3 * x - 1), x > 0), (0, True)),
    ],
    ids=str,
)
def test_poles(pole):
    assert certify(pole, 15, THIRD).pole
    assert not enclose(pole, THIRD).is_finite()


def test_a_quarter_wave_line_has_its_value_though_the_tangent_has_none():
    t = sp.tan(3 * pi * x / 2)
    number = certify(50 * (10 + 50 * I * t) / (50 + 10 * I * t), 4, THIRD)
    assert (number.re, number.im) == ("250.0", "0")


def test_a_matched_stub_leaves_no_susceptance():
    r, reactance = sp.symbols("R X", real=True)
    load = define("Z_L", r + I * reactance)
    angle = define("theta", pi + sp.atan((reactance + sqrt(r * ((1 - r) ** 2 + reactance**2))) / (r - 1)))
    line = define("y", (sp.cos(angle) + I * load * sp.sin(angle)) / (load * sp.cos(angle) + I * sp.sin(angle)))
    stub = define("phi", sp.atan(1 / sp.im(line)))
    number = certify(line - I * sp.cot(stub), 5, {r: Rational(6, 5), reactance: Rational(-8, 5)})
    assert (number.re, number.im, number.certified) == ("1.0000", "0", True)


MACHIN = 4 * sp.atan(Rational(1, 5)) - sp.atan(Rational(1, 239)) - pi / 4


def test_an_unproved_zero_is_not_certified_until_the_caller_proves_it():
    number = certify(MACHIN)
    assert (number.re, number.certified) == ("0", False)
    assert "cannot be told from 0" in number.note
    assert certify(MACHIN, is_zero=lambda expression, _: expression == MACHIN).certified
    assert holds(sp.Gt(MACHIN, 0, evaluate=False)) is None


def test_a_tiny_radical_is_not_taken_for_zero():
    number = certify(sqrt(x**2 + 1) - x, 3, {x: sp.Integer(10) ** 400})
    assert (number.re, number.certified) == ("5.00e-401", True)


@pytest.mark.parametrize(
    ("expression", "cause"),
    [
        (sp.sin(3 * x - 1) / (3 * x - 1), "0/0"),
        (define("q", x / y).func(0, 0), "0/0"),
        (y, "y has no value"),
        (sp.Function("g")(x), "g cannot be evaluated"),
        (sp.Integral(x, x), "limits"),
        ((27 * x) ** (27 * x) ** (27 * x) ** (27 * x), "too large"),
        (sp.sin(sp.exp(10**10 * x)), "lost"),
        (sp.besselj(10**12 * x, 10**12), "too large"),
        (sp.Sum(1 / n, (n, 1, 10**12)), "too long"),
        (sp.Sum(1 / n, (n, 1, 10 * x)), "whole number"),
        (sp.Piecewise((1, x > 1)), "no value"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_no_value_is_an_error_with_its_cause(expression, cause):
    with pytest.raises(EvaluationError, match=cause):
        certify(expression, 15, THIRD)


@pytest.mark.parametrize(
    ("condition", "truth"),
    [
        (3 * x >= 1, True),
        (3 * x > 1, False),
        (sp.Eq(sqrt(x) * sqrt(x + 5), Rational(4, 3)), True),
        (sp.Ne(x, 1), True),
        ((x > 0) & (x < Rational(1, 3)), False),
        ((x > 1) | ~sp.Eq(x, 0), True),
        (x < sp.oo, True),
        (sqrt(x - 1) > 0, False),
        (sqrt(x - 1) <= 0, False),
        (x > Rational(1, 3) - Rational(1, 10**300), True),
    ],
    ids=str,
)
def test_conditions(condition, truth):
    assert holds(condition, THIRD) is truth


def test_a_chain_of_names_does_not_swell():
    """Unfolded, this would have 2**60 leaves."""
    value, expected = x, mpmath.mpf(1) / 3
    for _ in range(60):
        value = define("step", sp.sin(value, evaluate=False) + 1 / (2 + value))
        expected = mpmath.sin(expected) + 1 / (2 + expected)
    assert float(certify(value, 15, THIRD).re) == pytest.approx(float(expected), rel=1e-13)


def test_points_may_be_any_exact_numbers():
    point = {x: sqrt(2) + I, y: 4 * pi / 10**7}
    square, scaled = enclose_all([x**2, y * 10**7], point, 100)
    assert complex(square) == pytest.approx(1 + 2j * 2**0.5)
    assert scaled.real.rel_accuracy_bits() > 90
    assert [number.re for number in certify_all([y, x], 3, point)] == ["0.00000126", "1.41"]


def test_the_deadline_is_kept():
    with pytest.raises(OutOfTime):
        enclose(sp.Sum(sp.sin(n), (n, 1, 900_000)), deadline=Deadline(0.01))


def test_the_callers_precision_is_left_alone():
    with precision(77), mpmath.workdps(23):
        certify(sp.Sum(1 / n**2, (n, 1, sp.oo)), 30)
        with pytest.raises(EvaluationError):
            certify(y, 200)
        assert (flint.ctx.prec, mpmath.mp.dps) == (77, 23)


def test_threads_do_not_disturb_each_other():
    counts = [5, 900, 40, 300] * 10
    formula = sp.Sum(sqrt(2) / 50, (n, 1, 50))
    with ThreadPoolExecutor(4) as pool:
        numbers = list(pool.map(lambda digits: certify(formula, digits), counts))
    assert [Decimal(number.re) for number in numbers] == [Context(each).sqrt(Decimal(2)) for each in counts]


def test_a_floor_that_sympy_gets_wrong_is_not_certified_as_zero():
    step = sp.floor(sp.tanh(10**5 * y), evaluate=False)  # It is 0, and sympy makes it 1.
    number = certify((step - 1) * sp.exp(-(10**6)), 10, {y: sp.S.One})
    assert not number.certified or number.re != "0"
