from sympy import I, exp

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A generator on a matched feeder",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 7",
    constants="textbook",
)
def matched_feeder_on_resistive_source(d: Derivation) -> None:
    """A generator with the EMF amplitude U_g and the resistance R_g drives a lossless line that ends in its own
    impedance Z0. Find the voltage at the generator's terminals and the power in the load.
    """
    Z0 = d.given("Z0", "400 ohm", "impedance of the line")
    U_g = d.given("U_g", "600 V", "amplitude of the EMF")
    R_g = d.given("R_g", "600 ohm", "resistance of the generator", at_least=0)
    theta = d.variable("theta", "rad", "electrical length of the line", at_least=0)
    d.schematic("The generator and the feeder.", "source: U_g, R_g | plane: Z_in | line: Z0, θ | load R: Z0")

    Z_in = d.let("Z_in", lines.input_impedance(Z0, Z0, theta), "A matched line of any length looks like Z0.")
    U_in = d.let("U_in", U_g * Z_in / (R_g + Z_in), "It forms a divider with R_g.", to=U_g * Z0 / (R_g + Z0))
    U_L = d.let("U_L", U_in * exp(-I * theta), "The wave reaches the load delayed, but as strong.")
    P = d.let("P", lines.power(U_L, U_L / Z0), "So the power does not depend on the length.", to=U_in**2 / (2 * Z0))

    d.result("U_in", U_in, "amplitude at the terminals")
    d.result("P", P, "mean power in the load")
