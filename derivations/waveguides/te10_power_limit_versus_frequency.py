from sympy import sqrt

from derive import Derivation, derivation
from derive.microwave import fields, guides, materials


@derivation(
    title="The power limit at another frequency", source="Microunde. Culegere de probleme, 2.13", constants="textbook"
)
def te10_power_limit_versus_frequency(d: Derivation) -> None:
    """Breakdown limits TE_10 in a rectangular guide with the cutoff fc to the power P1 at the frequency f1. What is the
    limit at f2?
    """
    P1 = d.given("P1", "1 MW", "limit at f1")
    fc = d.given("fc", "2.5 GHz", "cutoff frequency")
    f1 = d.given("f1", "4 GHz", "first frequency", above=fc)
    f2 = d.given("f2", "3 GHz", "second frequency", above=fc)
    f = d.variable("f", "Hz", "frequency", above=fc)
    b = d.variable("b", "m", "height", above=0)
    E_br = d.variable("E_br", "V/m", "breakdown field", above=0)

    a = d.let("a", materials.wavelength(fc) / 2, "The guide is half a wave wide at its cutoff.")
    P = d.let(
        "P",
        fields.power_density(E_br, guides.wave_impedance("TE", f, fc)) * guides.rectangular_norm(a, b, 1, 0),
        "At a fixed peak field, the frequency enters the power through the wave impedance alone.",
    )
    ratio = d.let(
        "ratio",
        P.subs(f, f2) / P.subs(f, f1),
        "The size of the guide and the breakdown field drop out.",
        to=sqrt(1 - (fc / f2) ** 2) / sqrt(1 - (fc / f1) ** 2),
    )
    P2 = d.let("P2", ratio * P1)
    d.plot("The limit against the frequency.", P2.subs(f2, f), (f, fc, f1 + f2), mark=[f1, f2], label="P")

    d.result("ratio", ratio, "second limit over the first", printed="0.7")
    d.result("P2", P2, "limit at f2", printed="0.7 MW")
