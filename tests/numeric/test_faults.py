"""A slip in our own table of functions must not pass for "no value" or "no proof"."""

from dataclasses import replace

import pytest
import sympy as sp

from derive.numeric.balls import exact
from derive.numeric.digits import certify
from derive.numeric.exports.arrays import to_numpy
from derive.numeric.exports.multiprecision import to_mpmath
from derive.numeric.graphs.functions import FUNCTIONS

x = sp.Symbol("slipping", real=True)


@pytest.mark.parametrize(
    ("column", "error", "call"),
    [
        ("exact", TypeError, lambda: certify(sp.erf(x) + sp.erf(2 - 3 * x), point={x: sp.S.One})),
        ("mpmath", ValueError, lambda: to_mpmath(sp.erf(x + 1), [x])(1)),
        ("numpy", TypeError, lambda: to_numpy(sp.erf(x + 2), [x])([1, 2])),
    ],
)
def test_a_slip_in_a_back_end_is_raised(monkeypatch, column, error, call):
    def slip(*_):
        raise error("our slip")

    monkeypatch.setitem(FUNCTIONS, "erf", replace(FUNCTIONS["erf"], **{column: slip}))
    with pytest.raises(error, match="our slip"):
        call()


def test_only_a_failure_of_sympy_proves_nothing(monkeypatch):
    monkeypatch.setattr(exact, "_numerator", lambda each: sp.Poly(sp.sin(x), x))
    assert exact.reduces_to_zero(x - 1, []) is False
    monkeypatch.setattr(exact, "_numerator", lambda each: each.misspelt)
    with pytest.raises(AttributeError):
        exact.reduces_to_zero(x - 1, [])
