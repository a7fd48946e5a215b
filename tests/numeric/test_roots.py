"""Roots of equations and systems, Bessel zeros and lowest modes."""

import random

import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy import special
from sympy import I, Lambda, Rational, Tuple, oo, pi, sqrt, tan

from derive.errors import EvaluationError
from derive.numeric.balls.enclosures import enclose
from derive.numeric.balls.members import lowest_member
from derive.numeric.digits import certify
from derive.numeric.named import define, unfold
from derive.numeric.nodes import BesselPrimeZero, BesselZero, NthLowest, Root, SystemRoot

x, y, a = sp.symbols("x y a", real=True)
m, n, p = sp.symbols("m n p", integer=True)


def root(residual, low, high, index=1, unknown=x):
    return Root(Lambda(unknown, residual), *map(sp.S, (low, high, index)))


def value(expression, point=None):
    number = certify(expression, 17, point or {})
    assert number.certified, number.note
    return float(number.re)


def sign_changes(samples, places):
    """Where dense samples cross zero, other than through a pole."""
    crossing = (samples[:-1] * samples[1:] < 0) & (abs(samples[:-1] - samples[1:]) < 1)
    return places[:-1][crossing]


def cross_product(order):
    return sp.besselj(order, x) * sp.bessely(order, 2 * x) - sp.besselj(order, 2 * x) * sp.bessely(order, x)


k1, k2 = sqrt(400 - x**2), sqrt(100 - x**2)
line = define("Z", 50 * (10 + 50 * I * tan(x)) / (50 + 10 * I * tan(x)))


@pytest.mark.parametrize(
    ("residual", "low", "high"),
    [
        (tan(x) - 1 / (3 * x), 0, 12),
        (tan(x) - x, 0, 12),
        (k1 * tan(k1 / 2) + k2 * tan(k2 / 2), 0, 20),
        (tan(k1 / 2) / k1 + tan(k2 / 2) / k2, 0, 20),
        (cross_product(1), 0, 7),
        (sp.elliptic_k(x**2) / sp.elliptic_k(1 - x**2) - Rational(3, 2), 0, 1),
        (abs(define("G", (line - 250) / (line + 250))) - Rational(1, 10), 0, 6),
        (sp.im(line) / 50, 0, 6),
        (x * tan(x) - sqrt(49 - x**2), 0, 7),
        (sp.log(x) + x - 2, 0, 5),
        (sp.Piecewise((x - 1, x < 2), (3 - x, True)), 0, 5),
        ((x - 1) * (x - 1 - Rational(1, 1000)) + sp.sin(x) / 10**9, 0, 3),
    ],
    ids=lambda each: str(each)[:40],
)
def test_every_root_is_found_in_order(residual, low, high):
    places = np.linspace(low, high, 40_002)[1:-1]
    function = sp.lambdify(x, unfold(residual), [{"elliptic_k": special.ellipk}, "scipy", "numpy"])
    samples = function(places + 0j if residual.has(k2) else places).real
    expected = sign_changes(samples, places)
    found = [value(root(residual, low, high, k + 1)) for k in range(len(expected))]
    assert found and found == pytest.approx(expected, abs=places[1] - places[0])
    assert value(root(residual, low, high, -1)) == found[-1]
    with pytest.raises(EvaluationError, match=f"only {len(found)} root"):
        certify(root(residual, low, high, len(found) + 1))


@pytest.mark.parametrize("seed", range(10))
def test_clustered_roots_of_a_polynomial(seed):
    rng = random.Random(seed)
    zeros = sorted({rng.randint(-3, 3) + Rational(rng.randint(1, 9), 10 ** rng.randint(1, 12)) for _ in range(5)})
    residual = sp.expand(sp.prod(x - zero for zero in zeros))
    assert [value(root(residual, -oo, oo, k + 1)) for k in range(len(zeros))] == list(map(float, zeros))


def test_a_resonance_to_a_thousand_digits():
    residual = tan(2 * pi * x / (3 * 10**9)) - 10**10 / (pi * x)
    number = certify(root(residual, 0, oo, 5), 1000)
    with mpmath.workdps(1020):
        expected = mpmath.findroot(sp.lambdify(x, residual, "mpmath"), (6.22e9, 6.23e9))
        assert number.re == mpmath.nstr(expected, 1000, strip_zeros=False)


@pytest.mark.parametrize(
    ("node", "expected"),
    [
        (root(sp.sin(x), pi, 3 * pi), 2 * np.pi),
        (root(sp.sin(x), -1, 1), 0),
        (root(x - Rational(1, 10**60), 0, 1), 1e-60),
        (root(x - 10**40, 0, oo), 1e40),
        (root((x - 1) ** 2, 0, 3), 1),
        (root(sp.cos(x), root(sp.cos(x), 0, oo), oo), 1.5 * np.pi),
        (root(sp.exp(x) - 3 * x, 0, oo, -1), -special.lambertw(-1 / 3, -1).real),
        (root(root(y * tan(y) - x, 0, pi / 2, unknown=y) - 1, Rational(1, 10), 10), np.tan(1)),
        (root(sp.Integral(sp.exp(-(y**2)), (y, 0, x)) - Rational(1, 2), 0, 2), special.erfinv(np.pi**-0.5)),
        (sp.CRootOf(x**5 - x + 1, 0), min(np.roots([1, 0, 0, 0, -1, 1]).real)),
    ],
    ids=lambda each: str(each)[:50],
)
def test_ends_scales_and_nesting(node, expected):
    assert value(node) == pytest.approx(expected, rel=1e-14, abs=0)


def test_a_root_satisfies_its_equation_exactly():
    theta = root(x * tan(x) - a, 0, 2)
    assert value(theta * sp.sin(theta) - a * sp.cos(theta), {a: sp.Integer(3)}) == 0
    assert value(sp.besselj(1, BesselZero(1, 2))) == 0


@pytest.mark.parametrize(
    ("node", "cause"),
    [
        (root(x**2 + 1, 0, oo), "no root"),
        (root(tan(x), 1, 2), "no root"),
        (root(sp.sin(x), 0, pi), "no root"),
        (root(x, 2, 1), "empty"),
        (root(x - 1, 0, 2, 2), "has only 1 root between 0 and 2, so none is number 2$"),
        (root(x**2 - 1, -2, 2, 3), "has only 2 roots between -2 and 2, so none is number 3$"),
        (root(x**2 + 1, 0, sp.oo), r"has no root between 0 and inf \(searched as far as 2e\+60\)$"),
        (root(sp.floor(x) - Rational(1, 2), 0, 2), "no root between 0 and 2; it is assumed that the equation jumps"),
        (root(x, -1, 1, 0), "counted from 1"),
        (root(x**2 - 2 * x + 1, 0, 3), "multiple root"),
        (root(sqrt(x - 5) * I + x - 1 + I, 0, 3), "no root"),
        (root(sp.sin(1 / x), 0, 1), "crowd"),
        (BesselZero(0, 0), "Bessel zeros"),
    ],
    ids=lambda each: str(each)[:40],
)
def test_a_missing_root_is_an_error(node, cause):
    with pytest.raises(EvaluationError, match=cause):
        certify(node)


def test_a_count_that_rests_on_an_assumption_says_so():
    node = root(sp.floor(x) * 2 - x - Rational(1, 2), Rational(1, 4), 2)
    number = certify(node, 5)
    assert (number.re, number.certified) == ("1.5000", False)
    assert "jumps at 1 " in number.note
    assert not enclose(node).is_finite()


@pytest.mark.parametrize("order", [0, 1, 2, 7, 40])
def test_bessel_zeros(order):
    for node, table in ((BesselZero, special.jn_zeros), (BesselPrimeZero, special.jnp_zeros)):
        assert [value(node(order, k)) for k in (1, 2, 3, 25)] == pytest.approx(table(order, 25)[[0, 1, 2, 24]], 1e-12)


def test_bessel_zeros_of_half_order_are_those_of_the_sine():
    assert certify(BesselZero(Rational(1, 2), 3), 300).re == certify(3 * pi, 300).re


def system(box, index):
    return SystemRoot(Lambda((x, y), Tuple(x**2 + y**2 - 4, sp.exp(x) + y - a)), Tuple(*box), sp.S(index))


def test_a_system():
    with mpmath.workdps(220):
        expected = mpmath.findroot(lambda u, v: (u * u + v * v - 4, mpmath.exp(u) + v - 1), (1, -1.7))
        for k in (0, 1):
            number = certify(system([(0, 3), (-3, 3)], k), 200, {a: sp.S.One})
            assert number.certified and number.re == mpmath.nstr(expected[k], 200, strip_zeros=False)


@pytest.mark.parametrize(("box", "cause"), [([(-3, 3), (-3, 3)], "several"), ([(0, 3), (0, 3)], "no solution")])
def test_a_system_needs_exactly_one_solution(box, cause):
    with pytest.raises(EvaluationError, match=cause):
        certify(system(box, 0), 15, {a: sp.S.One})


@pytest.mark.parametrize("node", [root(x * tan(x) - a, 0, 2), system([(0, 3), (-3, 3)], 1)], ids=["root", "system"])
def test_the_derivative_of_a_root(node):
    step = Rational(1, 10**6)
    rise = value(node, {a: 1 + step}) - value(node, {a: 1 - step})
    assert value(sp.Derivative(node, a), {a: sp.S.One}) == pytest.approx(rise / (2 * float(step)), rel=1e-8)


def family(indices, formula, first):
    return Tuple(Lambda(indices, formula), Tuple(*first))


def test_the_degenerate_modes_of_a_cube_count_once():
    modes = family((m, n, p), sqrt((m / a) ** 2 + (n / a) ** 2 + (p / a) ** 2), (1, 1, 1))
    point = {a: Rational(1, 3)}
    squares = [value(NthLowest(sp.S(k), modes), point) ** 2 / 9 for k in range(1, 7)]
    assert squares == pytest.approx([3, 6, 9, 11, 12, 14])
    assert lowest_member(NthLowest(sp.S(2), modes), point) == [(0, (1, 1, 2)), (0, (1, 2, 1)), (0, (2, 1, 1))]


def test_te01_and_tm11_share_a_cutoff():
    families = [
        family((m, n), BesselZero(m, n) / a, (0, 1)),
        family((m, n), BesselPrimeZero(m, n) / a, (1, 1)),
        family((n,), BesselPrimeZero(0, n) / a, (1,)),
    ]
    assert lowest_member(NthLowest(sp.S(4), *families), {a: sqrt(2)}) == [(0, (1, 1)), (2, (1,))]
    assert lowest_member(NthLowest(sp.S(5), *families), {a: sqrt(2)}) == [(1, (3, 1))]


def test_a_family_that_does_not_rise_is_refused():
    with pytest.raises(EvaluationError, match="does not rise"):
        certify(NthLowest(sp.S.One, family((m, n), BesselPrimeZero(m, n), (0, 1))))
    with pytest.raises(EvaluationError, match="only 2 distinct"):
        certify(NthLowest(sp.S(3), sp.S.One, pi, a), 15, {a: pi})


def test_there_is_no_largest_of_endless_roots():
    with pytest.raises(EvaluationError, match="cannot be counted"):
        certify(Root(sp.Lambda(x, sp.sin(x)), sp.S.Zero, sp.oo, sp.S.NegativeOne))
