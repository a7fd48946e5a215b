from sympy import Abs, I, Max, exp, pi, sin

from derive import Derivation, derivation
from derive.microwave import fields, guides, materials


@derivation(title="The currents of TE10", source="Microunde. Culegere de probleme, 2.11", constants="textbook")
def te10_wall_and_displacement_currents(d: Derivation) -> None:
    """A TE_10 wave travels in an air-filled guide of width a, with the peak field E0 on the centre line. Find the
    greatest density of displacement current and the greatest surface current on the walls. Where do they flow?
    """
    a = d.given("a", "5 cm", "width")
    f = d.given("f", "4 GHz", "frequency")
    E0 = d.given("E0", "1 kV/m", "peak field")
    x = d.variable("x", "m", "distance from a side wall", at_least=0, at_most=a)
    y = d.variable("y", "m", "height")
    z = d.variable("z", "m", "distance along the guide")

    lam0, lam_c = d.let("lam0", materials.wavelength(f), "In air the wave has this length."), d.let("lam_c", 2 * a)
    d.require(lam0 < lam_c, "TE_10 travels only above its cutoff.")
    lam_g = d.let("lam_g", lam0 / guides.cutoff_factor(1 / lam0, 1 / lam_c), "Its wave is longer.", positive=True)
    E = d.let("E_y", E0 * sin(pi * x / a) * exp(-2 * pi * I * z / lam_g), "The electric field has one component.")
    J_D = d.let(
        "J_D",
        Abs(2 * pi * I * f * d.eps0 * E.subs(x, a / 2)),
        "The displacement current jωεE flows between the broad walls, most of all on the centre line.",
        to=2 * pi * f * d.eps0 * E0,
    )
    H = fields.magnetic_field((0, E, 0), (x, y, z), 2 * pi * f, d.mu0)
    J = fields.surface_current((0, 1, 0), H).subs(z, 0)
    J_x = d.let("J_x", J[0], "Faraday's law gives H, and the broad wall y = 0 carries the current n × H.")
    J_z = d.let("J_z", J[2])
    J_side = d.let(
        "J_side",
        Abs(J_x.subs(x, 0)),
        "The transverse current peaks at the edges, and runs on unchanged over the side walls.",
        to=E0 / d.eta0 * lam0 / lam_c,
    )
    J_axial = d.let("J_axial", Abs(J_z.subs(x, a / 2)), "The axial one peaks midway.", to=E0 / d.eta0 * lam0 / lam_g)
    J_max = d.let("J_max", Max(J_side, J_axial), "The two are in quadrature, so the greater of them is the peak.")
    d.equal(J_side**2 + J_axial**2, (E0 / d.eta0) ** 2, "They are equal at √2 times the cutoff frequency.")
    d.plot("The currents across a broad wall.", {"transverse": Abs(J_x), "axial": Abs(J_z)}, x, label="|J|")

    d.result("lam_g", lam_g, "guide wavelength", printed="11.3 cm")
    d.result("J_D", J_D, "greatest displacement current", unit="A/m^2", printed="0.222e3 A/m^2")
    d.result("J_side", J_side, "current on the side walls", printed="2 A/m")
    d.result("J_axial", J_axial, "axial current in the middle of the broad walls")
    d.result("J_max", J_max, "greatest surface current", printed="2 A/m")
