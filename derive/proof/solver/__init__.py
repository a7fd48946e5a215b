"""Conditions on real symbols, decided by z3 and checked again in balls."""
