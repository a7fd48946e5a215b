"""Exact algebra: every expression becomes a ratio of polynomials in generators whose relations are known."""
