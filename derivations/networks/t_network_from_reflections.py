from sympy import Abs, I, Matrix, Ne, arg, cos, diag, exp, sign, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import networks


@derivation(
    title="A T network from its two reflections", source="Microunde. Culegere de probleme, 4.10", constants="textbook"
)
def t_network_from_reflections(d: Derivation) -> None:
    """A lossless, reciprocal two-port between equal lines has the reflections S11 and S22. Find both T networks of
    normalised reactances that realise it. In the first, S_21 has a positive real part.
    """
    S11 = d.given("S11", "-0.2+0.4j", "reflection at port 1")
    S22 = d.given("S22", "0.2-0.4j", "reflection at port 2, of which only the phase is used")
    rho = d.let("rho", Abs(S11))
    d.require((rho > 0) & (rho < 1) & Ne(S22, 0), "Both reflections need a phase, and some of the wave must pass.")
    psi = d.unknown("psi", "rad", "phase of the transmission")
    d.schematic("The network.", "port: 1 | series Z: x_1 | shunt Z: x_3 | series Z: x_2 | port: 2")

    phi_1, phi_2 = d.let("phi_1", arg(S11), unit="rad"), d.let("phi_2", arg(S22), unit="rad")
    tau = d.let("tau", sqrt(1 - rho**2), "With no loss, both ports reflect ρ and pass τ.", positive=True)
    reflections, across = rho * diag(exp(I * phi_1), exp(I * phi_2)), Matrix([[0, 1], [1, 0]])
    S = reflections + tau * exp(I * psi) * across
    mean = d.let("phi", (phi_1 + phi_2) / 2, unit="rad")
    d.equal(
        (S.H * S)[0, 1],
        2 * rho * tau * exp(I * (mean - phi_1)) * cos(psi - mean),
        "The columns of S must be orthogonal, so ψ = φ ± π/2.",
    )
    d.require(Ne(sin(mean), 0), "S_21 is imaginary, so its real part cannot tell the two solutions apart.")
    t = d.let("t", tau * sign(sin(mean)), "This sign gives the first solution a positive real part.")
    S21 = d.let("S_21", -I * t * exp(I * mean))
    delta = d.let("delta", (phi_1 - phi_2) / 2, unit="rad")
    D = d.let("D", cos(mean) - rho * cos(delta))
    S_a = reflections + S21 * across
    d.equal(
        (1 - S_a[0, 0]) * (1 - S_a[1, 1]) - S21**2,
        2 * D * exp(I * mean),
        "The impedance matrix z = (1 − S)⁻¹(1 + S) needs this determinant.",
    )
    d.require(Ne(D, 0), "This two-port has no impedance matrix, and so no T network.")
    z = networks.s_to_z(S_a) / I
    x_11 = d.let("x_11", z[0, 0], "It is j times a real matrix.", to=(rho * sin(delta) - sin(mean)) / D)
    x_22 = d.let("x_22", z[1, 1], to=-(rho * sin(delta) + sin(mean)) / D)
    x_3a = d.let(
        "x_3a", z[0, 1], "The shunt arm is x_12, and the series arms are the rest of x_11 and x_22.", to=-t / D
    )

    d.result("S21_a", S21, "transmission of the first network", printed="(2-j4)/5")
    d.result("x1_a", x_11 - x_3a, "its series reactance at port 1", printed="1")
    d.result("x2_a", x_22 - x_3a, "its series reactance at port 2", printed="0")
    d.result("x3_a", x_3a, "its shunt reactance", printed="-1")
    d.text("The opposite S_21 reverses the shunt arm, and leaves x_11 and x_22 as they are.")
    d.result("x1_b", x_11 + x_3a, "second network: series reactance at port 1")
    d.result("x2_b", x_22 + x_3a, "its series reactance at port 2")
    d.result("x3_b", -x_3a, "its shunt reactance")
