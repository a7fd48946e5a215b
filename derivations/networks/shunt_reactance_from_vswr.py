from sympy import Abs, Eq, I, sqrt

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="An obstacle measured by its standing wave",
    source="Microunde. Culegere de probleme, 4.13",
    constants="textbook",
)
def shunt_reactance_from_vswr(d: Derivation) -> None:
    """A thin, lossless obstacle in front of a matched load sets up a standing wave on the line. Find the size of its
    normalised susceptance and reactance.
    """
    vswr = d.given("vswr", "4", "standing-wave ratio", above=1)
    b = d.unknown("b", "", "size of the susceptance", above=0)
    r = d.unknown("r", "", "size of the reflection", between=(0, 1))
    d.schematic("The measurement.", "port: Z0 | plane: Γ | shunt Z: b | load R: Z0")

    measured = Eq(lines.standing_wave_ratio(r), vswr)
    rho = d.solve(measured, r, "The ratio gives the size of the reflection.", name="rho", to=(vswr - 1) / (vswr + 1))
    Gamma = d.let("Gamma", lines.reflection(1, 1 + I * b), "The line sees the admittance 1 + jb.")
    d.equal(Abs(Gamma), b / sqrt(b**2 + 4))
    d.equal(Abs(Gamma.subs(b, -b)), Abs(Gamma), "The sign of b cannot be told in this way.")
    b_abs = d.solve(Eq(b / sqrt(b**2 + 4), rho), b, "Its size can.", name="b_0", to=(vswr - 1) / sqrt(vswr))

    d.result("Gamma_abs", rho, "size of the reflection")
    d.result("b_abs", b_abs, "size of the susceptance")
    d.result("x_abs", 1 / b_abs, "size of the reactance", printed="0.67")
