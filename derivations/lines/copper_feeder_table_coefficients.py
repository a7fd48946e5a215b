from sympy import log, oo, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import cables, materials


@derivation(
    title="The handbook's factors for copper feeders",
    source="Analysis of distributed electric circuits in the frequency domain, table 1",
    constants="textbook",
)
def copper_feeder_table_coefficients(d: Derivation) -> None:
    """Handbooks give the constants of a copper coax, and of a pair of thin copper wires, as numerical factors times
    common logarithms of the sizes, with the free-space wavelength in place of the frequency. Derive these factors.
    """
    sigma = d.given("sigma", "58 MS/m", "conductivity of copper")
    inner = d.variable("d", "m", "inner diameter of the coax", above=0)
    D = d.variable("D", "m", "its outer diameter", above=inner)
    a = d.variable("a", "m", "radius of a wire", above=0)
    s = d.variable("s", "m", "distance between the wires' axes", above=2 * a)
    eps_r = d.variable("eps_r", "", "relative permittivity", at_least=1)
    lam = d.variable("lam", "m", "wavelength in free space", above=0)
    root_metre = "ohm*m**0.5"

    R_s = d.let("R_s", materials.surface_resistance(d.c0 / lam, sigma), "The current flows in a thin skin.")
    k_s = d.let(
        "k_s", R_s * sqrt(lam), "Its resistance goes as 1/√λ.", to=sqrt(pi * d.c0 * d.mu0 / sigma), unit=root_metre
    )
    n = d.let("n", log(D / inner) / log(10), "The coax enters through the common logarithm of its ratio.")
    C = d.let("C", cables.coax_capacitance(inner, D, eps_r), "It has these constants.")
    L, Z = d.let("L", cables.coax_inductance(inner, D)), d.let("Z", cables.coax_impedance(inner, D, eps_r))
    R = d.let("R", cables.coax_resistance(inner / 2, D / 2, R_s))
    k_C = d.let("kC_coax", C * n / eps_r, "Divide out the sizes and the filling.", to=2 * pi * d.eps0 / log(10))
    k_L = d.let("kL_coax", L / n, to=d.mu0 * log(10) / (2 * pi))
    k_Z = d.let("kZ_coax", Z * sqrt(eps_r) / n, to=d.eta0 * log(10) / (2 * pi))
    k_R = d.let("kR_coax", R * sqrt(lam) / (2 / D + 2 / inner), to=k_s / (2 * pi), unit=root_metre)

    m = d.let("m", log(s / a) / log(10), "The pair has a logarithm of its own.")
    C_p, L_p = d.let("C_p", cables.two_wire_capacitance(a, s, eps_r)), d.let("L_p", cables.two_wire_inductance(a, s))
    Z_p, R_p = d.let("Z_p", cables.two_wire_impedance(a, s, eps_r)), d.let("R_p", cables.two_wire_resistance(a, s, R_s))
    p_C = d.limit(
        "kC_pair",
        C_p * m / eps_r,
        s,
        oo,
        "Its factors hold for wires far apart, and are those of two coaxes in series.",
        to=k_C / 2,
    )
    p_L = d.limit("kL_pair", L_p / m, s, oo, to=2 * k_L)
    p_Z = d.limit("kZ_pair", Z_p * sqrt(eps_r) / m, s, oo, to=2 * k_Z)
    p_R = d.limit("kR_pair", R_p * a * sqrt(lam), s, oo, to=2 * k_R, unit=root_metre)

    d.result("kC_coax", k_C, "factor of the coax's capacitance", unit="F/m", printed="24.1 pF/m")
    d.result("kL_coax", k_L, "factor of its inductance", unit="H/m", printed="0.46 uH/m")
    d.result("kZ_coax", k_Z, "factor of its impedance", printed="138 ohm")
    d.result("kR_coax", k_R, "factor of its resistance", unit=root_metre, printed=f"0.72e-3 {root_metre}")
    d.result("kC_pair", p_C, "factor of the pair's capacitance", unit="F/m", printed="12.1 pF/m")
    d.result("kL_pair", p_L, "factor of its inductance", unit="H/m", printed="0.92 uH/m")
    d.result("kZ_pair", p_Z, "factor of its impedance", printed="276 ohm")
    d.result("kR_pair", p_R, "factor of its resistance", unit=root_metre, printed=f"1.44e-3 {root_metre}")
    d.text("The source takes the sizes in millimetres, so it prints the factors of the resistance as 0.72 and 1.44.")
