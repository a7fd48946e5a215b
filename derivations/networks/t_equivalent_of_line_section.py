from sympy import I, pi, sin, tan

from derive import Derivation, derivation
from derive.microwave import materials


@derivation(
    title="Coils and a capacitor in place of a line",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 16",
    constants="textbook",
)
def t_equivalent_of_line_section(d: Derivation) -> None:
    """Find the symmetric T network that acts like a lossless air line at the frequency f, and its parts."""
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    l = d.given("l", "7.5 cm", "length")
    f = d.given("f", "1 GHz", "frequency")
    d.schematic("The T network.", "port: 1 | series L: L | shunt C: C | series L: L | port: 2")

    omega = d.let("omega", 2 * pi * f, "Work with the angular frequency.", unit="rad/s")
    theta = d.let("theta", omega * l / d.c0, unit="rad")
    section = {"Z_0": Z0, "lam": materials.wavelength(f)}
    Z_series = d.use("line-section-t-equivalent", "Z_arm", "The series arms follow from Z.", name="Z_series", **section)
    Z_shunt = d.use("line-section-t-equivalent", "Z21", "So does the shunt arm.", name="Z_shunt", **section)
    L = d.let("L", Z_series / (I * omega), "Read them as a coil and a capacitor.", to=Z0 * tan(theta / 2) / omega)
    C = d.let("C", 1 / (I * omega * Z_shunt), to=sin(theta) / (omega * Z0))
    d.limit("L_0", 2 * L, f, 0, "A short line is just its own inductance and capacitance.", to=Z0 * l / d.c0)
    d.limit("C_0", C, f, 0, to=l / (Z0 * d.c0))

    d.result("Z_series", Z_series, "each series arm")
    d.result("Z_shunt", Z_shunt, "shunt arm")
    d.result("L", L, "each series inductance")
    d.result("C", C, "shunt capacitance")
    d.text("Between half a wave and a whole one both values are negative: coils and capacitors then change places.")
