from sympy import Abs, Eq, asin, pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, matching


@derivation(
    title="The narrow band of a quarter-wave transformer",
    source="Microunde. Culegere de probleme, 1.23",
    constants="textbook",
)
def quarter_wave_narrowband_estimate(d: Derivation) -> None:
    """A lossless TEM section, a quarter wave long at f0, matches the resistor R_S to a feed of impedance Z_C. How wide
    is the band in which the standing-wave ratio stays below swr_max? Find it exactly, and to first order.
    """
    R_S = d.given("R_S", "25 ohm", "load")
    Z_C = d.given("Z_C", "100 ohm", "impedance of the feed")
    f0 = d.given("f0", "1 GHz", "design frequency")
    swr_max = d.given("swr_max", "1.1", "greatest standing-wave ratio", above=1)
    delta = d.unknown("delta", "", "detuning, (f − f0)/f0", between=(-1, 1))
    d.schematic("The transformer.", "port: Z_C | line: Z_T, λ/4 | load R: R_S")

    Z_T = d.let("Z_T", matching.quarter_wave_impedance(Z_C, R_S), "This section matches at f0.")
    Z_in = d.let("Z_in", lines.input_impedance(Z_T, R_S, pi * (1 + delta) / 2), "Its length grows with the frequency.")
    Gamma = d.let("Gamma", lines.reflection(Z_in, Z_C))
    K = d.let("K", Abs(R_S - Z_C) / (2 * sqrt(Z_C * R_S)), "The power-loss ratio is simpler than Γ itself.")
    P = d.let("P", matching.power_loss_ratio(Gamma), to=1 + K**2 * sin(pi * delta / 2) ** 2)
    h = d.let("h", (swr_max - 1) / (2 * sqrt(swr_max)), "At the edge of the band it is 1 + h².", positive=True)
    d.equal(matching.power_loss_ratio(lines.reflection_magnitude(swr_max)), 1 + h**2)
    d.require(h < K, "The band has edges only if the bare load has a standing-wave ratio above swr_max.")
    delta_m = d.solve(
        Eq(P, 1 + h**2), delta, "Take the upper edge.", where=delta > 0, name="delta_m", to=2 / pi * asin(h / K)
    )
    B = d.let(
        "B",
        2 * f0 * delta_m,
        "The band reaches as far below f0 as above it.",
        to=4 * f0 / pi * asin((swr_max - 1) / sqrt(swr_max) * sqrt(Z_C * R_S) / Abs(R_S - Z_C)),
    )
    z = d.let("z", sqrt(R_S / Z_C))
    estimate = 2 / pi * (swr_max - 1) / Abs(z - 1 / z)
    delta_a = d.approximate("delta_a", delta_m, "A tight limit leaves a narrow band.", to=estimate, near=(swr_max, 1))
    swr = lines.standing_wave_ratio(Gamma)
    around = (delta, -3 * delta_m, 3 * delta_m)
    d.plot("The standing-wave ratio near f0.", {"SWR": swr}, around, level=swr_max, band=(-delta_m, delta_m))

    d.result("Z_T", Z_T, "impedance of the section", printed="50 ohm")
    d.result("B", B, "width of the band")
    d.result("detuning_approx", delta_a, "half its width over f0, to first order", printed="0.042")
    d.result("B_approx", 2 * f0 * delta_a, "width of the band, to first order", printed="84 MHz")
