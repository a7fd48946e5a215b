"""What a proof about a limit or a sum needs is listed, and what has no value gets none."""

import pytest
import sympy as sp
from sympy import Derivative, Integral, Limit, Sum, exp, oo, sin

from derive.api.calculator import work_out
from derive.errors import EvaluationError
from derive.numeric.digits import certify
from derive.proof.domain import Domain
from derive.proof.judge import judge_equal

a, b, x = sp.symbols("a b x", real=True)
k, n = sp.symbols("k n", integer=True, positive=True)
f = sp.Function("f")
PATIENT = 120


@pytest.mark.parametrize(
    ("left", "right", "condition"),
    [
        (Limit((a - b) * x / ((a - b) * x + x**2), x, 0), 1, "a - b ≠ 0"),
        (Limit(1 / (1 + x * sin(a) ** 2), x, oo), 0, "sin(a)**2 ≠ 0"),
        (Limit(1 / (1 + x * (a**2 - 3) ** 2), x, oo), 0, "(a**2 - 3)**2 ≠ 0"),
        (Sum(1, (k, 5, n)), n - 4, "n ≥ 4"),
        (
            Derivative(Sum(f(k * x), (k, 1, oo)), x),
            Sum(f(k * x).diff(x), (k, 1, oo)),
            "the derivative may be taken under the infinite sum or integral",
        ),
    ],
    ids=str,
)
def test_the_condition_of_a_proof_is_listed(left, right, condition):
    judgement = judge_equal(left, right, seconds=PATIENT)
    assert (judgement.verdict, judgement.assumes) == ("proved", (condition,))


def test_declared_data_may_make_a_range_empty():
    assert judge_equal(Sum(1, (k, 5, n)), n - 4, Domain(typical={n: sp.Integer(9)})).verdict == "refuted"


def test_the_slope_of_a_divergent_sum_has_no_value():
    with pytest.raises(EvaluationError):
        certify(Derivative(Sum(1 + x / k**2, (k, 1, oo)), x), 10, {x: sp.S.One})


@pytest.mark.parametrize(
    "formula",
    [
        Sum(sp.factorial(k) / 10 ** (9 * k), (k, 0, oo)),
        Sum(2**-k + exp(-((k - 3000) ** 2)), (k, 1, oo)),
        Integral(exp(-x) + sp.Rational(1, 10**30) / (1 + x), (x, 0, oo)),
    ],
    ids=str,
)
def test_no_estimate_is_made_from_first_terms_that_mislead(formula):
    with pytest.raises(EvaluationError):
        certify(formula, 10)


def test_the_calculator_gives_no_limit_to_what_keeps_peaking():
    with pytest.raises(EvaluationError, match="periodic"):
        work_out(r"\lim_{t\to\infty} \frac{1}{1+t\cos^2 t}")
