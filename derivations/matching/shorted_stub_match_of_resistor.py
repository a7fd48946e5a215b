from sympy import Eq, I, Ne, atan, cot, im, pi, re, sqrt, tan

from derive import Derivation, derivation
from derive.microwave import lines, matching, materials


@derivation(
    title="A shorted stub for a resistor",
    source="Analysis of distributed electric circuits in the frequency domain, 2.1, example 1",
    constants="textbook",
)
def shorted_stub_match_of_resistor(d: Derivation) -> None:
    """The resistor R_L is to be matched to a lossless air line at the frequency f, by a shorted stub of the same
    impedance across the line. Find the stub's distance d from the load and its length l, for both designs.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the line and the stub")
    R_L = d.given("R_L", "75 ohm", "load")
    f = d.given("f", "1 GHz", "frequency")
    d.require(Ne(R_L, Z0), "A load that is matched already needs no stub.")
    x = d.unknown("x", "m", "distance from the load", between=(0, d.c0 / (2 * f)))
    l = d.unknown("l", "m", "length of the stub", between=(0, d.c0 / (2 * f)))
    d.schematic("The match.", "port: Z0 | shorted stub: l | plane: y | line: Z0, d | load R: R_L")

    beta = d.let("beta", materials.wavenumber(f), "In air the waves travel with c0.", unit="rad/m")
    y = d.let("y", lines.input_impedance(1, Z0 / R_L, beta * x), "Follow the normalised admittance along the line.")
    t = tan(beta * x)
    g = d.let("g", re(y), to=Z0 * R_L * (1 + t**2) / (R_L**2 + Z0**2 * t**2))
    d_1 = d.solve(
        Eq(g, 1),
        x,
        "The stub belongs where the conductance is 1.",
        where=beta * x < pi / 2,
        name="d_1",
        to=atan(sqrt(R_L / Z0)) / beta,
    )
    b = d.let("b", im(y.subs(x, d_1)), "This susceptance is left there.", to=(R_L - Z0) / sqrt(R_L * Z0))
    l_1 = d.solve(
        Eq(cot(beta * l), b), l, "The stub cancels it.", name="l_1", to=matching.shorted_stub_length(-b) / beta
    )
    d.equal(tan(beta * l_1), sqrt(R_L * Z0) / (R_L - Z0))
    d_2 = d.let("d_2", pi / beta - d_1, "Both tangents may change their signs together.")
    l_2 = d.let("l_2", pi / beta - l_1)
    d.equal(y.subs(x, d_2) - I * cot(beta * l_2), 1, "That is a match too.")
    d.smith("The first design.", [{"y_L": Z0 / R_L}, {"1 + jb": 1 + I * b}, {"match": 1}], of="y", joined=True)

    d.result("beta", beta, "phase constant", unit="rad/m", printed="21 rad/m")
    d.result(
        "d_1",
        d_1,
        "nearer place",
        printed="4.7 cm",
        erratum="A slip in the arithmetic: the source's own formula, with its β = 21 rad/m, gives 4.22 cm. Putting our"
        " value back into the line's admittance confirms a conductance of 1.",
    )
    d.result(
        "l_1",
        l_1,
        "its stub",
        printed="5.5 cm",
        erratum="A slip in the arithmetic: the source's own formula, with its β = 21 rad/m, gives 5.63 cm. Our stub is"
        " shown to cancel the susceptance at d_1 exactly.",
    )
    d.result("d_2", d_2, "farther place")
    d.result("l_2", l_2, "its stub")
