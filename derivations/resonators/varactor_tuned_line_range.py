from sympy import Eq, pi, tan

from derive import Derivation, derivation
from derive.microwave import resonators


@derivation(
    title="The range of a line tuned by a varactor",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 34",
    constants="textbook",
)
def varactor_tuned_line_range(d: Derivation) -> None:
    """A varactor that covers C_min to C_max lies across the open end of a shorted lossless air line. Over which range
    does it tune the fundamental?
    """
    C_min = d.given("C_min", "3 pF", "least capacitance")
    C_max = d.given("C_max", "15 pF", "greatest capacitance", at_least=C_min)
    l = d.given("l", "9 cm", "length")
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    C = d.variable("C", "F", "capacitance", above=0)
    angle = d.unknown("theta", "rad", "electrical length", between=(0, pi / 2))
    d.schematic("The resonator.", "shunt C: C | line: Z0, l | short")

    a = d.let("a", l / (d.c0 * C * Z0), "Compare the line's own capacitance with C.")
    B = resonators.loaded_susceptance(Z0, angle, angle * d.c0 / l, C)
    d.equal(
        B,
        (angle * tan(angle) - a) / (a * Z0 * tan(angle)),
        "At ω = θc₀/l the varactor and the line together have this susceptance.",
    )
    theta = d.root(Eq(angle * tan(angle), a), angle, "It vanishes at resonance.")
    theta_min = d.substitute(
        "theta_min", theta, {C: C_max}, "More capacitance leaves less for the line to do.", unit="rad"
    )
    theta_max = d.substitute("theta_max", theta, {C: C_min}, unit="rad")
    f_min, f_max = (
        d.let("f_min", resonators.frequency(theta_min / l)),
        d.let("f_max", resonators.frequency(theta_max / l)),
    )
    K_f = d.let(
        "K_f",
        f_max / f_min,
        "A lumped circuit would tune farther, by the root of C_max/C_min.",
        to=theta_max / theta_min,
    )
    d.plot(
        "The tuning curve.",
        resonators.frequency(theta / l),
        (C, C_min / 4, 5 * C_max / 4),
        mark=[C_min, C_max],
        band=(C_min, C_max),
        label="f",
    )

    d.result("theta_min", theta_min, "electrical length at C_max", unit="rad")
    d.result("theta_max", theta_max, "electrical length at C_min", unit="rad")
    d.result("f_min", f_min, "lowest frequency")
    d.result("f_max", f_max, "highest frequency")
    d.result("K_f", K_f, "tuning ratio")
