from sympy import Eq, acosh, cosh, log, pi, sqrt

from derive import Derivation, derivation, exact
from derive.microwave import cables


@derivation(
    title="A coax with its inner conductor off the axis",
    source="Projektowanie układów mikrofalowych, task 2",
    constants="classical",
)
def eccentric_coax_offset(d: Derivation) -> None:
    """An air coax has the outer diameter a and the inner diameter b. How far must the inner conductor move off the
    axis to lower the characteristic impedance by dZ?
    """
    a = d.given("a", "7 mm", "outer diameter")
    b = d.given("b", "3.04 mm", "inner diameter", below=a)
    dZ = d.given("dZ", "5 ohm", "fall of the impedance", at_least=0)
    s = d.unknown("s", "m", "distance between the axes", at_least=0)
    u = d.unknown("u", "", "argument of the arcosh", at_least=1)

    Z = d.let(
        "Z",
        cables.eccentric_coax_impedance(b / 2, a / 2, s),
        "Two line charges have both walls as equipotentials, which gives this impedance.",
        to=d.eta0 / (2 * pi) * acosh((a**2 + b**2 - 4 * s**2) / (2 * a * b)),
    )
    Z0 = d.substitute("Z0", Z, {s: 0}, "With no offset it is that of the plain coax.", to=cables.coax_impedance(b, a))
    d.require(dZ < Z0, "The impedance falls to zero when the conductors touch.")
    lowered = Eq(d.eta0 / (2 * pi) * acosh(u), Z0 - dZ)
    x = d.solve(lowered, u, "The lower impedance needs this argument.", name="x", to=cosh(2 * pi * (Z0 - dZ) / d.eta0))
    c = d.solve(
        Eq((a**2 + b**2 - 4 * s**2) / (2 * a * b), x),
        s,
        "That fixes the offset.",
        name="c",
        to=sqrt(a**2 + b**2 - 2 * a * b * x) / 2,
    )
    d.plot("The impedance falls slowly at first.", Z, (s, 0, (a - b) / 2), mark=c, level=Z0)
    k = d.let("k", exact("59.952 ohm"), "The factor of the logarithm is 59.9585 Ω, but the source takes this value.")
    Z0_approx = d.let("Z0_approx", k * log(a / b))
    c_approx = d.let(
        "c_approx",
        sqrt(a**2 + b**2 - 2 * a * b * cosh((Z0 - dZ) / k)) / 2,
        "It combines k with the exact Z0. That shifts the offset, and leaves no real one for dZ below 0.011% of Z0.",
    )

    d.result("Z0", Z0, "impedance of the centred line", printed="50.0085378279 ohm")
    d.result("Z0_approx", Z0_approx, "the same with the source's factor", printed="50.0031234918 ohm")
    d.result("x", x, "argument of the arcosh")
    d.result("c", c, "offset", printed="0.882307292061 mm", rounding="The source rounds the factor on one side only.")
    d.result("c_approx", c_approx, "the same with the source's factor", printed="0.882307292061 mm")
