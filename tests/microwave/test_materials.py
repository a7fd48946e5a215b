"""The material laws against scikit-rf and textbook numbers."""

import pytest
import skrf
from scipy.constants import c, mu_0
from skrf.media import Freespace
from skrf.tlineFunctions import skin_depth, surface_resistivity
from sympy import Rational, log

from derive.microwave import materials
from derive.model.formulas.vacuum import c0, mu0
from derive.numeric.named import unfold

BAND = skrf.Frequency(3, 3, 1, "GHz")


def value(formula):
    return complex(unfold(formula).subs({c0: c, mu0: mu_0}))


def test_plane_wave_matches_scikit_rf():
    medium = Freespace(BAND, ep_r=2.2, mu_r=3)
    beta = medium.gamma[0].imag
    assert value(materials.wavenumber(3e9, 2.2, 3)) == pytest.approx(beta)
    assert value(materials.wavelength(3e9, 2.2, 3)) * beta == pytest.approx(6.283185307)
    assert value(materials.wave_speed(2.2, 3)) == pytest.approx(medium.v_p[0].real)
    assert value(materials.wave_impedance(2.2, 3)) == pytest.approx(medium.z0[0])


def test_lossy_dielectric_matches_scikit_rf():
    gamma = Freespace(BAND, ep_r=2.2, ep_loss_tan=1e-3).gamma[0]
    assert 1j * value(materials.wavenumber(3e9, materials.complex_permittivity(2.2, 1e-3))) == pytest.approx(gamma)
    assert value(materials.dielectric_attenuation(materials.wavenumber(3e9, 2.2), 1e-3)) == pytest.approx(gamma.real)


@pytest.mark.parametrize(("sigma", "mu_r"), [(5.8e7, 1), (1e7, 200)])
def test_skin_matches_scikit_rf(sigma, mu_r):
    assert value(materials.skin_depth(3e9, sigma, mu_r)) / skin_depth(3e9, 1 / sigma, mu_r) == pytest.approx(1)
    assert value(materials.surface_resistance(3e9, sigma, mu_r)) == pytest.approx(
        surface_resistivity(3e9, 1 / sigma, mu_r)
    )


def test_sea_water_conducts_as_much_as_it_displaces_near_900_mhz():
    assert value(materials.loss_tangent(9e8, 4, 80)) == pytest.approx(1, rel=2e-3)


def test_nepers_and_decibels():
    assert float(materials.decibels(1)) == pytest.approx(8.685889638)
    assert materials.nepers(20) == log(10)
    assert materials.dielectric_attenuation(1, 1) == Rational(1, 2)
