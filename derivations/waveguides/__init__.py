"""Waveguides."""
