"""Integrals, sums and products against their closed forms."""

import pytest
import sympy as sp
from sympy import I, Integral, Product, Rational, Sum, cos, exp, log, oo, pi, sin, sqrt

from derive.errors import EvaluationError
from derive.numeric.balls.enclosures import enclose
from derive.numeric.digits import certify
from derive.numeric.named import define

x, y, z = sp.symbols("x y z", real=True)
n, count = sp.symbols("n N", integer=True)
half = Rational(1, 2)
field = define("E", sin(x) * cos(y) * z + I * x * y)


@pytest.mark.parametrize(
    ("expression", "closed"),
    [
        (Integral(exp(-(x**2)), (x, 0, 1)), sqrt(pi) * sp.erf(1) / 2),
        (Integral(sqrt(x), (x, 4, 1)), Rational(-14, 3)),
        (Integral(1 / (x**2 + Rational(1, 10**12)), (x, -1, 2)), 10**6 * (sp.atan(10**6) + sp.atan(2 * 10**6))),
        (Integral(sqrt(1 - x**2), (x, -1, 1)), pi / 2),
        (Integral(1 / sqrt(Rational(1, 9) - x**2), (x, 0, Rational(1, 3))), pi / 2),
        (Integral(log(x), (x, 0, 2)), 2 * log(2) - 2),
        (Integral(x ** Rational(-9, 10), (x, 0, 1)), 10),
        (Integral(sin(x) / x, (x, -1, 2)), sp.Si(1) + sp.Si(2)),
        (Integral(sp.besselj(1, x) ** 2 / x, (x, 0, 2)), (1 - sp.besselj(0, 2) ** 2 - sp.besselj(1, 2) ** 2) / 2),
        (Integral(cos(pi * cos(x) / 2) ** 2 / sin(x), (x, 0, pi)), (sp.EulerGamma + log(2 * pi) - sp.Ci(2 * pi)) / 2),
        (Integral(exp(-(x**2)), (x, -oo, oo)), sqrt(pi)),
        (Integral(1 / (1 + x**2), (x, -oo, 1)), 3 * pi / 4),
        (Integral(x**3 / (exp(x) - 1), (x, 0, oo)), pi**4 / 15),
        (Integral(exp(-x / 10**9), (x, 0, oo)), 10**9),
        (Integral(exp(-x) * cos(3 * x), (x, 0, oo)), Rational(1, 10)),
        (Integral(abs(sin(x)), (x, 0, 4)), 3 + cos(4)),
        (Integral(sp.floor(x) + sp.Max(x, 1), (x, 0, 3)), 8),
        (Integral(sp.Piecewise((x, x < half), (1, True)), (x, 0, 1)), Rational(5, 8)),
        (Integral(abs(define("w", 1 + exp(I * x) / 2)) ** 2, (x, 0, 1)), Rational(5, 4) + sin(1)),
        (Integral(sp.arg(define("w", 1 + I * x)), (x, 0, 1)), pi / 4 - log(2) / 2),
        (Integral(log(-1 + I * x), (x, -1, 2)), (2 + I) * log(2 * I - 1) + (1 - I) * log(-1 - I) - 3 + 2 * pi),
        (Integral(I * sin(x), (x, 0, 1)), I - I * cos(1)),
        (Integral(exp(x), (x, 0, I)), exp(I) - 1),
        (Integral(sin(x) * cos(3 * x), (x, 0, pi)), 0),
        (Integral(1 / (1 + x + y), (x, 0, y), (y, 0, 1)), 3 * log(3) / 2 - 2 * log(2)),
        (Integral(abs(field) ** 2, (x, 0, pi), (y, 0, pi), (z, 0, 1)), pi**2 / 12 + pi**6 / 9),
        (sp.Derivative(Integral(exp(x * y), (x, 0, y)), y), 2 * exp(half**2) - 4 * (exp(half**2) - 1)),
        (Sum(n**2, (n, 1, count)), 385),
        (Sum(n, (n, count, 7)), 0),
        (Product(n, (n, count, 7)), 1),
        (Product(1 + 1 / n, (n, 1, count)), 11),
        (Sum(sp.binomial(count, n) * y**n, (n, 0, count)), Rational(3, 2) ** 10),
        (Sum(1 / n**2, (n, 1, oo)), pi**2 / 6),
        (Sum((-1) ** (n + 1) / n, (n, 1, oo)), log(2)),
        (Sum((1 - (-1) ** n) / (2 * n**4), (n, 1, oo)), pi**4 / 96),
        (Sum(1 / n - 1 / (n + y), (n, 1, oo)), 2 - 2 * log(2)),
        (Sum(1 / (n**2 + count**2), (n, -oo, oo)), pi * sp.coth(10 * pi) / 10),
        (Sum(1 / (n + I) ** 2, (n, -oo, -1)), sp.zeta(2, 1 - I)),
        (Sum(n * y**n, (n, 0, oo)), 2),
        (Sum((-50) ** n / sp.factorial(n), (n, 0, oo)), exp(-50)),
        (Sum(I**n / sp.factorial(2 * n), (n, 0, oo)), sp.cosh(sqrt(I))),
        (Sum(3 / n ** (1 + y), (n, 2, oo)), 3 * sp.zeta(Rational(3, 2)) - 3),
        (Integral(x**37 * exp(-x), (x, 0, oo)), sp.factorial(37)),
        (Integral(exp(-(10**15) * x), (x, 0, oo)), Rational(1, 10**15)),
        (Integral(exp(-((x - 1000) ** 2)), (x, -oo, oo)), sqrt(pi)),
        (Sum(n / (exp(2 * pi * n) - 1), (n, 1, oo)), Rational(1, 24) - 1 / (8 * pi)),
    ],
    ids=lambda each: str(each)[:60],
)
def test_certified(expression, closed):
    number, expected = certify(expression, 25, {y: half, count: sp.Integer(10)}), certify(closed, 25)
    assert (number.re, number.im, number.note) == (expected.re, expected.im, "")


@pytest.mark.parametrize(
    ("expression", "closed"),
    [(Product(1 - 1 / (2 * n) ** 2, (n, 1, oo)), 2 / pi)],
    ids=str,
)
def test_an_estimate_is_not_certified(expression, closed):
    number = certify(expression, 20)
    assert (number.re, number.certified) == (certify(closed, 20).re, False)
    assert "estimate" in number.note
    assert not enclose(expression).is_finite()


@pytest.mark.parametrize(
    "expression",
    [
        Integral(1 / x, (x, 0, 1)),
        Integral(1 / x, (x, -1, 2)),
        Integral(1 / (x - 1) ** 2, (x, 0, 3)),
        Integral(1 / (1 + x), (x, 0, oo)),
        Integral(sin(x), (x, 0, oo)),
        Integral(exp(-sp.cot(4 * x + 1)), (x, -1, 2)),
        Sum(1 / n, (n, 1, oo)),
        Sum(2**n, (n, 0, oo)),
        Sum((-1) ** n, (n, 0, oo)),
    ],
    ids=str,
)
def test_divergence_gets_no_number(expression):
    with pytest.raises(EvaluationError, match="diverges"):
        certify(expression)
