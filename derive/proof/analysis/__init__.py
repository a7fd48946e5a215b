"""Claims about derivatives, integrals, sums, limits and extrema."""
