"""Certified digits, roots, and export to numpy and mpmath."""
