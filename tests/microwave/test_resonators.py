"""The laws of resonators against tables, lumped circuits and lines cascaded by scikit-rf."""

import math

import numpy as np
import pytest
import skrf
from scipy.constants import c as LIGHT
from scipy.special import jn_zeros, jnp_zeros
from sympy import Float, Rational, pi, symbols

from derive.microwave import fields, resonators
from derive.model.vacuum import c0, eps0


def number(formula):
    return complex(formula.subs(c0, LIGHT))


def line(Z0, theta):
    medium = skrf.media.DefinedGammaZ0(skrf.Frequency(1, 1, 1, "GHz"), z0_port=50, z0=Z0, gamma=1j)
    return medium.line(theta, "m")


def test_a_wavelength_of_one_metre():
    assert number(resonators.frequency(2 * pi)) == pytest.approx(299_792_458)
    assert number(resonators.frequency(2 * pi, 4)) == pytest.approx(149_896_229)


def test_a_box_resonates_at_the_tabulated_cutoffs_of_its_guide():
    wr90 = 0.02286, 0.01016
    assert number(resonators.box_frequency(*wr90, 1, 1, 1, 0)) == pytest.approx(16.145e9, rel=1e-4)
    assert number(resonators.box_frequency(*wr90, 1e3, 1, 0, 1)) == pytest.approx(6.557e9, rel=1e-4)


def test_te101_solves_the_wave_equation_at_the_frequency_of_the_box():
    a, b, c, x, z = symbols("a b c x z", positive=True)
    E, k = resonators.box_te101(1, a, c, x, z), 2 * pi * resonators.box_frequency(a, b, c, 1, 0, 1, 4) * 2 / c0
    assert (fields.laplacian(E, (x, z)).doit() + k**2 * E).expand() == 0
    assert [E.subs({x: u, z: v}) for u, v in ((0, z), (a, z), (x, 0), (x, c), (a / 2, c / 2))] == [0, 0, 0, 0, 1]


def test_te101_holds_twice_its_electric_energy():
    x, z = symbols("x z", real=True)
    density = fields.energy_density([resonators.box_te101(7, 4, 6, x, z)], eps0)
    assert resonators.box_te101_energy(7, 4, 3, 6) == 2 * 3 * density.integrate((x, 0, 4), (z, 0, 6))


def test_the_lowest_modes_of_a_cylinder_cross_at_the_known_length():
    def tm010(l):
        return number(resonators.cylinder_frequency(1, l, jn_zeros(0, 1)[0], 0)).real

    def te111(l):
        return number(resonators.cylinder_frequency(1, l, jnp_zeros(1, 1)[0], 1)).real

    assert tm010(1) == pytest.approx(114.74e6, rel=1e-4)
    assert te111(2.02) > tm010(2.02)
    assert te111(2.04) < tm010(2.04)


@pytest.mark.parametrize("theta", [0.4, 2.0, 4.1])
def test_loaded_susceptance(theta):
    (_, B), (_, D) = line(35, theta).a[0]
    assert number(resonators.loaded_susceptance(35, theta, 2e9, 3e-12)) == pytest.approx(6e-3 + (D / B).imag)


@pytest.mark.parametrize("sections", [[(50, 0.7)], [(15, 0.3), (75, 2.2)], [(50, 1.1), (5, 0.9), (120, 4.0)]])
def test_stepped_wave(sections):
    (_, B), (_, D) = skrf.network.cascade_list([line(*each) for each in sections]).a[0]
    u, i = map(number, resonators.stepped_wave(sections))
    assert (1j * u, i) == pytest.approx((B, D))


def test_a_stepped_wave_has_no_pole_at_a_quarter_wave():
    assert resonators.stepped_wave([(50, pi / 2)]) == (50, 0)
    assert resonators.stepped_wave([(20, pi / 2), (50, pi / 2)]) == (0, Rational(-5, 2))


def test_the_energy_of_a_ringing_circuit_decays_as_q_says():
    R, L, C = 0.2, 1e-6, 1e-10
    pole = max(np.roots([L, R, 1 / C]), key=np.imag)
    omega = 2 * math.pi * number(resonators.lc_frequency(L, C))
    assert omega == pytest.approx(abs(pole))
    assert number(resonators.resonating(omega, L)) == pytest.approx(C, abs=0)
    assert number(resonators.quality_factor(omega, L / 2, R / 2)) == pytest.approx(abs(pole) / (-2 * pole.real))


def test_the_circuits_near_resonance():
    R, X, detuning = 2, 2000, 3e-4
    series = R + 1j * X * (1 + detuning - 1 / (1 + detuning))
    assert number(resonators.series_impedance(R, X / R, detuning)) == pytest.approx(series, rel=2e-4)
    parallel = 1 / (1 / X + 1j / R * (1 + detuning - 1 / (1 + detuning)))
    assert number(resonators.parallel_impedance(X, X / R, detuning)) == pytest.approx(parallel, rel=2e-4)


def test_the_q_of_a_line_gives_its_half_power_band():
    alpha, beta = 1e-4, math.pi / 2
    edge = beta * (1 + 1 / (2 * number(resonators.line_q(alpha, beta))))
    assert abs(np.tanh(alpha + 1j * edge) / np.tanh(alpha + 1j * beta)) ** 2 == pytest.approx(0.5)


def test_losses_add():
    assert resonators.combined_q(2000, 3000, 6000) == 1000
    assert resonators.loaded_q(3000, 2) == resonators.combined_q(3000, 1500) == 1000


def test_integers_stay_exact():
    formulas = [
        resonators.box_frequency(3, 7, 9, 1, 1, 2),
        resonators.cylinder_frequency(3, 7, 2, 1),
        resonators.loaded_susceptance(3, 1, 2, 5),
        *resonators.stepped_wave([(3, 1), (7, 2)]),
        resonators.quality_factor(1, 2, 3),
        resonators.line_q(3, 1),
        resonators.combined_q(3, 7),
        resonators.loaded_q(1, 2),
        resonators.resonating(3, 7),
        resonators.parallel_impedance(1, 3, 0),
    ]
    assert not any(formula.has(Float) for formula in formulas)
