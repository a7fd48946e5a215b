from sympy import Abs, I, cos, pi, sec, sin, sqrt, tan

from derive import Derivation, derivation
from derive.microwave import lines, matching


@derivation(
    title="A quarter-wave transformer off its frequency",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def quarter_wave_frequency_response(d: Derivation) -> None:
    """A TEM section, a quarter wave long at f0, matches the resistor ZL to a feed Z0. Find the reflection at another
    frequency f, exactly and in its narrow-band form. The source has no numbers; these are ours.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the feed")
    ZL = d.given("ZL", "10 ohm", "load")
    f0 = d.given("f0", "3 GHz", "design frequency")
    f = d.given("f", "2.7 GHz", "frequency", at_least=0)
    d.schematic("The transformer.", "port: Z0 | plane: Z_in | line: Z1, θ | load R: ZL")

    Z1 = d.let("Z1", matching.quarter_wave_impedance(Z0, ZL), "This section matches at f0.")
    theta = d.let("theta", pi * f / (2 * f0), "Its electrical length grows with the frequency.", unit="rad")
    Z_in = d.let("Z_in", lines.input_impedance(Z1, ZL, theta))
    Gamma = d.let(
        "Gamma",
        lines.reflection(Z_in, Z0),
        "Since Z1² = Z0 ZL, the sine leaves the numerator.",
        to=(ZL - Z0) * cos(theta) / ((ZL + Z0) * cos(theta) + 2 * I * Z1 * sin(theta)),
    )
    d.equal(Gamma, (ZL - Z0) / (ZL + Z0 + 2 * I * tan(theta) * sqrt(Z0 * ZL)), "Away from f0, divide by the cosine.")
    q = d.let("q", Abs(ZL - Z0) * Abs(cos(theta)) / (2 * sqrt(Z0 * ZL)), "One quantity sets the modulus.")
    rho = d.let("rho", Abs(Gamma), to=q / sqrt(1 + q**2))
    d.equal(rho, 1 / sqrt(1 + 4 * Z0 * ZL / (ZL - Z0) ** 2 * sec(theta) ** 2))
    rho_a = d.approximate("rho_a", rho, "Near f0 the cosine is small, and so is q.", to=q, small=q)
    curves = {"exact": rho, "narrow-band": rho_a}
    d.plot("The size of the reflection.", curves, (f, 0, 2 * f0), label="|Γ|", limits=(0, 1))

    d.result("theta", theta, "electrical length", unit="rad")
    d.result("Gamma", Gamma, "reflection")
    d.result("Gamma_abs", rho, "its size")
    d.result("Gamma_abs_approx", rho_a, "the same in the narrow-band form")
