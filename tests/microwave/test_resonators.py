"""The laws of resonators against tables, lumped circuits and lines cascaded by scikit-rf."""

import math

import numpy as np
import pytest
import skrf
from scipy.constants import c as LIGHT
from scipy.integrate import quad
from scipy.special import jn_zeros, jnp_zeros, jv, jvp
from sympy import Float, Rational, pi, symbols

import derive
from derive.microwave import fields, resonators
from derive.model.formulas.vacuum import c0, eps0
from derive.numeric.digits import certify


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


def q_by_receding_walls(frequency, growths):
    """Wheeler's rule, which needs no fields: 1/Q = -(δ/f) df/dn as all walls recede by n; here δ = 1."""
    step = 1e-6
    wide, narrow = (frequency(*(size + way * step * rate for size, rate in growths)) for way in (1, -1))
    return (wide + narrow) * step / (narrow - wide)


@pytest.mark.parametrize(("n", "p"), [(1, 1), (2, 3)])
def test_the_q_of_a_cylinder_mode_with_no_electric_field_on_the_walls(n, p):
    expected = q_by_receding_walls(lambda a, l: math.hypot(jn_zeros(1, n)[-1] / a, p * math.pi / l), [(2, 1), (3, 2)])
    assert float(certify(resonators.cylinder_wall_q("TE", 2, 3, 0, n, p, 1)).re) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(("kind", "m", "n", "p"), [("TM", 0, 1, 0), ("TM", 2, 1, 3), ("TE", 1, 1, 1), ("TE", 2, 2, 3)])
def test_the_q_of_a_cylinder_is_its_magnetic_energy_over_that_in_the_skin(kind, m, n, p):
    a, l = 2, 3
    k, h = (jnp_zeros if kind == "TE" else jn_zeros)(m, n)[-1] / a, p * math.pi / l
    along_cos, along_sin = (l, 0) if p == 0 else (l / 2, l / 2)
    # The squares of H, averaged around the axis: across it H goes as cos hz, and along it as sin hz.
    scale, axial = ((h / k) ** 2, 1) if kind == "TE" else (1, 0)

    def radial(r):
        return jvp(m, k * r) ** 2

    def around(r):
        return (m * jv(m, k * r) / (k * r)) ** 2

    across = scale * quad(lambda r: (radial(r) + around(r)) * r, 0, a)[0]
    lengthwise = axial * quad(lambda r: jv(m, k * r) ** 2 * r, 0, a)[0]
    side = a * (scale * (radial(a) + around(a)) * along_cos + axial * jv(m, k * a) ** 2 * along_sin)
    expected = 2 * (across * along_cos + lengthwise * along_sin) / (side + 2 * across)
    assert float(certify(resonators.cylinder_wall_q(kind, a, l, m, n, p, 1)).re) == pytest.approx(expected, rel=1e-8)


def test_the_wall_q_of_a_box_is_that_derived_from_its_fields():
    found = derive.load("cavity-te101-wall-q").evaluate(a="3 cm", b="7 mm", c="5 cm")
    Q = resonators.box_te101_wall_q(0.03, 0.007, 0.05, float(found["delta"]))
    assert float(Q) == pytest.approx(float(found["Q0"]), rel=1e-12)


def test_the_wall_q_of_a_coax_joins_those_of_its_line_and_its_plates():
    f, rho, mu = 3e9, 2e-8, 4e-7 * math.pi
    cable = skrf.media.Coaxial(skrf.Frequency(f, f, 1, "Hz"), Dint=0.01, Dout=0.036, sigma=1 / rho)
    l, delta = number(resonators.line_frequency(1, 2)).real / f, math.sqrt(rho / (math.pi * f * mu))
    assert cable.beta[0] * l == pytest.approx(math.pi, rel=1e-3)
    expected = 1 / (2 * cable.alpha[0] / cable.beta[0] + 2 * delta / l)
    assert float(resonators.coax_wall_q(0.005, 0.018, l, delta)) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("coupling", [Rational(1, 3), 1, 4])
def test_a_coupled_resonator_absorbs_half_as_much_at_the_edges_of_its_loaded_band(coupling):
    edge = (1 + Rational(coupling)) / 2000
    middle, side = (complex(resonators.coupled_reflection(coupling, 1000, detuning)) for detuning in (0, edge))
    assert (1 + middle) / (1 - middle) == pytest.approx(float(coupling))
    assert 1 - abs(side) ** 2 == pytest.approx((1 - abs(middle) ** 2) / 2)
