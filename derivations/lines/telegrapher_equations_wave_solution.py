from sympy import Derivative, I, cos, exp, im, pi, re

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="The telegrapher's equations and their two waves",
    source="Analysis of distributed electric circuits in the frequency domain, 1.1 and 1.2",
    constants="textbook",
)
def telegrapher_equations_wave_solution(d: Derivation) -> None:
    """A line has R0, L0, G0 and C0 per metre. Derive the telegrapher's equations from a short cell, and solve them as
    two waves. Find the propagation constant, the wave impedance, the wavelength and the phase velocity at the frequency
    f.
    """
    R0 = d.given("R0", "5 ohm/m", "resistance per metre", at_least=0)
    L0 = d.given("L0", "250 nH/m", "inductance per metre")
    G0 = d.given("G0", "0.2 mS/m", "conductance per metre", at_least=0)
    C0 = d.given("C0", "100 pF/m", "capacitance per metre")
    f = d.given("f", "10 MHz", "frequency")
    x, t = d.variable("x", "m", "distance along the line"), d.variable("t", "s", "time")
    h = d.variable("h", "m", "length of a cell", above=0)
    U1 = d.variable("U1", "V", "voltage before the cell", kind="complex")
    I1 = d.variable("I1", "A", "current into the cell", kind="complex")
    A1 = d.variable("A1", "V", "forward wave at x = 0", kind="complex")
    A2 = d.variable("A2", "V", "backward wave at x = 0", kind="complex")
    d.schematic("A cell of length h.", "port: U1 | series RL: R0 h, L0 h | shunt R: G0 h | shunt C: C0 h | port: U2")

    omega = d.let("omega", 2 * pi * f, "Work with the angular frequency.", unit="rad/s")
    Z = d.let("Z", R0 + I * omega * L0, "For phasors, a metre of line has this series impedance and shunt admittance.")
    Y = d.let("Y", G0 + I * omega * C0)
    U2 = d.let("U2", U1 - Z * h * I1, "Kirchhoff's laws give the voltage and the current after the cell.")
    I2 = d.let("I2", I1 - Y * h * U2)
    dU, dI = lines.telegrapher(U1, I1, Z, Y)
    d.limit("U'", (U2 - U1) / h, h, 0, "As the cell shrinks, they become the telegrapher's equations.", to=dU)
    d.limit("I'", (I2 - I1) / h, h, 0, to=dI)
    gamma = d.let(
        "gamma",
        lines.propagation_constant(R0, L0, G0, C0, omega),
        "Together they give U″ = γ²U, where γ² is the product of Z and Y.",
        unit="1/m",
    )
    U = d.let("U", A1 * exp(-gamma * x) + A2 * exp(gamma * x), "Two waves solve this Helmholtz equation.")
    d.equal(Derivative(U, (x, 2)), gamma**2 * U)
    Z0 = d.let("Z0", Z / gamma, "The first equation divides each wave by this impedance.")
    d.equal(Z0, lines.characteristic_impedance(R0, L0, G0, C0, omega))
    current = d.let(
        "I",
        -Derivative(U, x) / Z,
        "The backward wave's current has the opposite sign.",
        to=(A1 * exp(-gamma * x) - A2 * exp(gamma * x)) / Z0,
    )
    u = d.let("u", U * exp(I * omega * t), "With their time factor, the waves obey the general form of the equations.")
    i = d.let("i", current * exp(I * omega * t))
    d.equal(-Derivative(u, x), L0 * Derivative(i, t) + R0 * i)
    d.equal(-Derivative(i, x), C0 * Derivative(u, t) + G0 * u)
    alpha = d.let("alpha", re(gamma), "The real part of γ damps a wave, and the imaginary part delays it.", unit="Np/m")
    beta = d.let("beta", im(gamma), unit="rad/m")
    lam = d.let("lam", 2 * pi / beta, "The phase turns once in a wavelength.")
    v_p = d.let("v_p", omega / beta, "A crest keeps ωt − βx constant.")
    wave = {"wave": exp(-alpha * x) * cos(beta * x), "envelope": exp(-alpha * x)}
    d.plot("The forward wave at one instant.", wave, (x, 0, 3 * lam), label="u/A1")

    d.result("gamma", gamma, "propagation constant", unit="1/m")
    d.result("alpha", alpha, "attenuation constant", unit="Np/m")
    d.result("beta", beta, "phase constant", unit="rad/m")
    d.result("Z0", Z0, "wave impedance")
    d.result("lam", lam, "wavelength")
    d.result("v_p", v_p, "phase velocity")
