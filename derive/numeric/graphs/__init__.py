"""Expressions as graphs of primitive operations, which every back end evaluates."""
