from sympy import Eq, I, cot, im, pi, re, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, matching, materials


@derivation(
    title="A stub and a quarter wave for a complex load",
    source="Microunde. Culegere de probleme, 1.12",
    constants="textbook",
)
def stub_plus_quarter_wave_match(d: Derivation) -> None:
    """A shorted stub of impedance Z_C and length l_2, right across the load Z_S, cancels its susceptance. A
    quarter-wave section of impedance Z_T and length l_1 then matches what is left to a feed of impedance Z_C. All are
    air lines without loss. Find l_1, l_2 and Z_T at the frequency f.
    """
    Z_S = d.given("Z_S", "20+10j ohm", "load")
    Z_C = d.given("Z_C", "50 ohm", "impedance of the feed and the stub")
    f = d.given("f", "1 GHz", "frequency")
    d.require(re(Z_S) > 0, "Only a load that takes power can be matched.")
    l = d.unknown("l", "m", "length of the stub", between=(0, d.c0 / (2 * f)))
    Z = d.unknown("Z", "ohm", "impedance of the section", above=0)
    d.schematic("The match.", "port: Z_C | line: Z_T, l_1 | plane: R_t | shorted stub: l_2 | load: Z_S")

    beta = d.let("beta", materials.wavenumber(f), "In air the waves travel with c0.", unit="rad/m")
    Y_S = d.let("Y_S", 1 / Z_S, "Across a line, admittances add.")
    Y = d.let("Y", Y_S + I * matching.shorted_stub_susceptance(beta * l) / Z_C)
    l_2 = d.solve(
        Eq(cot(beta * l), Z_C * im(Y_S)),
        l,
        "The stub must cancel the imaginary part. The shortest that does so is under half a wave.",
        name="l_2",
        to=matching.shorted_stub_length(-Z_C * im(Y_S)) / beta,
    )
    R_t = d.let("R_t", 1 / Y.subs(l, l_2), "A resistance is left.", to=1 / re(Y_S), positive=True)
    l_1 = d.let("l_1", pi / (2 * beta), "The section is a quarter wave long.", to=d.c0 / (4 * f))
    matched = Eq(lines.input_impedance(Z, R_t, pi / 2), Z_C)
    Z_T = d.solve(matched, Z, "It must turn R_t into Z_C.", name="Z_T", to=sqrt(Z_C / re(Y_S)))

    d.result("Y_S", Y_S, "admittance of the load", printed="0.04-0.02j S")
    d.result("l_1", l_1, "length of the section", printed="7.5 cm")
    d.result("l_2", l_2, "length of the stub", printed="11.25 cm")
    d.result("R_t", R_t, "load and stub together", printed="25 ohm")
    d.result("Z_T", Z_T, "impedance of the section", printed="35.35 ohm")
