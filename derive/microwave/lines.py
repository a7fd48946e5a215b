"""Waves on a uniform transmission line."""

from sympy import Abs, Expr, I, cos, sin


def input_impedance(Z0: Expr, ZL: Expr, theta: Expr) -> Expr:
    """Z_in = Z0 (ZL cos θ + j Z0 sin θ)/(Z0 cos θ + j ZL sin θ), for a lossless line of electrical length θ = βl.

    Unlike the form with tan θ, it holds at a quarter wave too.
    """
    return Z0 * (ZL * cos(theta) + I * Z0 * sin(theta)) / (Z0 * cos(theta) + I * ZL * sin(theta))


def reflection(Z: Expr, Z0: Expr) -> Expr:
    """Γ = (Z - Z0)/(Z + Z0), the reflection of the voltage wave where a line Z0 meets the impedance Z."""
    return (Z - Z0) / (Z + Z0)


def standing_wave_ratio(Gamma: Expr) -> Expr:
    """SWR = (1 + |Γ|)/(1 - |Γ|), for |Γ| < 1 on a line whose loss over half a wave is small."""
    return (1 + Abs(Gamma)) / (1 - Abs(Gamma))
