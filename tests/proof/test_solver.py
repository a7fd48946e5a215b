"""z3 proves what is true among the real numbers, and none of its habits leaks into a verdict."""

import pytest
from sympy import Abs, Eq, I, Max, Or, Rational, Symbol, cos, exp, false, log, pi, sin, sqrt, symbols

from derive import Derivation
from derive.proof.domain import Domain
from derive.proof.judge import judge_relation
from derive.proof.solver.intervals import solutions_of
from derive.proof.solver.reals import relation
from derive.proof.solver.search import search
from derive.proof.solver.throughout import exception_to
from derive.runtime.budget import Deadline

x, y = symbols("x y", real=True)
MOTZKIN = x**4 * y**2 + x**2 * y**4 - 3 * x**2 * y**2 + 1  # It is never negative, yet no sum of squares.


@pytest.mark.parametrize(
    ("holding", "claim"),
    [
        ([], MOTZKIN >= 0),
        ([x > 0], x + 1 / x >= 2),
        ([x > 0, y > 0], sqrt(x * y) <= Max(x, y)),
        ([x > 1], x ** Rational(-3, 2) < 1),
        ([Abs(x - 1) < 2], x < 3),
        ([x < y], exp(x) < exp(y)),
        ([], sin(x) + cos(x) < Rational(3, 2)),
        ([x > pi], x > 3),
    ],
)
def test_a_true_claim_has_no_exception(holding, claim):
    assert search(holding, claim, Deadline(30)).is_none


@pytest.mark.parametrize(
    ("holding", "claim"),
    [
        ([], MOTZKIN > 0),
        ([x * y > 1], x > 1 / y),
        ([x >= 0], relation(1 / x, ">", Rational(0))),
        ([], relation(sqrt(x), ">=", Rational(0))),
        ([x > 0], log(x) > 0),
        ([Eq(y, I * x), Eq(x, 1)], false),
    ],
)
def test_a_false_claim_is_not_proved(holding, claim):
    assert not search(holding, claim, Deadline(30)).is_none


def test_a_point_that_only_the_solver_believes_is_not_given():
    finding = search([], exp(x) >= 1 + x, Deadline(30))
    assert (finding.is_none, finding.exists, finding.point) == (False, False, None)


def test_the_same_question_gets_the_same_point():
    points = [search([x**2 + y**2 < 3, x * y > 1], x > y, Deadline(30)).point for _ in range(3)]
    assert points[0]
    assert points == [points[0]] * 3


def test_complex_values_are_not_taken_for_real():
    w = Symbol("w")
    assert not exception_to(relation(w**2, ">=", Rational(0)), Domain(), Deadline(30)).is_none
    assert not exception_to(x >= 0, Domain((relation(Abs(sqrt(x)), "<", Rational(2)),)), Deadline(30)).is_none


def test_an_exception_too_narrow_for_samples_refutes():
    judgement = judge_relation((x - Rational(1234, 567)) ** 2 + (x * y - 89) ** 2 > Rational(1, 10**12), seconds=60)
    assert judgement.verdict == "refuted"


def test_the_solutions_in_one_unknown():
    condition = Or(relation((x - 1) / (x + 2), ">=", Rational(0)), Eq(x, 0))
    stretches = [tuple(map(str, each)) for each in solutions_of(condition, x, Deadline(30)).stretches()]
    assert stretches == [("-oo", "False", "-2", "False"), ("0", "True", "0", "True"), ("1", "True", "oo", "False")]


def test_a_derivation_proves_an_inequality_and_that_a_solution_is_alone():
    d = Derivation("trial")
    p, q = d.variable("p"), d.variable("q")
    area, side = d.given("area", "9", above=0), d.unknown("side")
    d.holds(MOTZKIN.xreplace({x: p, y: q}) >= 0)
    d.solve(Eq(side**2, area), side, where=side > 0, to=sqrt(area))
    assert [(step.verdict, step.judgement.evidence) for step in d.verify(60).steps] == [("proved", "solver")] * 2
