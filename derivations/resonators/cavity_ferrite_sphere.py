from sympy import Eq, Min, Ne, Rational, pi

from derive import Derivation, derivation, exact
from derive.microwave import fields, perturbation, resonators


@derivation(
    title="Measuring a ferrite sphere in a cavity", source="Microunde. Culegere de probleme, 3.8", constants="textbook"
)
def cavity_ferrite_sphere(d: Derivation) -> None:
    """A small ferrite sphere of radius r moves the resonance of TE_101 in an air-filled box by delta_f1 where the
    electric field peaks, and by delta_f2 in the middle of the wall x = 0. Find its permittivity and permeability,
    leaving out its images in the walls.
    """
    a = d.given("a", "4 cm", "width, along x")
    b = d.given("b", "2 cm", "height, along y")
    c = d.given("c", "6 cm", "length, along z")
    r = d.given("r", "1.5 mm", "radius of the sphere")
    delta_f1 = d.given("delta_f1", "-7.95 MHz", "shift at the electric maximum")
    delta_f2 = d.given("delta_f2", "-16.5 MHz", "shift at the magnetic maximum")
    d.require(2 * r < Min(a, b, c), "The sphere must fit inside the box.")
    x, y, z = (d.variable(name, "m", between=(0, side)) for name, side in zip("xyz", (a, b, c), strict=True))
    E0 = d.variable("E0", "V/m", "peak field", above=0)
    chi = d.unknown("chi", "", "polarisability per volume")
    kappa = d.unknown("kappa", "", "relative permittivity or permeability", kind="complex")

    f0 = d.let("f0", resonators.box_frequency(a, b, c, 1, 0, 1), "Start from the mode of the empty box.")
    E = d.let("E_y", resonators.box_te101(E0, a, c, x, z))
    H_z = d.let("H_z", fields.magnetic_field((0, E, 0), (x, y, z), 2 * pi * f0, d.mu0)[2])
    V, V_1 = d.let("V", a * b * c, "The box and the sphere have these volumes."), d.let("V_1", 4 * pi * r**3 / 3)
    w_e, w_m = fields.energy_density([E], d.eps0), fields.energy_density([H_z], d.mu0)
    W = d.let("W", resonators.box_te101_energy(E0, a, b, c), "The mode holds this energy.")
    middle, wall = {x: a / 2, z: c / 2}, {x: 0, z: c / 2}
    dW_e = d.let("Delta_W_e", V_1 * w_e.subs(middle), "In the middle the sphere meets only E.", to=2 * W * V_1 / V)
    dW_m = d.let("Delta_W_m", V_1 * w_m.subs(wall), "At the wall it meets only H_z.", to=dW_e * c**2 / (a**2 + c**2))
    first = Eq(delta_f1 / f0, perturbation.material_shift(dW_e, 0, W, chi_e=chi))
    second = Eq(delta_f2 / f0, perturbation.material_shift(0, dW_m, W, chi_m=chi))
    chi_e = d.solve(first, chi, "So each shift measures one χ.", name="chi_e", to=-delta_f1 / f0 * V / (2 * V_1))
    chi_m = d.solve(second, chi, name="chi_m", to=-delta_f2 / f0 * V / (2 * V_1) * (a**2 + c**2) / c**2)
    sphere = d.let(
        "chi_s",
        perturbation.polarisability(kappa, Rational(1, 3)),
        "A sphere's own poles weaken the field in it, so for κ > 0 its χ stays below 3.",
        to=3 * (kappa - 1) / (kappa + 2),
    )
    d.require(Ne(chi_e, 3) & Ne(chi_m, 3), "Neither χ may be 3, which takes an infinite κ.")
    eps_r = d.solve(Eq(chi_e, sphere), kappa, "Now solve for κ.", name="eps_r", to=(3 + 2 * chi_e) / (3 - chi_e))
    mu_r = d.solve(Eq(chi_m, sphere), kappa, name="mu_r", to=(3 + 2 * chi_m) / (3 - chi_m))
    eps_ra = d.let("eps_ra", 1 + chi_e, "The source instead takes χ + 1 as an apparent value, equal to (κ + 2)/3.")
    mu_ra = d.let("mu_ra", 1 + chi_m)
    d.field("E_y from above: it peaks in the middle, and H_z where it is steepest.", E.subs(E0, exact("1 V/m")), z, x)

    bare = (
        "The printed value is 1 + χ, as if the sphere did not weaken the field inside it. Ours, put back into"
        " the sphere's polarisability, gives the measured shift."
    )
    third = (
        "The printed value is 1 + χ/3, which does not follow from the source's own formula. Ours, put back into"
        " that formula, gives the measured shift."
    )
    d.result("f0", f0, "resonance of the empty box", printed="4.5 GHz")
    d.result("chi_e", chi_e, "electric polarisability")
    d.result("chi_m", chi_m, "magnetic polarisability")
    d.result("eps_r", eps_r, "permittivity", printed="4", erratum=bare)
    d.result("mu_r", mu_r, "permeability", printed="10", erratum=bare)
    d.result("eps_ra_source", eps_ra, "the source's apparent permittivity", printed="2", erratum=third)
    d.result("mu_ra_source", mu_ra, "the source's apparent permeability", printed="4", erratum=third)
    d.result("eps_r_source", 3 * eps_ra - 2, "permittivity by the source's model")
    d.result("mu_r_source", 3 * mu_ra - 2, "permeability by the source's model")
    d.text(
        "Near χ = 3 the answer is very sensitive to the data, and beyond it the formal solution is negative. The"
        " source's data have chi_e just below 3 and chi_m far above, so they fit no ordinary sphere."
    )
