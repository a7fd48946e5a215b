"""Microwave networks."""
