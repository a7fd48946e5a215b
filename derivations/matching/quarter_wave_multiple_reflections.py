from sympy import Abs, Eq, oo, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="The echoes in a quarter-wave section",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def quarter_wave_multiple_reflections(d: Derivation) -> None:
    """A quarter-wave section of any impedance Z1 joins a feed Z0 to the resistor RL. Add up the waves that bounce
    between its ends. Show that the sum is the reflection of its input impedance, and find the Z1 for which it
    vanishes. The source has no numbers; these are ours.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the feed")
    Z1 = d.given("Z1", "80 ohm", "impedance of the section")
    RL = d.given("RL", "200 ohm", "load")
    n = d.variable("n", "", "number of further round trips", kind="integer", at_least=0)
    Z = d.unknown("Z", "ohm", "impedance of any section", above=0)
    d.schematic("The section.", "port: Z0 | plane: Γ | line: Z1, λ/4 | load R: RL")

    Gamma_1 = d.let("Gamma_1", lines.reflection(Z1, Z0), "The junction reflects a wave from the feed.")
    Gamma_2 = d.let("Gamma_2", lines.reflection(Z0, Z1), "From inside it does so with the other sign.", to=-Gamma_1)
    Gamma_3 = d.let("Gamma_3", lines.reflection(RL, Z1), "The load reflects too.")
    T1 = d.let("T1", 1 + Gamma_1, "The voltage is continuous, which fixes what passes each way.", to=2 * Z1 / (Z1 + Z0))
    T2 = d.let("T2", 1 + Gamma_2, to=2 * Z0 / (Z1 + Z0))
    echoes = d.sum(
        "S",
        (-Gamma_2 * Gamma_3) ** n,
        (n, 0, oo),
        "A round trip is half a wave long, so each multiplies the wave by −Γ_2 Γ_3.",
        to=1 / (1 + Gamma_2 * Gamma_3),
    )
    top = Gamma_1 - Gamma_3 * (Gamma_1**2 + T1 * T2)
    Gamma = d.let(
        "Gamma", Gamma_1 - T1 * T2 * Gamma_3 * echoes, "All echoes join the first reflection.", to=top * echoes
    )
    d.equal(top, 2 * (Z1**2 - Z0 * RL) / ((Z1 + Z0) * (RL + Z1)), "The bracket is simple in the impedances.")
    Gamma = d.simplify(Gamma, to=(Z1**2 - Z0 * RL) / (Z1**2 + Z0 * RL))
    d.equal(lines.reflection(lines.input_impedance(Z1, RL, pi / 2), Z0), Gamma, "The input impedance gives the same.")
    any_section = Gamma.meaning.subs(Z1, Z)
    Z1_match = d.solve(Eq(any_section, 0), Z, "It has one positive zero.", name="Z1_match", to=sqrt(Z0 * RL))
    span = (Z, Z1_match / 4, 4 * Z1_match)
    d.plot("The reflection for any section.", {"|Γ|": Abs(any_section)}, span, mark=[Z1, Z1_match])

    d.result("Gamma_1", Gamma_1, "reflection at the junction")
    d.result("Gamma_3", Gamma_3, "reflection at the load")
    d.result("T1", T1, "transmission into the section")
    d.result("T2", T2, "transmission out to the feed")
    d.result("Gamma", Gamma, "sum of all reflections")
    d.result("Z1_match", Z1_match, "section that matches")
