"""Lines over or between ground planes: microstrip, stripline and the slab line, single and coupled.

The stripline laws are exact. The others are fits, each with its origin and range. A synthesis returns the root of the
analysis formula, as a number that can be evaluated to any precision.
"""

from collections.abc import Callable
from typing import NamedTuple

from sympy import (
    Dummy,
    Eq,
    Expr,
    Lambda,
    Piecewise,
    Rational,
    S,
    Tuple,
    atanh,
    cosh,
    elliptic_k,
    exp,
    log,
    pi,
    sin,
    sinh,
    sqrt,
    tanh,
)

from derive.microwave.law import law
from derive.microwave.materials import wave_impedance
from derive.model.formulas.literals import exact, measured
from derive.model.formulas.vacuum import eta0
from derive.numeric.named import define
from derive.numeric.nodes import Root, SystemRoot

# The rounded η0/2π that the fits for round rods were made with.
_ROD_OHMS = exact("59.952 ohm")

MICROSTRIP_WIDTHS = (Rational(1, 100), S(100))  # w/h
SLAB_DIAMETERS = (Rational(1, 10**6), Rational(49, 50))  # d/b
COUPLED_SLAB_DIAMETERS = (Rational(1, 10), Rational(4, 5))  # d/h
COUPLED_SLAB_GAPS = (Rational(1, 10), S(3))  # s/h; at the upper end the fit has no coupling left

# The fit for coupled rods jumps a little at this s/h, so a search keeps just clear of it.
_SEAM, _CLEARANCE = Rational(9, 10), Rational(1, 10**6)


class Modes(NamedTuple):
    """A quantity of two coupled lines, when they are driven alike and when they are driven in opposition."""

    even: Expr
    odd: Expr


class Pair(NamedTuple):
    """The width or diameter of each of two equal conductors, and the clear gap between them."""

    size: Expr
    gap: Expr


@law
def parallel_plate_impedance(w: Expr, h: Expr, eps_r: Expr = 1) -> Expr:
    """Z0 = η h/w, for plates of width w that are h ≪ w apart, so that no field fringes."""
    return wave_impedance(eps_r) * h / w


@law
def simple_microstrip_permittivity(u: Expr, eps_r: Expr) -> Expr:
    """ε_eff = (εr + 1)/2 + (εr - 1)/(2√(1 + 12/u)): Hammerstad's quasi-static fit for a thin strip with u = w/h ≥ 1."""
    return _filled(eps_r, 1 / sqrt(1 + 12 / u))


@law
def simple_microstrip_impedance(u: Expr, eps_eff: Expr) -> Expr:
    """Z0 = η0/(√ε_eff (u + 1.393 + 0.667 ln(u + 1.444))): Hammerstad's fit, good to about 1% for u = w/h ≥ 1."""
    return eta0 / (sqrt(eps_eff) * (u + exact("1.393") + exact("0.667") * log(u + exact("1.444"))))


@law
def thickness_correction(w: Expr, h: Expr, t: Expr, eps_r: Expr) -> Expr:
    """Δu = t/(2πh) ln(1 + 4e (h/t) tanh²√(6.517 w/h)) (1 + sech √(εr - 1)), after Hammerstad and Jensen.

    A microstrip of thickness t ≪ h acts like a thin one with u = w/h + Δu.
    """
    in_air = t / (pi * h) * log(1 + 4 * exp(1) * h / t * tanh(sqrt(_published("6.517") * w / h)) ** 2)
    return Piecewise((0, Eq(t, 0)), (in_air * (1 + 1 / cosh(sqrt(eps_r - 1))) / 2, True))


@law
def static_permittivity(u: Expr, eps_r: Expr) -> Expr:
    """ε_eff = (εr + 1)/2 + (εr - 1)(1 + 10/u)^(-ab)/2, with the fitted a(u) and b(εr) of Hammerstad and Jensen.

    For a microstrip at low frequency, with 0.01 ≤ u ≤ 100 and εr ≤ 128, they give its error as 0.2%.
    """
    narrow = log((u**4 + (u / _published("52")) ** 2) / (u**4 + exact("0.432"))) / 49
    a = define("a", 1 + narrow + log(1 + (u / _published("18.1")) ** 3) / _published("18.7"))
    b = define("b", exact("0.564") * ((eps_r - _published("0.9")) / (eps_r + 3)) ** exact("0.053"))
    return _filled(eps_r, (1 + 10 / u) ** (-a * b))


@law
def dispersion(u: Expr, eps_r: Expr, f: Expr, h: Expr) -> Expr:
    """p = P1 P2 ((0.1844 + P3 P4) f_n)^1.5763, with f_n = fh in GHz·mm: the fit of Kirschning and Jansen.

    It was made for microstrips with 0.1 ≤ u ≤ 100, εr ≤ 20 and h ≤ 0.13 λ0.
    """
    f_n = define("f_n", f * h / exact("1 GHz*mm"))
    slope = exact("0.6315") + exact("0.525") / (1 + exact("0.0157") * f_n) ** 20
    P_1 = define("P_1", exact("0.27488") + slope * u - exact("0.065683") * exp(-exact("8.7513") * u))
    P_2 = define("P_2", exact("0.33622") * (1 - exp(-exact("0.03442") * eps_r)))
    onset = 1 - exp(-((f_n / _published("38.7")) ** exact("4.97")))
    P_3 = define("P_3", exact("0.0363") * exp(-_published("4.6") * u) * onset)
    P_4 = define("P_4", 1 + exact("2.751") * (1 - exp(-((eps_r / _published("15.916")) ** 8))))
    return P_1 * P_2 * ((exact("0.1844") + P_3 * P_4) * f_n) ** exact("1.5763")


@law
def dispersed_permittivity(eps_static: Expr, eps_r: Expr, p: Expr) -> Expr:
    """ε_eff = (ε_static + εr p)/(1 + p): as p grows with the frequency, the field withdraws into the substrate."""
    return (eps_static + eps_r * p) / (1 + p)


@law
def thin_microstrip_impedance(u: Expr, eps_eff: Expr) -> Expr:
    """Z0 = 60 Ω ln(F/u + √(1 + (2/u)²))/√ε_eff, with the fitted F(u) of Hammerstad and Jensen, for u ≤ 1000.

    The 60 Ω is η0/2π rounded up by 0.07%.
    """
    F = define("F", 6 + (2 * pi - 6) * exp(-((_published("30.666") / u) ** exact("0.7528"))))
    return exact("60 ohm") / sqrt(eps_eff) * log(F / u + sqrt(1 + (2 / u) ** 2))


@law
def microstrip_permittivity(w: Expr, h: Expr, eps_r: Expr, f: Expr = 0, t: Expr = 0) -> Expr:
    """ε_eff at the frequency f, of a strip of width w and thickness t on a substrate of height h."""
    u = _effective_width(w, h, t, eps_r)
    return dispersed_permittivity(static_permittivity(u, eps_r), eps_r, define("p", dispersion(u, eps_r, f, h)))


@law
def microstrip_impedance(w: Expr, h: Expr, eps_r: Expr, f: Expr = 0, t: Expr = 0) -> Expr:
    """Z0 of that microstrip. It depends on the frequency only through ε_eff."""
    return thin_microstrip_impedance(_effective_width(w, h, t, eps_r), microstrip_permittivity(w, h, eps_r, f, t))


@law
def microstrip_width(Z0: Expr, h: Expr, eps_r: Expr, f: Expr = 0, t: Expr = 0) -> Expr:
    """The width between 0.01 h and 100 h at which `microstrip_impedance` is Z0."""
    return h * _inverse(lambda u: microstrip_impedance(u * h, h, eps_r, f, t), Z0, *MICROSTRIP_WIDTHS)


@law
def mapped_impedance(k: Expr, eta: Expr) -> Expr:
    """Z0 = η K(k')/(4 K(k)), for a stripline that Cohn's conformal map gives the modulus k; k'² = 1 - k²."""
    return eta / 4 * elliptic_k(1 - k**2) / elliptic_k(k**2)


@law
def modulus_bounds(Z0: Expr, eta: Expr) -> tuple[Expr, Expr]:
    """exp(-πr/2) < k < √(1 - exp(-π/r)), where r = 4 Z0/η: each of k and k' exceeds the root of its own nome."""
    r = 4 * Z0 / eta
    return exp(-pi * r / 2), sqrt(1 - exp(-pi / r))


@law
def mapped_modulus(Z0: Expr, eta: Expr) -> Expr:
    """The modulus at which `mapped_impedance` is Z0."""
    return _inverse(lambda k: mapped_impedance(k, eta), Z0, *modulus_bounds(Z0, eta))


@law
def stripline_modulus(w: Expr, b: Expr) -> Expr:
    """k = tanh(πw/2b), for a strip of no thickness midway between planes that are b apart."""
    return tanh(pi * w / (2 * b))


@law
def stripline_impedance(w: Expr, b: Expr, eps_r: Expr = 1, mu_r: Expr = 1) -> Expr:
    """Z0 = η K(k')/(4 K(k)) with k = tanh(πw/2b)."""
    return mapped_impedance(stripline_modulus(w, b), wave_impedance(eps_r, mu_r))


@law
def stripline_width(Z0: Expr, b: Expr, eps_r: Expr = 1, mu_r: Expr = 1) -> Expr:
    """w = (2b/π) atanh k, with the modulus that gives Z0."""
    return _width(mapped_modulus(Z0, wave_impedance(eps_r, mu_r)), b)


@law
def coupled_stripline_moduli(w: Expr, s: Expr, b: Expr) -> Modes:
    """k_e = tanh(πw/2b) tanh(π(w + s)/2b) and k_o = tanh(πw/2b)/tanh(π(w + s)/2b), for strips with the gap s."""
    inner, outer = stripline_modulus(w, b), stripline_modulus(w + s, b)
    return Modes(inner * outer, inner / outer)


@law
def coupled_stripline_impedances(w: Expr, s: Expr, b: Expr, eps_r: Expr = 1, mu_r: Expr = 1) -> Modes:
    """Z0e and Z0o of two edge-coupled strips of no thickness."""
    return Modes(*(mapped_impedance(k, wave_impedance(eps_r, mu_r)) for k in coupled_stripline_moduli(w, s, b)))


@law
def coupled_stripline_sizes(Z0e: Expr, Z0o: Expr, b: Expr, eps_r: Expr = 1, mu_r: Expr = 1) -> Pair:
    """w = (2b/π) atanh √(k_e k_o) and s = (2b/π) atanh √(k_e/k_o) - w, for Z0e > Z0o."""
    k_e, k_o = (mapped_modulus(Z0, wave_impedance(eps_r, mu_r)) for Z0 in (Z0e, Z0o))
    w = _width(sqrt(k_e * k_o), b)
    return Pair(w, _width(sqrt(k_e / k_o), b) - w)


@law
def slab_impedance(d: Expr, b: Expr, eps_r: Expr = 1, mu_r: Expr = 1) -> Expr:
    """Z0 = 59.952 Ω √(μr/εr) (ln((√x + √y)/√(x - y)) - R⁴/30 + 0.014 R⁸): Wheeler's fit for a rod between planes.

    Here R = πd/4b, x = 1 + 2 sinh²R and y = 1 - 2 sin²R. The rod has the diameter d, and the planes are b apart.
    Against a field solution it is within 0.04% up to d = 0.9 b, and 2.7% low at d = 0.98 b.
    """
    R = define("R", pi * d / (4 * b))
    x, y = define("x", 1 + 2 * sinh(R) ** 2), define("y", 1 - 2 * sin(R) ** 2)
    shape = log((sqrt(x) + sqrt(y)) / sqrt(x - y)) - R**4 / 30 + exact("0.014") * R**8
    return _ROD_OHMS * sqrt(mu_r / eps_r) * shape


@law
def slab_diameter(Z0: Expr, b: Expr, eps_r: Expr = 1, mu_r: Expr = 1) -> Expr:
    """The diameter, up to 0.98 b, at which `slab_impedance` is Z0."""
    return b * _inverse(lambda u: slab_impedance(u, 1, eps_r, mu_r), Z0, *SLAB_DIAMETERS)


@law
def coupled_slab_factors(x: Expr, y: Expr) -> tuple[Expr, Expr, Expr, Expr]:
    """Rosłoniec's fitted f1 … f4, for two rods of diameter xh with the gap yh, midway between planes h apart.

    For 0.1 < x < 0.8 and y > 0.1 they give the impedances to about 1%. From y = 0.9 on, f2 and f4 are simpler.
    """
    c_y = define("c_y", _powers(y, -2, "-0.000636 0.014002 1.0892 -0.6929 1.3401 -0.8107"))
    d_y = define("d_y", _powers(y, 0, "0.11 -0.83 1.64 -1"))
    e_x = define("e_x", -_published("0.15") * exp(-13 * x))
    g_y = define("g_y", exact("2.23") * exp(_powers(y, 1, "-7.01 10.24 -27.58")))
    k_y = define("k_y", 1 + _powers(y, -3, "-0.012823 0.222573 -0.2145 -0.0726") / 100)
    l_y = define("l_y", _powers(y, -3, "-0.0076 0.0831 0.6866 -0.26") / 100)
    m_x = define("m_x", _powers(x, 0, "-0.1098 1.2138 -2.2535 1.1313"))
    n_y = define("n_y", _powers(y, -3, "-0.00234 0.0362 -0.016 -0.019"))
    f_1 = x * (1 + exp(16 * x - exact("18.272"))) / sqrt(exact("5.905") - x**4)
    f_2 = Piecewise((c_y - x * d_y + e_x * g_y, y < _SEAM), (1 + exact("0.004") * exp(_SEAM - y), True))
    f_4 = Piecewise((k_y - x * l_y + m_x * n_y, y < _SEAM), (1, True))
    return f_1, f_2, tanh(pi * (x + y) / 2), f_4


@law
def slab_modes(f_1: Expr, f_2: Expr, f_3: Expr, f_4: Expr) -> Modes:
    """Z0e = 59.952 Ω ln(0.523962/(f1 f2 f3)) and Z0o = 59.952 Ω ln(0.523962 f3/(f1 f4)), in air."""
    alone = exact("0.523962") / f_1
    return Modes(_ROD_OHMS * log(alone / (f_2 * f_3)), _ROD_OHMS * log(alone * f_3 / f_4))


@law
def coupled_slab_impedances(d: Expr, s: Expr, h: Expr) -> Modes:
    """Z0e and Z0o of two rods of diameter d with the gap s, in air, midway between planes that are h apart."""
    return slab_modes(*coupled_slab_factors(d / h, s / h))


@law
def coupled_slab_gap_bounds(Z0e: Expr, Z0o: Expr) -> tuple[Expr, Expr]:
    """The ends of s/h on that side of 0.9, where the fit changes its form, on which Z0e and Z0o lie.

    Among rods with the same Z0e, a wider gap has the higher Z0o.
    """
    below, above = _SEAM - _CLEARANCE, _SEAM + _CLEARANCE
    x = _inverse(lambda x: slab_modes(*coupled_slab_factors(x, below)).even, Z0e, SLAB_DIAMETERS[0], S.One)
    is_close = Z0o < define("Z_seam", slab_modes(*coupled_slab_factors(x, below)).odd)
    low = Piecewise((COUPLED_SLAB_GAPS[0], is_close), (above, True))
    return define("y_min", low), define("y_max", Piecewise((below, is_close), (COUPLED_SLAB_GAPS[1], True)))


@law
def coupled_slab_sizes(Z0e: Expr, Z0o: Expr, h: Expr) -> Pair:
    """The diameter, from 0.1 h to 0.8 h, and the gap, from 0.1 h to 3 h, that give Z0e and Z0o."""
    x, y = Dummy("x", positive=True), Dummy("y", positive=True)
    even, odd = slab_modes(*coupled_slab_factors(x, y))
    system = Lambda((x, y), Tuple(even - Z0e, odd - Z0o))
    box = Tuple(Tuple(*COUPLED_SLAB_DIAMETERS), Tuple(*coupled_slab_gap_bounds(Z0e, Z0o)))
    return Pair(*(h * SystemRoot(system, box, index) for index in (S.Zero, S.One)))


def _filled(eps_r: Expr, excess: Expr) -> Expr:
    """The permittivity of a line whose field lies in the substrate by the share (1 + excess)/2."""
    return (eps_r + 1) / 2 + (eps_r - 1) * excess / 2


def _effective_width(w: Expr, h: Expr, t: Expr, eps_r: Expr) -> Expr:
    return define("u", w / h + thickness_correction(w, h, t, eps_r))


def _width(k: Expr, b: Expr) -> Expr:
    return 2 * b / pi * atanh(k)


def _published(decimal: str) -> Expr:
    """A fitted number that stays as published; sympy would split 30.666^0.7528 into powers of primes."""
    return measured(decimal, exact(decimal))


def _powers(x: Expr, lowest: int, coefficients: str) -> Expr:
    """The sum of rising powers of x with these decimal coefficients."""
    return sum(exact(each) * x**power for power, each in enumerate(coefficients.split(), lowest))


def _inverse(analysis: Callable[[Expr], Expr], value: Expr, low: Expr, high: Expr) -> Expr:
    x = Dummy("x", positive=True)
    return Root(Lambda(x, analysis(x) - value), low, high, S.One)
