"""A true step is never refuted, and a solution is the only one only if a whole search says so."""

import pytest
from sympy import (
    Derivative,
    Determinant,
    DiracDelta,
    Heaviside,
    Integral,
    InverseLaplaceTransform,
    KroneckerDelta,
    LaplaceTransform,
    Matrix,
    SingularityFunction,
    Symbol,
    besselj,
    cos,
    exp,
    oo,
    pi,
    sin,
    sinc,
)

from derive import Derivation

x, a, t, T, s, g = (Symbol(name, positive=True) for name in "xatTsg")


@pytest.fixture
def d():
    d = Derivation("trial")
    for name, value in {"a": "3 m", "T": "5 s", "g": "1.4"}.items():
        d.given(name, value)
    for name, unit in {"x": "m", "t": "s", "s": "1/s"}.items():
        d.variable(name, unit, above=0)
    return d


def verdicts(d, seconds=60):
    return [step.verdict.value for step in d.verify(seconds).steps]


@pytest.mark.parametrize(("factor", "verdict"), [(1, "proved"), (2, "refuted")])
def test_calculus_on_a_matrix(d, factor, verdict):
    column = Matrix([x**3, a * x])
    d.differentiate("D", column, x, to=Matrix([3 * x**2, factor * a]))
    d.integrate("J", column, (x, 0, a), to=Matrix([a**4 / 4, factor * a**3 / 2]))
    d.limit("L", column / x, x, 0, to=Matrix([0, factor * a]))
    d.equal(column.T * Matrix([0, 1]), factor * a * x)
    d.equal(Determinant(Matrix([[a, x], [0, a]])), factor * a**2)
    assert verdicts(d) == [verdict] * 5


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (Integral(x * DiracDelta(x - a), (x, 0, oo)), a),
        (Derivative(Heaviside(x - a), x), DiracDelta(x - a)),
        (LaplaceTransform(exp(-t / T), t, s), T / (s * T + 1)),
        (InverseLaplaceTransform(1 / s**2, s, t, None), t),
        (KroneckerDelta(x, a) * x, KroneckerDelta(x, a) * a),
        (SingularityFunction(x, a, 2), (x - a) ** 2 * Heaviside(x - a)),
        (a**g * x ** (1 - g), x * (a / x) ** g),
    ],
    ids=str,
)
def test_what_is_not_known_is_not_refuted(d, left, right):
    d.equal(left, right)
    assert verdicts(d, 2) in (["proved"], ["confirmed"], ["undecided"])


@pytest.mark.parametrize(
    ("left", "right"),
    [(DiracDelta(x - a), 1 / T), (LaplaceTransform(exp(-t / T), t, s), s), (besselj(0, x), 1)],
    ids=str,
)
def test_their_dimensions_are_still_checked(d, left, right):
    d.equal(left, right)
    assert verdicts(d) == ["refuted"]


@pytest.mark.parametrize(
    ("system", "stated", "verdict"),
    [
        (lambda u, v: [u + 2 * v - 3, 3 * u + 6 * v - 9], [1, 1], "undecided"),
        (lambda u, v: [u * v, v * (u + v)], [0, 0], "undecided"),
        (lambda u, v: [sin(u) - v, v], [0, 0], "undecided"),
        (lambda u, v: [u + 2 * v - 3, 3 * u + 5 * v - 8], [1, 1], "proved"),
        (lambda u, v: [u**3 - v, v - 8], [2, 8], "proved"),
    ],
)
def test_a_system_with_other_solutions_is_not_proved(d, system, stated, verdict):
    unknowns = [d.unknown("u"), d.unknown("v")]
    d.solve(system(*unknowns), unknowns, to=stated)
    assert verdicts(d) == [verdict]


def test_roots_that_cannot_be_counted_leave_a_solution_undecided(d):
    u = d.unknown("u", above=0)
    d.solve(cos(u) + 1, u, to=pi)
    assert verdicts(d) == ["undecided"]


@pytest.mark.parametrize(("least", "verdict"), [(0, "refuted"), (1, "proved")])
def test_sinc_is_one_at_zero(d, least, verdict):
    d.equal(sinc(pi * d.given("k", "3", kind="integer", at_least=least)), 0)
    assert verdicts(d) == [verdict]


def test_several_claims_are_joined_by_and(d):
    d.holds([2 * a > x, a**2 > x**2], assuming=[x < a])
    (step,) = d.steps
    assert [str(line.joint) for line in step.working()[1:]] == ["and", "for"]
