from sympy import besselj, cos, pi

from derive import BesselPrimeZero, Derivation, derivation
from derive.microwave import fields, guides, materials


@derivation(
    title="The power of TE11 in a circular guide", source="Microunde. Culegere de probleme, 2.15", constants="textbook"
)
def circular_te11_power(d: Derivation) -> None:
    """A matched, lossless, air-filled guide of radius a carries TE_11. Its axial field is H0 J_1(pr/a) cos φ, where p
    is the first zero of the derivative of J_1. Find the power.
    """
    a = d.given("a", "5 cm", "radius")
    f = d.given("f", "2 GHz", "frequency")
    H0 = d.given("H0", "10 A/m", "amplitude of the axial field")
    r = d.variable("r", "m", "distance from the axis", between=(0, a))
    phi = d.variable("phi", "rad", "azimuth", between=(0, 2 * pi))

    p = d.let("p", BesselPrimeZero(1, 1), "With this zero, the tangential E vanishes on the wall.")
    lam0, lam_c = d.let("lam0", materials.wavelength(f)), d.let("lam_c", 2 * pi * a / p)
    d.require(lam0 < lam_c, "TE_11 carries power only above its cutoff.")
    lam_g = d.let(
        "lam_g",
        lam0 / guides.cutoff_factor(1 / lam0, 1 / lam_c),
        "The mode has this wavelength and this axial field.",
        positive=True,
    )
    H_z = d.let("H_z", H0 * besselj(1, p * r / a) * cos(phi))
    E, H = fields.te_mode(H_z, (r, phi), p / a, 2 * pi / lam_g, 2 * pi * f, d.mu0, polar=True)
    E_r, E_phi = d.let("E_r", E[0], "The transverse fields follow the gradient of H_z."), d.let("E_phi", E[1])
    Z_TE = d.let("Z_TE", d.eta0 * lam_g / lam0, "Their ratio is the same everywhere.")
    d.equal(E_r, Z_TE * H[1])
    scale = d.eta0 * H0**2 / 4 * lam_c**2 / (lam0 * lam_g)
    d.integrate(
        "P_r",
        (fields.power_density(E_r, Z_TE) + fields.power_density(E_phi, Z_TE)) * r,
        (phi, 0, 2 * pi),
        "Add up the Poynting flux around a ring. The recurrences of the Bessel functions leave two squares.",
        to=scale * pi * r * (besselj(0, p * r / a) ** 2 + besselj(2, p * r / a) ** 2),
    )
    N_0 = d.integrate(
        "N_0",
        besselj(0, p * r / a) ** 2 * r,
        (r, 0, a),
        "Each is one of Lommel's integrals, and at this zero J_0 = J_2 = J_1/p.",
        to=a**2 / 2 * (1 + 1 / p**2) * besselj(1, p) ** 2,
    )
    N_2 = d.integrate(
        "N_2", besselj(2, p * r / a) ** 2 * r, (r, 0, a), to=a**2 / 2 * (1 - 3 / p**2) * besselj(1, p) ** 2
    )
    closed = scale * pi * a**2 * (1 - 1 / p**2) * besselj(1, p) ** 2
    P = d.let("P", scale * pi * (N_0 + N_2), "Together they give the power.", to=closed)
    d.field("The electric field of TE_11.", (E_r, E_phi), r, phi, polar=True)

    slip = (
        "The source's formula is right, but it is multiplied out wrongly: its own factors give 10.8 W. Integrating the "
        "Poynting flux of the fields confirms the value."
    )
    d.result("lam_c", lam_c, "cutoff wavelength", printed="17.1 cm")
    d.result("lam_g", lam_g, "guide wavelength", printed="31.8 cm", rounding=True)
    d.result("P", P, "power", printed="1.4 kW", erratum=slip)
