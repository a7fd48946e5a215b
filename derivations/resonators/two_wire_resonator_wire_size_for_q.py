from sympy import Eq, pi, sqrt

from derive import Derivation, derivation, exact
from derive.microwave import cables, lines, resonators


@derivation(
    title="The size of a two-wire line for a given Q",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 28",
    constants="textbook",
)
def two_wire_resonator_wire_size_for_q(d: Derivation) -> None:
    """A quarter-wave resonator of length l is made of two copper wires in air. It has the impedance Z0 and the quality
    factor Q. Find the diameter and the spacing of the wires by the handbook formulas, leaving out radiation.
    """
    l = d.given("l", "50 cm", "length")
    Q = d.given("Q", "1850", "quality factor")
    Z0 = d.given("Z0", "240 ohm", "impedance of the line")
    R = d.unknown("R0", "ohm/m", "resistance per metre", above=0)
    radius = d.unknown("a", "m", "radius of a wire", above=0)
    distance = d.unknown("d", "m", "distance between the axes", above=0)
    d.schematic("The resonator.", "port | line: Z0, R0, l | short")

    lam = d.let("lam", 4 * l, "The line is a quarter wave long.")
    quality = resonators.line_q(lines.attenuation(R, 0, Z0), 2 * pi / lam)
    R0 = d.solve(
        Eq(Q, quality), R, "A resonant line has Q = β/(2α), which limits its resistance.", to=2 * pi * Z0 / (Q * lam)
    )
    a = d.solve(
        Eq(R0, cables.handbook_copper_resistance(2 * radius, 2 * radius, lam)),
        radius,
        "The handbooks' rounded formula for smooth copper gives the wire. It leaves out that close wires crowd"
        " their currents.",
        to=exact("0.00144 ohm*m**0.5") / (R0 * sqrt(lam)),
    )
    spacing = d.solve(
        Eq(Z0, cables.handbook_two_wire_impedance(a, distance)),
        distance,
        "Their formula for the impedance gives the spacing. It is good to 1% from d = 8a on.",
        to=a * 10 ** (Z0 / exact("276 ohm")),
    )
    d.require(spacing > 2 * a, "The wires must not touch, so by this formula Z0 must exceed about 83 Ω.")

    d.result("R0", R0, "resistance per metre")
    d.result("diameter", 2 * a, "diameter of a wire")
    d.result("d", spacing, "distance between the axes")
