from sympy import Eq, I, Ne, cot, im, re, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, matching


@derivation(title="Two shorted stubs", source="Microunde. Culegere de probleme, 1.16", constants="textbook")
def double_shorted_stub_match(d: Derivation) -> None:
    """Two shorted stubs lie across a lossless line, at the fixed distances l0 and l0 + d from the load Z_S. Line and
    stubs have the impedance Z_C. Find both pairs of lengths that match the load. Which loads can be matched?
    """
    Z_S = d.given("Z_S", "100+50j ohm", "load")
    Z_C = d.given("Z_C", "50 ohm", "impedance of the line and the stubs")
    lam = d.given("lam", "1 m", "wavelength")
    l0 = d.given("l0", "0.5 m", "distance from the load to stub 1", at_least=0)
    spacing = d.given("d", "0.25 m", "distance between the stubs")
    d.require(re(Z_S) > 0, "Only a load that takes power can be matched.")
    d.schematic(
        "The tuner.", "port: Z_C | shorted stub: l2 | line: d | shorted stub: l1 | plane: y_A | line: l0 | load: Z_S"
    )

    beta = d.let("beta", lines.electrical_length(1, lam), "The stubs are this far apart in phase.", unit="rad/m")
    theta = d.let("theta", beta * spacing, unit="rad")
    d.require(Ne(sin(theta), 0), "The stubs must not lie whole half waves apart, where they act as one.")
    g_max = d.let(
        "g_max",
        matching.double_stub_limit(theta),
        "This will be the greatest conductance that they match.",
        positive=True,
    )
    g = d.variable("g", "", "conductance at stub 1", above=0, at_most=g_max)
    B = d.variable("B", "", "susceptance there, with the stub")
    y = d.let("y", lines.input_impedance(1, g + I * B, theta), "Stub 1 sets B, and the line takes g + jB to stub 2.")
    d.equal(
        re(y),
        g * g_max / (g**2 + (B - cot(theta)) ** 2),
        "Stub 2 cannot change the conductance, so this must be 1. Whatever B, it is at most g_max/g.",
    )
    w = d.let("w", sqrt(g * (g_max - g)), "For g ≤ g_max two values of B will do, and each leaves a susceptance.")
    d.equal(y.subs(B, cot(theta) - w), 1 - I * (cot(theta) - w / g))
    d.equal(y.subs(B, cot(theta) + w), 1 - I * (cot(theta) + w / g))

    y_S = d.let("y_S", Z_C / Z_S, "Now take the load as stub 1 sees it.")
    theta_0 = d.let("theta_0", beta * l0, unit="rad")
    y_A = d.let("y_A", lines.input_impedance(1, y_S, theta_0))
    g_A, b_A = d.let("g_A", re(y_A), positive=True), d.let("b_A", im(y_A))
    d.require(g_A <= g_max, "The conductance at stub 1 must not exceed g_max; if it does, move both stubs.")
    w_A = d.let("w_A", w.meaning.subs(g, g_A), "Put its conductance into w.")
    length = matching.shorted_stub_length
    l1_a = d.let("l1_a", length(cot(theta) - w_A - b_A) / beta, "A stub adds −j cot βl. The first must add j(B − b_A).")
    l2_a = d.let("l2_a", length(cot(theta) - w_A / g_A) / beta, "The second cancels what is left.")
    l1_b = d.let("l1_b", length(cot(theta) + w_A - b_A) / beta, "The other design has the other sign of w.")
    l2_b = d.let("l2_b", length(cot(theta) + w_A / g_A) / beta)
    quarter = Eq(spacing, lam / 4)
    d.equal(cot(beta * l1_a), b_A + sqrt(g_A * (1 - g_A)), "Stubs a quarter wave apart are simpler.", assuming=quarter)
    d.equal(cot(beta * l2_a), w_A / g_A, assuming=quarter)
    d.equal(w / g, sqrt(1 / g - 1), assuming=quarter)
    arriving = 1 - I * (cot(theta) - w_A / g_A)
    path = [y_A, {"past stub 1": g_A + I * (cot(theta) - w_A)}, {"at stub 2": arriving}, {"match": 1}]
    d.smith("Design a.", path, of="y", joined=True)

    d.result("y_A", y_A, "admittance at stub 1", printed="0.4-0.2j")
    d.result("g_max", g_max, "greatest conductance that can be matched", printed="1")
    d.result("l1_a", l1_a, "stub 1 of design a", printed="20.5 cm")
    d.result("l2_a", l2_a, "stub 2 of design a", printed="10.9 cm")
    d.result("l1_b", l1_b, "stub 1 of design b", printed="34.6 cm")
    d.result("l2_b", l2_b, "stub 2 of design b", printed="39.1 cm")
