from sympy import Derivative, Eq, Rational, acosh, exp, log, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import cables, lines


@derivation(
    title="The two-wire line with the least loss",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 19",
    constants="textbook",
)
def two_wire_spacing_for_least_loss(d: Derivation) -> None:
    """The axes of two copper wires in air are a fixed distance apart. Find the ratio of that distance to the wires'
    diameter with the least attenuation: by the handbook's formulas for thin wires, and exactly.
    """
    s = d.variable("s", "m", "distance between the axes", above=0)
    lam = d.variable("lam", "m", "wavelength", above=0)
    R_s = d.variable("R_s", "ohm", "surface resistance", above=0)
    x = d.unknown("x", "", "distance over the wires' diameter", above=1)

    a = d.let("a", s / (2 * x), "The ratio fixes the radius of the wires.")
    Z_h = d.let(
        "Z_h", cables.handbook_two_wire_impedance(1, 2 * x), "The handbook has rounded formulas for thin wires."
    )
    R_h = d.let("R_h", cables.handbook_copper_resistance(2 * a, 2 * a, lam))
    F = d.let("F", x / log(2 * x), "By them the attenuation is in proportion to this function.")
    alpha_h = d.let("alpha_h", lines.attenuation(R_h, 0, Z_h), unit="Np/m")
    d.equal(Derivative(alpha_h / F, x), 0)
    x_h = d.minimize(F, x, "x_h", "It is least where the logarithm is 1.", to=exp(1) / 2)

    Z = d.let(
        "Z",
        cables.two_wire_impedance(1, 2 * x),
        "But such wires are not thin: their currents crowd towards each other.",
    )
    R = d.let("R", cables.two_wire_resistance(a, s, R_s), to=2 * R_s * x**2 / (pi * s * sqrt(x**2 - 1)))
    G = d.let("G", x**2 / (sqrt(x**2 - 1) * acosh(x)), "The true attenuation follows another function.")
    d.let("alpha", lines.attenuation(R, 0, Z), to=R_s * G / (d.eta0 * s), unit="Np/m")
    rising, falling = (x**2 - 2) * acosh(x), x * sqrt(x**2 - 1)
    d.differentiate("G'", G, x, to=x * (rising - falling) / (sqrt(x**2 - 1) ** 3 * acosh(x) ** 2))
    x_0 = d.root(
        Eq(rising, falling), x, "Its slope changes sign at the true optimum.", between=(sqrt(2), 10), name="x_0"
    )
    d.plot("The loss, exactly and for thin wires.", [G, F], (x, Rational(11, 10), 6), mark=x_0, limits=(0, 4))

    d.result("ratio", x_h, "best ratio by the handbook")
    d.result("Z0", Z_h.subs(x, x_h), "its impedance by the handbook")
    d.result("ratio_exact", x_0, "true best ratio")
    d.result("Z0_exact", Z.subs(x, x_0), "its true impedance")
