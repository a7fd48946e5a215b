from sympy import Abs, Ne, re, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, matching


@derivation(
    title="A line and a quarter wave for a complex load",
    source="Microunde. Culegere de probleme, 1.11",
    constants="textbook",
)
def line_plus_quarter_wave_match(d: Derivation) -> None:
    """The complex load Z_S is to be matched to a feed of impedance Z_C. Next to the load comes a length d of the same
    line, and then a quarter-wave section of impedance Z_T. No line has loss. Find both designs.
    """
    Z_S = d.given("Z_S", "25-100j ohm", "load")
    Z_C = d.given("Z_C", "75 ohm", "impedance of the feed")
    lam = d.given("lam", "0.5 m", "wavelength on the lines")
    d.require(re(Z_S) > 0, "Only a load that takes power can be matched.")
    d.require(Ne(Z_S, Z_C), "A load that is matched already has no maxima or minima.")
    x = d.variable("x", "m", "distance from the load", at_least=0)
    d.schematic("The match.", "port: Z_C | line: Z_T, λ/4 | plane: z | line: Z_C, d | load: Z_S")

    Gamma = d.let("Gamma", lines.reflection(Z_S, Z_C), "The load reflects.")
    swr = d.let("swr", lines.standing_wave_ratio(Gamma), positive=True)
    Gamma_x = d.let(
        "Gamma_x",
        lines.input_reflection(Gamma, lines.electrical_length(x, lam)),
        "A quarter wave can match only a resistance, so the line must turn this reflection until it is real.",
    )
    d_1 = d.let("d_1", lines.first_minimum(-Gamma, lam), "It is positive at the first voltage maximum.")
    d.equal(Gamma_x.subs(x, d_1), Abs(Gamma))
    d_2 = d.let("d_2", lines.first_minimum(Gamma, lam), "It is negative at the first minimum.")
    d.equal(Gamma_x.subs(x, d_2), -Abs(Gamma))
    z_1 = d.let("z_1", lines.impedance(Abs(Gamma), 1), "These are the normalised impedances there.", to=swr)
    z_2 = d.let("z_2", lines.impedance(-Abs(Gamma), 1), to=1 / swr)
    Z_T_1 = d.let(
        "Z_T_1",
        matching.quarter_wave_impedance(Z_C, z_1 * Z_C),
        "The section takes the geometric mean of the resistances at its ends.",
        to=Z_C * sqrt(swr),
    )
    Z_T_2 = d.let("Z_T_2", matching.quarter_wave_impedance(Z_C, z_2 * Z_C), to=Z_C / sqrt(swr))
    d.smith("The line turns the load through both resistances.", [{"z_S": Z_S / Z_C}, z_2, z_1], joined=True)

    d.result("l", lam / 4, "length of the section", printed="12.5 cm")
    d.result("d_1", d_1, "distance to the maximum", printed="20.03 cm")
    d.result("z_1", z_1, "normalised impedance there", printed="8.55")
    d.result("Z_T_1", Z_T_1, "section for the maximum", printed="219.3 ohm")
    d.result("d_2", d_2, "distance to the minimum", printed="7.53 cm")
    d.result("z_2", z_2, "normalised impedance there", printed="0.117")
    d.result("Z_T_2", Z_T_2, "section for the minimum", printed="25.65 ohm")
