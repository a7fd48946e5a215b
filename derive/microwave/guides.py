"""Hollow metal guides with one uniform, non-magnetic filling of relative permittivity eps_r.

A mode varies as exp(-γz), with γ = jβ above its cutoff frequency f_c. Its cutoff wavenumber k_c depends on the
cross-section alone. k and η are the wavenumber and the impedance of a plane wave in the filling. The laws of loss
hold to first order, so not close to the cutoff, and those of the walls for a mode that couples to no other.
"""

from sympy import Eq, Expr, Piecewise, S, besselj, pi, sqrt

from derive.errors import unknown_name
from derive.language import Reason
from derive.microwave import materials
from derive.microwave.law import law
from derive.model.formulas.vacuum import c0
from derive.numeric.nodes import BesselPrimeZero, BesselZero


@law
def rectangular_cutoff_wavenumber(a: Expr, b: Expr, m: Expr, n: Expr) -> Expr:
    """k_c = √((mπ/a)² + (nπ/b)²). TE_mn needs m + n ≥ 1, and TM_mn needs m, n ≥ 1."""
    return sqrt((m * pi / a) ** 2 + (n * pi / b) ** 2)


@law
def circular_cutoff_wavenumber(kind: str, a: Expr, m: Expr, n: Expr) -> Expr:
    """k_c = p/a in the radius a, with p the n-th positive zero of J_m' for "TE" and of J_m for "TM"."""
    return (BesselPrimeZero if is_te(kind) else BesselZero)(m, n) / a


@law
def cutoff_frequency(k_c: Expr, eps_r: Expr = 1) -> Expr:
    """f_c = c0 k_c/(2π √eps_r), at which k = k_c."""
    return c0 * k_c / (2 * pi * sqrt(eps_r))


@law
def propagation_constant(k: Expr, k_c: Expr) -> Expr:
    """γ = √(k_c² - k²): real below the cutoff, jβ above it. A lossy filling has a complex k."""
    return sqrt(k_c**2 - k**2)


@law
def phase_constant(k: Expr, k_c: Expr) -> Expr:
    """β = √(k² - k_c²), above the cutoff."""
    return sqrt(k**2 - k_c**2)


@law
def cutoff_factor(f: Expr, f_c: Expr) -> Expr:
    """β/k = √(1 - (f_c/f)²), above the cutoff."""
    return sqrt(1 - (f_c / f) ** 2)


@law
def guide_wavelength(f: Expr, f_c: Expr, eps_r: Expr = 1) -> Expr:
    """λ_g = 2π/β = c0/(f √eps_r √(1 - (f_c/f)²)), above the cutoff."""
    return materials.wavelength(f, eps_r) / cutoff_factor(f, f_c)


@law
def phase_velocity(f: Expr, f_c: Expr, eps_r: Expr = 1) -> Expr:
    """v_p = ω/β = f λ_g, above the cutoff."""
    return f * guide_wavelength(f, f_c, eps_r)


@law
def group_velocity(f: Expr, f_c: Expr, eps_r: Expr = 1) -> Expr:
    """v_g = dω/dβ = c0 √(1 - (f_c/f)²)/√eps_r, above the cutoff and for a constant eps_r."""
    return materials.wave_speed(eps_r) * cutoff_factor(f, f_c)


@law
def wave_impedance(kind: str, f: Expr, f_c: Expr, eps_r: Expr = 1) -> Expr:
    """The ratio of the transverse fields: Z_TE = η k/β and Z_TM = η β/k, above the cutoff."""
    return materials.wave_impedance(eps_r) * cutoff_factor(f, f_c) ** (-1 if is_te(kind) else 1)


@law
def power(kind: str, norm: Expr, f: Expr, f_c: Expr, eps_r: Expr = 1) -> Expr:
    """P = η^±1 (f/f_c)² (β/k) N/2, where the `norm` N is ∬|H_z|² of a TE mode (+) or ∬|E_z|² of a TM mode (-)."""
    eta = materials.wave_impedance(eps_r) ** (1 if is_te(kind) else -1)
    return eta * (f / f_c) ** 2 * cutoff_factor(f, f_c) * norm / 2


@law
def rectangular_norm(a: Expr, b: Expr, m: Expr, n: Expr) -> Expr:
    """∬ cos²(mπx/a) cos²(nπy/b) = ab/4, or ab/2 if an index is 0. The two sines of a TM mode give the same."""
    return a * b * _mean_square(m) * _mean_square(n)


@law
def circular_norm(kind: str, a: Expr, m: Expr, n: Expr) -> Expr:
    """∬ J_m²(pρ/a) cos²(mφ) = (πa²/2) (1 - m²/p²) J_m²(p) for TE, or (πa²/2) J_(m+1)²(p) for TM; double for m = 0."""
    p = circular_cutoff_wavenumber(kind, 1, m, n)
    radial = (1 - m**2 / p**2) * besselj(m, p) ** 2 if is_te(kind) else besselj(m + 1, p) ** 2
    return pi * a**2 * _mean_square(m) * radial


@law
def attenuation(loss: Expr, P: Expr) -> Expr:
    """α = P'/(2P) in Np/m, where a wave of power P loses P' per metre: the power-loss method."""
    return loss / (2 * P)


@law
def dielectric_attenuation(f: Expr, f_c: Expr, tan_delta: Expr, eps_r: Expr = 1) -> Expr:
    """α = k² tan δ/(2β) in Np/m, for any mode."""
    return materials.dielectric_attenuation(materials.wavenumber(f, eps_r), tan_delta) / cutoff_factor(f, f_c)


@law
def rectangular_wall_attenuation(
    kind: str, a: Expr, b: Expr, m: Expr, n: Expr, f: Expr, Rs: Expr, eps_r: Expr = 1
) -> Expr:
    """α in Np/m, for walls of surface resistance Rs. With s = β/k and r = (f_c/f)²,

    TE_10 has α = Rs (1 + 2rb/a)/(η b s), and TM_mn has α = 2 Rs (m²b³ + n²a³)/(η a b s (m²b² + n²a²)).
    """
    k_c = rectangular_cutoff_wavenumber(a, b, m, n)
    s = cutoff_factor(f, cutoff_frequency(k_c, eps_r))
    along_x, along_y = (m * pi / (a * k_c)) ** 2, (n * pi / (b * k_c)) ** 2
    if is_te(kind):
        from_axial_field = (1 - s**2) * (a * _mean_square(m) + b * _mean_square(n))
        walls = from_axial_field + s**2 * (a * along_x + b * along_y) / 2
    else:
        walls = (a * along_y + b * along_x) / 2
    return Rs * walls / (materials.wave_impedance(eps_r) * s * rectangular_norm(a, b, m, n))


@law
def circular_wall_attenuation(kind: str, a: Expr, m: Expr, n: Expr, f: Expr, Rs: Expr, eps_r: Expr = 1) -> Expr:
    """α = Rs/(η a β/k) in Np/m for TM_mn, and that times (f_c/f)² + m²/(p² - m²) for TE_mn."""
    p = circular_cutoff_wavenumber(kind, 1, m, n)
    f_c = cutoff_frequency(p / a, eps_r)
    share = (f_c / f) ** 2 + m**2 / (p**2 - m**2) if is_te(kind) else 1
    return Rs * share / (materials.wave_impedance(eps_r) * a * cutoff_factor(f, f_c))


def is_te(kind: str) -> bool:
    """Whether `kind`, which is "TE" or "TM", is the former."""
    if kind not in ("TE", "TM"):
        raise unknown_name(Reason("microwave.kind_of_mode"), str(kind), ("TE", "TM"))
    return kind == "TE"


def _mean_square(index: Expr) -> Expr:
    """The mean of cos² over `index` half periods."""
    return Piecewise((1, Eq(index, 0)), (S.Half, True))
