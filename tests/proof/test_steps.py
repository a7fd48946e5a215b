"""The judge as the author of a derivation meets it, and what holds for every call."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import flint
import mpmath
import pytest
import sympy as sp
from sympy import Integral, Limit, Rational, Sum, cos, exp, log, oo, pi, sin, sqrt

from derive.errors import OutOfTime
from derive.numeric.balls.arb import mpmath_kept
from derive.numeric.balls.enclosures import precision
from derive.proof.approximation import judge_approximation
from derive.proof.domain import Domain
from derive.proof.extremum import judge_extremum
from derive.proof.judge import judge_equal
from derive.runtime.budget import Deadline, run_limited

a, h = sp.symbols("a h", positive=True)
x, y = sp.symbols("x y", real=True)
k = sp.Symbol("k", integer=True)
PATIENT = 120


@pytest.mark.parametrize(
    ("verdict", "exact", "approximate", "point"),
    [
        ("proved", exp(h), (1 + h / 2) / (1 - h / 2), 0),
        ("proved", sin(h) / (a + a * h**3), h / (a * (1 + h**3)), 0),
        ("proved", 1 / (1 + 10**200 * h), 1, 0),
        ("proved", sp.besselj(0, h), 1 - h**2 / 4, 0),
        ("proved", sp.acosh(h), log(2 * h), oo),
        ("refuted", sp.acosh(h), log(3 * h), oo),
        ("refuted", 1 / (1 + 2 * h), 1 / (1 + 3 * h), 0),
        ("refuted", sqrt(1 + h + h**2), sqrt(1 + 5 * h), 0),
        ("refuted", cos(h), 1 - h**2 / 2 + h**4 / 25, 0),
        ("refuted", sin(h), h + Rational(1, 10**200), 0),
        ("refuted", h * cos(2 * pi / h), h, 0),
    ],
    ids=str,
)
def test_approximations(verdict, exact, approximate, point):
    assert judge_approximation(exact, approximate, h, point, seconds=PATIENT).verdict == verdict


@pytest.mark.parametrize(
    ("holds", "function", "at", "low", "high"),
    [
        (True, x**3 - 3 * x, -1, -2, Rational(3, 2)),
        (False, x**3 - 3 * x, -1, -2, Rational("2.0001")),
        (False, -(x**2) + 10**5 / (1 + 10**14 * (x**3 - 50) ** 2), 0, -oo, oo),
        (False, sin(x) + x / 10**30, pi / 2, 0, 10),
        (False, 5 * sp.floor(x) - x**2, 0, Rational(-1, 2), 1),
        (True, k * (7 - k), 3, 0, 7),
        (False, k, 6, 0, 7),
    ],
    ids=str,
)
def test_maxima_on_a_closed_range(holds, function, at, low, high):
    (variable,) = function.free_symbols
    domain = Domain((variable >= low, variable <= high))
    judgement = judge_extremum(function, variable, at, low, high, "maximum", domain, seconds=PATIENT)
    assert (judgement.holds, judgement.verdict == "refuted") == (holds, not holds)


@pytest.mark.parametrize(
    ("left", "right", "condition", "declared"),
    [
        (Integral(exp(-y * h), (h, 0, oo)), 1 / y, "y > 0", "refuted"),
        (Sum(y**k, (k, 0, oo)), 1 / (1 - y), "Abs(y) < 1", "refuted"),
        (Limit(h / (h + y), h, 0), 0, "y ≠ 0", "undecided"),
    ],
    ids=str,
)
def test_a_condition_may_go_unsaid_on_paper_but_not_among_declared_data(left, right, condition, declared):
    on_paper = judge_equal(left, right, seconds=PATIENT)
    assert (on_paper.verdict, on_paper.assumes) == ("proved", (condition,))
    assert judge_equal(left, right, Domain((), {y: Rational(1, 2)}), seconds=PATIENT).verdict == declared


def test_waiting_spends_no_budget_but_work_in_another_process_does():
    deadline = Deadline(30)
    time.sleep(0.2)
    assert deadline.left > 29.9
    with pytest.raises(OutOfTime):
        run_limited(sum, range(10**12), seconds=0.2)
    assert deadline.left < 29.9


def test_a_hard_claim_is_undecided_in_a_thread():
    hard = Integral(sin(exp(exp(x))), (x, 0, 5))
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(judge_equal, hard, Rational(1, 7), seconds=0.3).result(PATIENT).verdict == "undecided"


def test_witnesses_do_not_depend_on_the_hash_seed():
    code = """
from sympy import *
from derive.proof.judge import judge_equal
a, b, c = symbols("a b c", real=True)
for left, right in (atan2(-a, b), -atan2(a, b)), (Abs(a + b + c - 99), 99 - a - b - c), (floor(a*b/1000)*c, 0):
    print(judge_equal(left, right))
"""
    runs = [
        subprocess.Popen(
            [sys.executable, "-c", code], env=os.environ | {"PYTHONHASHSEED": seed}, stdout=subprocess.PIPE
        )
        for seed in ("1", "2")
    ]
    first, second = (run.communicate()[0] for run in runs)
    assert first == second and first.count(b"REFUTED") == 3


def test_the_callers_precision_survives_verdicts_in_threads():
    claims = [(sp.besselj(0, n) * x, x * n) for n in range(1, 9)] + [(1 / x, sp.zoo), (sin(2 * x), 2 * sin(x) * cos(x))]
    with precision(77):
        assert judge_equal(*claims[0]).verdict == "refuted" and flint.ctx.prec == 77
    before = flint.ctx.prec
    with mpmath.workdps(23), ThreadPoolExecutor(4) as pool:
        verdicts = [each.verdict for each in pool.map(lambda claim: judge_equal(*claim), claims)]
        assert (flint.ctx.prec, mpmath.mp.dps) == (before, 23)
    assert verdicts == ["refuted"] * 9 + ["proved"]


def test_precision_put_back_in_the_wrong_order_is_mended():
    def leave_behind():
        with mpmath_kept:
            mpmath.mp.prec = 500

    with mpmath.workprec(61):
        with mpmath_kept, ThreadPoolExecutor(1) as pool:
            pool.submit(leave_behind).result()
        assert mpmath.mp.prec == 61
