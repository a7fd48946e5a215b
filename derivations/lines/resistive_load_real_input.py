from sympy import cos, im, pi, re, sin, tan

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="When a resistor looks real through a line",
    source="Microunde. Culegere de probleme, 1.9",
    constants="textbook",
)
def resistive_load_real_input(d: Derivation) -> None:
    """A lossless line of impedance Z_C and electrical length theta ends in the resistor R_S. Show that its input
    impedance is real only if R_S = Z_C, or if the line is a whole number of quarter waves long.
    """
    Z_C = d.given("Z_C", "50 ohm", "impedance of the line")
    R_S = d.given("R_S", "120 ohm", "load")
    theta = d.given("theta", "0.6 rad", "electrical length", at_least=0)
    d.schematic("The loaded line.", "port | plane: Z_in | line: Z_C, θ | load R: R_S")

    Z_in = d.let("Z_in", lines.input_impedance(Z_C, R_S, theta), "The line transforms the load.")
    N = d.let("N", Z_C**2 * cos(theta) ** 2 + R_S**2 * sin(theta) ** 2, "This is the denominator's squared modulus.")
    R_in = d.let("R_in", re(Z_in), "Expand the fraction with the denominator's conjugate.", to=Z_C**2 * R_S / N)
    X_in = d.let("X_in", im(Z_in), to=Z_C * (Z_C**2 - R_S**2) * sin(2 * theta) / (2 * N))
    d.equal(
        X_in,
        Z_C * (Z_C**2 - R_S**2) * tan(theta) / (Z_C**2 + R_S**2 * tan(theta) ** 2),
        "Away from odd quarter waves it can be written with the tangent. The source leaves out its square below.",
    )
    d.holds(N > 0, "N is finite and positive, so X_in vanishes only with a factor above it: R_S = Z_C, or sin 2θ = 0.")
    d.substitute("Z_half", Z_in, {theta: pi}, "An even number of quarter waves repeats the load.")
    Z_quarter = d.substitute("Z_quarter", Z_in, {theta: pi / 2}, "An odd number inverts it.")
    d.plot("The reactance vanishes at every quarter wave.", [R_in, X_in], (theta, 0, pi))

    d.result("R_in", R_in, "input resistance")
    d.result("X_in", X_in, "input reactance")
    d.result("Z_quarter", Z_quarter, "input impedance of a quarter wave")
