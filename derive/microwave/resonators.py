"""Resonant frequencies, quality factors and equivalent circuits of cavities and of lengths of line.

Fillings are uniform and non-magnetic. Energies and powers are time averages, and losses are small: Q ≫ 1.
"""

from collections.abc import Sequence

from sympy import Expr, I, S, cot, factor_terms, pi, sin, sqrt

from derive.microwave import lines
from derive.microwave.law import law
from derive.model.vacuum import c0, eps0


@law
def frequency(k: Expr, eps_r: Expr = 1) -> Expr:
    """f = c0 k/(2π √ε_r), at which a wave in the filling has the wavenumber k. On a TEM line k = θ/l."""
    return c0 * k / (2 * pi * sqrt(eps_r))


@law
def box_frequency(a: Expr, b: Expr, c: Expr, m: Expr, n: Expr, p: Expr, eps_r: Expr = 1) -> Expr:
    """f = c0/(2√ε_r) √((m/a)² + (n/b)² + (p/c)²), with m, n and p half waves along the sides a, b and c.

    At most one index is 0: TM modes need m, n ≥ 1, and TE modes p ≥ 1.
    """
    return c0 / (2 * sqrt(eps_r)) * sqrt((m / a) ** 2 + (n / b) ** 2 + (p / c) ** 2)


@law
def cylinder_frequency(a: Expr, l: Expr, x: Expr, p: Expr, eps_r: Expr = 1) -> Expr:
    """f = c0/(2π√ε_r) √((x/a)² + (pπ/l)²), in a closed cylinder of radius a and length l.

    For TM_mnp, x is `BesselZero(m, n)` and p ≥ 0. For TE_mnp it is `BesselPrimeZero(m, n)` and p ≥ 1.
    """
    return frequency(sqrt((x / a) ** 2 + (p * pi / l) ** 2), eps_r)


@law
def box_te101(E0: Expr, a: Expr, c: Expr, x: Expr, z: Expr) -> Expr:
    """E_y = E0 sin(πx/a) sin(πz/c), the whole electric field of TE_101 in a box with a corner at the origin."""
    return E0 * sin(pi * x / a) * sin(pi * z / c)


@law
def box_te101_energy(E0: Expr, a: Expr, b: Expr, c: Expr) -> Expr:
    """W = ε0 E0² abc/8, the whole mean energy of `box_te101` in air: twice the electric one."""
    return eps0 * E0**2 * a * b * c / 8


@law
def loaded_susceptance(Z0: Expr, theta: Expr, omega: Expr, C: Expr) -> Expr:
    """B = ωC - cot θ/Z0, across a capacitor at the input of a shorted lossless line. The pair resonates at B = 0."""
    return omega * C - cot(theta) / Z0


def stepped_wave(sections: Sequence[tuple[Expr, Expr]]) -> tuple[Expr, Expr]:
    """Real (u, i) such that U = j u I_s and I = i I_s at the input of lossless sections whose short carries I_s.

    Each section is (Z0, θ), from the input to the short. The input reactance is u/i. Neither has a pole, so the
    parallel resonances are the zeros of i, the series ones those of u, and those with a capacitor solve ωC u = i.
    """
    u, i = S.Zero, S.One
    for Z0, theta in reversed(sections):
        u, i = factor_terms(lines.voltage(Z0, I * u, i, theta) / I), lines.current(Z0, I * u, i, theta)
    return u, i


@law
def quality_factor(omega: Expr, W: Expr, P: Expr) -> Expr:
    """Q = ωW/P, where the resonator holds the energy W, electric and magnetic together, and loses the power P."""
    return omega * W / P


@law
def line_q(alpha: Expr, beta: Expr) -> Expr:
    """Q = β/(2α), for a TEM line between lossless shorts or opens, with α in Np/m."""
    return S.Half * beta / alpha


@law
def combined_q(*parts: Expr) -> Expr:
    """1/Q = Σ 1/Q_i, for losses that drain the same mode."""
    return 1 / sum(1 / Q for Q in parts)


@law
def loaded_q(Q0: Expr, coupling: Expr) -> Expr:
    """Q_L = Q0/(1 + β), where the coupling factor β is the power lost through the ports over that lost inside."""
    return Q0 / (1 + coupling)


@law
def lc_frequency(L: Expr, C: Expr) -> Expr:
    """f = 1/(2π √(LC)), the resonance of a lumped circuit."""
    return 1 / (2 * pi * sqrt(L * C))


@law
def resonating(omega: Expr, element: Expr) -> Expr:
    """1/(ω²L) or 1/(ω²C): the capacitance that resonates at ω with a given inductance, or the other way round."""
    return 1 / (omega**2 * element)


@law
def series_impedance(R: Expr, Q: Expr, detuning: Expr) -> Expr:
    """Z = R (1 + 2jQδ), of a series circuit at the small relative detuning δ = (f - f0)/f0."""
    return R * (1 + 2 * I * Q * detuning)


@law
def parallel_impedance(R: Expr, Q: Expr, detuning: Expr) -> Expr:
    """Z = R/(1 + 2jQδ), of a parallel circuit at the small relative detuning δ = (f - f0)/f0."""
    return R / series_impedance(1, Q, detuning)
