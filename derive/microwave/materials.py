"""Plane waves in dielectrics, the skin of conductors, and the two measures of loss. Frequencies are in hertz."""

from sympy import Expr, I, S, log, pi, sqrt

from derive.microwave.law import law
from derive.model.formulas.vacuum import c0, eps0, eta0, mu0


@law
def wave_speed(eps_r: Expr = 1, mu_r: Expr = 1) -> Expr:
    """v = c0/√(εr μr), of a plane wave, or of a TEM wave on a line with this uniform filling."""
    return c0 / sqrt(eps_r * mu_r)


@law
def wavelength(f: Expr, eps_r: Expr = 1, mu_r: Expr = 1) -> Expr:
    """λ = c0/(f √(εr μr)), in a lossless medium."""
    return wave_speed(eps_r, mu_r) / f


@law
def wavenumber(f: Expr, eps_r: Expr = 1, mu_r: Expr = 1) -> Expr:
    """k = 2πf √(εr μr)/c0. With a complex εr it is β - jα."""
    return 2 * pi * f / wave_speed(eps_r, mu_r)


@law
def wave_impedance(eps_r: Expr = 1, mu_r: Expr = 1) -> Expr:
    """η = η0 √(μr/εr), the ratio of E to H in a plane wave."""
    return eta0 * sqrt(mu_r) / sqrt(eps_r)


@law
def skin_depth(f: Expr, sigma: Expr, mu_r: Expr = 1) -> Expr:
    """δ = 1/√(πf μ σ), in a good conductor: σ ≫ ωε."""
    return 1 / sqrt(pi * f * mu0 * mu_r * sigma)


@law
def surface_resistance(f: Expr, sigma: Expr, mu_r: Expr = 1) -> Expr:
    """Rs = 1/(σδ) = √(πf μ/σ), of a smooth, good conductor whose thickness and radius are many skin depths."""
    return sqrt(pi * f * mu0 * mu_r / sigma)


@law
def loss_tangent(f: Expr, sigma: Expr, eps_r: Expr = 1) -> Expr:
    """tan δ = σ/(ωε), the conduction current over the displacement current."""
    return sigma / (2 * pi * f * eps0 * eps_r)


@law
def complex_permittivity(eps_r: Expr, tan_delta: Expr) -> Expr:
    """εr (1 - j tan δ), the relative permittivity of a lossy dielectric."""
    return eps_r * (1 - I * tan_delta)


@law
def dielectric_attenuation(k: Expr, tan_delta: Expr) -> Expr:
    """α = k tan δ/2 in Np/m, of a plane or TEM wave with the wavenumber k, for tan δ ≪ 1."""
    return S.Half * k * tan_delta


@law
def decibels(loss: Expr) -> Expr:
    """A loss in nepers, in decibels: 1 Np = 20/ln 10 dB."""
    return 20 * loss / log(10)


@law
def nepers(loss: Expr) -> Expr:
    """A loss in decibels, in nepers: 1 dB = (ln 10)/20 Np."""
    return loss * log(10) / 20
