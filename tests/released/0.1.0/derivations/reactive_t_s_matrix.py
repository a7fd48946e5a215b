from sympy import Abs, I, conjugate

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(title="The S matrix of a reactive T", source="Microunde. Culegere de probleme, 4.2", constants="textbook")
def reactive_t_s_matrix(d: Derivation) -> None:
    """Find the S matrix of a T network of three normalised reactances, and show that it is symmetric and unitary."""
    x_1 = d.given("x_1", "2", "series reactance at port 1", kind="real")
    x_2 = d.given("x_2", "1", "series reactance at port 2", kind="real")
    x_3 = d.given("x_3", "-1", "shunt reactance", kind="real")
    d.schematic("The network.", "port: 1 | series Z: x_1 | shunt Z: x_3 | series Z: x_2 | port: 2")

    z_a = d.let(
        "z_a", lines.parallel(I * x_3, 1 + I * x_2), "With port 2 matched, the middle node sees this impedance."
    )
    z_1 = d.let("z_in1", I * x_1 + z_a)
    S11 = d.let("S_11", lines.reflection(z_1, 1))
    S21 = d.let(
        "S_21",
        2 / (1 + z_1) * z_a / (1 + I * x_2),
        "A unit wave drives the current 2/(1 + z_in1), and part of it reaches the load.",
    )
    z_b = d.let("z_b", lines.parallel(I * x_3, 1 + I * x_1), "From the other side, x_1 and x_2 change places.")
    z_2 = d.let("z_in2", I * x_2 + z_b)
    S22 = d.let("S_22", lines.reflection(z_2, 1))
    S12 = d.let("S_12", 2 / (1 + z_2) * z_b / (1 + I * x_1))
    d.equal(S12, S21, "The network is reciprocal.")
    d.equal(Abs(S11) ** 2 + Abs(S21) ** 2, 1, "It is lossless too: each column of S has unit length.")
    d.equal(Abs(S12) ** 2 + Abs(S22) ** 2, 1)
    d.equal(S11 * conjugate(S21) + S12 * conjugate(S22), 0, "And its rows are orthogonal.")

    d.result("z_in1", z_1, "impedance at port 1", printed="1+j")
    d.result("z_in2", z_2, "impedance at port 2", printed="(1-j)/2")
    d.result("S11", S11, "reflection at port 1", printed="(1+j2)/5")
    d.result("S21", S21, "transmission", printed="-(2+j4)/5")
    d.result("S22", S22, "reflection at port 2", printed="-(1+j2)/5")
