"""Zeros of functions and of small systems, enclosed and counted."""
