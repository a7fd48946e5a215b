"""The fits against scikit-rf and against field solutions, and each synthesis against its analysis."""

import numpy as np
import pytest
import skrf
from scipy.constants import c, mu_0
from skrf.media import MLine
from sympy import Float, Rational

from derive.errors import EvaluationError
from derive.microwave import planar
from derive.model.formulas.vacuum import c0, mu0
from derive.numeric.digits import certify

ETA0 = mu_0 * c
VACUUM = {c0: Rational(c), mu0: Rational(mu_0)}


def value(formula):
    assert not formula.has(Float)
    number = certify(formula, 17, VACUUM)
    assert (number.certified, number.im) == (True, "0")
    return float(number.re)


def potential(points, charges):
    """2πε times the potential at each point of a unit line charge at each place, between the planes y = ±1/2."""
    here, there = points[:, None], charges[None, :]
    return np.log(abs(np.cosh(np.pi * (here - there.conj()) / 2) / np.sinh(np.pi * (here - there) / 2)))


def solved_impedance(points, charges, centre, twin):
    """Z0 of a conductor at 1 V, beside a mirror image at `twin` volts, by fitting charges to points on its surface."""
    points, charges = points + centre, charges + centre
    kernel = potential(points, charges) + (twin and twin * potential(points, -charges.conj()))
    return ETA0 / (2 * np.pi * np.linalg.lstsq(kernel, np.ones(len(points)))[0].sum())


def rod_impedance(d, centre=0, twin=0):
    ring = d / 2 * np.exp(2j * np.pi * np.arange(300) / 300)
    return solved_impedance(ring, 0.88 * ring[::2], centre, twin)


def strip_impedance(w, centre=0, twin=0):
    """The strip as charges at the zeros of T_N. Where |T_N| = 1/2, they give the potential of the smooth charge."""
    count = 200
    angles = np.pi * (np.arange(count) + 0.5) / count
    points = w / 2 * np.cos(angles + 1j * np.arcsinh(0.5) / count)
    return solved_impedance(points, w / 2 * np.cos(angles) + 0j, centre, twin)


def peer(w, h, eps_r, f, t=None):
    band = skrf.Frequency(f, f, 1, "Hz")
    return MLine(band, w=w, h=h, t=t, ep_r=eps_r, rho=1e-12, tand=0, rough=0, diel="frequencyinvariant")


@pytest.mark.parametrize("f", [1e6, 1.5e9, 35e9])
@pytest.mark.parametrize(("w", "eps_r"), [(1e-4, 9.8), (3e-4, 18), (2.8e-3, 2.56), (0.05, 4.4)])
def test_thin_microstrip_agrees_with_scikit_rf(w, eps_r, f):
    line = peer(w, 1e-3, eps_r, f)
    eps_eff = line.ep_reff_f[0].real
    assert value(planar.microstrip_permittivity(w, 1e-3, eps_r, f)) == pytest.approx(eps_eff, rel=1e-9)
    # scikit-rf has η0/2π for our 60 Ω, and a dispersion of its own for the impedance.
    in_air = (line.zl_eff * np.sqrt(line.ep_reff)).real.item() * 60 / (ETA0 / (2 * np.pi))
    assert value(planar.microstrip_impedance(w, 1e-3, eps_r, f)) == pytest.approx(in_air / eps_eff**0.5, rel=1e-8)


@pytest.mark.parametrize(("w", "eps_r", "t"), [(3.9e-3, 2.56, 3.5e-6), (1e-3, 9.8, 35e-6)])
def test_thick_microstrip_agrees_with_scikit_rf(w, eps_r, t):
    line = peer(w, 1e-3, eps_r, 1e8, t)
    assert w + 1e-3 * value(planar.thickness_correction(w, 1e-3, t, eps_r)) == pytest.approx(line.w_eff.real, rel=1e-9)
    assert value(planar.microstrip_impedance(w, 1e-3, eps_r, 1e8, t)) == pytest.approx(line.z0[0].real, rel=1e-3)


@pytest.mark.parametrize("u", [1, 3, 20])
def test_the_simple_microstrip_fit_is_good_to_one_percent(u):
    Z0 = planar.simple_microstrip_impedance(u, planar.simple_microstrip_permittivity(u, 9))
    assert value(Z0) == pytest.approx(peer(u * 1e-3, 1e-3, 9, 1e6).z0[0].real, rel=0.01)


def test_a_very_wide_microstrip_is_a_pair_of_plates():
    assert value(planar.parallel_plate_impedance(1000, 1, 4)) == pytest.approx(peer(1, 1e-3, 4, 1e3).z0[0].real, 0.01)


@pytest.mark.parametrize(("Z0", "eps_r"), [(50, 2.56), (120, 9.8), (8, 4.4)])
def test_a_microstrip_of_the_width_found_has_the_impedance(Z0, eps_r):
    w = value(planar.microstrip_width(Z0, 1e-3, eps_r, 1e8, 1e-5))
    assert peer(w, 1e-3, eps_r, 1e8, 1e-5).z0[0].real == pytest.approx(Z0, rel=2e-3)


def test_an_impedance_beyond_the_fits_has_no_width():
    with pytest.raises(EvaluationError, match="no root"):
        value(planar.microstrip_width(300, 1e-3, 9.8))


@pytest.mark.parametrize("Z0", [15, 50, 200])
def test_stripline_agrees_with_a_field_solution(Z0):
    w = planar.stripline_width(Z0, 2, 2, 3)
    assert strip_impedance(value(w) / 2) * 1.5**0.5 == pytest.approx(Z0, rel=1e-6)
    assert value(planar.stripline_impedance(w, 2, 2, 3)) == pytest.approx(Z0, rel=1e-15)


@pytest.mark.parametrize("wanted", [(60, 40), (150, 60), (30, 29)])
def test_coupled_stripline_agrees_with_a_field_solution(wanted):
    sizes = planar.coupled_stripline_sizes(*wanted, 1, 2.56)
    w, s = map(value, sizes)
    assert [strip_impedance(w, (w + s) / 2, twin) / 1.6 for twin in (1, -1)] == pytest.approx(wanted, rel=1e-6)
    assert [value(Z) for Z in planar.coupled_stripline_impedances(*sizes, 1, 2.56)] == pytest.approx(wanted, rel=1e-15)


@pytest.mark.parametrize(("Z0", "error"), [(400, 2e-4), (50, 2e-4), (30, 2e-4), (15, 1e-3), (6.5, 0.03)])
def test_slab_line_agrees_with_a_field_solution(Z0, error):
    assert rod_impedance(value(planar.slab_diameter(Z0, 3)) / 3) == pytest.approx(Z0, rel=error)


def test_a_filling_scales_the_slab_line():
    assert value(planar.slab_impedance(1, 2, 9, 4)) == pytest.approx(rod_impedance(0.5) * 2 / 3, rel=2e-4)


@pytest.mark.parametrize("s", [0.15, 0.5, 0.85, 1.5])
@pytest.mark.parametrize("d", [0.15, 0.5, 0.75])
def test_coupled_slab_lines_agree_with_a_field_solution(d, s):
    solved = [rod_impedance(d, (d + s) / 2, twin) for twin in (1, -1)]
    assert [value(Z) for Z in planar.coupled_slab_impedances(d, s, 1)] == pytest.approx(solved, rel=0.02)


@pytest.mark.parametrize("wanted", [(90, 70), (51, 49.5)])
def test_coupled_slab_lines_of_the_sizes_found_have_the_impedances(wanted):
    d, s = (value(size) / 8 for size in planar.coupled_slab_sizes(*wanted, 8))
    assert [rod_impedance(d, (d + s) / 2, twin) for twin in (1, -1)] == pytest.approx(wanted, rel=0.005)
