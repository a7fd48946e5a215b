from sympy import Abs, cos, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="The input voltage of a mismatched feeder",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 17",
    constants="textbook",
)
def input_voltage_of_two_wavelength_feeder(d: Derivation) -> None:
    """A lossless line of length l ends in a resistor of r times its impedance, which has the voltage amplitude U_L.
    Find the amplitude at the input.
    """
    l = d.given("l", "2 m", "length", at_least=0)
    lam = d.given("lam", "1 m", "wavelength")
    U_L = d.given("U_L", "200 V", "amplitude on the load")
    r = d.given("r", "2", "load over the line's impedance")
    Z0 = d.variable("Z0", "ohm", "impedance of the line", above=0)
    k = d.variable("k", "", "number of half waves", kind="integer", at_least=0)
    d.schematic("The feeder.", "port: U_in | line: Z0, l | load R: r Z0")

    theta = d.let("theta", lines.electrical_length(l, lam), "Measure the length as a phase.", unit="rad")
    U = d.let(
        "U", lines.voltage(Z0, U_L, U_L / (r * Z0), theta), "Carry the load's voltage and current back to the input."
    )
    U_in = d.let(
        "U_in", Abs(U), "The two terms are in quadrature.", to=U_L * sqrt(cos(theta) ** 2 + sin(theta) ** 2 / r**2)
    )
    d.equal(U_in.subs(l, k * lam / 2), U_L, "Whole half waves repeat the amplitude, whatever the load.")
    d.plot("The input amplitude against the length.", U_in, (l, 0, l + lam / 4), per=lam, mark=l)

    d.result("theta", theta, "electrical length", unit="rad")
    d.result("U_in", U_in, "amplitude at the input")
