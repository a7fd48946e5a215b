"""The numpy and mpmath exports as a user calls them."""

import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy import optimize, special
from sympy import I, Lambda, Rational, Tuple, oo, pi, sqrt

from derive.errors import EvaluationError, InputError
from derive.numeric.balls.enclosures import ball_frame, enclose
from derive.numeric.exports.arrays import to_numpy
from derive.numeric.exports.mpframe import MpFrame, own_context
from derive.numeric.exports.multiprecision import to_mpmath
from derive.numeric.graphs.lowering import lower
from derive.numeric.nodes import BesselPrimeZero, NthLowest, Root, SystemRoot
from derive.runtime.budget import Deadline

x, y, t = sp.symbols("x y t", real=True)
n = sp.Symbol("n", integer=True)
BOTH = pytest.mark.parametrize("export", [to_numpy, to_mpmath])


def root(residual, low, high, index=1):
    return Root(Lambda(t, residual), *map(sp.S, (low, high, index)))


def test_broadcasting_and_types():
    f = to_numpy(x / y + t, [x, y], {t: pi})
    assert f([[1], [2]], [1, 2, 4]) == pytest.approx(np.array([[1], [2]]) / [1, 2, 4] + np.pi)
    assert isinstance(f(1, y=2), np.float64)
    assert f([], 1).shape == (0,)
    assert to_numpy(pi, [x])([1, 2]).tolist() == [np.pi, np.pi]
    assert to_numpy(x**-2, [x])(np.array([10**10])) == pytest.approx([1e-20], abs=0)


def test_the_result_is_complex_only_if_a_value_is():
    f = to_numpy(sqrt(1 - x), [x])
    places = np.linspace(0, 1.1, 250_000)
    assert f(places[:1000]).dtype == float
    assert np.allclose(f(places), np.sqrt(1 - places + 0j))
    assert to_numpy(sqrt(1 - x) * sp.tan(sqrt(1 - x)), [x])(places).dtype == float


def test_matrices():
    matrix = sp.Matrix([[sp.cos(x), I * y], [0, sqrt(1 - x)]])
    values = to_numpy(matrix, [x, y])([0, 2], 3)
    assert values == pytest.approx(np.array([[[1, 3j], [0, 1]], [[np.cos(2), 3j], [0, 1j]]]))
    assert to_mpmath(matrix, [x, y])(0, 3) == mpmath.matrix([[1, 3j], [0, 1]])


@BOTH
def test_constants_are_exact_before_they_are_rounded(export):
    assert export(x * (sqrt(y**2 + 1) - y), [x], {y: sp.Integer(10) ** 30})(2) == pytest.approx(1e-30, rel=1e-15, abs=0)


@BOTH
def test_conditions_name_the_offending_value(export):
    f = export(sqrt(x - y), [x], {y: Rational(1, 10)}, [(3 * x >= 3 * y, "the mode is cut off")])
    assert f(0.1) == 0
    with pytest.raises(InputError, match=r"the mode is cut off \(at x = 0.05\)"):
        f(0.05)


def test_one_bad_element_in_a_long_sweep_is_found():
    places = np.full(300_000, 2.0)
    places[-7] = 5
    with pytest.raises(InputError, match="at x = 5"):
        to_numpy(2 * x + 1, [x], {}, [((x > 0) & (x < 3), "out of range")])(places)


@BOTH
def test_never_a_nan(export):
    assert export(1 / x, [x])(0) == np.inf
    assert export(sp.sinh(x) / sp.cosh(x), [x])(1000) == 1
    with pytest.raises(InputError, match=r"0/0 \(at x = 0\)"):
        export(sp.sin(x) / x, [x])(0)
    with pytest.raises(InputError, match=r"no root.*at x = 2"):
        export(root(sp.sin(t) - x, 0, 1), [x])(2)
    for bad in (float("nan"), "three", None):
        with pytest.raises(InputError):
            export(2 * x, [x])(bad)
    with pytest.raises(InputError, match="takes the arguments"):
        export(x, [x])(1, 2)
    with pytest.raises(EvaluationError, match="no value is given for y"):
        export(x + y, [x])


def test_a_level_in_decibels_falls_to_minus_infinity():
    assert to_numpy(20 * sp.log(x, 10), [x])([0, 10]) == pytest.approx([-np.inf, 20])


@pytest.mark.parametrize("index", [1, 3])
def test_vectorised_roots(index):
    loads = np.random.default_rng(1).permutation(np.geomspace(1e-3, 1e3, 30_000))
    found = to_numpy(root(t * sp.tan(t) - x, 0, oo, index), [x])(loads)
    low = (index - 1) * np.pi
    for load, angle in zip(loads[::600], found[::600], strict=True):
        expected = optimize.brentq(lambda u, a: u * np.tan(u) - a, low, low + np.pi / 2 - 1e-9, (load,), xtol=1e-15)
        assert angle == pytest.approx(expected, rel=1e-13)


def test_the_first_root_jumps_when_a_close_pair_appears():
    """The pair near 1 exists only for x > 0, and at first is far too narrow for a grid to see."""
    depths = np.array([-1e-2, -1e-9, 1e-9, 1e-2])
    found = to_numpy(root(((t - 1) ** 2 - x) * (t - 4), 0, 5), [x])(depths)
    assert found == pytest.approx([4, 4, 1 - 1e-9**0.5, 0.9], rel=1e-11)


def test_roots_of_two_parameters_with_a_moving_range():
    sizes, ratios = np.linspace(0.5, 6, 40)[:, None], np.array([1, 2.5, 10])
    u = to_numpy(root(t * sp.tan(t) - y * sqrt(x**2 - t**2), 0, x), [x, y])(sizes, ratios)
    assert u * np.tan(u) == pytest.approx(ratios * np.sqrt(sizes**2 - u**2), rel=1e-9)
    assert (u < np.pi / 2).all()


IMPLICIT = [
    root(t * sp.tan(t) - x, 0, oo, 2),
    Root(Lambda(y, root(t**3 + t - x * y, -5, 5) - 1), sp.S.Zero, sp.Integer(9), sp.S.One),
    SystemRoot(Lambda((t, y), Tuple(t**2 + y**2 - 9, y - x * t)), Tuple((0, 4), (0, 4)), sp.S.One),
    BesselPrimeZero(x, 2) + BesselPrimeZero(0, 1),
    NthLowest(sp.S(3), Tuple(Lambda(n, n * x), Tuple(1)), sp.Integer(3)),
    sp.Integral(sp.exp(-x * t**2), (t, 0, x)),
    sp.Sum(x**n / n, (n, 1, sp.floor(3 * x))),
    sp.Product(x + n, (n, 1, 4)),
    sp.Piecewise((sp.log(x - 1), x > 1), (sp.Max(x, Rational(3, 4)), True)),
    sp.atan2(x - 1, -x) + sp.Mod(5, x) + sp.Heaviside(x - 1) + sp.Min(x, 1),
    x * sp.CRootOf(t**5 - t + 1, 3),
]


@pytest.mark.parametrize("expression", IMPLICIT, ids=lambda each: str(each)[:40])
def test_all_back_ends_agree(expression):
    places = [Rational(1, 2), sp.Integer(1), Rational(9, 4)]
    balls = [enclose(expression, {x: place}, 200) for place in places]
    assert to_numpy(expression, [x])(list(map(float, places))) == pytest.approx(list(map(complex, balls)), rel=1e-13)
    with mpmath.workdps(40):
        for place, ball in zip(places, balls, strict=True):
            expected = mpmath.mpc(ball.real.str(50, radius=False), ball.imag.str(50, radius=False))
            alone = MpFrame(own_context(160), ball_frame({x: place}, 160, Deadline(60))).value(lower(expression))
            assert mpmath.almosteq(mpmath.mpmathify(alone), expected, 1e-39)
            assert mpmath.almosteq(to_mpmath(expression, [x])(place), expected, 1e-39)


def test_many_bessel_values():
    places = np.linspace(0.1, 50, 1000)
    assert to_numpy(sp.hankel2(1, x), [x])(places) == pytest.approx(special.hankel2(1, places))


@pytest.mark.parametrize(
    "tenth", [0.1, np.float64(0.1), np.float32(0.1), "0.1", "1/10", Fraction(1, 10), Decimal("0.1")]
)
def test_mpmath_reads_any_number_exactly_at_the_precision_of_the_call(tenth):
    f = to_mpmath(Rational(22, 10) * sp.exp(x), [x])
    for dps in (15, 60):
        with mpmath.workdps(dps + 20):
            expected = mpmath.mpf("2.2") * mpmath.exp(mpmath.mpf("0.1"))
        with mpmath.workdps(dps):
            assert f(tenth) == +expected
            assert type(f(tenth)) is mpmath.mpf


def test_mpmath_takes_its_own_and_complex_numbers():
    z = sp.Symbol("z")
    f = to_mpmath(z**2, [z])
    assert f(mpmath.mpc(1, 2)) == f(1 + 2j) == f("1+2e0j") == mpmath.mpc(-3, 4)
    assert f(mpmath.mpf(-3)) == 9
    assert mpmath.almosteq(f(mpmath.pi), mpmath.pi**2)


def test_mpmath_survives_cancellation_and_boundaries():
    assert to_mpmath((sp.exp(x) - 1 + x) / x, [x])(1e-100) == 2
    assert to_mpmath(sp.floor(49 * x), [x])(Fraction(1, 49)) == 1
    assert to_mpmath(sp.tan(pi * x), [x])(0.5) == mpmath.inf


def test_digits_and_mpmath_do_without_numpy():
    code = "import sys, derive.numeric.exports.multiprecision; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
