from sympy import Abs, I, sqrt

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A reactance across the joint of two lines",
    source="Microunde. Culegere de probleme, 4.5",
    constants="textbook",
)
def shunt_reactance_unequal_lines(d: Derivation) -> None:
    """A reactance X lies across the joint of two lines with different impedances. Find the S matrix, with each port
    normalised to its own line.
    """
    X = d.given("X", "200 ohm", "shunt reactance", kind="real")
    Z_1 = d.given("Z_1", "50 ohm", "line at port 1")
    Z_2 = d.given("Z_2", "100 ohm", "line at port 2")
    d.schematic("The joint.", "port: 1 | line: Z_1 | shunt Z: X | line: Z_2 | port: 2")

    Z_in1 = d.let("Z_in1", lines.parallel(I * X, Z_2), "Each line sees the reactance across the other line.")
    Z_in2 = d.let("Z_in2", lines.parallel(I * X, Z_1))
    S11, S22 = d.let("S_11", lines.reflection(Z_in1, Z_1)), d.let("S_22", lines.reflection(Z_in2, Z_2))
    S21 = d.let(
        "S_21",
        sqrt(Z_1 / Z_2) * (1 + S11),
        "Both sides have one voltage, and a power wave is a voltage over the root of its line's impedance.",
    )
    d.equal(sqrt(Z_2 / Z_1) * (1 + S22), S21, "With those roots the transmission is the same both ways.")
    d.equal(Abs(S11) ** 2 + Abs(S21) ** 2, 1, "And the powers add up.")

    d.result("Z_in1", Z_in1, "impedance at port 1", printed="(80+j40) ohm")
    d.result("Z_in2", Z_in2, "impedance at port 2", printed="(800+j200)/17 ohm")
    d.result("S11", S11, "reflection at port 1", printed="(11+j8)/37")
    d.result("S21", S21, "transmission", printed="4*sqrt(2)*(6+j)/37")
    d.result("S22", S22, "reflection at port 2", printed="(-13+j4)/37")
