"""Sums and products that are written with dots, read as ∑ and ∏ where their pattern is plain."""
