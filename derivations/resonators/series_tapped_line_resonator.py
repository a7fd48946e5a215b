from sympy import Abs, Eq, I, Ne, cos, pi, tan, tanh

from derive import Derivation, derivation
from derive.microwave import lines, materials, resonators


@derivation(
    title="A half-wave resonator with a series tap",
    source="Microunde. Culegere de probleme, 3.15",
    constants="textbook",
)
def series_tapped_line_resonator(d: Derivation) -> None:
    """An air line with the capacitance C_L per metre and the attenuation alpha_dB is shorted at both ends, and is half
    a wave long at f0. One conductor is cut at the distance d from an end, to make a port. Find the series circuit that
    models the port near f0.
    """
    f0 = d.given("f0", "1.5 GHz", "resonance")
    tap = d.given("d", "2 cm", "distance of the cut from an end", at_least=0)
    C_L = d.given("C_L", "67 pF/m", "capacitance per metre")
    alpha_dB = d.given("alpha_dB", "3 dB/m", "attenuation")
    inductance = d.unknown("L_L", "H/m", "inductance per metre", above=0)
    omega = d.variable("omega", "rad/s", "angular frequency", above=0)
    d.schematic("The two parts are in series.", "port | series shorted stub: Z_C, d | line: Z_C, l − d | short")

    light = Eq(lines.phase_velocity(inductance, C_L), d.c0)
    L_L = d.solve(light, inductance, "In air the wave has the speed of light.", to=1 / (d.c0**2 * C_L))
    Z_C = d.let("Z_C", lines.lossless_impedance(L_L, C_L), to=1 / (d.c0 * C_L))
    l = d.let("l", materials.wavelength(f0) / 2, "The line is half a wave long.")
    d.require(tap <= l, "The cut must lie on the line.")
    d.require(Ne(tap, l / 2), "In the middle no current flows, so a cut there does not couple to the mode.")
    alpha = d.let("alpha", materials.nepers(alpha_dB), "At f0 each part is a shorted lossy line.", unit="Np/m")
    gamma = d.let("gamma", alpha + I * pi / l, unit="1/m")
    Z_port = d.let("Z_port", Z_C * (tanh(gamma * tap) + tanh(gamma * (l - tap))))
    share = cos(pi * tap / l) ** 2
    reason = "The reactances cancel, and a small loss leaves a resistance."
    R_e = d.approximate("R_e", Z_port, reason, to=Z_C * alpha * l / share, small=alpha)
    near, far = omega * tap / d.c0, omega * (l - tap) / d.c0
    X = d.let("X", Z_C * (tan(near) + tan(far)), "Off resonance the loss hardly changes the reactance.")
    slope = d.differentiate("X'", X, omega, to=Z_C / d.c0 * (tap / cos(near) ** 2 + (l - tap) / cos(far) ** 2))
    reason = "At resonance a series circuit has the slope 2L."
    L_e = d.let("L_e", slope.subs(omega, 2 * pi * f0) / 2, reason, to=L_L * l / (2 * share))
    C_e = d.let("C_e", resonators.resonating(2 * pi * f0, L_e))
    d.equal(2 * pi * f0 * L_e / R_e, resonators.line_q(alpha, pi / l), "Wherever the cut is, Q is that of the line.")
    n = d.let("n", 1 / Abs(cos(pi * tap / l)), "Moving the cut from the end only acts as a transformer.")
    d.equal(R_e, n**2 * Z_C * alpha * l)
    d.schematic("The equivalent circuit.", "port | series R: R_e | series L: L_e | load C: C_e")

    rounded = "The source rounds Z_C to 50 Ω."
    d.result("Z_C", Z_C, "impedance of the line", printed="50 ohm")
    d.result("L_L", L_L, "inductance per metre", printed="167.5 nH/m", rounding=rounded)
    d.result("l", l, "length", printed="0.1 m")
    d.result("R_e", R_e, "resistance", printed="2.63 ohm")
    d.result("L_e", L_e, "inductance", printed="12.79 nH", rounding=rounded)
    d.result("C_e", C_e, "capacitance", printed="0.88 pF")
    d.result("n", n, "turns ratio of the tap")
    d.result("Z_port", Z_port, "exact impedance at f0")
