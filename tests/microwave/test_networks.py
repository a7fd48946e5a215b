"""Network matrices against scikit-rf, on networks that are neither reciprocal nor lossless."""

import numpy as np
import pytest
import skrf.network as rf
from numpy.testing import assert_allclose
from sympy import I, Matrix, Rational, eye, pi, simplify, symbols, zeros

from derive.errors import InputError
from derive.microwave import networks

S2 = Matrix([[1 + 2 * I, 3 - I], [5 + 4 * I, -2 + I]]) / 10
S3 = Matrix([[1 + I, 2, -3 * I], [4 - I, -2 * I, 1], [3, 1 + 2 * I, -1]]) / 10
REFERENCES = [(50, 50, 50), (50, 75, 20), (50 + 20 * I, 30 - 45 * I, 75)]


def numbers(matrix):
    return np.array(matrix.evalf(), dtype=complex)[None]


def ohms(references):
    return np.array([references], dtype=complex)


@pytest.mark.parametrize("references", REFERENCES)
@pytest.mark.parametrize(
    ("ours", "theirs", "matrix"),
    [
        (networks.s_to_z, rf.s2z, S3),
        (networks.s_to_y, rf.s2y, S3),
        (networks.z_to_s, rf.z2s, 100 * S3),
        (networks.y_to_s, rf.y2s, S3 / 20),
        (networks.s_to_abcd, rf.s2a, S2),
        (networks.abcd_to_s, rf.a2s, 7 * S2),
    ],
)
def test_conversions_with_references(ours, theirs, matrix, references):
    references = references[: matrix.rows]
    assert_allclose(numbers(ours(matrix, references)), theirs(numbers(matrix), ohms(references)), rtol=1e-10)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (networks.s_to_t, rf.s2t),
        (networks.t_to_s, rf.t2s),
        (networks.z_to_y, np.linalg.inv),
        (networks.y_to_z, np.linalg.inv),
        (networks.z_to_abcd, rf.z2a),
        (networks.abcd_to_z, lambda a: rf.s2z(rf.a2s(a, 1), 1)),
        (networks.abcd_to_y, lambda a: rf.s2y(rf.a2s(a, 1), 1)),
        (networks.y_to_abcd, lambda y: rf.z2a(np.linalg.inv(y))),
        (networks.flipped, lambda a: rf.s2a(rf.a2s(a, 1)[:, ::-1, ::-1], 1)),
    ],
)
def test_conversions(ours, theirs):
    assert_allclose(numbers(ours(S2)), theirs(numbers(S2)), rtol=1e-10)


def test_renormalising():
    old, new = REFERENCES[1:]
    expected = rf.renormalize_s(numbers(S3), ohms(old), ohms(new), "power")
    assert_allclose(numbers(networks.renormalise(S3, old, new)), expected, rtol=1e-10)


def test_a_wire_can_be_renormalised_though_it_has_neither_z_nor_y():
    assert networks.renormalise(Matrix([[0, 1], [1, 0]]), 50, [25, 100]) == Matrix([[3, 4], [4, -3]]) / 5


def test_t_matrices_cascade():
    joined = networks.t_to_s(networks.cascade(networks.s_to_t(S2), networks.s_to_t(S2.T)))
    assert_allclose(numbers(joined), rf.connect_s(numbers(S2), 1, numbers(S2.T), 0), rtol=1e-12)


def test_terminating():
    one = rf.connect_s(numbers(S3), 1, np.array([[[0.5j]]]), 0)
    assert_allclose(numbers(networks.terminate(S3, {2: I / 2})), one, rtol=1e-12)
    two = rf.connect_s(one, 0, np.array([[[-1 + 0j]]]), 0)
    assert_allclose(numbers(networks.terminate(S3, {2: I / 2, 1: -1})), two, rtol=1e-12)


def test_moving_the_planes_adds_matched_lines():
    chain = networks.cascade(networks.line(1, pi / 2), networks.s_to_abcd(S2).expand(), networks.line(1, pi / 4))
    assert_allclose(
        numbers(networks.shift_planes(S2, [pi / 2, pi / 4])), numbers(networks.abcd_to_s(chain)), rtol=1e-12
    )


def test_sections_are_exact_for_integers():
    assert networks.abcd_to_z(networks.tee(1, 2, 3)) == Matrix([[4, 3], [3, 5]])
    assert networks.abcd_to_y(networks.pi_section(1, 2, 3)) == Matrix([[4, -3], [-3, 5]])
    assert networks.input_impedance(networks.transformer(3), 5) == 45
    assert networks.input_impedance(networks.line(50, pi / 2), 75) == Rational(100, 3)
    assert networks.lossy_line(50, I * pi / 3) == networks.line(50, pi / 3)


def test_the_waves_carry_the_power():
    voltage, current = 3 + 4 * I, 2 - I
    a, b = networks.waves(voltage, current, 30 - 40 * I)
    assert simplify(abs(a) ** 2 - abs(b) ** 2) == 2


def test_reciprocity_and_losslessness():
    x, b = symbols("x b", real=True)
    S = networks.abcd_to_s(networks.cascade(networks.series(I * x), networks.shunt(I * b)), [50, 75])
    assert simplify(networks.asymmetry(S)) == simplify(networks.dissipation(S)) == zeros(2)
    assert networks.asymmetry(S2)[1, 0].expand() == (2 + 5 * I) / 10
    # A series resistor 2 Z0 reflects a quarter of the power, passes a quarter and absorbs the rest.
    assert networks.dissipation(networks.abcd_to_s(networks.series(2)))[0, 0] == Rational(1, 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: networks.abcd_to_z(networks.series(5)), "no Z matrix"),
        (lambda: networks.s_to_y(Matrix([[0, 1], [1, 0]])), "no Y matrix"),
        (lambda: networks.s_to_t(eye(2)), "no T matrix"),
        (lambda: networks.s_to_abcd(S3), "two-port"),
        (lambda: networks.s_to_z(Matrix([1, 2])), "square"),
        (lambda: networks.s_to_z(S3, [50, 50]), "3 references"),
        (lambda: networks.s_to_z(S2, 50 * I), "positive real part"),
        (lambda: networks.terminate(S2, {0: 1}), "ports 1 to 2"),
        (lambda: networks.terminate(S2, {1: 1, 2: 1}), "at least one free"),
    ],
)
def test_errors_name_their_cause(call, message):
    with pytest.raises(InputError, match=message):
        call()
