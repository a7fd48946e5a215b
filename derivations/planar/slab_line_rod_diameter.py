from sympy import Eq, sqrt

from derive import Derivation, derivation
from derive.microwave import planar


@derivation(title="The rod of a slab line", source="Projektowanie układów mikrofalowych, task 3", constants="classical")
def slab_line_rod_diameter(d: Derivation) -> None:
    """A round rod lies in air, midway between two ground planes that are b apart. Which diameter d gives the impedance
    Z0? What does the impedance become, and by how much does it change, when a medium fills the line?
    """
    Z0 = d.given("Z0", "30 ohm", "impedance in air")
    b = d.given("b", "9 mm", "distance between the planes")
    eps_r = d.given("eps_r", "2.04", "permittivity of the filling")
    mu_r = d.given("mu_r", "1", "its permeability")
    thinnest, thickest = planar.SLAB_DIAMETERS
    D = d.unknown("D", "m", "diameter of any rod", between=(thinnest * b, thickest * b))

    Z = d.let(
        "Z",
        planar.slab_impedance(D, b, eps_r, mu_r),
        "There is no exact formula. Wheeler's empirical one is within 0.04% up to D = 0.9 b, and 2.7% low at 0.98 b.",
    )
    Z_air = d.substitute("Z_air", Z, {eps_r: 1, mu_r: 1}, "Begin with air.")
    d.require(
        (Z_air.subs(D, thickest * b) < Z0) & (Z_air.subs(D, thinnest * b) > Z0),
        "The formula is used for rods from a millionth of b up to 0.98 b, which gives 843 to 6.2 ohms.",
    )
    diameter = d.root(Eq(Z_air, Z0), D, "A thicker rod has a lower impedance, so there is one root.", name="d")
    d.equal(Z, Z_air * sqrt(mu_r / eps_r), "A filling multiplies L by μ_r and C by ε_r, whatever the rod.")
    Z_filled = d.let("Z_filled", Z0 * sqrt(mu_r / eps_r))
    curves = {"in air": Z_air, "filled": Z}
    d.plot("The impedance against the diameter.", curves, (D, diameter / 10, thickest * b), mark=diameter, label="Z")

    d.result(
        "d",
        diameter,
        "diameter of the rod",
        printed="8.86216872052 mm",
        erratum="A misplaced bracket: the printed rod solves the formula with ln(√x + √y/√(x − y)), and has only about"
        " 5.6 Ω. A numerical field solution gives 6.7385 mm, within 0.004% of our value.",
    )
    d.result("d_over_b", diameter / b, "the same over b")
    d.result(
        "Z_filled",
        Z_filled,
        "impedance with the filling",
        printed="42.8485714773 ohm",
        erratum="The source exchanges ε_r and μ_r, and so multiplies by √2.04. A dielectric adds capacitance, so √(L/C)"
        " must fall.",
    )
    d.result(
        "dZ",
        Z_filled - Z0,
        "its change",
        printed="12.8485708429 ohm",
        erratum="It follows from the same exchange. With 2.04 times the capacitance, √(L/C) falls by 30%.",
    )
