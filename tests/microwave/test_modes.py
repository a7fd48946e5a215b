"""The lists of modes against a search through all low indices."""

from itertools import islice, product

import numpy as np
import pytest
from scipy import optimize, special
from sympy import Symbol

from derive.errors import InputError
from derive.microwave import modes
from derive.numeric.digits import certify


def assert_order(families, cutoffs, count):
    found = list(islice(modes.in_order(families), count))
    values = [float(certify(mode.k_c).re) for mode in found]
    assert values == pytest.approx(sorted(cutoffs.values())[:count])
    assert values == pytest.approx([cutoffs[mode.label] for mode in found])
    assert len({mode.label for mode in found}) == count


@pytest.mark.parametrize(("a", "b"), [(2, 1), (1, 1), (3, 7)])
def test_rectangular(a, b):
    cutoffs = {
        f"{kind}{m}{n}": np.pi * np.hypot(m / a, n / b)
        for kind, m, n in product(("TE", "TM"), range(10), range(10))
        if (m + n if kind == "TE" else m * n)
    }
    assert_order(modes.rectangular(a, b), cutoffs, 20)


def test_circular():
    zeros = {"TE": special.jnp_zeros, "TM": special.jn_zeros}
    cutoffs = {f"{kind}{m}{n}": zeros[kind](m, n)[-1] / 2 for kind, m, n in product(zeros, range(8), (1, 2, 3))}
    assert_order(modes.circular(2), cutoffs, 12)


def test_coaxial():
    cutoffs, grid = {}, np.linspace(0.1, 4, 200)
    for (kind, order), m in product({"TE": 1, "TM": 0}.items(), range(7)):

        def cross(k, m=m, order=order):
            J, Y = special.jvp, special.yvp
            return J(m, k, order) * Y(m, 3 * k, order) - J(m, 3 * k, order) * Y(m, k, order)

        for n, i in enumerate(np.flatnonzero(np.diff(np.sign(cross(grid)))), 1):
            cutoffs[f"{kind}{m}{n}"] = optimize.brentq(cross, grid[i], grid[i + 1])
    assert_order(modes.coaxial(1, 3), cutoffs, 7)


def test_an_index_of_two_digits_gets_a_comma():
    assert [mode.label for mode in islice(modes.in_order(modes.rectangular(20, 1)), 8, 11)] == [
        "TE90",
        "TE10,0",
        "TE11,0",
    ]


def test_errors_name_their_cause():
    with pytest.raises(InputError, match="depends on a"):
        next(modes.in_order(modes.circular(Symbol("a", positive=True))))
    with pytest.raises(InputError, match="0 < a < b"):
        modes.coaxial(3, 1)
