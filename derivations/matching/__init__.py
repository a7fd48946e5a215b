"""Impedance matching."""
