"""Graphs as functions for numpy and mpmath."""
