"""The fields of a mode against Maxwell's equations."""

import pytest
from sympy import I, Matrix, Rational, cos, exp, simplify, sin, symbols, zeros

from derive.microwave import fields

x, y, z, r, phi = symbols("x y z r phi", positive=True)
# A medium and a frequency with k = 13, for a mode with k_c = 5 and β = 12.
OMEGA, MU, EPS = 13, 2, Rational(1, 2)


@pytest.mark.parametrize(("mode", "medium"), [(fields.te_mode, MU), (fields.tm_mode, EPS)])
def test_a_mode_obeys_both_curl_equations(mode, medium):
    E, H = (each * exp(-12 * I * z) for each in mode(cos(3 * x) * sin(4 * y), (x, y), 5, 12, OMEGA, medium))
    assert (fields.magnetic_field(E, (x, y, z), OMEGA, MU) - H).expand() == zeros(3, 1)
    assert (fields.curl(H, (x, y, z)) - I * OMEGA * EPS * E).expand() == zeros(3, 1)


def test_polar_components_are_the_cartesian_ones_turned():
    psi, here = x**2 * y, {x: r * cos(phi), y: r * sin(phi)}
    turn = Matrix([[cos(phi), sin(phi), 0], [-sin(phi), cos(phi), 0], [0, 0, 1]])
    cartesian = fields.te_mode(psi, (x, y), 5, 12, OMEGA, MU)
    polar = fields.te_mode(psi.subs(here), (r, phi), 5, 12, OMEGA, MU, polar=True)
    assert [simplify(turn * a.subs(here) - b) for a, b in zip(cartesian, polar, strict=True)] == [zeros(3, 1)] * 2
    assert fields.laplacian(psi, (x, y)).doit() == 2 * y
    assert simplify(fields.cylindrical_laplacian(psi.subs(here), r, phi).doit()) == 2 * r * sin(phi)


def test_a_plane_wave_in_a_medium_of_two_ohms():
    E, H = (4 * I, 0, 0), (0, 2 * I, 0)
    assert fields.poynting(E, H) == Matrix([0, 0, 4])
    assert fields.power_density(4 * I, 2) == 4
    assert fields.energy_density(E, EPS) == fields.energy_density(H, MU) == 2
    assert fields.surface_current((1, 0, 0), H) == Matrix([0, 0, 2 * I])
    assert fields.wall_loss_density(H, 3) == 6
