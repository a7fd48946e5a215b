from sympy import Abs, I, cos, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A section of line between two other lines",
    source="Microunde. Culegere de probleme, 4.6",
    constants="textbook",
)
def line_section_renormalised_s(d: Derivation) -> None:
    """A lossless section of impedance Z_C joins a line Z_1 to a line Z_2. Find its S matrix, with each port normalised
    to its own line. The numbers are our own.
    """
    Z_C = d.given("Z_C", "75 ohm", "impedance of the section")
    Z_1 = d.given("Z_1", "50 ohm", "line at port 1")
    Z_2 = d.given("Z_2", "100 ohm", "line at port 2")
    l = d.given("l", "3 cm", "length", at_least=0)
    lam = d.given("lam", "20 cm", "wavelength in the section")
    d.schematic("The section.", "port: Z_1 | plane: Z_in | line: Z_C, l | port: Z_2")

    theta = d.let("theta", lines.electrical_length(l, lam), "Measure the length as a phase.", unit="rad")
    D = d.let(
        "D",
        Z_C * (Z_1 + Z_2) * cos(theta) + I * (Z_C**2 + Z_1 * Z_2) * sin(theta),
        "All four parameters will have this denominator.",
    )
    step, detour = Z_C * (Z_2 - Z_1) * cos(theta), I * (Z_C**2 - Z_1 * Z_2) * sin(theta)
    Z_in = d.let("Z_in", lines.input_impedance(Z_C, Z_2, theta), "A matched port 2 ends the section in Z_2.")
    S11 = d.let("S_11", lines.reflection(Z_in, Z_1), to=(step + detour) / D)
    U = d.let("u", lines.voltage(Z_C, 1, 1 / Z_2, theta), "The voltage at port 1 is then u times that at port 2.")
    S21 = d.let(
        "S_21",
        sqrt(Z_1 / Z_2) * (1 + S11) / U,
        "A power wave is a voltage over the root of its line's impedance.",
        to=2 * Z_C * sqrt(Z_1 * Z_2) / D,
    )
    S22 = d.let("S_22", (detour - step) / D, "From the other side, Z_1 and Z_2 change places.")
    d.equal(Abs(S11) ** 2 + Abs(S21) ** 2, 1, "The section is lossless.")
    d.equal(Abs(S22), Abs(S11))
    d.plot("The parameters repeat with each half wave.", {"|S_11|": Abs(S11), "|S_21|": Abs(S21)}, (l, 0, lam), per=lam)

    d.result("S11", S11, "reflection at port 1")
    d.result("S21", S21, "transmission")
    d.result("S22", S22, "reflection at port 2")
    d.text("The source's last formula for S_21 has (Z_1 + Z_C)(Z_2 + Z_C) in D, where Z_C² + Z_1 Z_2 belongs.")
