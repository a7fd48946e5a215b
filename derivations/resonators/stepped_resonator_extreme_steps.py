from sympy import atan, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import resonators


@derivation(
    title="A resonator with an extreme step",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 37",
    constants="textbook",
)
def stepped_resonator_extreme_steps(d: Derivation) -> None:
    """A shorted resonator has two lossless air sections of equal length l. M is the impedance of the shorted section
    over that of the input section. Derive the fundamental for a very large and for a very small M, and compare it with
    the exact values.
    """
    l = d.given("l", "5 cm", "length of each section")
    M_large = d.given("M_large", "20", "a large step", at_least=1)
    M_small = d.given("M_small", "0.05", "a small step", at_most=1)
    Z1 = d.variable("Z1", "ohm", "impedance of the input section", above=0)
    M = d.variable("M", "", "ratio of the impedances", above=0)
    d.schematic("The resonator.", "open | line: Z1, l | line: M·Z1, l | short")

    theta = d.use(
        "shorted-stepped-resonator",
        "theta_0",
        "At the fundamental each section has this length.",
        name="theta",
        Z1=Z1,
        Z2=M * Z1,
    )
    f = d.let("f", resonators.frequency(theta / l), to=d.c0 * atan(1 / sqrt(M)) / (2 * pi * l))
    f_large, f_small = d.let("f_large", f.subs(M, M_large)), d.let("f_small", f.subs(M, M_small))
    large_approx = d.approximate(
        "f_large_approx",
        f_large,
        "For a large M both sections are short.",
        to=resonators.frequency(1 / (sqrt(M_large) * l)),
        large=M_large,
    )
    L, C = (
        d.let("L", M_large * Z1 * l / d.c0, "The shorted one is then a coil, and the open one a capacitor."),
        d.let("C", l / (d.c0 * Z1)),
    )
    d.equal(large_approx, resonators.lc_frequency(L, C))
    small_approx = d.approximate(
        "f_small_approx",
        f_small,
        "For a small M the step is nearly a short itself, and the input section nearly a quarter wave.",
        to=resonators.frequency((pi / 2 - sqrt(M_small)) / l),
        small=M_small,
    )
    d.plot("The fundamental against the step.", f, (M, M_small / 10, 10 * M_large), mark=[M_small, M_large], log="x")

    d.result("f_large", f_large, "fundamental for M_large")
    d.result("f_large_approx", large_approx, "its approximation")
    d.result("f_small", f_small, "fundamental for M_small")
    d.result("f_small_approx", small_approx, "its approximation")
