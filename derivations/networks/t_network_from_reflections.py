from sympy import Abs, I, Ne, acos, arg, conjugate, cos, exp, pi, sign, sin

from derive import Derivation, derivation


@derivation(
    title="A T network from its two reflections", source="Microunde. Culegere de probleme, 4.10", constants="textbook"
)
def t_network_from_reflections(d: Derivation) -> None:
    """A lossless, reciprocal two-port between equal lines has the reflections S11 and S22. Find both T networks of
    normalised reactances that realise it. In the first, S_21 has a positive real part.
    """
    S11 = d.given("S11", "-0.2+0.4j", "reflection at port 1")
    S22 = d.given("S22", "0.2-0.4j", "reflection at port 2, of which only the phase is used")
    alpha = d.variable("alpha", "rad", "angle that shares out the power", between=(-pi / 2, pi / 2))
    phi = d.variable("phi", "rad", "mean phase of the reflections")
    delta = d.variable("delta", "rad", "half the difference of their phases")
    d.require(Ne(S11, 0) & Ne(S22, 0), "Both reflections need a phase.")
    d.require(Abs(S11) < 1, "Some of the wave must pass.")
    d.schematic("The network.", "port: 1 | series Z: x_1 | shunt Z: x_3 | series Z: x_2 | port: 2")

    r_1 = d.let("r_1", cos(alpha) * exp(I * (phi + delta)), "With no loss, both ports reflect the same power.")
    r_2 = d.let("r_2", cos(alpha) * exp(I * (phi - delta)))
    t = d.let("t", -I * sin(alpha) * exp(I * phi), "The rest passes, with the phase φ ± π/2.")
    d.equal(conjugate(r_1) * t + conjugate(t) * r_2, 0, "Only that phase makes the columns of S orthogonal.")
    D = d.let("D", cos(phi) - cos(alpha) * cos(delta))
    Delta = d.let(
        "Delta", (1 - r_1) * (1 - r_2) - t**2, "z = (1 − S)⁻¹(1 + S) has this denominator.", to=2 * D * exp(I * phi)
    )
    x_3 = d.let("x_3", 2 * t / (I * Delta), "The shunt arm is z_12.", to=-sin(alpha) / D)
    arms = [((1 + near) * (1 - far) + t**2) / (I * Delta) - x_3 for near, far in ((r_1, r_2), (r_2, r_1))]
    even, odd = sin(alpha) - sin(phi), cos(alpha) * sin(delta)
    x_1 = d.let("x_1", arms[0], "The series arms are the rest of z_11 and z_22.", to=(even + odd) / D)
    x_2 = d.let("x_2", arms[1], to=(even - odd) / D)

    phi_0 = d.let("phi_0", (arg(S11) + arg(S22)) / 2, "The data fix the angles, except for the sign of α.", unit="rad")
    delta_0 = d.let("delta_0", (arg(S11) - arg(S22)) / 2, unit="rad")
    d.require(Ne(sin(phi_0), 0), "The real part of S_21 tells the two solutions apart only if it is not zero.")
    alpha_0 = d.let("alpha_0", sign(sin(phi_0)) * acos(Abs(S11)), "This sign gives the first solution.", unit="rad")
    first, second = ({alpha: angle, phi: phi_0, delta: delta_0} for angle in (alpha_0, -alpha_0))
    d.require(Ne(D.subs(first), 0), "Without an impedance matrix there is no T network.")

    d.result("S21_a", t.subs(first), "transmission of the first network", printed="(2-j4)/5")
    d.result("x1_a", x_1.subs(first), "its series reactance at port 1", printed="1")
    d.result("x2_a", x_2.subs(first), "its series reactance at port 2", printed="0")
    d.result("x3_a", x_3.subs(first), "its shunt reactance", printed="-1")
    d.result("x1_b", x_1.subs(second), "second network: series reactance at port 1")
    d.result("x2_b", x_2.subs(second), "its series reactance at port 2")
    d.result("x3_b", x_3.subs(second), "its shunt reactance")
