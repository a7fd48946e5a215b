"""Each design is built as a circuit in plain complex arithmetic, and must then be matched."""

import cmath
import math

import pytest
from sympy import Float, I, Rational, pi

from derive.errors import InputError
from derive.microwave import matching

LOADS = [2 + I, Rational(2, 5) - I / 5, Rational(1, 10) + 3 * I, Rational(7), Rational(1, 3), 1 + 2 * I, 1 - 2 * I]
STUBS = {
    "shorted": (matching.shorted_stub_length, lambda theta: 1 / (1j * math.tan(theta))),
    "open": (matching.open_stub_length, lambda theta: 1j * math.tan(theta)),
}


def moved(y, theta):
    Gamma = (1 - y) / (1 + y) * cmath.exp(-2j * float(theta))
    return (1 - Gamma) / (1 + Gamma)


def stub(kind, b):
    length, admittance = STUBS[kind]
    theta = float(length(b))
    assert 0 <= theta < math.pi
    return admittance(theta)


def parallel(a, b):
    return a * b / (a + b)


def test_whole_numbers_stay_exact():
    assert matching.quarter_wave_impedance(50, 200) == 100
    assert matching.t_pad(4, 50, 50) == (Rational(50, 3), Rational(200, 3), Rational(50, 3))
    assert matching.pi_pad(4, 50, 50) == (150, Rational(75, 2), 150)
    assert matching.power_loss_ratio(0.6) == Rational(25, 16)
    assert matching.fractional_bandwidth(pi / 3) == Rational(2, 3)
    assert not any(step.has(Float) for step in matching.binomial_steps(2, 3) + matching.chebyshev_steps(2, 0.05, 3))


def test_stubs_of_an_eighth_wave():
    assert (matching.shorted_stub_susceptance(pi / 4), matching.open_stub_susceptance(pi / 4)) == (-1, 1)


def test_the_first_extreme_is_never_on_the_load():
    assert matching.distance_to_phase(Rational(1, 2), 1) == pi
    assert matching.distance_to_phase(Rational(1, 2), -1) == pi / 2
    assert matching.distance_to_phase(I / 2, 1) == pi / 4


@pytest.mark.parametrize("kind", STUBS)
@pytest.mark.parametrize("y", LOADS[:5])
def test_both_single_stubs_match(y, kind):
    designs = matching.single_stub((1 - y) / (1 + y))
    assert float(designs[0].b) < 0 < float(designs[1].b)
    for distance, b in designs:
        theta = complex(distance).real
        assert 0 < theta <= math.pi
        assert moved(complex(y), theta) + stub(kind, b) == pytest.approx(1)


@pytest.mark.parametrize("spacing", [pi / 9, 7 * pi / 8, 10 * pi / 9])
@pytest.mark.parametrize("y", [each for each in LOADS if each != 7])
def test_both_double_stubs_match(y, spacing):
    designs = matching.double_stub(y, spacing)
    assert float(designs[0].b_1) < float(designs[1].b_1)
    for b_1, b_2 in designs:
        assert moved(complex(y) + stub("shorted", b_1), spacing) + stub("open", b_2) == pytest.approx(1)


def test_the_double_stubs_merge_at_the_greatest_conductance():
    assert matching.double_stub_limit(pi / 4) == 2
    assert matching.double_stub(2, pi / 4) == ((1, 1), (1, 1))


@pytest.mark.parametrize(("N", "Z01", "Z02"), [(10, 50, 60), (100, 300, 75), (2, 50, 50)])
def test_pads_are_matched_and_lose_what_was_asked(N, Z01, Z02):
    R1, R3, R2 = map(float, matching.t_pad(N, Z01, Z02))
    assert (R1 + parallel(R3, R2 + Z02), R2 + parallel(R3, R1 + Z01)) == pytest.approx((Z01, Z02))
    assert pytest.approx(N) == Z01 / ((R3 / (R3 + R2 + Z02)) ** 2 * Z02)

    Rb, Ra, Rc = map(float, matching.pi_pad(N, Z01, Z02))
    ends = parallel(Rc, Z02), parallel(Rb, Z01)
    assert (parallel(Rb, Ra + ends[0]), parallel(Rc, Ra + ends[1])) == pytest.approx((Z01, Z02))
    assert Z02 / ((ends[0] / (Ra + ends[0])) ** 2 * Z01) == pytest.approx(N)


def test_the_pad_of_least_loss_from_75_to_50_ohms():
    N = matching.least_pad_loss(75, 50)
    assert matching.least_pad_loss(50, 75) == N
    assert 10 * math.log10(N) == pytest.approx(5.72, abs=0.005)
    assert [float(R) for R in matching.t_pad(N.expand(), 75, 50)] == pytest.approx([43.3, 86.6, 0], abs=0.005)


@pytest.mark.parametrize("N", [1, 2, 3, 6])
@pytest.mark.parametrize("ratio", [3, Rational(3, 10)])
def test_small_reflection_designs_have_their_responses(ratio, N):
    bare, theta = math.log(ratio) / 2, 1.25
    turn = cmath.exp(-1j * N * theta)
    flat = matching.small_reflections(matching.binomial_steps(ratio, N), theta)
    assert complex(flat) == pytest.approx(bare * math.cos(theta) ** N * turn)
    assert abs(bare) * math.cos(matching.binomial_edge(Rational(bare), 0.05, N)) ** N == pytest.approx(0.05)

    steps = matching.chebyshev_steps(ratio, 0.05, N)
    x = math.cosh(math.acosh(abs(bare) / 0.05) / N) * math.cos(theta)
    rippled = math.copysign(0.05, bare) * cmath.cos(N * cmath.acos(x)) * turn
    assert complex(matching.small_reflections(steps, theta)) == pytest.approx(rippled)
    assert float(sum(steps)) == pytest.approx(bare)


def test_the_three_section_designs_of_the_lecture():
    ratio = Rational(3, 10)
    flat = matching.stepped_impedances(100, matching.binomial_steps(ratio, 3))
    rippled = matching.stepped_impedances(100, matching.chebyshev_steps(ratio, 0.1, 3))
    assert [float(Z) for Z in flat + rippled] == pytest.approx([86.03, 54.77, 34.87, 77.68, 54.77, 38.62], abs=0.01)


@pytest.mark.parametrize("N", [0, -1, 2.5])
def test_sections_are_counted_in_whole_numbers(N):
    with pytest.raises(InputError, match="number of sections"):
        matching.binomial_steps(2, N)
