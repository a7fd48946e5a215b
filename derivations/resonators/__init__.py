"""Resonators."""
