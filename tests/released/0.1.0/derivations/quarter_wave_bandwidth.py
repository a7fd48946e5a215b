from sympy import Abs, Eq, I, acos, cos, pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="The band of a quarter-wave transformer",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def quarter_wave_bandwidth(d: Derivation) -> None:
    """One TEM section, a quarter wave long at f0, is to match the resistor ZL to a line of impedance Z0. Find its
    impedance, and the band in which the standing-wave ratio stays below swr_max.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the feed")
    ZL = d.given("ZL", "10 ohm", "load")
    f0 = d.given("f0", "3 GHz", "design frequency")
    swr_max = d.given("swr_max", "1.5", "greatest standing-wave ratio", above=1)
    Z = d.unknown("Z", "ohm", "impedance of the section", above=0)
    rho = d.unknown("rho", "", "size of the reflection", between=(0, 1))
    theta = d.variable("theta", "rad", "electrical length of the section", between=(0, pi))
    d.schematic("The transformer.", "port: Z0 | plane: Z_in | line: Z1, λ/4 | load R: ZL")

    Z_in = d.let("Z_in", lines.input_impedance(Z, ZL, theta), "The section transforms the load.")
    matched = Eq(Z_in.meaning.subs(theta, pi / 2), Z0)
    Z1 = d.solve(matched, Z, "At f0, where θ = π/2, the feed must see Z0.", name="Z1", to=sqrt(Z0 * ZL))
    Gamma = d.let(
        "Gamma",
        lines.reflection(Z_in.subs(Z, Z1), Z0),
        "At any other length some of the wave comes back.",
        to=(ZL - Z0) * cos(theta) / ((ZL + Z0) * cos(theta) + 2 * I * Z1 * sin(theta)),
    )
    limit = Eq(lines.standing_wave_ratio(rho), swr_max)
    Gamma_m = d.solve(limit, rho, "The ratio bounds the reflection.", name="Gamma_m", to=(swr_max - 1) / (swr_max + 1))
    d.require(Gamma_m < Abs(ZL - Z0) / (ZL + Z0), "The band has edges only if the bare load reflects more than that.")
    theta_m = d.solve(
        Eq(Abs(Gamma) ** 2, Gamma_m**2),
        theta,
        "The reflection reaches its bound at the lower edge of the band.",
        where=theta < pi / 2,
        name="theta_m",
        to=acos(Gamma_m / sqrt(1 - Gamma_m**2) * 2 * sqrt(Z0 * ZL) / Abs(ZL - Z0)),
    )
    d.equal(Abs(Gamma.subs(theta, pi - theta)), Abs(Gamma), "The response is symmetric, so the upper edge is π − θ_m.")
    w = d.let("w", (pi - 2 * theta_m) / (pi / 2), "On a TEM line θ grows with the frequency.", to=2 - 4 * theta_m / pi)
    delta_f = d.let("Delta_f", w * f0, "The band lies around f0.")
    d.plot("The reflection and its band.", Abs(Gamma), theta, level=Gamma_m, band=(theta_m, pi - theta_m))

    d.result("Z1", Z1, "impedance of the section", printed="22.36 ohm")
    d.result("Gamma_m", Gamma_m, "greatest reflection", printed="0.2")
    d.result("fractional_bandwidth", w, "width of the band over f0", printed="0.29")
    d.result("bandwidth", delta_f, "width of the band", printed="0.88 GHz")
