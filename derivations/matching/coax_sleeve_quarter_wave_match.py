from sympy import Eq, Ne, exp, pi, re, sqrt

from derive import Derivation, derivation
from derive.microwave import cables, lines, materials


@derivation(title="A sleeve that matches a coax", source="Microunde. Culegere de probleme, 1.17", constants="textbook")
def coax_sleeve_quarter_wave_match(d: Derivation) -> None:
    """A lossless air coax of impedance Z_C and outer radius a feeds the load Z_S. A sleeve that thickens the inner
    conductor over a quarter wave, from the distance d on, is to match it at the frequency f. Find d, the length of the
    sleeve, and the radii of the inner conductor and of the sleeve.
    """
    Z_S = d.given("Z_S", "25-100j ohm", "load")
    Z_C = d.given("Z_C", "75 ohm", "impedance of the coax")
    a = d.given("a", "1 cm", "outer radius")
    f = d.given("f", "600 MHz", "frequency")
    d.require(re(Z_S) > 0, "Only a load that takes power can be matched.")
    d.require(Ne(Z_S, Z_C), "A load that is matched already needs no sleeve.")
    Z = d.unknown("Z", "ohm", "impedance of the sleeve's section", above=0)
    r = d.unknown("r", "m", "inner radius", between=(0, a))
    d.schematic("The sleeve is a section of low impedance.", "port: Z_C | line: Z_T, l | line: Z_C, d | load: Z_S")

    lam = d.let("lam", materials.wavelength(f), "The line is filled with air.")
    Gamma = d.let("Gamma", lines.reflection(Z_S, Z_C))
    swr = d.let("swr", lines.standing_wave_ratio(Gamma), positive=True)
    distance = d.let(
        "d",
        lines.first_minimum(Gamma, lam),
        "A sleeve can only lower the impedance, so it must start where the line shows a resistance below Z_C: at a"
        " voltage minimum.",
    )
    there = lines.input_reflection(Gamma, lines.electrical_length(distance, lam))
    z_min = d.let("z_min", lines.impedance(there, 1), to=1 / swr)
    matched = Eq(lines.input_impedance(Z, z_min * Z_C, pi / 2), Z_C)
    Z_T = d.solve(matched, Z, "The quarter wave must turn it into Z_C.", name="Z_T", to=Z_C / sqrt(swr))
    coax = cables.coax_impedance(r, a)
    b = d.solve(Eq(coax, Z_C), r, "Each impedance fixes a radius.", name="b", to=a * exp(-2 * pi * Z_C / d.eta0))
    b_T = d.solve(Eq(coax, Z_T), r, name="b_T", to=a * exp(-2 * pi * Z_T / d.eta0))

    d.result("d", distance, "distance from the load to the sleeve", printed="7.53 cm")
    d.result("z_min", z_min, "normalised impedance there", printed="0.117")
    d.result("Z_T", Z_T, "impedance along the sleeve", printed="25.65 ohm")
    d.result("b", b, "radius of the inner conductor", printed="2.86 mm")
    d.result("b_T", b_T, "radius of the sleeve", printed="6.52 mm")
    d.result("l", lam / 4, "length of the sleeve", printed="12.5 cm")
