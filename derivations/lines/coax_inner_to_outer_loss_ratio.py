from sympy import Eq, pi

from derive import Derivation, derivation
from derive.microwave import cables


@derivation(
    title="Where a coax gets warm",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 43",
    constants="textbook",
)
def coax_inner_to_outer_loss_ratio(d: Derivation) -> None:
    """An air coax of one metal has the impedance Z0. How many times more heat arises in the inner conductor than in the
    outer one?
    """
    Z0 = d.given("Z0", "75 ohm", "impedance of the coax")
    inner = d.variable("d", "m", "inner diameter", above=0)
    D = d.variable("D", "m", "outer diameter", above=inner)
    R_s = d.variable("R_s", "ohm", "surface resistance", above=0)
    I0 = d.variable("I0", "A", "amplitude of the current", above=0)
    x = d.unknown("x", "", "outer over inner diameter", above=1)

    p_i = d.let(
        "p_i",
        R_s * I0**2 / (2 * pi * inner),
        "One current flows in both skins, each as wide as its perimeter. Per metre it leaves this heat.",
    )
    p_o = d.let("p_o", R_s * I0**2 / (2 * pi * D))
    d.equal(
        p_i + p_o, cables.coax_resistance(inner / 2, D / 2, R_s) * I0**2 / 2, "The sum is the whole loss of the coax."
    )
    d.equal(p_i / p_o, D / inner, "The ratio is that of the diameters.")
    ratio = d.solve(
        Eq(cables.coax_impedance(1, x), Z0), x, "The impedance fixes it.", name="x_0", to=cables.coax_ratio(Z0)
    )
    share = d.let(
        "s_i",
        (p_i / (p_i + p_o)).subs(D, ratio * inner),
        "The inner conductor takes this share.",
        to=ratio / (1 + ratio),
    )
    d.plot("The inner conductor's share of the heat.", share, (Z0, Z0 / 10, 2 * Z0), mark=Z0)

    d.result("ratio", ratio, "inner over outer loss")
    d.result("inner_share", share, "inner conductor's share of the loss")
