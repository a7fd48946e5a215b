"""Every function in every back end, on its branch cuts too. sympy's own evaluation is the reference."""

import flint
import numpy as np
import pytest
import sympy as sp
from sympy import I, Rational

from derive.numeric.balls.enclosures import ball_frame, enclose, precision
from derive.numeric.exports.arrays import to_numpy
from derive.numeric.exports.mpframe import MpFrame, own_context
from derive.numeric.graphs.lowering import lower
from derive.runtime.budget import Deadline

x = sp.Symbol("x")
third = Rational(1, 3)
NAMES = """sqrt cbrt exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan acot asec acsc asinh
acosh atanh acoth asech acsch sinc Abs re im arg conjugate sign floor ceiling frac gamma factorial loggamma digamma erf
erfc erfi Ei Si Ci Shi fresnels fresnelc LambertW elliptic_k elliptic_e harmonic"""
WITH_ORDER = "besselj bessely besseli besselk hankel1 hankel2 chebyshevt chebyshevu legendre"
SMOOTH = [getattr(sp, name)(x) for name in NAMES.split()]
SMOOTH += [getattr(sp, name)(n, x, evaluate=False) for name in WITH_ORDER.split() for n in (sp.Integer(3), third)]
SMOOTH += [x**x, x**-3, x**5, (-2) ** x, sp.LambertW(x, -1)]
SMOOTH += [f(*args) for f in (sp.elliptic_f, sp.elliptic_e) for args in ((x, third), (1, x))]
FORMULAS = [*SMOOTH, sp.zeta(x), sp.binomial(x, 3, evaluate=False), sp.binomial(Rational(1, 2), x)]
REAL = [third, -third, 7 * third, -7 * third]
PLACES = [*REAL, *(I * each for each in REAL), third + I, -7 * third - I * third]


@pytest.mark.parametrize("formula", FORMULAS, ids=str)
def test_back_ends_agree_with_sympy(formula):
    expected = [complex(formula.subs(x, place).evalf(20)) for place in PLACES]
    by_mpmath = [MpFrame(own_context(80), ball_frame({x: z}, 80, Deadline(60))).value(lower(formula)) for z in PLACES]
    by_numpy = to_numpy(formula, [x])
    assert [complex(enclose(formula, {x: z})) for z in PLACES] == pytest.approx(expected, rel=1e-14)
    assert list(map(complex, by_mpmath)) == pytest.approx(expected, rel=1e-14)
    assert by_numpy(list(map(float, REAL))) == pytest.approx(expected[:4], rel=1e-11)
    for zero in (0.0, -0.0):
        places = [complex(z.real or zero, z.imag or zero) for z in map(complex, PLACES)]
        assert by_numpy(places) == pytest.approx(expected, rel=1e-11)


@pytest.mark.parametrize("formula", SMOOTH, ids=str)
def test_derivatives_agree_with_differences(formula):
    step = Rational(1, 10**30)
    for place in (third, -7 * third):
        slope = enclose(sp.Derivative(formula, x), {x: place})
        with precision(400):
            rise = enclose(formula, {x: place + step}, 400) - enclose(formula, {x: place - step}, 400)
        assert complex(slope) == pytest.approx(complex(rise) / (2 * float(step)), rel=1e-12, abs=1e-25)


@pytest.mark.parametrize("formula", FORMULAS, ids=str)
def test_a_wide_ball_holds_the_values_at_its_points(formula):
    node = lower(formula)
    (variable,) = node.free
    for centre, radius in ((0.5, 0.25), (0, 0.5), (1, 0.125), (-3, 0.25), (12, 1)):
        with precision(64):
            wide = ball_frame({}, 64, Deadline(60)).at({variable: flint.acb(flint.arb(centre, radius))}).value(node)
        for offset in (-1, 0.375, 1):
            value = enclose(formula, {x: Rational(centre + offset * radius)})
            assert not (wide.is_finite() and value.is_finite()) or wide.overlaps(value)


def test_spherical_bessel_functions_keep_their_parity():
    closed = sp.sin(x) / x**2 - sp.cos(x) / x
    places = np.array([-2.5, 0.7])
    assert to_numpy(sp.jn(1, x), [x])(places) == pytest.approx(sp.lambdify(x, closed)(places))


def test_bessel_functions_of_high_order_far_out_keep_their_wronskians():
    def at(function, n):
        return function(n, 3000, evaluate=False)

    modified = at(sp.besseli, 300) * at(sp.besselk, 301) + at(sp.besseli, 301) * at(sp.besselk, 300)
    ordinary = at(sp.besselj, 301) * at(sp.bessely, 300) - at(sp.besselj, 300) * at(sp.bessely, 301)
    values = [complex(enclose(each * 3000)) for each in (modified, ordinary * sp.pi / 2)]
    assert values == pytest.approx([1, 1], rel=1e-14)
