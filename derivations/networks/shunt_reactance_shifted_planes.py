from sympy import Abs, I, Matrix, pi

from derive import Derivation, derivation
from derive.microwave import lines, networks


@derivation(
    title="A shunt reactance between two lines", source="Microunde. Culegere de probleme, 4.3", constants="textbook"
)
def shunt_reactance_shifted_planes(d: Derivation) -> None:
    """A normalised reactance x lies across a lossless line, between two sections of the reference impedance. Find the S
    matrix of the reactance alone, and that of the whole.
    """
    x = d.given("x", "1", "shunt reactance", kind="real")
    l1_lam = d.given("l1_lam", "0.25", "section at port 1, in wavelengths", at_least=0)
    l2_lam = d.given("l2_lam", "0.125", "section at port 2, in wavelengths", at_least=0)
    d.schematic("The two-port.", "port: 1 | line: θ_1 | shunt Z: x | line: θ_2 | port: 2")

    z_in = d.let("z_in", lines.parallel(I * x, 1), "The reactance lies across a matched line.")
    r = d.let("r", lines.reflection(z_in, 1), to=-1 / (1 + 2 * I * x))
    t = d.let("t", 1 + r, "Both sides have the same voltage, and that on the matched side is one wave.")
    theta_1, theta_2 = d.let("theta_1", 2 * pi * l1_lam, unit="rad"), d.let("theta_2", 2 * pi * l2_lam, unit="rad")
    shifted = networks.shift_planes(Matrix([[r, t], [t, r]]), [theta_1, theta_2])
    S = d.let(
        "S", shifted, "A wave is delayed by the section through which it enters, and by that through which it leaves."
    )
    d.equal(Abs(S[0, 0]) ** 2 + Abs(S[1, 0]) ** 2, 1, "The sections change only the phases, and no power is lost.")
    d.result("S11_bare", r, "reflection of the reactance alone", printed="(-1+j2)/5")
    d.result("S21_bare", t, "its transmission", printed="(4+j2)/5")
    d.result("S11", S[0, 0], "reflection at port 1", printed="(1-j2)/5")
    d.result("S21", S[1, 0], "transmission", printed="-sqrt(2)*(1+j3)/5")
    d.result("S22", S[1, 1], "reflection at port 2", printed="(2+j)/5")
