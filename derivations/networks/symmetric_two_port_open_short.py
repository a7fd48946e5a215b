from sympy import Abs, Eq, I, Matrix, Ne, arg, exp, sqrt

from derive import Derivation, derivation
from derive.microwave import networks


@derivation(
    title="A symmetric two-port from an open and a short",
    source="Microunde. Culegere de probleme, 4.14",
    constants="textbook",
)
def symmetric_two_port_open_short(d: Derivation) -> None:
    """The phase of the reflection of a symmetric, reciprocal, lossless two-port is measured with its far port open, and
    again with it shorted. Find its S matrix. Of the two signs of S_21, take the one that leads S_11 by 90°.
    """
    phi_open = d.given("phi_open", "60 deg", "phase with an open port", kind="real")
    phi_short = d.given("phi_short", "-30 deg", "phase with a shorted port", kind="real")
    r = d.unknown("r", "", "reflection", kind="complex")
    t = d.unknown("t", "", "transmission", kind="complex")
    d.schematic("The second measurement.", "port: 1 | plane: G_s | box: S | short")

    G_o = d.let("G_o", exp(I * phi_open), "No power is lost, so both reflections have unit size.")
    G_s = d.let("G_s", exp(I * phi_short))
    d.require(Ne(G_o + G_s, 0), "S_11 has a phase for S_21 to lead only if the two-port reflects.")
    S = Matrix([[r, t], [t, r]])
    opened, shorted = (networks.terminate(S, {2: load})[0] for load in (1, -1))
    Gamma_o = d.let("Gamma_o", opened, "An open end sends the wave back as it is, and a short reverses it.")
    Gamma_s = d.let("Gamma_s", shorted)
    d.equal((Gamma_o - r) * (1 - r), (r - Gamma_s) * (1 + r), "Each of them gives t², so t can be eliminated.")
    S11 = d.solve(Eq((G_o - r) * (1 - r), (r - G_s) * (1 + r)), r, name="S_11", to=(G_o + G_s) / (2 + G_o - G_s))
    rho = d.let("rho", Abs(S11))
    d.require(rho < 1, "A passive two-port that passes a wave reflects less than all of it.")
    S21 = d.let(
        "S_21", I * S11 * sqrt(1 - rho**2) / rho, "In a unitary S, it has the rest of the power and lies at 90°."
    )
    d.equal(S21**2, (G_o - S11) * (1 - S11), "That is a root of the t² which was measured.")

    d.result("S11", S11, "reflection")
    d.result("S21", S21, "transmission")
    d.result("S11_abs", rho, "size of the reflection", printed="0.664")
    d.result("S11_phase", arg(S11), "its phase", unit="rad", printed="-0.435 rad")
    d.result("S21_abs", sqrt(1 - rho**2), "size of the transmission", printed="0.748")
    d.result(
        "S21_phase", arg(S21), "its phase", unit="rad", printed="1.135 rad", rounding="The source adds −0.435 and 1.57."
    )
