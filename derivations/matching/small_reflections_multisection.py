from sympy import Abs, I, cos, exp, pi

from derive import Derivation, derivation
from derive.microwave import lines, matching


@derivation(
    title="Small reflections in three sections",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def small_reflections_multisection(d: Derivation) -> None:
    """Three sections, each of electrical length θ, join a feed Z0 to the resistor ZL. Write the reflection as a sum
    over the four steps, turn it into a cosine series for a symmetric design, and compare it with the exact cascade.
    The source has no numbers; ours are symmetric.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the feed")
    Z1 = d.given("Z1", "56 ohm", "section next to the feed")
    Z2 = d.given("Z2", "70 ohm", "middle section")
    Z3 = d.given("Z3", "87.5 ohm", "section next to the load")
    ZL = d.given("ZL", "98 ohm", "load")
    theta = d.given("theta", "0.8 rad", "electrical length of a section", at_least=0)
    d.schematic("The sections.", "port: Z0 | line: Z1, θ | line: Z2, θ | line: Z3, θ | load R: ZL")

    Gamma_0 = d.let("Gamma_0", lines.reflection(Z1, Z0), "Each step has a reflection of its own.")
    Gamma_1 = d.let("Gamma_1", lines.reflection(Z2, Z1))
    Gamma_2 = d.let("Gamma_2", lines.reflection(Z3, Z2))
    Gamma_3 = d.let("Gamma_3", lines.reflection(ZL, Z3))
    Gamma_a = d.let(
        "Gamma_a",
        matching.small_reflections([Gamma_0, Gamma_1, Gamma_2, Gamma_3], theta),
        "If they are small, each comes back once, delayed by 2θ for every section on its way.",
    )
    d.equal(
        matching.small_reflections([Gamma_0, Gamma_1, Gamma_1, Gamma_0], theta),
        2 * exp(-3 * I * theta) * (Gamma_0 * cos(3 * theta) + Gamma_1 * cos(theta)),
        "In a symmetric design Γ_3 = Γ_0 and Γ_2 = Γ_1, and the terms pair up into cosines.",
    )
    Z_c = d.let("Z_c", lines.input_impedance(Z3, ZL, theta), "For the exact answer, go from the load to the feed.")
    Z_b = d.let("Z_b", lines.input_impedance(Z2, Z_c, theta))
    Z_in = d.let("Z_in", lines.input_impedance(Z1, Z_b, theta))
    Gamma = d.let("Gamma", lines.reflection(Z_in, Z0))
    curves = {"exact": Abs(Gamma), "small reflections": Abs(Gamma_a)}
    d.plot("The size of the reflection.", curves, (theta, 0, pi), label="|Γ|")

    d.result("Gamma_0", Gamma_0, "first step")
    d.result("Gamma_1", Gamma_1, "second step")
    d.result("Gamma_approx", Gamma_a, "reflection for small steps")
    d.result("Gamma", Gamma, "exact reflection")
