"""Guides of two lossless, non-magnetic layers: the dielectric slab in air, and the partly filled rectangular guide.

In a slab of full thickness d, the field across it has the phase u = k_x d/2 at the surface and decays outside as
exp(-2q·distance/d). The modes TE_m and TM_m are even for an even m.
"""

from sympy import Dummy, Expr, Lambda, S, cos, oo, pi, sin, sinc, sqrt, tan

from derive.errors import unknown_name
from derive.language import Reason
from derive.microwave.guides import is_te
from derive.microwave.law import law
from derive.microwave.materials import wavenumber
from derive.model.formulas.vacuum import c0
from derive.numeric.nodes import Root


@law
def slab_parameter(f: Expr, d: Expr, eps_r: Expr) -> Expr:
    """V = √(u² + q²) = (k0 d/2) √(eps_r - 1), the normalised frequency."""
    return wavenumber(f) * d / 2 * sqrt(eps_r - 1)


@law
def slab_decay(kind: str, u: Expr, eps_r: Expr, m: Expr = 0) -> Expr:
    """q = u tan(u - mπ/2) for TE_m, and that over eps_r for TM_m, which joins the fields at the surface."""
    return u * tan(u - m * pi / 2) / (1 if is_te(kind) else eps_r)


@law
def slab_cutoff(d: Expr, eps_r: Expr, m: Expr) -> Expr:
    """f_c = m c0/(2d √(eps_r - 1)), of TE_m and TM_m: there q = 0, so V = mπ/2."""
    return m * c0 / (2 * d * sqrt(eps_r - 1))


@law
def slab_phase(kind: str, V: Expr, eps_r: Expr, m: Expr = 0) -> Expr:
    """u of TE_m or TM_m, the root of u² + q² = V² between mπ/2 and (m + 1)π/2. It exists for V > mπ/2."""
    u = Dummy("u", positive=True)
    circle = (u**2 + slab_decay(kind, u, eps_r, m) ** 2 - V**2) * cos(u - m * pi / 2) ** 2
    return Root(Lambda(u, circle), m * pi / 2, (m + 1) * pi / 2, S.One)


@law
def slab_phase_constant(f: Expr, d: Expr, eps_r: Expr, u: Expr) -> Expr:
    """β = √(eps_r k0² - (2u/d)²)."""
    return sqrt(wavenumber(f, eps_r) ** 2 - (2 * u / d) ** 2)


@law
def transverse_resonance(kind: str, u: Expr, v: Expr, eps_r: Expr, ratio: Expr = 1) -> Expr:
    """Zero for a mode of a guide with a dielectric layer on one side wall and air, `ratio` times as wide, beside it.

    u and v are the phases across the dielectric and across the air; either may be imaginary. "LSE" modes have no E
    normal to the interface and obey ratio · u cot u + v cot v = 0. "LSM" modes have no such H and obey
    ratio · u tan u + eps_r v tan v = 0. The forms returned have no poles.
    """
    if kind not in ("LSE", "LSM"):
        raise unknown_name(Reason("microwave.kind_of_mode"), str(kind), ("LSE", "LSM"))
    if kind == "LSE":
        return ratio * cos(u) * sinc(v) + sinc(u) * cos(v)
    return ratio * u * sin(u) * cos(v) + eps_r * v * sin(v) * cos(u)


@law
def partly_filled_cutoff_wavenumber(kind: str, a: Expr, b: Expr, t: Expr, eps_r: Expr, n: Expr, rank: Expr = 1) -> Expr:
    """k0 at the `rank`-th cutoff of the LSE or LSM modes with n half waves along b, for a layer of width t < a.

    LSE modes with n = 0 are TE_m0; LSM modes need n ≥ 1. Each layer has k_x² = eps_r k0² - (nπ/b)².
    """
    x, h = Dummy("x", positive=True), n * pi * a / b
    u, v = t / a * sqrt(eps_r * x**2 - h**2), (1 - t / a) * sqrt(x**2 - h**2)
    return Root(Lambda(x, transverse_resonance(kind, u, v, eps_r, (a - t) / t)), h / sqrt(eps_r), oo, rank) / a
