"""Matching with lossless lines and with resistive pads.

Lengths are electrical, θ = βl. The letters y, g and b stand for admittances times the line's impedance.
"""

from collections.abc import Sequence
from typing import NamedTuple

from sympy import (
    Abs,
    Expr,
    I,
    Max,
    Mod,
    Rational,
    S,
    acos,
    acosh,
    atan,
    binomial,
    conjugate,
    cosh,
    cot,
    exp,
    im,
    log,
    pi,
    re,
    sign,
    sin,
    sqrt,
    tan,
)

from derive.errors import InputError
from derive.language import Reason
from derive.microwave import lines
from derive.microwave.law import law
from derive.model.formulas.literals import expression


class SingleStub(NamedTuple):
    """The distance from the load, and the susceptance that a shunt stub must add there."""

    distance: Expr
    b: Expr


class DoubleStub(NamedTuple):
    """The susceptances that the two shunt stubs must add. The first stub is the nearer to the load."""

    b_1: Expr
    b_2: Expr


class Pad(NamedTuple):
    """The three resistors of a T or a Π, from port 1 to port 2."""

    port_1: Expr
    middle: Expr
    port_2: Expr


@law
def quarter_wave_impedance(Z0: Expr, RL: Expr) -> Expr:
    """Z1 = √(Z0 RL): the quarter-wave section that matches the resistor RL to a line Z0."""
    return sqrt(Z0 * RL)


@law
def fractional_bandwidth(theta_m: Expr) -> Expr:
    """Δf/f0 = 2 - 4θ_m/π: the band θ_m < θ < π - θ_m of TEM sections that are a quarter wave long at f0."""
    return 2 - 4 * theta_m / pi


@law
def power_loss_ratio(Gamma: Expr) -> Expr:
    """P = 1/(1 - |Γ|²): the incident power over the power that a lossless network passes on, for |Γ| < 1."""
    return 1 / lines.absorbed_fraction(Gamma)


@law
def distance_to_phase(Gamma: Expr, direction: Expr) -> Expr:
    """θ = (π + arg(-Γ u*))/2, in (0, π]: how far from a load Γ ≠ 0 the reflection first has the phase of u.

    With u = 1 that is the first voltage maximum, and with u = -1 the first minimum.
    """
    return lines.first_minimum(-Gamma * conjugate(direction), 2 * pi)


@law
def shorted_stub_susceptance(theta: Expr) -> Expr:
    """b = -cot θ, for a lossless stub with the impedance of the line."""
    return -cot(theta)


@law
def open_stub_susceptance(theta: Expr) -> Expr:
    """b = tan θ, for a lossless stub with the impedance of the line."""
    return tan(theta)


@law
def shorted_stub_length(b: Expr) -> Expr:
    """θ = π/2 + atan b, in (0, π): the shortest shorted stub with the susceptance b."""
    return pi / 2 + atan(b)


@law
def open_stub_length(b: Expr) -> Expr:
    """θ = atan b modulo π, in [0, π): the shortest open stub with the susceptance b."""
    return Mod(atan(b), pi)


@law
def single_stub(Gamma: Expr) -> tuple[SingleStub, SingleStub]:
    """Both shunt-stub matches of a load with 0 < ρ = |Γ| < 1; the one with the inductive stub comes first.

    The conductance is 1 where the reflection has the phase of -ρ ∓ j√(1 - ρ²), and there b = ∓2ρ/√(1 - ρ²) is needed.
    For a stub in series, pass -Γ and read b as a reactance.
    """
    rho = Abs(Gamma)
    inductive, capacitive = (
        SingleStub(distance_to_phase(Gamma, -rho + I * root), 2 * rho / root)
        for root in (-sqrt(1 - rho**2), sqrt(1 - rho**2))
    )
    return inductive, capacitive


@law
def double_stub_limit(spacing: Expr) -> Expr:
    """g_max = 1/sin²θ: the greatest conductance at the first stub that two stubs θ apart can match."""
    return 1 / sin(spacing) ** 2


@law
def double_stub(y: Expr, spacing: Expr) -> tuple[DoubleStub, DoubleStub]:
    """Both matches by two shunt stubs θ apart, where y = g + jb is the load seen at the first and 0 < g ≤ g_max.

    b_1 = cot θ - b ∓ w and b_2 = cot θ ∓ w/g, with w = √(g (g_max - g)).
    """
    g, b, slant = re(y), im(y), cot(spacing)
    root = sqrt(g * (double_stub_limit(spacing) - g))
    lower, upper = (DoubleStub(slant - b + w, slant + w / g) for w in (-root, root))
    return lower, upper


@law
def least_pad_loss(Z01: Expr, Z02: Expr) -> Expr:
    """N_min = (√r + √(r - 1))², a ratio of powers, where r ≥ 1 is the ratio of the two impedances.

    A pad that is matched at both ports and loses less would need a negative resistor.
    """
    r = Max(Z01 / Z02, Z02 / Z01)
    return (sqrt(r) + sqrt(r - 1)) ** 2


@law
def t_pad(N: Expr, Z01: Expr, Z02: Expr) -> Pad:
    """The T matched to Z01 and Z02 that divides the power by N ≥ N_min, N > 1.

    The shunt arm is R3 = 2√(N Z01 Z02)/(N - 1), and the series arm at port k is Z0k (N + 1)/(N - 1) - R3.
    """
    shunt = 2 * sqrt(N * Z01 * Z02) / (N - 1)
    return Pad(Z01 * (N + 1) / (N - 1) - shunt, shunt, Z02 * (N + 1) / (N - 1) - shunt)


@law
def pi_pad(N: Expr, Z01: Expr, Z02: Expr) -> Pad:
    """The Π matched to Z01 and Z02 that divides the power by N > N_min: the T's dual, in conductances."""
    return Pad(*(1 / G for G in t_pad(N, 1 / Z01, 1 / Z02)))


@law
def small_reflections(steps: Sequence[Expr], theta: Expr) -> Expr:
    """Γ ≈ Σ Γ_n exp(-2jnθ), for steps that lie θ apart and reflect so little that no wave bounces twice."""
    return sum((expression(step) * exp(-2 * I * n * theta) for n, step in enumerate(steps)), S.Zero)


@law
def stepped_impedances(Z0: Expr, steps: Sequence[Expr]) -> list[Expr]:
    """Z_(n+1) = Z_n exp(2Γ_n), from Γ_n ≈ ln(Z_(n+1)/Z_n)/2: the N sections between N + 1 small steps."""
    return [Z0 * exp(2 * sum(map(expression, steps[:n]))) for n in range(1, len(steps))]


@law
def binomial_steps(ratio: Expr, N: int) -> list[Expr]:
    """Γ_n = C(N, n) ln(ratio)/2^(N+1), n = 0 … N: the maximally flat design by small reflections; ratio = ZL/Z0."""
    return [binomial(N, n) * log(ratio) / 2 ** (N + 1) for n in range(section_count(N) + 1)]


@law
def binomial_edge(bare: Expr, limit: Expr, N: int) -> Expr:
    """θ_m = acos((limit/|bare|)^(1/N)), where the response |bare| cos^N θ falls to `limit` ≤ |bare|."""
    return acos((limit / Abs(bare)) ** Rational(1, section_count(N)))


@law
def chebyshev_scale(bare: Expr, ripple: Expr, N: int) -> Expr:
    """sec θ_m = cosh(acosh(|bare|/ripple)/N), with which ripple · T_N(sec θ_m cos θ) is |bare| ≥ ripple at θ = 0."""
    return cosh(acosh(Abs(bare) / ripple) / section_count(N))


@law
def chebyshev_steps(ratio: Expr, Gamma_m: Expr, N: int) -> list[Expr]:
    """The Γ_n with Σ Γ_n exp(-2jnθ) = ±Γ_m exp(-jNθ) T_N(sec θ_m cos θ): the equal-ripple design by small reflections.

    The sign is that of ln(ratio), where ratio = ZL/Z0, and |ln ratio|/2 must be at least Γ_m.
    """
    bare = log(ratio) / 2
    scale = chebyshev_scale(bare, Gamma_m, N)

    def weight(n: int) -> Expr:
        # T_N(x) = (N/2) Σ (-1)^k C(N - k, k)/(N - k) (2x)^(N-2k), and each power of 2 cos θ is a binomial series.
        return sum(
            Rational((-1) ** k * N, 2 * (N - k))
            * binomial(N - k, k)
            * binomial(N - 2 * k, n - k)
            * scale ** (N - 2 * k)
            for k in range(min(n, N - n) + 1)
        )

    return [sign(bare) * Gamma_m * weight(n) for n in range(N + 1)]


def section_count(N: int) -> int:
    """N, if it can be the number of sections of a transformer."""
    count = expression(N)
    if not (count.is_Integer and count >= 1):
        raise InputError(Reason("microwave.bad_sections", sections=format(N)))
    return int(count)
