"""Closed forms of sums and integrals of waves, which no ball can enclose."""

import mpmath
import pytest
from sympy import Integral, Rational, Sum, Symbol, cos, cot, gamma, log, oo, pi, sin, sqrt

from derive import Derivation
from derive.model.judging.unenclosed import tapers_to

x, n = Symbol("x", real=True), Symbol("n", integer=True)


@pytest.mark.parametrize(
    ("operation", "value"),
    [
        (Integral(sin(x**3), (x, 0, oo)), gamma(Rational(4, 3)) / 2),
        (Integral(cos(x**2) * cos(2 * x), (x, -oo, 0)), sqrt(pi / 8) * (cos(1) + sin(1))),
        (Integral((1 - cos(x)) / x**2, (x, 0, oo)), pi / 2),
        (Sum(sin(n) ** 4 / n**2, (n, 1, oo)), pi / 4),
        (Sum(sin(7 * n) / n, (n, 1, oo)), (3 * pi - 7) / 2),
    ],
    ids=str,
)
def test_a_right_closed_form_is_borne_out_and_a_near_one_is_not(operation, value):
    assert (tapers_to(operation, value, 15), tapers_to(operation, value + Rational(1, 10**14), 15)) == (True, False)


@pytest.mark.parametrize(
    ("operation", "faded_value"),
    [
        (Integral(x * sin(x**2), (x, 0, oo)), Rational(1, 2)),
        (Integral(sin(x**2) + sin(x), (x, 0, oo)), 1 + sqrt(pi / 8)),
        (Integral(sin(x**2) * (1 + x / 10**30), (x, 0, oo)), sqrt(pi / 8)),
        (Integral(x * cos(x**2), (x, -oo, oo)), Rational(0)),
        (Sum(sin(n) ** 2 / n, (n, 1, oo)), log(2 * sin(1)) / 2),
        (Sum(sin(n), (n, 1, oo)), cot(Rational(1, 2)) / 2),
    ],
    ids=str,
)
def test_what_diverges_is_not_borne_out(operation, faded_value):
    assert not tapers_to(operation, faded_value, 15)


def test_a_closed_form_keeps_its_digits_only_at_data_where_it_holds():
    d = Derivation("trial")
    a, k = d.given("a", "2"), d.variable("k", kind="integer", at_least=1)
    d.result("y", d.sum("s", sin(a * k) ** 2 / k**2, (k, 1, oo), to=a * (pi - a) / 2))
    assert float(d.evaluate()["y"]) == pytest.approx(float(mpmath.zeta(2) - mpmath.clcos(2, 4)) / 2)
    assert d.evaluate(a="4")["y"].is_withheld
