"""The first-order shifts against resonators that can be solved exactly."""

import math

import pytest
from scipy.optimize import brentq
from sympy import Rational

from derive.microwave import perturbation

THIN = 1e-5


def quarter_wave_shift(eps_r, mu_r, at_the_short):
    """The exact shift of a quarter-wave line of length 1 with a thin washer at one end."""
    step = math.sqrt(mu_r / eps_r) ** (1 if at_the_short else -1)

    def current(beta):
        air, washer = beta * (1 - THIN), beta * THIN * math.sqrt(eps_r * mu_r)
        return math.cos(air) * math.cos(washer) - step * math.sin(air) * math.sin(washer)

    return brentq(current, 1, 2, xtol=1e-15) / (math.pi / 2) - 1


def test_moving_a_short_inwards_raises_the_resonance():
    # At the short a slice holds only magnetic energy, at the mean density of both kinds together.
    assert float(perturbation.wall_shift(0, THIN, 1)) == pytest.approx(1 / (1 - THIN) - 1, rel=1e-4)


def test_closing_the_gap_of_a_capacitor_lowers_it():
    # The gap holds half of the energy, and f goes as the root of its width.
    assert float(perturbation.wall_shift(THIN / 2, 0, 1)) == pytest.approx(math.sqrt(1 - THIN) - 1, rel=1e-4)


@pytest.mark.parametrize(("at_the_short", "dW_e", "dW_m"), [(True, 0, THIN), (False, THIN, 0)])
def test_a_washer_along_the_field(at_the_short, dW_e, dW_m):
    chi_e, chi_m = perturbation.polarisability(4, 0), perturbation.polarisability(7, 0)
    shift = perturbation.material_shift(dW_e, dW_m, 1, chi_e, chi_m)
    assert float(shift) == pytest.approx(quarter_wave_shift(4, 7, at_the_short), rel=1e-3)


def test_a_sheet_across_the_field_of_a_capacitor():
    shift = perturbation.material_shift(THIN / 2, 0, 1, perturbation.polarisability(4, 1))
    assert float(shift) == pytest.approx(math.sqrt(1 - THIN + THIN / 4) - 1, rel=1e-4)


def test_a_sphere_follows_clausius_and_mossotti():
    assert perturbation.polarisability(10, Rational(1, 3)) == 3 * Rational(10 - 1, 10 + 2)


def test_integers_stay_exact():
    assert perturbation.wall_shift(1, 2, 3) == Rational(1, 3)
    assert perturbation.material_shift(1, 2, 3, 2, 1) == Rational(-4, 3)
    assert perturbation.polarisability(3, 1) == Rational(2, 3)
