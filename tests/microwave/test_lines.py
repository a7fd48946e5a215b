"""The line laws against scikit-rf, a numerical solution of the telegrapher's equations, and textbook numbers."""

import numpy as np
import pytest
import skrf
from scipy.integrate import solve_ivp
from skrf.media import DefinedGammaZ0, DistributedCircuit
from sympy import Float, I, Rational, S, exp, pi

from derive.microwave import lines
from derive.numeric.named import unfold

LOADS = [20, 120, 30 + 40j, 30 - 40j, 200 + 90j, 5 - 300j]
R, L, G, C, OMEGA = 5, 250e-9, 2e-4, 100e-12, 2 * np.pi * 1e7
BAND = skrf.Frequency(10, 10, 1, "MHz")


def close(formula, expected, rel=1e-9):
    return complex(formula) == pytest.approx(complex(expected), rel=rel)


def through(medium, length, load):
    return (medium.line(length, "m") ** medium.resistor(load) ** medium.short()).z[0, 0, 0]


def test_constants_of_a_lossy_line_match_scikit_rf():
    medium = DistributedCircuit(BAND, R=R, L=L, G=G, C=C)
    assert close(lines.propagation_constant(R, L, G, C, OMEGA), medium.gamma[0])
    assert close(lines.characteristic_impedance(R, L, G, C, OMEGA), medium.z0[0])


def test_low_loss_forms_are_the_limit_of_the_exact_ones():
    medium = DistributedCircuit(skrf.Frequency(100, 100, 1, "GHz"), R=R, L=L, G=G, C=C)
    assert close(lines.attenuation(R, G, 50), medium.gamma[0].real, 1e-8)
    assert close(lines.lossless_impedance(L, C), medium.z0[0].real, 1e-8)
    assert close(lines.phase_velocity(L, C), medium.v_p[0].real, 1e-6)


@pytest.mark.parametrize("load", LOADS)
def test_lossy_line_solves_the_telegraphers_equations(load):
    Z, Y = R + 1j * OMEGA * L, G + 1j * OMEGA * C
    slopes = np.array([lines.telegrapher(*state, Z, Y) for state in ((1, 0), (0, 1))], dtype=complex).T
    back = solve_ivp(lambda _, wave: slopes @ wave, (7, 0), [load + 0j, 1], rtol=1e-11, atol=1e-13)
    U, current = back.y[:, -1]
    Z0, gamma_l = np.sqrt(Z / Y), 7 * np.sqrt(Z * Y)
    assert close(lines.lossy_voltage(Z0, load, 1, gamma_l), U, 1e-8)
    assert close(lines.lossy_current(Z0, load, 1, gamma_l), current, 1e-8)
    assert close(lines.lossy_input_impedance(Z0, load, gamma_l), U / current, 1e-8)


@pytest.mark.parametrize("load", LOADS)
@pytest.mark.parametrize("theta", [0.3, 2.0, 4.0])
def test_lossless_line_matches_scikit_rf(load, theta):
    medium = DefinedGammaZ0(BAND, z0=75, gamma=1j)
    Z_in = through(medium, theta, load)
    U, current = medium.line(theta, "m").a[0] @ [load, 1]
    assert close(lines.input_impedance(75, load, theta), Z_in)
    assert close(lines.input_impedance(1 / 75, 1 / load, theta), 1 / Z_in)
    assert close(lines.voltage(75, load, 1, theta), U)
    assert close(lines.current(75, load, 1, theta), current)
    assert close(lines.impedance(lines.input_reflection(lines.reflection(load, 75), theta), 75), Z_in)


@pytest.mark.parametrize("theta", [0.3, 2.0, 4.0])
def test_stubs_match_scikit_rf(theta):
    medium = DefinedGammaZ0(BAND, z0=75, gamma=1j)
    assert close(lines.shorted_impedance(75, theta), medium.delay_short(theta, "m").z[0, 0, 0])
    assert close(lines.open_impedance(75, theta), medium.delay_open(theta, "m").z[0, 0, 0])


@pytest.mark.parametrize("load", LOADS)
def test_standing_wave_is_that_of_the_sampled_pattern(load):
    Gamma = (load - 50) / (load + 50)
    z = np.linspace(0, 0.5, 50_001)
    amplitude = abs(1 + Gamma * np.exp(-4j * np.pi * z))
    swr = amplitude.max() / amplitude.min()
    assert close(lines.standing_wave_ratio(Gamma), swr, 1e-4)
    assert close(lines.reflection_magnitude(swr), abs(Gamma), 1e-4)
    assert float(lines.first_maximum(Gamma, 1)) == pytest.approx(z[:-1][amplitude[:-1].argmax()], abs=1e-5)
    assert float(lines.first_minimum(Gamma, 1)) == pytest.approx(z[1:][amplitude[1:].argmin()], abs=1e-5)


@pytest.mark.parametrize("load", LOADS)
def test_efficiency_is_the_ratio_of_the_powers_at_both_ends(load):
    U, current = DefinedGammaZ0(BAND, z0=50, gamma=0.1 + 2j).line(3, "m").a[0] @ [load, 1]
    expected = load.real / (U * current.conjugate()).real
    assert close(lines.efficiency(lines.reflection(load, 50), 0.3), expected)


@pytest.mark.parametrize(
    ("found", "expected"),
    [
        (lines.reflection(100, 50), Rational(1, 3)),
        (lines.impedance(0, 50), 50),
        (lines.reflection_magnitude(2), Rational(1, 3)),
        (lines.standing_wave_ratio(-S.One / 3), 2),
        (lines.return_loss(S.One / 10), 20),
        (lines.parallel(450, 225), 150),
        (lines.lossless_impedance(1, 9), Rational(1, 3)),
        (lines.attenuation(1, 0, 50), Rational(1, 100)),
        (lines.electrical_length(1, 8), pi / 4),
        (lines.input_impedance(50, 100, pi / 2), 25),
        (lines.power(10, 1 + I), 5),
        (lines.wave_power(10, 75), Rational(2, 3)),
        (lines.absorbed_fraction(I / 2), Rational(3, 4)),
        (lines.efficiency(0, 1), exp(-2)),
    ],
)
def test_whole_numbers_give_exact_answers(found, expected):
    assert not found.has(Float)
    assert found == expected


def test_a_law_reads_numbers_as_a_derivation_does():
    assert lines.reflection(75.5, 50) == Rational(51, 251)
    assert unfold(lines.parallel("1 kohm", Z2="250 ohm")) == 200
    assert lines.reflection(np.pi, 1).has(Float)
