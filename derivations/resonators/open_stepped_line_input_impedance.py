from sympy import I, Ne, sin, tan

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="The impedance of an open line with a step",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 39",
    constants="textbook",
)
def open_stepped_line_input_impedance(d: Derivation) -> None:
    """Two lossless air sections of equal length l are in cascade: Z1 at the input, then Z2, which is left open. Derive
    a closed form for the input impedance, and evaluate it at the frequency f.
    """
    Z1 = d.given("Z1", "75 ohm", "impedance of the input section")
    Z2 = d.given("Z2", "15 ohm", "impedance of the open section")
    l = d.given("l", "4 cm", "length of each section")
    f = d.given("f", "1 GHz", "frequency")
    d.schematic("The line.", "port | plane: Z_in | line: Z1, l | plane: Z_step | line: Z2, l | open")

    theta = d.let("theta", materials.wavenumber(f) * l, "Both sections have the same electrical length.", unit="rad")
    d.require(
        Ne(sin(2 * theta), 0),
        "Where each section is a whole number of quarter waves long, the input is an open circuit.",
    )
    Z_step = d.let("Z_step", lines.open_impedance(Z2, theta), "The open section is a reactance.")
    M1 = d.let("M1", Z1 / Z2, "The input section transforms it.")
    Z_in = d.let(
        "Z_in",
        lines.input_impedance(Z1, Z_step, theta),
        to=I * Z1 * (M1 * tan(theta) ** 2 - 1) / ((1 + M1) * tan(theta)),
    )
    d.equal(
        Z_in.subs(Z2, Z1),
        lines.open_impedance(Z1, 2 * theta),
        "Without the step this is one open line of twice the length.",
    )

    d.result("Z_step", Z_step, "impedance at the step")
    d.result("Z_in", Z_in, "input impedance")
