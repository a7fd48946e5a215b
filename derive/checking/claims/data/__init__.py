"""Formulas at their data: constants of nature, numbers put in, and the cells of tables."""
