from sympy import Abs, Eq, I, cos, pi, sin, tan

from derive import Derivation, derivation
from derive.microwave import materials, resonators


@derivation(
    title="A coaxial resonator loaded by a capacitor",
    source="Microunde. Culegere de probleme, 3.16",
    constants="textbook",
)
def capacitor_loaded_coax_resonator(d: Derivation) -> None:
    """A line of length l, impedance Z_C and filling eps_r is shorted at one end and closed by the capacitor C at the
    other. Its attenuation alpha_dB comes wholly from the dielectric. Find the lowest resonance, its unloaded Q, the
    parallel circuit seen across the capacitor, and the turns ratio of a shunt tap at the distance d from the capacitor.
    """
    l = d.given("l", "15 cm", "length")
    C = d.given("C", "5 pF", "capacitance at the end")
    Z_C = d.given("Z_C", "50 ohm", "impedance of the line")
    alpha_dB = d.given("alpha_dB", "0.05 dB/m", "attenuation")
    eps_r = d.given("eps_r", "2", "permittivity of the filling", at_least=1)
    tap = d.given("d", "4 cm", "distance of the tap from the capacitor", at_least=0, at_most=l)
    angle = d.unknown("theta", "rad", "electrical length", between=(0, pi / 2))
    z = d.variable("z", "m", "distance from the short", between=(0, l))
    U0 = d.variable("U0", "V", "amplitude of the standing wave", above=0)
    d.schematic("The resonator.", "shunt C: C | line: Z_C, d | plane: tap | line: Z_C, l − d | short")

    v = d.let("v", materials.wave_speed(eps_r), "The speed and the impedance fix the constants per metre.")
    C_L, L_L = d.let("C_L", 1 / (v * Z_C)), d.let("L_L", Z_C / v)
    alpha = d.let("alpha", materials.nepers(alpha_dB), unit="Np/m")
    G_L = d.let("G_L", 2 * alpha / Z_C)
    B = resonators.loaded_susceptance(Z_C, angle, angle * v / l, C)
    factored = C / (C_L * l * Z_C * tan(angle)) * (angle * tan(angle) - C_L * l / C)
    d.equal(B, factored, "At ω = θv/l the capacitor and the line together have this susceptance.")
    theta = d.root(Eq(angle * tan(angle), C_L * l / C), angle, "It vanishes at resonance.")
    f0 = d.let("f0", resonators.frequency(theta / l, eps_r))
    U = d.let("U", U0 * sin(theta * z / l), "A small loss leaves the standing wave as it is.")
    current = d.let("I", -I * U0 / Z_C * cos(theta * z / l))
    along, less, more = (z, 0, l), 1 - sin(2 * theta) / (2 * theta), 1 + sin(2 * theta) / (2 * theta)
    W_e = d.integrate("W_e", C_L * U**2 / 4, along, "The line holds electric energy.", to=C_L * l * U0**2 * less / 8)
    W_m = d.integrate("W_m", L_L * Abs(current) ** 2 / 4, along, "More is magnetic.", to=C_L * l * U0**2 * more / 8)
    U_C = d.let("U_C", U.subs(z, l), "The capacitor makes up the difference.")
    d.equal(W_e + C * U_C**2 / 4, W_m)
    P = d.integrate("P", G_L * U**2 / 2, along, "The dielectric loses power.", to=G_L * l * U0**2 * less / 4)
    ratio = (2 * theta + sin(2 * theta)) / (2 * theta - sin(2 * theta))
    Q = resonators.quality_factor(2 * pi * f0, 2 * W_m, P)
    Q0 = d.let("Q0", Q, "The whole store is twice the magnetic energy.", to=theta / (2 * alpha * l) * ratio)
    reason = "The equivalent circuit holds the same energy at the voltage U_C."
    C_e = d.let("C_e", C + 4 * W_e / U_C**2, reason, to=C + C_L * l / 2 * less / sin(theta) ** 2)
    L_e = d.let("L_e", resonators.resonating(2 * pi * f0, C_e))
    R_e = d.let("R_e", U_C**2 / (2 * P), "It loses the same power, too.", to=2 * pi * f0 * L_e * Q0)
    N = d.let("N", U.subs(z, l - tap) / U_C, "The tap sees a part of U_C.", to=sin(theta * (l - tap) / l) / sin(theta))
    d.schematic("The circuit at the tap.", "port | transformer: N : 1 | shunt R: R_e | shunt L: L_e | load C: C_e")

    rounded = "The source rounds θ to 1.18."
    d.result("C_L", C_L, "capacitance per metre", printed="94.2 pF/m")
    d.result("theta", theta, "electrical length", unit="rad", printed="1.18")
    d.result("f0", f0, "resonance", printed="266 MHz", rounding=rounded)
    d.result("Q0", Q0, "unloaded Q", printed="1274", rounding=True)
    d.result("C_e", C_e, "equivalent capacitance", printed="10.8 pF")
    d.result("L_e", L_e, "equivalent inductance", printed="33 nH")
    d.result("R_e", R_e, "equivalent resistance", printed="70 kohm")
    d.result("N", N, "turns ratio of the tap", printed="0.82")
