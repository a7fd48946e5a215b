"""Resonant frequencies, quality factors and equivalent circuits of cavities and of lengths of line.

Fillings are uniform and non-magnetic. Energies and powers are time averages, and losses are small: Q ≫ 1.
"""

from collections.abc import Sequence

from sympy import Eq, Expr, I, Piecewise, S, cot, factor_terms, log, pi, sin, sqrt

from derive.microwave import guides, lines
from derive.microwave.law import law
from derive.model.formulas.vacuum import c0, eps0


@law
def frequency(k: Expr, eps_r: Expr = 1) -> Expr:
    """f = c0 k/(2π √ε_r), at which a wave in the filling has the wavenumber k. On a TEM line k = θ/l."""
    return c0 * k / (2 * pi * sqrt(eps_r))


@law
def line_frequency(l: Expr, quarters: Expr, eps_r: Expr = 1) -> Expr:
    """f = n c0/(4 l √ε_r), at which a coax or another TEM line is n = `quarters` quarter waves long.

    It resonates for an even n if its ends are alike, and for an odd n if one is shorted and one open.
    """
    return frequency(quarters * pi / (2 * l), eps_r)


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
def coax_wall_q(a: Expr, b: Expr, l: Expr, delta: Expr) -> Expr:
    """1/Q = δ ((1/a + 1/b)/(2 ln(b/a)) + 2/l), for a TEM mode of a coax with two end plates and the skin depth δ."""
    return 1 / (delta * ((1 / a + 1 / b) / (2 * log(b / a)) + 2 / l))


@law
def box_te101_wall_q(a: Expr, b: Expr, c: Expr, delta: Expr) -> Expr:
    """Q = abc (a² + c²)/(δ (2b (a³ + c³) + ac (a² + c²))), for TE_101 between walls with the skin depth δ."""
    return a * b * c * (a**2 + c**2) / (delta * (2 * b * (a**3 + c**3) + a * c * (a**2 + c**2)))


@law
def cylinder_wall_q(kind: str, a: Expr, l: Expr, m: Expr, n: Expr, p: Expr, delta: Expr) -> Expr:
    """The Q of "TM" or "TE" mode mnp between walls with the skin depth δ, if it couples to no other mode.

    TM has Q = a/(δ (1 + 2a/l)), with a/l in place of 2a/l if p = 0. With the zero x of J_m' and P = pπa/l, TE has
    Q = a (1 - m²/x²)(x² + P²)/(δ (x² + 2P²a/l + (1 - 2a/l)(mP/x)²)).
    """
    if not guides.is_te(kind):
        return a / (delta * (1 + Piecewise((1, Eq(p, 0)), (2, True)) * a / l))
    x, P = guides.circular_cutoff_wavenumber(kind, 1, m, n), p * pi * a / l
    walls = x**2 + 2 * P**2 * a / l + (1 - 2 * a / l) * (m * P / x) ** 2
    return a * (1 - (m / x) ** 2) * (x**2 + P**2) / (delta * walls)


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


@law
def coupled_reflection(coupling: Expr, Q0: Expr, detuning: Expr) -> Expr:
    """Γ = (β - 1 - 2jQ0δ)/(β + 1 + 2jQ0δ), of a one-port resonator with the coupling factor β, at the detuning δ.

    The reference plane is where the detuned resonator looks like a short.
    """
    return lines.reflection(parallel_impedance(coupling, Q0, detuning), 1)
