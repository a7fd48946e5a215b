from sympy import Eq, Rational, pi, sqrt

from derive import Derivation, derivation, exact
from derive.microwave import cables, lines, resonators


@derivation(
    title="The size of a coax for a given Q",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 27",
    constants="textbook",
)
def coax_resonator_diameter_for_q(d: Derivation) -> None:
    """A shorted copper coax in air, whose diameters D and d have a given ratio, must reach the quality factor Q at the
    wavelength lam. Find the diameters, leaving out the loss in the shorting plate.
    """
    ratio = d.given("ratio", "3.6", "outer over inner diameter", above=1)
    lam = d.given("lam", "35 cm", "wavelength")
    Q = d.given("Q", "2400", "quality factor")
    R = d.unknown("R0", "ohm/m", "resistance per metre", above=0)
    outer = d.unknown("D", "m", "outer diameter", above=0)
    d.schematic("The resonator.", "port | line: Z0, R0, λ/4 | short")

    Z0 = d.let("Z0", cables.coax_impedance(1, ratio), "The ratio alone fixes the impedance.", positive=True)
    quality = resonators.line_q(lines.attenuation(R, 0, Z0), 2 * pi / lam)
    R0 = d.solve(
        Eq(Q, quality), R, "A resonant line has Q = β/(2α), which limits its resistance.", to=2 * pi * Z0 / (Q * lam)
    )
    D = d.solve(
        Eq(R0, cables.handbook_copper_resistance(outer, outer / ratio, lam)),
        outer,
        "The handbooks' rounded formula for smooth copper holds while the skin is much thinner than the wire.",
        to=exact("0.00144 ohm*m**0.5") * (1 + ratio) * Q * sqrt(lam) / (2 * pi * Z0),
    )
    d.plot("The coax is thinnest for a ratio near 3.6.", D, (ratio, Rational(3, 2), 10))

    d.result("Z0", Z0, "impedance")
    d.result("R0", R0, "resistance per metre")
    d.result("D", D, "outer diameter")
    d.result("d", D / ratio, "inner diameter")
