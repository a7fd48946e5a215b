"""The cables against scikit-rf, and against fields found by fitting line charges."""

import numpy as np
import pytest
import skrf
from scipy.constants import c, epsilon_0, mu_0
from skrf.media import Coaxial
from sympy import Float, S

from derive.microwave import cables, lines, materials
from derive.model.formulas.vacuum import c0, mu0
from derive.numeric.named import unfold

ANGLES = np.exp(2j * np.pi * np.arange(200) / 200)


def value(formula):
    return float(unfold(S(formula)).subs({c0: c, mu0: mu_0}))


def line_charges(circles, voltages):
    """Places and charges per metre that hold each (centre, radius, scale of the charges' ring) at its voltage."""
    walls = np.concatenate([centre + radius * ANGLES for centre, radius, _ in circles])
    places = np.concatenate([centre + scale * radius * ANGLES[::2] for centre, radius, scale in circles])
    potentials = -np.log(abs(walls[:, None] - places)) / (2 * np.pi)
    return places, epsilon_0 * np.linalg.lstsq(potentials, np.repeat(voltages, len(ANGLES)))[0]


@pytest.mark.parametrize(("a", "b", "eps_r"), [(1.52e-3, 3.5e-3, 1), (0.34e-3, 2.3e-3, 2.2)])
def test_coax_matches_scikit_rf(a, b, eps_r):
    band = skrf.Frequency(10, 10, 1, "GHz")
    ideal = Coaxial(band, Dint=2 * a, Dout=2 * b, epsilon_r=eps_r, sigma=1e30)
    assert value(cables.coax_capacitance(a, b, eps_r)) == pytest.approx(ideal.C, rel=1e-8, abs=0)
    assert value(cables.coax_inductance(a, b)) == pytest.approx(ideal.L, rel=1e-8, abs=0)
    assert value(cables.coax_impedance(a, b, eps_r)) == pytest.approx(ideal.z0[0].real, rel=1e-8)
    assert value(cables.coax_ratio(ideal.z0[0].real, eps_r)) == pytest.approx(b / a, rel=1e-8)

    copper = Coaxial(band, Dint=2 * a, Dout=2 * b, epsilon_r=eps_r, sigma=5.8e7, tan_delta=2e-4)
    R = cables.coax_resistance(a, b, materials.surface_resistance(1e10, 5.8e7))
    alpha = lines.attenuation(R, 0, cables.coax_impedance(a, b, eps_r))
    alpha += materials.dielectric_attenuation(materials.wavenumber(1e10, eps_r), 2e-4)
    assert value(alpha) == pytest.approx(copper.gamma[0].real, rel=2e-3)


def test_coax_field_adds_up_to_the_voltage():
    radii = np.linspace(1, 3, 201)
    assert np.trapezoid([float(cables.coax_field(1, 3, 10, r)) for r in radii], radii) == pytest.approx(10, rel=1e-4)


@pytest.mark.parametrize("offset", [0.2, 1.5])
def test_eccentric_coax_matches_its_field(offset):
    _, charges = line_charges([(offset, 1, 0.75), (0, 3, 1.25)], [1, 0])
    Z0 = 1 / (c * charges[:100].sum())
    assert value(cables.eccentric_coax_impedance(1, 3, offset)) == pytest.approx(Z0, rel=1e-6)
    assert value(cables.eccentric_coax_offset(1, 3, Z0 / 2, 4)) == pytest.approx(offset, rel=1e-4)


@pytest.mark.parametrize("d", [2.5, 20])
def test_two_wires_match_their_field(d):
    places, charges = line_charges([(0, 1, 0.75), (d, 1, 0.75)], [0.5, -0.5])
    C = charges[:100].sum()
    assert value(cables.two_wire_capacitance(1, d, 4) / C) == pytest.approx(4)
    assert value(cables.two_wire_inductance(1, d) * C * c**2) == pytest.approx(1)
    assert value(cables.two_wire_impedance(1, d, 4)) == pytest.approx(1 / (2 * c * C))
    assert value(cables.two_wire_spacing(1, 1 / (2 * c * C), 4)) == pytest.approx(d)
    # On a TEM line the surface current is distributed as the charge is.
    density = abs((charges / (ANGLES[:, None] - places)).sum(axis=1)) / (2 * np.pi * C)
    assert value(cables.two_wire_resistance(1, d, 1)) == pytest.approx(4 * np.pi * np.mean(density**2))


@pytest.mark.parametrize("d", [8, 30, 1000])
def test_handbook_impedance_is_within_its_stated_error(d):
    expected = np.sqrt(mu_0 / epsilon_0) / np.pi * np.arccosh(d / 2) / 2
    assert value(cables.handbook_two_wire_impedance(1, d, 4)) == pytest.approx(expected, rel=0.01)


def test_handbook_copper_matches_scikit_rf():
    copper = Coaxial(skrf.Frequency(10, 10, 1, "GHz"), Dint=5e-3, Dout=16e-3, sigma=5.8e7)
    assert value(cables.handbook_copper_resistance(5e-3, 16e-3, c / 1e10)) == pytest.approx(copper.R[0], rel=2e-3)


def test_whole_numbers_stay_exact():
    pairs = [cables.coax_capacitance, cables.coax_inductance, cables.coax_impedance, cables.coax_ratio]
    pairs += [cables.two_wire_capacitance, cables.two_wire_inductance, cables.two_wire_impedance]
    triples = [cables.coax_resistance, cables.two_wire_resistance, cables.two_wire_spacing]
    triples += [cables.eccentric_coax_impedance, cables.eccentric_coax_offset, cables.handbook_copper_resistance]
    formulas = [law(3, 7) for law in pairs] + [law(3, 7, 2) for law in triples]
    assert [formula for formula in formulas if formula.has(Float)] == []
