from sympy import Abs, I, coth, pi, sinh, sqrt, tan, tanh

from derive import Derivation, derivation
from derive.microwave import lines, resonators


@derivation(
    title="The resistance and Q of a shorted line",
    source="Analysis of distributed electric circuits in the frequency domain, 2.2.2",
    constants="textbook",
)
def shorted_line_resonant_resistance_and_q(d: Derivation) -> None:
    """A shorted air line of length l has a real impedance Z0 and the resistance R0 per metre. Find its input resistance
    at parallel and at series resonance. From the impedance at the small relative detuning delta from parallel resonance
    number n, find Q.
    """
    Z0 = d.given("Z0", "75 ohm", "impedance of the line")
    R0 = d.given("R0", "0.5 ohm/m", "resistance per metre")
    l = d.given("l", "15 cm", "length")
    n = d.given("n", "0", "overtone; 0 is the fundamental", kind="integer", at_least=0)
    delta = d.given("delta", "4e-4", "relative detuning", above=-1)
    theta = d.variable("theta", "rad", "electrical length", above=0)
    d.schematic("The resonator.", "port | plane: Z_in | line: Z0, R0, l | short")

    alpha = d.let("alpha", lines.attenuation(R0, 0, Z0), "The conductors damp the wave.", unit="Np/m")
    gamma_l = alpha * l + I * theta
    Z_in = d.let("Z_in", lines.lossy_input_impedance(Z0, 0, gamma_l), "Start from the short.", to=Z0 * tanh(gamma_l))
    parted = (tanh(alpha * l) + I * tan(theta)) / (1 + I * tanh(alpha * l) * tan(theta))
    d.equal(Z_in / Z0, parted, "The addition formula parts the loss from the phase.")
    R_ser = d.let("R_ser", Z_in.subs(theta, (n + 1) * pi), "At series resonance tan θ = 0.", to=Z0 * tanh(alpha * l))
    theta_n = d.let("theta_n", (2 * n + 1) * pi / 2, "At parallel resonance it has a pole.", unit="rad")
    R_par = d.let("R_par", Z_in.subs(theta, theta_n), to=Z0 * coth(alpha * l))
    R_ser_approx = d.approximate("R_ser_approx", R_ser, "A good line has αl ≪ 1.", to=R0 * l / 2, small=R0)
    R_par_approx = d.approximate("R_par_approx", R_par, "That makes R_par large.", to=2 * Z0**2 / (R0 * l), small=R0)
    detuned = Z_in.subs(theta, theta_n * (1 + delta))
    Z = d.let("Z", detuned, "Now detune the line.", to=Z0 * coth(alpha * l + I * theta_n * delta))
    Q_exact = d.let("Q_exact", theta_n / sinh(2 * alpha * l), "Near resonance it is a parallel circuit with this Q.")
    d.approximate("Y", 1 / Z, to=1 / resonators.parallel_impedance(R_par, Q_exact, delta), small=delta)
    Q = d.approximate("Q", Q_exact, "Again the loss is small.", to=(2 * n + 1) * pi / (4 * alpha * l), small=R0)
    lam = d.let("lam", 2 * pi * l / theta_n, "In terms of the wavelength, Q does not depend on the overtone.")
    d.equal(Q, pi / (alpha * lam))
    d.equal(Q, 2 * pi * Z0 / (R0 * lam))
    L0 = d.let("L0", Z0 / d.c0, "It is the Q of one metre of line, taken as a coil.")
    omega = d.let("omega", 2 * pi * d.c0 / lam, unit="rad/s")
    d.equal(Q, omega * L0 / R0)
    Z_mag = d.let("Z_mag", Abs(Z), "Compare the line with the circuit.")
    circuit = Abs(resonators.parallel_impedance(R_par_approx, Q, delta), evaluate=False)
    Z_approx = d.let("Z_mag_approx", circuit, to=R_par_approx / sqrt(1 + (2 * Q * delta) ** 2))
    d.plot("The resonance curve.", {"line": Z_mag, "circuit": Z_approx}, (delta, -3 / Q, 3 / Q), label="|Z_in|")

    d.result("R_par", R_par, "resistance at parallel resonance")
    d.result("R_par_approx", R_par_approx, "the same for a small loss")
    d.result("R_ser", R_ser, "resistance at series resonance")
    d.result("R_ser_approx", R_ser_approx, "the same for a small loss")
    d.result("Q", Q, "quality factor")
    d.result("Z_mag", Z_mag, "size of the detuned impedance")
    d.result("Z_mag_approx", Z_approx, "the same for the circuit")
