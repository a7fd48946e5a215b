"""The ideal junctions against the circuits that they stand for."""

import pytest
from sympy import I, Matrix, Rational, eye, ones, pi, simplify, sqrt, zeros

from derive.microwave import junctions, networks


def test_a_series_junction_is_one_loop():
    column = Matrix([Rational(1, 2), Rational(1, 3), 1])
    expected = networks.y_to_s(column * column.T / (2 + I))
    assert (junctions.series_junction([2, 3, 1], 2 + I) - expected).expand(complex=True) == zeros(3)


def test_a_shunt_junction_is_one_node():
    column = Matrix([2, 3, 1])
    expected = networks.z_to_s(column * column.T / (2 + I))
    assert (junctions.shunt_junction([2, 3, 1], 2 + I) - expected).expand(complex=True) == zeros(3)
    assert junctions.shunt_junction([1, 1, 1]) == Rational(2, 3) * ones(3) - eye(3)


def test_the_resistive_divider_is_a_delta_of_matched_resistors():
    assert junctions.resistive_divider() == networks.y_to_s(3 * eye(3) - ones(3))


def test_the_wilkinson_divider_is_two_lines_and_a_resistor():
    arm = networks.abcd_to_y(networks.line(sqrt(2), pi / 2))[0, 1]
    g = Rational(1, 2)
    Y = Matrix([[0, arm, arm], [arm, g, -g], [arm, -g, g]])
    assert simplify(networks.y_to_s(Y)) == junctions.wilkinson_divider()


def test_a_circulator_with_a_load_is_an_isolator():
    assert networks.terminate(junctions.circulator(), {3: 0}) == Matrix([[0, 0], [1, 0]])
    assert networks.dissipation(junctions.circulator()) == zeros(3)


@pytest.mark.parametrize(
    ("S", "from_port_1"),
    [
        (junctions.directional_coupler(Rational(3, 5)), [0, Rational(16, 25), Rational(9, 25), 0]),
        (junctions.magic_tee(), [0, 0, Rational(1, 2), Rational(1, 2)]),
    ],
)
def test_the_four_ports_are_lossless_and_reciprocal(S, from_port_1):
    assert networks.dissipation(S) == networks.asymmetry(S) == zeros(4)
    assert [abs(wave) ** 2 for wave in S[:, 0]] == from_port_1


def test_the_hybrid_tee_is_its_own_mirror_image():
    mirror = Matrix([[0, 1, 0, 0], [1, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, -1]])
    S = junctions.hybrid_tee(1, 2, 3, 4, 5, 6)
    assert mirror * S * mirror == S == S.T
