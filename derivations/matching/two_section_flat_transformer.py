from sympy import Abs, Derivative, Eq, I, Subs, acos, cos, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, matching, synthesis


@derivation(
    title="Two quarter waves for a flat response", source="Microunde. Culegere de probleme, 1.24", constants="textbook"
)
def two_section_flat_transformer(d: Derivation) -> None:
    """Two lossless TEM sections, each a quarter wave at f0, match the resistor R_S to a feed of impedance Z_C. Choose
    them so that the reflection has no term linear in the detuning. How wide is the band in which the standing-wave
    ratio stays below swr_max? Find it exactly, and to lowest order.
    """
    R_S = d.given("R_S", "25 ohm", "load")
    Z_C = d.given("Z_C", "100 ohm", "impedance of the feed")
    f0 = d.given("f0", "1 GHz", "design frequency")
    swr_max = d.given("swr_max", "1.1", "greatest standing-wave ratio", above=1)
    Z = d.unknown("Z", "ohm", "impedance seen between the sections at f0", above=0)
    theta = d.unknown("theta", "rad", "electrical length of a section", between=(0, pi))
    d.schematic("The transformer.", "port: Z_C | line: Z_C1, λ/4 | plane: Z | line: Z_C2, λ/4 | load R: R_S")

    Z_1 = d.let("Z_1", matching.quarter_wave_impedance(Z_C, Z), "Any Z in the middle gives a match at f0.")
    Z_2 = d.let("Z_2", matching.quarter_wave_impedance(Z, R_S))
    Z_b = d.let("Z_b", lines.input_impedance(Z_2, R_S, theta), "At other frequencies, go from the load to the feed.")
    Z_in = d.let("Z_in", lines.input_impedance(Z_1, Z_b, theta))
    Gamma = d.let("Gamma", lines.reflection(Z_in, Z_C))
    slope = d.let(
        "s",
        Subs(Derivative(Gamma, theta), theta, pi / 2),
        "The linear term has a share from each section.",
        to=I / 2 * ((Z - Z_C) / Z_1 - (R_S - Z) / Z_2),
    )
    Z_mid = d.solve(Eq(slope, 0), Z, "They cancel if both steps have one ratio.", name="Z_mid", to=sqrt(Z_C * R_S))
    flat = d.substitute("Gamma_f", Gamma, {Z: Z_mid}, "This design is maximally flat.")
    K = d.let("K", Abs(R_S - Z_C) / (2 * sqrt(Z_C * R_S)))
    P = d.let("P", matching.power_loss_ratio(flat), to=1 + K**2 * cos(theta) ** 4)
    Gamma_m = d.let("Gamma_m", lines.reflection_magnitude(swr_max), "At the edge of the band, P is 1 + h².")
    h = d.let("h", synthesis.mismatch(Gamma_m), to=(swr_max - 1) / (2 * sqrt(swr_max)), positive=True)
    d.require(h < K, "The band has edges only if the bare load has a standing-wave ratio above swr_max.")
    theta_m = d.solve(
        Eq(P, 1 + h**2), theta, "Take the lower edge.", where=theta < pi / 2, name="theta_m", to=acos(sqrt(h / K))
    )
    delta_m = d.let("delta_m", matching.fractional_bandwidth(theta_m) / 2, "The band reaches f0 δ_m to either side.")
    z = d.let("z", sqrt(R_S / Z_C))
    estimate = 2 / pi * sqrt((swr_max - 1) / Abs(z - 1 / z))
    delta_a = d.approximate("delta_a", delta_m, "It shrinks only as a square root.", to=estimate, near=(swr_max, 1))
    d.plot("The reflection and its band.", Abs(flat), theta, level=Gamma_m, band=(theta_m, pi - theta_m))

    d.result("Z_mid", Z_mid, "impedance between the sections")
    d.result("Z_C1", Z_1.subs(Z, Z_mid), "section next to the feed")
    d.result("Z_C2", Z_2.subs(Z, Z_mid), "section next to the load")
    d.result("Gamma_m", Gamma_m, "greatest reflection", printed="0.047")
    d.result(
        "B",
        2 * f0 * delta_m,
        "width of the band",
        printed="329 MHz",
        erratum="The source offers this as a reading from a simulation, but it is the estimate over again, 1.4% too"
        " wide. A numerical search for the edges of the cascade confirms the closed form.",
    )
    d.result("detuning_approx", delta_a, "half its width over f0, to lowest order", printed="0.16437")
    d.result("B_approx", 2 * f0 * delta_a, "width of the band, to lowest order", printed="328.75 MHz")
