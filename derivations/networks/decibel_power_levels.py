from sympy import Eq, log

from derive import Derivation, derivation, exact


@derivation(
    title="Power levels in decibels",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def decibel_power_levels(d: Derivation) -> None:
    """A signal lies some decibels above 1 mW and passes through a gain. Turn both into plain numbers, and find the
    output power.
    """
    level_dB = d.given("level_dB", "3 dB", "input level, over 1 mW", kind="real")
    gain_dB = d.given("gain_dB", "0.1 dB", "gain", kind="real")
    g = d.unknown("g", "", "ratio of two powers", above=0)
    milliwatt = exact("1 mW")

    G = d.solve(
        Eq(10 * log(g, 10), gain_dB), g, "Ten decibels are a factor of ten in power.", name="G", to=10 ** (gain_dB / 10)
    )
    P_in = d.let("P_in", milliwatt * 10 ** (level_dB / 10), "A level is such a ratio, to a fixed power.")
    P_out = d.let("P_out", G * P_in, "The gain multiplies the power.")
    d.equal(10 * log(P_out / milliwatt, 10), level_dB + gain_dB, "In decibels it simply adds.")

    d.result("gain", G, "gain as a factor", printed="1.023")
    d.result("P_in", P_in, "input power", printed="2 mW")
    d.result("P_out", P_out, "output power")
