"""Formulas and their data, wherever either stands."""
