from sympy import Abs, Eq, I, Piecewise, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="Voltages on a quarter-wave transformer",
    source="Analysis of distributed electric circuits in the frequency domain, 2.1, example 2",
    constants="textbook",
)
def quarter_wave_transformer_voltages(d: Derivation) -> None:
    """A quarter wave of air line matches the resistor R_L to a lossless line Z0 at the frequency f, and the voltage on
    the load has the amplitude U_L. Find the section's impedance and length, and the voltage and current at its input.
    """
    Z0 = d.given("Z0", "500 ohm", "impedance of the main line")
    R_L = d.given("R_L", "2500 ohm", "load")
    U_L = d.given("U_L", "10 V", "amplitude on the load")
    f = d.given("f", "100 MHz", "frequency")
    Z = d.unknown("Z", "ohm", "impedance of the section", above=0)
    x = d.variable("x", "m", "distance from the load", at_least=0)
    d.schematic("The transformer.", "port: Z0 | plane: Z_in | line: Z1, l | load R: R_L")

    l = d.let("l", materials.wavelength(f) / 4, "The section is a quarter wave long.")
    I_L = d.let("I_L", U_L / R_L, "Take the phase of the load's voltage as zero.")
    U = d.let("U", lines.voltage(Z, U_L, I_L, pi / 2), "A quarter wave turns current into voltage, and the reverse.")
    current = d.let("I", lines.current(Z, U_L, I_L, pi / 2))
    Z_in = d.let("Z_in", U / current, to=Z**2 / R_L)
    Z1 = d.solve(Eq(Z_in, Z0), Z, "The main line must see its own impedance.", name="Z1", to=sqrt(Z0 * R_L))
    U_in = d.substitute("U_in", U, {Z: Z1}, "It then has these amplitudes all along.", to=I * Z1 * U_L / R_L)
    I_in = d.substitute("I_in", current, {Z: Z1}, to=I * U_L / Z1)
    d.equal(Abs(U_in) * Abs(I_in) / 2, lines.power(U_L, I_L), "All its power reaches the load.")
    along = Piecewise((Abs(lines.voltage(Z1, U_L, I_L, pi * x / (2 * l))), x < l), (Abs(U_in), True))
    d.plot("The standing wave stays inside the section.", {"|U|": along}, (x, 0, 3 * l), mark=l)

    d.result("Z1", Z1, "impedance of the section", printed="1.12 kohm")
    d.result("l", l, "its length")
    d.result("U_in", U_in, "voltage at its input")
    d.result("U_mag", Abs(U_in), "voltage amplitude on the main line", printed="4.5 V")
    d.result("I_mag", Abs(I_in), "current amplitude on the main line", printed="9 mA")
    d.result("I_L", I_L, "current in the load", printed="4 mA")
