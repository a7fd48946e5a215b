"""TEM lines of round conductors in a uniform, non-magnetic filling: the coax and the two-wire line.

Sizes are radii; where only their ratio matters, diameters do as well. C, L and R are per metre. The currents are taken
to flow in a thin skin with the surface resistance Rs, so L leaves out the field inside the metal.
"""

from sympy import Expr, S, acosh, cosh, exp, log, pi, sqrt

from derive.microwave.law import law
from derive.microwave.materials import wave_impedance
from derive.model.formulas.literals import exact
from derive.model.formulas.vacuum import eps0, mu0


@law
def coax_capacitance(a: Expr, b: Expr, eps_r: Expr = 1) -> Expr:
    """C = 2πε/ln(b/a), for the inner radius a and the outer radius b > a."""
    return 2 * pi * eps0 * eps_r / log(b / a)


@law
def coax_inductance(a: Expr, b: Expr) -> Expr:
    """L = μ0 ln(b/a)/(2π)."""
    return mu0 * log(b / a) / (2 * pi)


@law
def coax_resistance(a: Expr, b: Expr, Rs: Expr) -> Expr:
    """R = Rs (1/a + 1/b)/(2π), with both conductors of one metal."""
    return Rs * (1 / a + 1 / b) / (2 * pi)


@law
def coax_impedance(a: Expr, b: Expr, eps_r: Expr = 1) -> Expr:
    """Z0 = η ln(b/a)/(2π)."""
    return wave_impedance(eps_r) * log(b / a) / (2 * pi)


@law
def coax_ratio(Z0: Expr, eps_r: Expr = 1) -> Expr:
    """b/a = exp(2π Z0/η), the ratio of the radii that gives the impedance Z0."""
    return exp(2 * pi * Z0 / wave_impedance(eps_r))


@law
def coax_field(a: Expr, b: Expr, U: Expr, r: Expr) -> Expr:
    """E = U/(r ln(b/a)), the radial field at a ≤ r ≤ b for the voltage U."""
    return U / (r * log(b / a))


@law
def eccentric_coax_impedance(a: Expr, b: Expr, offset: Expr, eps_r: Expr = 1) -> Expr:
    """Z0 = η acosh((a² + b² - s²)/(2ab))/(2π), where the axes are s = `offset` < b - a apart."""
    return wave_impedance(eps_r) * acosh(S.Half * (a**2 + b**2 - offset**2) / (a * b)) / (2 * pi)


@law
def eccentric_coax_offset(a: Expr, b: Expr, Z0: Expr, eps_r: Expr = 1) -> Expr:
    """s = √(a² + b² - 2ab cosh(2π Z0/η)), the offset that gives Z0, which is at most that of the centred coax."""
    return sqrt(a**2 + b**2 - 2 * a * b * cosh(2 * pi * Z0 / wave_impedance(eps_r)))


@law
def two_wire_capacitance(a: Expr, d: Expr, eps_r: Expr = 1) -> Expr:
    """C = πε/acosh(d/2a), for wires of radius a whose axes are d > 2a apart."""
    return pi * eps0 * eps_r / acosh(S.Half * d / a)


@law
def two_wire_inductance(a: Expr, d: Expr) -> Expr:
    """L = μ0 acosh(d/2a)/π."""
    return mu0 * acosh(S.Half * d / a) / pi


@law
def two_wire_resistance(a: Expr, d: Expr, Rs: Expr) -> Expr:
    """R = Rs/(πa) · d/√(d² - 4a²). The last factor is the crowding of the currents towards each other."""
    return Rs / (pi * a) * d / sqrt(d**2 - 4 * a**2)


@law
def two_wire_impedance(a: Expr, d: Expr, eps_r: Expr = 1) -> Expr:
    """Z0 = η acosh(d/2a)/π."""
    return wave_impedance(eps_r) * acosh(S.Half * d / a) / pi


@law
def two_wire_spacing(a: Expr, Z0: Expr, eps_r: Expr = 1) -> Expr:
    """d = 2a cosh(π Z0/η), the distance between the axes that gives the impedance Z0."""
    return 2 * a * cosh(pi * Z0 / wave_impedance(eps_r))


@law
def handbook_two_wire_impedance(a: Expr, d: Expr, eps_r: Expr = 1) -> Expr:
    """Z0 = 276 Ω log10(d/a)/√εr, the handbooks' rounded form for thin wires. It is within 1% for d ≥ 8a."""
    return exact("276 ohm") * log(d / a) / (log(10) * sqrt(eps_r))


@law
def handbook_copper_resistance(D1: Expr, D2: Expr, lam: Expr) -> Expr:
    """R = 1.44 mΩ √m (1/D1 + 1/D2)/√λ, the handbooks' rounded form for copper of about 58 MS/m.

    D1 and D2 are the diameters of the two conductors, of a coax or of a pair of thin wires. λ is that of free space.
    """
    return exact("0.00144 ohm*m**0.5") * (1 / D1 + 1 / D2) / sqrt(lam)
