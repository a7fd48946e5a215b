"""Formulas as a derivation holds them: exact numbers, named quantities, conditions and the work of sympy."""
