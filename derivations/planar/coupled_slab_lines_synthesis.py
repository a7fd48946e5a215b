from sympy import Eq, coth, log, pi

from derive import Derivation, derivation, exact
from derive.microwave import planar


@derivation(
    title="Two coupled rods between planes", source="Projektowanie układów mikrofalowych, task 7", constants="classical"
)
def coupled_slab_lines_synthesis(d: Derivation) -> None:
    """Two equal round rods lie side by side in air, midway between ground planes that are h apart. Find their diameter
    d, and the gap s between their surfaces, for given impedances of the even and the odd mode.
    """
    Z0e = d.given("Z0e", "60 ohm", "impedance of the even mode")
    Z0o = d.given("Z0o", "40 ohm", "impedance of the odd mode")
    h = d.given("h", "8 mm", "distance between the planes")
    d.require(Z0o < Z0e, "The odd mode adds the capacitance between the rods, so its impedance must be the lower.")
    x = d.unknown("x", "", "diameter over h", between=planar.COUPLED_SLAB_DIAMETERS)
    y = d.unknown("y", "", "gap over h", between=planar.COUPLED_SLAB_GAPS)

    factors = planar.coupled_slab_factors(x, y)
    f1 = d.let(
        "f1",
        factors[0],
        "Rosłoniec's empirical formulas hold to about 1% in these ranges. One factor is for a lone rod.",
    )
    f3 = d.let("f3", factors[2], "One is for the coupling of two thin wires.")
    thin = planar.slab_modes(f1, 1, f3, 1)
    d.equal(
        thin.even - thin.odd,
        2 * exact("59.952 ohm") * log(coth(pi * (x + y) / 2)),
        "It alone would part the two modes, by an amount that depends only on the distance between the axes.",
    )
    f2 = d.let("f2", factors[1], "Two more correct the even and the odd mode for thick rods.")
    f4 = d.let("f4", factors[3])
    even, odd = planar.slab_modes(f1, f2, f3, f4)
    Z_e, Z_o = d.let("Z_e", even, "The four make up the impedances."), d.let("Z_o", odd)
    x_0, y_0 = d.root(
        [Eq(Z_e, Z0e), Eq(Z_o, Z0o)],
        [x, y],
        "Solve for both ratios at once, on one side of y = 0.9, where the formulas change.",
        between=[planar.COUPLED_SLAB_DIAMETERS, planar.coupled_slab_gap_bounds(Z0e, Z0o)],
        name=["x_0", "y_0"],
    )
    curves = {"even": Z_e.subs(x, x_0), "odd": Z_o.subs(x, x_0)}
    d.plot(
        "The impedances of these rods against the gap.",
        curves,
        (y, planar.COUPLED_SLAB_GAPS[0], 1 + y_0),
        level=[Z0e, Z0o],
        mark=y_0,
        label="Z",
    )

    early = "The source stops its iteration at seven digits."
    d.result("d", x_0 * h, "diameter of the rods", printed="4.25688390818 mm", rounding=early)
    d.result("s", y_0 * h, "gap between them", printed="1.97191812203 mm", rounding=early)
    found = {x: x_0, y: y_0}
    d.result("f1", f1.subs(found), "factor of a lone rod")
    d.result("f2", f2.subs(found), "correction of the even mode")
    d.result("f3", f3.subs(found), "factor of the coupling")
    d.result("f4", f4.subs(found), "correction of the odd mode")
