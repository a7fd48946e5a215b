from sympy import Abs, I, exp, oo, pi

from derive import Derivation, derivation
from derive.microwave import lines, matching


@derivation(
    title="Small reflections in one section",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def small_reflections_one_section(d: Derivation) -> None:
    """A section of impedance Z2 and electrical length θ joins a feed Z1 to the resistor ZL. Add up the multiple
    reflections, and compare with the first reflection from each end alone. The source has no numbers; these are ours.
    """
    Z1 = d.given("Z1", "50 ohm", "impedance of the feed")
    Z2 = d.given("Z2", "60 ohm", "impedance of the section")
    ZL = d.given("ZL", "75 ohm", "load")
    theta = d.given("theta", "1.1 rad", "electrical length of the section", at_least=0)
    n = d.variable("n", "", "number of further round trips", kind="integer", at_least=0)
    d.schematic("The section.", "port: Z1 | plane: Γ | line: Z2, θ | load R: ZL")

    Gamma_1 = d.let("Gamma_1", lines.reflection(Z2, Z1), "The junction reflects Γ_1 outwards and −Γ_1 inwards.")
    Gamma_3 = d.let("Gamma_3", lines.reflection(ZL, Z2), "The load reflects Γ_3.")
    trip = Gamma_3 * exp(-2 * I * theta)
    echoes = d.sum(
        "S",
        (-Gamma_1 * trip) ** n,
        (n, 0, oo),
        "Each further round trip meets both ends and is delayed by 2θ.",
        to=1 / (1 + Gamma_1 * trip),
    )
    Gamma = d.let(
        "Gamma",
        Gamma_1 + (1 - Gamma_1**2) * trip * echoes,
        "An echo passes the junction twice, with the factors 1 + Γ_1 and 1 − Γ_1.",
        to=(Gamma_1 + trip) / (1 + Gamma_1 * trip),
    )
    Z_in = d.let("Z_in", lines.input_impedance(Z2, ZL, theta), "The input impedance gives the same.")
    d.equal(lines.reflection(Z_in, Z1), Gamma)
    Gamma_a = d.let("Gamma_a", matching.small_reflections([Gamma_1, Gamma_3], theta), "Keep the first echo only.")
    d.equal(Gamma_a, Gamma * (1 + Gamma_1 * trip), "Its relative error is the product of the two reflections.")
    curves = {"exact": Abs(Gamma), "first echo only": Abs(Gamma_a)}
    d.plot("The size of the reflection.", curves, (theta, 0, pi), label="|Γ|")

    d.result("Gamma_1", Gamma_1, "reflection at the junction")
    d.result("Gamma_3", Gamma_3, "reflection at the load")
    d.result("Gamma", Gamma, "exact reflection")
    d.result("Gamma_approx", Gamma_a, "the same for small steps")
