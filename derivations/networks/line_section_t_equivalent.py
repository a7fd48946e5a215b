from sympy import I, Matrix, Ne, cot, sin, tan

from derive import Derivation, derivation
from derive.microwave import lines, networks


@derivation(
    title="The Z matrix of a line, and its T network",
    source="Microunde. Culegere de probleme, 4.1",
    constants="textbook",
)
def line_section_t_equivalent(d: Derivation) -> None:
    """Find the impedance matrix of a lossless section of line, and the T network that has the same matrix. The numbers
    are our own.
    """
    Z_0 = d.given("Z_0", "50 ohm", "impedance of the line")
    l = d.given("l", "3 cm", "length")
    lam = d.given("lam", "20 cm", "wavelength on the line")

    theta = d.let("theta", lines.electrical_length(l, lam), "Measure the length as a phase.", unit="rad")
    d.require(Ne(sin(theta), 0), "A whole number of half waves has no impedance matrix.")
    chain = d.let("M", networks.line(Z_0, theta), "Start from the chain matrix of the line.")
    Z_11 = d.let(
        "Z_11",
        chain[0, 0] / chain[1, 0],
        "With port 2 open, V_1/I_1 comes from its first column.",
        to=-I * Z_0 * cot(theta),
    )
    Z_21 = d.let("Z_21", 1 / chain[1, 0], "So does V_2/I_1.", to=-I * Z_0 / sin(theta))
    d.equal(networks.abcd_to_z(chain), Matrix([[Z_11, Z_21], [Z_21, Z_11]]), "The line is symmetric and reciprocal.")
    d.schematic("The T network.", "port: 1 | series Z: Z_arm | shunt Z: Z_21 | series Z: Z_arm | port: 2")
    Z_arm = d.let(
        "Z_arm",
        Z_11 - Z_21,
        "In a T the shunt arm is the transfer impedance, and a series arm is the rest of Z_11.",
        to=I * Z_0 * tan(theta / 2),
    )
    d.equal(networks.tee(Z_arm, Z_arm, Z_21), chain, "In cascade, the three arms give the line back.")

    d.result("Z11", Z_11, "input impedance with the far end open")
    d.result("Z21", Z_21, "transfer impedance, and the shunt arm")
    d.result("Z_arm", Z_arm, "each series arm")
