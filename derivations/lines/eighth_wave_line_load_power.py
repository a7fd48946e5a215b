from sympy import Abs, Eq, I, cos, re, sin

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="The power in a load, found twice", source="Microunde. Culegere de probleme, 1.4", constants="textbook"
)
def eighth_wave_line_load_power(d: Derivation) -> None:
    """A lossless air line of impedance Z_C and length l ends in the resistor R_S. Its input has the peak voltage U1 at
    the frequency f. Find the power in the load from the input impedance, and again from the load's voltage.
    """
    Z_C = d.given("Z_C", "50 ohm", "impedance of the line")
    R_S = d.given("R_S", "100 ohm", "load")
    l = d.given("l", "3.75 cm", "length", at_least=0)
    f = d.given("f", "1 GHz", "frequency")
    U1 = d.given("U1", "10 V", "peak voltage at the input")
    U = d.unknown("U", "V", "voltage on the load", kind="complex")
    d.schematic("The loaded line.", "source: U1 | plane: Z_in | line: Z_C, l | load R: R_S")

    lam = d.let("lam", materials.wavelength(f), "In air the wave is as fast as light.")
    theta = d.let("theta", lines.electrical_length(l, lam), unit="rad")
    Z_in = d.let("Z_in", lines.input_impedance(Z_C, R_S, theta), "The line transforms the load.")
    P_in = d.let("P_in", U1**2 * re(Z_in) / (2 * Abs(Z_in) ** 2), "The input current heats the real part of Z_in.")
    U2 = d.solve(
        Eq(U1, lines.voltage(Z_C, U, U / R_S, theta)),
        U,
        "The voltage on the load, carried back along the line, must give U1.",
        name="U2",
        to=U1 / (cos(theta) + I * Z_C / R_S * sin(theta)),
    )
    P_S = d.let("P_S", Abs(U2) ** 2 / (2 * R_S), "The resistor takes this power.")
    d.equal(P_in, P_S, "The two routes agree, since the line loses nothing.")

    d.result("lam", lam, "wavelength", printed="30 cm")
    d.result("Z_in", Z_in, "input impedance", printed="40-30j ohm")
    d.result("U2", U2, "voltage on the load")
    d.result("P_S", P_S, "power in the load", printed="0.8 W")
    d.text("The source's formula for U2 is too small by a factor of 2, but it goes on with the right modulus.")
