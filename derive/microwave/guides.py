"""Hollow metal guides with one uniform, non-magnetic filling of relative permittivity eps_r.

A mode varies as exp(-γz), with γ = jβ above its cutoff frequency f_c. Its cutoff wavenumber k_c depends on the
cross-section alone.
"""

from sympy import Expr, pi, sqrt

from derive.errors import unknown_name
from derive.model.literals import expression
from derive.model.vacuum import c0, eta0
from derive.numeric.nodes import BesselPrimeZero, BesselZero


def wavenumber(f: Expr, eps_r: Expr = 1) -> Expr:
    """k = 2πf √eps_r/c0, of a plane wave in the filling."""
    return 2 * pi * f * sqrt(eps_r) / c0


def rectangular_cutoff_wavenumber(a: Expr, b: Expr, m: Expr, n: Expr) -> Expr:
    """k_c = √((mπ/a)² + (nπ/b)²). TE_mn needs m + n ≥ 1, and TM_mn needs m, n ≥ 1."""
    return sqrt((m * pi / a) ** 2 + (n * pi / b) ** 2)


def circular_cutoff_wavenumber(kind: str, a: Expr, m: Expr, n: Expr) -> Expr:
    """k_c = p/a in the radius a, with p the n-th positive zero of J_m' for "TE" and of J_m for "TM"."""
    return (BesselPrimeZero if is_te(kind) else BesselZero)(m, n) / a


def cutoff_frequency(k_c: Expr, eps_r: Expr = 1) -> Expr:
    """f_c = c0 k_c/(2π √eps_r), at which k = k_c."""
    return c0 * k_c / (2 * pi * sqrt(eps_r))


def propagation_constant(k: Expr, k_c: Expr) -> Expr:
    """γ = √(k_c² - k²): real below the cutoff, jβ above it. A lossy filling has a complex k."""
    return sqrt(k_c**2 - k**2)


def phase_constant(k: Expr, k_c: Expr) -> Expr:
    """β = √(k² - k_c²), above the cutoff."""
    return sqrt(k**2 - k_c**2)


def cutoff_factor(f: Expr, f_c: Expr) -> Expr:
    """β/k = √(1 - (f_c/f)²), above the cutoff."""
    return sqrt(1 - (expression(f_c) / f) ** 2)


def guide_wavelength(f: Expr, f_c: Expr, eps_r: Expr = 1) -> Expr:
    """λ_g = 2π/β = c0/(f √eps_r √(1 - (f_c/f)²)), above the cutoff."""
    return c0 / (f * sqrt(eps_r) * cutoff_factor(f, f_c))


def phase_velocity(f: Expr, f_c: Expr, eps_r: Expr = 1) -> Expr:
    """v_p = ω/β = f λ_g, above the cutoff."""
    return f * guide_wavelength(f, f_c, eps_r)


def group_velocity(f: Expr, f_c: Expr, eps_r: Expr = 1) -> Expr:
    """v_g = dω/dβ = c0 √(1 - (f_c/f)²)/√eps_r, above the cutoff and for a constant eps_r."""
    return c0 * cutoff_factor(f, f_c) / sqrt(eps_r)


def wave_impedance(kind: str, f: Expr, f_c: Expr, eps_r: Expr = 1) -> Expr:
    """The ratio of the transverse fields: Z_TE = η k/β and Z_TM = η β/k with η = eta0/√eps_r, above the cutoff."""
    return eta0 / sqrt(eps_r) * cutoff_factor(f, f_c) ** (-1 if is_te(kind) else 1)


def is_te(kind: str) -> bool:
    """Whether `kind`, which is "TE" or "TM", is the former."""
    if kind not in ("TE", "TM"):
        raise unknown_name("kind of mode", str(kind), ("TE", "TM"))
    return kind == "TE"
