from sympy import Abs, Eq, pi

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A resistor from its standing wave",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 46",
    constants="textbook",
)
def resistor_from_standing_wave_pattern(d: Derivation) -> None:
    """A lossless line of impedance Z0 ends in a resistor. Find it when (a) the voltage amplitude is the same
    everywhere, (b) U_min/U_max = K with a maximum at the load, and (c) U_min/U_max = K with a maximum a quarter wave
    from the load.
    """
    Z0 = d.given("Z0", "75 ohm", "impedance of the line")
    K = d.given("K", "0.5", "travelling-wave ratio", above=0, at_most=1)
    R = d.unknown("R", "ohm", "load", above=0)
    theta = d.variable("theta", "rad", "electrical distance from the load", between=(0, pi))
    d.schematic("The loaded line.", "port | line: Z0, θ | load R: R")

    u = d.let(
        "u",
        Abs(lines.voltage(Z0, 1, 1 / R, theta)),
        "This is the amplitude over that on the load. Its extremes lie at the load and a quarter wave away.",
    )
    u_q = d.substitute("u_q", u, {theta: pi / 2}, to=Z0 / R)
    R_a = d.solve(Eq(u_q, 1), R, "(a) The two extremes are equal.", name="R_a", to=Z0)
    R_b = d.solve(Eq(u_q, K), R, "(b) The minimum lies a quarter wave away.", name="R_b", to=Z0 / K)
    R_c = d.solve(Eq(u_q, 1 / K), R, "(c) The maximum lies there.", name="R_c", to=Z0 * K)
    d.plot(
        "The three patterns.", {"(a)": u.subs(R, R_a), "(b)": u.subs(R, R_b), "(c)": u.subs(R, R_c)}, theta, label="u"
    )

    d.result("R_a", R_a, "load for a flat pattern")
    d.result("R_b", R_b, "load with a maximum on it")
    d.result("R_c", R_c, "load with a minimum on it")
