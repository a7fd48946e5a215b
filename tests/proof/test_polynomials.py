"""Coefficients and factors that are read off a formula, against sympy's general ways."""

import pytest
import sympy as sp

from derive.proof.polynomials import coefficients, irreducible_factors, with_factors_out

a, b, x = sp.symbols("a b x")
POLYNOMIALS = [a, x, (x + a) ** 2 - x**2, a * x * (b - x) * (2 * x + 3) ** 2 + 1, (a + b) * (x - a) * x / 3]
OTHERS = [a / x, sp.sqrt(x) + 1, x * sp.sin(x), 2**x, (x + 1) ** 1000]


@pytest.mark.parametrize("formula", [*POLYNOMIALS, sp.sqrt(a) * x / (a + b) + sp.exp(b)], ids=str)
def test_coefficients_make_up_the_polynomial(formula: sp.Expr) -> None:
    found = coefficients(formula, x)
    assert found and not any(each.has(x) for each in found)
    assert sp.expand(sum(each * x**power for power, each in enumerate(found)) - formula) == 0


@pytest.mark.parametrize("formula", OTHERS, ids=str)
def test_other_formulas_have_neither_coefficients_nor_factors(formula: sp.Expr) -> None:
    assert coefficients(formula, x) is None
    assert irreducible_factors(formula) is None


@pytest.mark.parametrize("formula", [*POLYNOMIALS, x**4 - a**4, x**3 - 2 * a * x**2 + a**2 * x], ids=str)
def test_factors_are_those_of_sympy(formula: sp.Expr) -> None:
    assert set(irreducible_factors(formula) or ()) == {factor for factor, _ in sp.factor_list(formula)[1]}


@pytest.mark.parametrize(
    ("formula", "factored"),
    [
        (a * x**2 + b * x**3, x**2 * (a + b * x)),
        (a * sp.sin(x) + sp.sin(x) * (a * b + a), a * sp.sin(x) * (b + 2)),
        (sp.sqrt(a * x + b * x), sp.sqrt(a * x + b * x)),
        (a / x + b * x, a / x + b * x),
    ],
    ids=str,
)
def test_what_the_terms_share_is_taken_out(formula: sp.Expr, factored: sp.Expr) -> None:
    assert with_factors_out(formula) == factored
