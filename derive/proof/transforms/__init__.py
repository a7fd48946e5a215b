"""Laplace, Fourier and Z transforms by exact rules, for signals that are made of exponential polynomials."""
