from sympy import Eq, Rational, log, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import cables, lines


@derivation(
    title="The coax with the least loss",
    source="Analysis of distributed electric circuits in the frequency domain, 1.10",
    constants="textbook",
)
def coax_diameter_ratio_for_least_loss(d: Derivation) -> None:
    """Both conductors of a coax are of one metal, and the outer diameter is fixed. Find the ratio of the diameters with
    the least conductor loss, and the impedance of that line in air and with the filling eps_r.
    """
    eps_r = d.given("eps_r", "2.2", "relative permittivity", at_least=1)
    D = d.variable("D", "m", "outer diameter", above=0)
    R_s = d.variable("R_s", "ohm", "surface resistance", above=0)
    x = d.unknown("x", "", "outer over inner diameter", above=1)

    R0 = d.let(
        "R0",
        cables.coax_resistance(D / (2 * x), D / 2, R_s),
        "A thin inner conductor has much resistance.",
        to=R_s * (1 + x) / (pi * D),
    )
    Z = d.let("Z", cables.coax_impedance(1, x, eps_r), "A thick one lowers the impedance, and so raises the current.")
    F = d.let("F", (1 + x) / log(x), "The attenuation depends on the ratio through this function alone.")
    d.let("alpha", lines.attenuation(R0, 0, Z), to=R_s * sqrt(eps_r) * F / (d.eta0 * D), unit="Np/m")
    d.differentiate("F'", F, x, "The numerator of its slope rises steadily.", to=(log(x) - 1 - 1 / x) / log(x) ** 2)
    x_0 = d.root(
        Eq(log(x), 1 + 1 / x), x, "So the slope changes sign once, at the minimum.", between=(1, 10), name="x_0"
    )
    d.equal(F.subs(x, x_0), x_0, "There the function equals its argument.")
    Z_air = d.let("Z0_air", cables.coax_impedance(1, x_0), "The best ratio is the same for every filling.")
    Z_filled = d.substitute("Z0_filled", Z, {x: x_0}, "The filling lowers the impedance.", to=Z_air / sqrt(eps_r))
    from_constants = lines.lossless_impedance(cables.coax_inductance(1, x_0), cables.coax_capacitance(1, x_0, eps_r))
    d.equal(from_constants, Z_filled, "The inductance and the capacitance per metre give the same.")
    d.plot("The minimum is flat.", F, (x, Rational(3, 2), 10), mark=x_0)

    d.result("ratio", x_0, "best ratio of the diameters", printed="3.6")
    d.result("Z0_air", Z_air, "impedance in air", printed="77 ohm")
    d.result(
        "Z0_filled",
        Z_filled,
        "impedance with the filling",
        printed="50 ohm",
        erratum="The source equates 77 Ω/√2.2, which is 51.9 Ω, with the nominal 50 Ω. The root of the inductance over "
        "the capacitance per metre confirms 51.7 Ω.",
    )
