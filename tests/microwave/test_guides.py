"""The closed forms of power and loss against quadrature of the fields, and the dispersion against scikit-rf."""

import numpy as np
import pytest
import skrf
from scipy import special
from scipy.constants import c, mu_0
from skrf.media import RectangularWaveguide
from sympy import Rational, pi

from derive.errors import InputError
from derive.microwave import guides, materials
from derive.numeric.digits import certify
from derive.quantities.constants import SETS

F, EPS_R, A, B = 20 * 10**9, 2, Rational(3, 100), Rational(2, 100)
a, b, k, eta = float(A), float(B), 2 * np.pi * F * EPS_R**0.5 / c, mu_0 * c / EPS_R**0.5
NODES, WEIGHTS = np.polynomial.legendre.leggauss(40)


def value(formula):
    return pytest.approx(float(certify(formula, 15, SETS["codata"]).re), rel=1e-7)


def nodes(length):
    return length * (NODES + 1) / 2, length * WEIGHTS / 2


def power_and_loss(kind, k_c, gradient_squared, wall_psi_squared, wall_along_squared, wall_normal_squared):
    """For Rs = 1 ohm, from integrals of the axial field's gradient over the section and of its squares on the wall."""
    beta = (k**2 - k_c**2) ** 0.5
    if kind == "TE":
        P = k * eta * beta / k_c**4 * gradient_squared / 2
        return P, (wall_psi_squared + beta**2 / k_c**4 * wall_along_squared) / (4 * P)
    P = k / eta * beta / k_c**4 * gradient_squared / 2
    return P, (k / eta) ** 2 / k_c**4 * wall_normal_squared / (4 * P)


@pytest.mark.parametrize(("kind", "m", "n"), [("TE", 1, 0), ("TE", 0, 2), ("TE", 2, 1), ("TM", 1, 1), ("TM", 3, 2)])
def test_rectangular_power_and_wall_loss(kind, m, n):
    p, q, shift = m * np.pi / a, n * np.pi / b, 0 if kind == "TE" else np.pi / 2
    (x, dx), (y, dy) = nodes(a), nodes(b)

    def squares(x, y):
        X, Y = np.cos(p * x - shift), np.cos(q * y - shift)
        return np.array([X * Y, p * np.sin(p * x - shift) * Y, q * X * np.sin(q * y - shift)]) ** 2

    inside, broad, side = squares(x[:, None], y) @ dy @ dx, 2 * squares(x, 0) @ dx, 2 * squares(0, y) @ dy
    walls = broad + side[[0, 2, 1]]
    P, alpha = power_and_loss(kind, np.hypot(p, q), inside[1] + inside[2], *walls)
    f_c = guides.cutoff_frequency(guides.rectangular_cutoff_wavenumber(A, B, m, n), EPS_R)
    assert value(guides.power(kind, guides.rectangular_norm(A, B, m, n), F, f_c, EPS_R)) == P
    assert value(guides.rectangular_wall_attenuation(kind, A, B, m, n, F, 1, EPS_R)) == alpha


@pytest.mark.parametrize(("kind", "m", "n"), [("TE", 1, 1), ("TE", 0, 1), ("TE", 2, 2), ("TM", 0, 1), ("TM", 1, 2)])
def test_circular_power_and_wall_loss(kind, m, n):
    k_c = (special.jnp_zeros if kind == "TE" else special.jn_zeros)(m, n)[-1] / a
    (r, dr), (phi, dphi) = nodes(a), nodes(2 * np.pi)
    even, odd = np.cos(m * phi) ** 2 @ dphi, np.sin(m * phi) ** 2 @ dphi

    def rings(r):
        J, slope = special.jv(m, k_c * r), k_c * special.jvp(m, k_c * r)
        return r * np.array([J**2 * even, (m * J / r) ** 2 * odd, slope**2 * even])

    P, alpha = power_and_loss(kind, k_c, (rings(r) @ dr)[1:].sum(), *rings(a))
    f_c = guides.cutoff_frequency(guides.circular_cutoff_wavenumber(kind, A, m, n), EPS_R)
    assert value(guides.power(kind, guides.circular_norm(kind, A, m, n), F, f_c, EPS_R)) == P
    assert value(guides.circular_wall_attenuation(kind, A, m, n, F, 1, EPS_R)) == alpha


def test_dispersion_and_loss_of_te10():
    band = skrf.Frequency.from_f([F - 1e4, F, F + 1e4], unit="Hz")
    plain, metal = (
        RectangularWaveguide(band, a=a, b=b, ep_r=EPS_R, rho=rho, model="marcuvitz") for rho in (None, 2e-8)
    )
    f_c, beta = guides.cutoff_frequency(pi / A, EPS_R), plain.beta
    assert value(f_c) == plain.f_cutoff
    assert value(guides.phase_constant(materials.wavenumber(F, EPS_R), pi / A)) == beta[1]
    assert value(guides.guide_wavelength(F, f_c, EPS_R)) == 2 * np.pi / beta[1]
    assert value(guides.phase_velocity(F, f_c, EPS_R)) == 2 * np.pi * F / beta[1]
    assert value(guides.group_velocity(F, f_c, EPS_R)) == 2 * np.pi * 2e4 / (beta[2] - beta[0])
    Rs = materials.surface_resistance(F, 5 * 10**7)
    assert value(guides.rectangular_wall_attenuation("TE", A, B, 1, 0, F, Rs, EPS_R)) == metal.alpha[1]
    exact = np.sqrt((np.pi / a) ** 2 - k**2 * (1 - 1e-5j)).real
    assert value(guides.dielectric_attenuation(F, f_c, Rational(1, 10**5), EPS_R)) == exact


def test_integers_stay_exact():
    assert guides.cutoff_factor(5, 3) == Rational(4, 5)
    assert guides.attenuation(1, 3) == Rational(1, 6)
    assert guides.propagation_constant(3, 5) == 4


def test_an_unknown_kind_of_mode():
    with pytest.raises(InputError, match="kind of mode 'TEM'"):
        guides.wave_impedance("TEM", 2, 1)
