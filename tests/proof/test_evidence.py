"""Each verdict says what it rests on, and a proof says whose word it is."""

import pytest
import sympy as sp
from sympy import Derivative, Eq, Integral, Limit, Matrix, Rational, Sum, cos, exp, gamma, log, oo, pi, sin, sqrt

from derive.proof.analysis.limits import proof_of_limits
from derive.proof.approximation import judge_approximation
from derive.proof.extremum import judge_extremum
from derive.proof.judge import judge_equal, judge_relation
from derive.proof.verdict import Judgement, Observation, Proof, Verdict, proved, weakest

a, h = sp.symbols("a h", positive=True)
x, y = sp.symbols("x y", real=True)
k, n = sp.symbols("k n", integer=True, positive=True)
f = sp.Function("f")
PATIENT = 120

PYTHAGORAS = (sin(x) ** 2 + cos(x) ** 2, 1)
REFLECTION = (gamma(x) * gamma(1 - x), pi / sin(pi * x))
BASEL = Sum(1 / k**2, (k, 1, oo))
PLANCK = Integral(h**3 / (exp(h) - 1), (h, 0, oo))


def grounds(judgement):
    return " ".join(map(str, (judgement.verdict, judgement.as_json()["evidence"])))


@pytest.mark.parametrize(
    ("expected", "left", "right"),
    [
        ("proved prover", *PYTHAGORAS),
        ("proved prover", gamma(a + 1), a * gamma(a)),
        ("proved prover", Derivative(x * f(x), x), f(x) + x * Derivative(f(x), x)),
        ("proved prover", Integral(1 / (1 + x**2), (x, 0, 1)), pi / 4),  # sympy's antiderivative, checked
        ("proved prover", Integral(1 / (1 + x**2), (x, -oo, oo)), pi),  # sympy's poles, checked
        ("proved prover", Integral(exp(-y * h), (h, 0, oo)), 1 / y),
        ("proved prover", Sum(k**2, (k, 1, n)), n * (n + 1) * (2 * n + 1) / 6),
        ("proved prover", Sum(y**k, (k, 1, oo)), y / (1 - y)),
        ("proved prover", Sum(1 / k, (k, 1, oo)), oo),
        ("proved prover", Matrix(PYTHAGORAS), Matrix([1, 1])),
        ("proved sympy", *REFLECTION),
        ("proved sympy", BASEL, pi**2 / 6),
        ("proved sympy", Limit(sin(x) / x, x, 0), 1),
        ("proved sympy", Limit(1 / h, h, 0), oo),
        ("proved sympy", Integral(log(h), (h, 0, 1)), -1),  # the limit of h*log(h) at 0
        ("proved sympy", Derivative(Sum(f(k * x), (k, 1, oo)), x), Sum(f(k * x).diff(x), (k, 1, oo))),
        ("proved sympy", Matrix([PYTHAGORAS[0], BASEL]), Matrix([1, pi**2 / 6])),
        ("confirmed samples", PLANCK, pi**4 / 15),
        ("refuted witness", sqrt(x**2), x),
        ("refuted witness", BASEL, pi**2 / 7),
        ("refuted witness", Sum(1 / k, (k, 1, oo)), 1),
        ("refuted witness", sp.zoo, 1),
        ("refuted witness", oo, 1),
        ("refuted witness", 1 / (PYTHAGORAS[0] - 1), 1),
        ("refuted witness", Matrix([1, x]), Matrix([1, -x])),
        ("refuted dimensions", Matrix([1, x]), Matrix([[1, x]])),
        ("undecided None", Integral(sin(h), (h, 0, oo)), 1),
    ],
    ids=str,
)
def test_equalities(expected, left, right):
    assert grounds(judge_equal(left, right, seconds=PATIENT)) == expected


@pytest.mark.parametrize(
    ("expected", "relation"),
    [
        ("proved prover", exp(x) >= 1 + x),
        ("proved prover", sp.And(Eq(*PYTHAGORAS), exp(x) >= 1 + x)),
        ("proved sympy", sp.And(Eq(*PYTHAGORAS), Eq(*REFLECTION))),
        ("proved sympy", exp(a) > 0),  # It is `true` before the judge sees it.
        ("refuted witness", exp(a) < 0),
        ("refuted witness", exp(x) >= 2 + x),
    ],
    ids=str,
)
def test_relations(expected, relation):
    assert grounds(judge_relation(relation, seconds=PATIENT)) == expected


@pytest.mark.parametrize(
    ("expected", "exact", "approximate", "point"),
    [
        ("proved prover", sin(h), h, 0),
        ("proved sympy", sp.acosh(h), log(2 * h), oo),
        ("proved sympy", BASEL * sin(h), pi**2 * h / 6, 0),
        ("confirmed samples", Integral(exp(sin(x)), (x, 0, h)), h, 0),
        ("refuted witness", sin(h), 2 * h, 0),
    ],
    ids=str,
)
def test_approximations(expected, exact, approximate, point):
    assert grounds(judge_approximation(exact, approximate, h, point, seconds=PATIENT)) == expected


@pytest.mark.parametrize(
    ("expected", "function", "at", "high"),
    [
        ("proved prover", x * (2 - x), 1, 2),
        ("proved sympy", BASEL * x * (2 - x), 1, 2),
        ("proved sympy", x * (2 - x), 1, BASEL),
        ("confirmed samples", sp.besselj(0, x - 1), 1, 2),
        ("refuted witness", x * (2 - x), Rational(1, 2), 2),
        ("refuted witness", x * (2 - x), 1, Rational(1, 2)),
    ],
    ids=str,
)
def test_maxima(expected, function, at, high):
    assert grounds(judge_extremum(function, x, at, 0, high, "maximum", seconds=PATIENT)) == expected


def test_a_claim_in_parts_has_the_least_trusted_evidence():
    ours, solvers, sympys = map(proved, (Proof.PROVER, Proof.SOLVER, Proof.SYMPY))
    sampled = Judgement(Verdict.CONFIRMED, evidence=Observation.SAMPLES)
    assert grounds(weakest([ours, sympys, solvers])) == "proved sympy"
    assert grounds(weakest([Judgement(Verdict.GIVEN), solvers, ours])) == "proved solver"
    assert grounds(weakest([sympys, sampled])) == "confirmed samples"


def test_a_caller_who_takes_limits_first_can_tell_whose_word_it_took():
    ours = proved(Proof.PROVER)
    assert grounds(ours.resting_on(proof_of_limits(x, 1 + Limit(sin(x) / x, x, 0)))) == "proved sympy"
    assert grounds(ours.resting_on(proof_of_limits(x, sin(x) / x))) == "proved prover"
