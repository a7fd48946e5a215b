"""Each design is cascaded in mpmath and must give the response that it was made for.

Both power-loss ratios are polynomials of degree N in cos²θ, so agreement at N + 1 angles is agreement everywhere.
"""

import mpmath as mp
import pytest
from sympy import I, Rational, Symbol, oo

from derive.errors import EvaluationError, InputError
from derive.microwave import synthesis
from derive.numeric.digits import certify

DIGITS = 60


@pytest.fixture(autouse=True)
def precise():
    with mp.workdps(DIGITS + 20):
        yield


def loss_ratio(sections, ratio, theta):
    chain = mp.eye(2)
    for Z in sections:
        chain *= mp.matrix([[mp.cos(theta), 1j * Z * mp.sin(theta)], [1j * mp.sin(theta) / Z, mp.cos(theta)]])
    return abs((chain[0, 0] + chain[1, 0]) * ratio + chain[0, 1] + chain[1, 1]) ** 2 / (4 * ratio)


def sections_of(design, digits=DIGITS):
    values = design.evaluate(digits)
    assert all(value.certified and value.im == "0" for value in values)
    return [value.mpmath for value in values]


def assert_response(design, N, ratio, Q):
    sections = sections_of(design)
    assert len(sections) == N
    assert sections == sorted(sections, reverse=ratio < 1)
    for theta in mp.linspace(0, mp.pi / 2, N + 1):
        assert abs(loss_ratio(sections, ratio, theta) / (1 + Q(mp.cos(theta)) ** 2) - 1) < mp.mpf(10) ** (5 - DIGITS)


@pytest.mark.parametrize(("N", "ratio"), [(1, "7"), (2, "0.2"), (3, "1"), (4, "1e6"), (7, "1.001"), (20, "0.01")])
def test_binomial_designs_are_maximally_flat(N, ratio):
    R = mp.mpf(ratio)
    assert_response(synthesis.binomial(ratio, N), N, R, lambda c: (R - 1) / (2 * mp.sqrt(R)) * c**N)


@pytest.mark.parametrize(
    ("N", "ratio", "Gamma_m"),
    [
        (1, "3", "0.1"),
        (2, "0.1", "0.05"),
        (5, "1e-4", "0.01"),
        (21, "10", "1e-4"),
        (synthesis.MOST_SECTIONS, "0.02", "1e-6"),
    ],
)
def test_chebyshev_designs_have_equal_ripple(N, ratio, Gamma_m):
    R, h = mp.mpf(ratio), mp.mpf(Gamma_m) / mp.sqrt(1 - mp.mpf(Gamma_m) ** 2)
    scale = mp.cosh(mp.acosh(abs(R - 1) / (2 * h * mp.sqrt(R))) / N)
    assert_response(synthesis.chebyshev(ratio, Gamma_m, N), N, R, lambda c: h * mp.chebyt(N, scale * c))


def test_a_thousand_digits_of_two_sections():
    with mp.workdps(1020):
        first, second = sections_of(synthesis.binomial(3, 2), 1000)
        assert max(abs(first**4 - 3), abs(second**4 - 27)) < mp.mpf(10) ** -997


def test_a_load_at_the_ripple_limit_takes_one_long_section():
    assert [value.re for value in synthesis.chebyshev(4, 0.6, 4).evaluate(5)] == ["2.0000"] * 4


def test_a_design_in_symbols_serves_any_ratio():
    ratio = Symbol("ratio", positive=True)
    Z_1 = synthesis.binomial(ratio, 3).sections[0]
    for R in (Rational(1, 5), Rational(8)):
        # The first of three maximally flat sections solves Z⁴ + 2√R Z³ - 2√R Z - R = 0.
        Z = mp.mpf(certify(Z_1, 30, {ratio: R}).re)
        assert abs(Z**4 + 2 * mp.sqrt(R) * (Z**3 - Z) - R) < 1e-27


@pytest.mark.parametrize("ratio", [Rational(1, 4), Rational(6)])
def test_bands_and_responses_are_those_of_the_cascade(ratio):
    for design, band, Q in (
        (
            synthesis.binomial(ratio, 5),
            synthesis.binomial_bandwidth(ratio, 0.05, 5),
            synthesis.binomial_response(ratio, 5, 1),
        ),
        (
            synthesis.chebyshev(ratio, 0.05, 5),
            synthesis.chebyshev_bandwidth(ratio, 0.05, 5),
            synthesis.chebyshev_response(ratio, 0.05, 5, 1),
        ),
    ):
        sections, R = sections_of(design), mp.mpf(ratio)
        edge = (2 - float(band)) * mp.pi / 4
        assert 1 - 1 / loss_ratio(sections, R, edge) == pytest.approx(0.05**2)
        assert loss_ratio(sections, R, 1) - 1 == pytest.approx(float(Q) ** 2)


@pytest.mark.parametrize(
    ("ratio", "Gamma_m", "N", "message"),
    [
        (0, 0.1, 3, "ratio"),
        (-2, 0.1, 3, "ratio"),
        (2 + I, 0.1, 3, "ratio"),
        (oo, 0.1, 3, "ratio"),
        (3, 0, 3, "Gamma_m"),
        (3, 1, 3, "reflects only 0.5"),
        (1.2, 0.2, 3, "reflects only 0.09091"),
        (3, 0.1, 0, "number of sections"),
        (3, 0.1, 1000, "at most"),
    ],
)
def test_impossible_designs_are_refused(ratio, Gamma_m, N, message):
    with pytest.raises(InputError, match=message):
        synthesis.chebyshev(ratio, Gamma_m, N)


def test_a_design_in_symbols_has_no_digits():
    with pytest.raises(EvaluationError, match="ratio"):
        synthesis.binomial(Symbol("ratio", positive=True), 2).evaluate()
