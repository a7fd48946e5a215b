from sympy import Eq, I, pi

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A quarter wave turns a capacitor into an inductor",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 8",
    constants="textbook",
)
def quarter_wave_line_inverts_capacitor(d: Derivation) -> None:
    """A lossless line, a quarter wave long at the frequency f, ends in the capacitor C. Find its input impedance."""
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    C = d.given("C", "5 pF", "load")
    f = d.given("f", "400 MHz", "frequency")
    L = d.unknown("L", "H", "inductance", above=0)
    d.schematic("The loaded line.", "port | plane: Z_in | line: Z0, λ/4 | load C: C")

    omega = d.let("omega", 2 * pi * f, "Work with the angular frequency.", unit="rad/s")
    Z_L = d.let("Z_L", 1 / (I * omega * C), "The load has a negative reactance.")
    Z_in = d.let("Z_in", lines.input_impedance(Z0, Z_L, pi / 2), "A quarter wave inverts it.", to=I * omega * C * Z0**2)
    L_eq = d.solve(Eq(I * omega * L, Z_in), L, "At f the input acts as an inductor.", name="L_eq", to=C * Z0**2)
    d.smith("Half a turn along the rim.", {"z_L": Z_L / Z0, "z_in": Z_in / Z0}, joined=True)

    d.result("Z_in", Z_in, "input impedance")
    d.result("L_eq", L_eq, "inductance with the same reactance")
