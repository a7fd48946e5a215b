"""Planar and slab lines."""
