from sympy import Eq, sqrt

from derive import Derivation, derivation, exact
from derive.microwave import cables


@derivation(
    title="The spacing that matches two wires to a load",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 47",
    constants="textbook",
)
def two_wire_spacing_to_match_load(d: Derivation) -> None:
    """Two wires of radius a lie in a dielectric eps_r. Find the distance between their axes for which the line is
    matched to the resistor R_L: by the handbook's formula for thin wires, and exactly.
    """
    R_L = d.given("R_L", "200 ohm", "load")
    a = d.given("a", "1.5 mm", "radius of the wires")
    eps_r = d.given("eps_r", "2.5", "relative permittivity", at_least=1)
    s = d.unknown("s", "m", "distance between the axes", above=0)
    d.schematic("The matched line.", "port | line: Z0 = R_L | load R: R_L")

    Z_h = d.let(
        "Z_h",
        cables.handbook_two_wire_impedance(a, s, eps_r),
        "The handbook's rounded formula is for thin wires. It is within 1% for s ≥ 8a.",
    )
    thin = a * 10 ** (R_L * sqrt(eps_r) / exact("276 ohm"))
    d_h = d.solve(Eq(Z_h, R_L), s, "A match needs a line whose impedance is the load's.", name="d", to=thin)
    Z = d.let(
        "Z", cables.two_wire_impedance(a, s, eps_r), "The exact impedance allows for the crowding of the charges."
    )
    d_0 = d.solve(Eq(Z, R_L), s, name="d_exact", to=cables.two_wire_spacing(a, R_L, eps_r))
    d.holds(
        d_0 > 2 * a, "These wires never touch. For a low load the handbook's would overlap, and its answer is void."
    )
    d.plot("The two formulas part only at close spacings.", [Z, Z_h], (s, 2 * a, 3 * d_0 / 2), mark=d_0, level=R_L)

    d.result("d", d_h, "spacing by the handbook")
    d.result("d_exact", d_0, "exact spacing")
