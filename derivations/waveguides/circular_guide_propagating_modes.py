from sympy import Derivative, Eq, Subs, besselj, cos, pi

from derive import BesselPrimeZero, BesselZero, Derivation, derivation
from derive.microwave import fields, guides, materials


@derivation(
    title="The modes that a circular guide carries", source="Microunde. Culegere de probleme, 2.9", constants="textbook"
)
def circular_guide_propagating_modes(d: Derivation) -> None:
    """Compare the lowest cutoffs of an air-filled circular guide of radius a with the frequency f. Find the guide
    wavelengths of TE_11, TM_01 and TE_21.
    """
    a = d.given("a", "5 cm", "radius")
    f = d.given("f", "3 GHz", "frequency")
    r = d.variable("r", "m", "distance from the axis", between=(0, a))
    phi = d.variable("phi", "rad", "azimuth", between=(0, 2 * pi))
    m = d.variable("m", "", "periods around the axis", kind="integer", at_least=0)
    p = d.variable("p", "", "cutoff wavenumber times a", above=0)
    f_c = d.unknown("f_c", "Hz", "cutoff frequency", above=0)

    psi = d.let("psi", besselj(m, p * r / a) * cos(m * phi), "The axial field has this shape, finite on the axis.")
    wave = Eq(fields.cylindrical_laplacian(psi, r, phi), -(materials.wavenumber(f_c) ** 2) * psi)
    cutoff = d.solve(wave, f_c, "At the cutoff it solves the wave equation by itself.", to=d.c0 * p / (2 * pi * a))
    d.equal(psi.subs({r: a, p: BesselZero(m, 1)}), 0, "E_z of a TM mode vanishes on the wall, so p is a zero of J_m.")
    slope = Subs(Derivative(psi, r), (r, p), (a, BesselPrimeZero(m, 1)))
    d.equal(slope, 0, "In a TE mode it is the radial slope of H_z that vanishes there.")

    f_TE11 = d.let("fc_TE11", cutoff.meaning.subs(p, BesselPrimeZero(1, 1)), "These are the lowest zeros, in order.")
    f_TM01 = d.let("fc_TM01", cutoff.meaning.subs(p, BesselZero(0, 1)))
    f_TE21, f_TE01, f_TE31 = (d.let(f"fc_TE{k}1", cutoff.meaning.subs(p, BesselPrimeZero(k, 1))) for k in (2, 0, 3))
    d.require(f > f_TE21, "All three modes travel only above the cutoff of TE_21.")
    d.text("They are the only ones as long as f stays below the cutoff of TE_01, which TM_11 shares.")
    lam_TE11 = d.let(
        "lam_g_TE11", guides.guide_wavelength(f, f_TE11), "The nearer its cutoff, the longer a mode's wave."
    )
    lam_TM01 = d.let("lam_g_TM01", guides.guide_wavelength(f, f_TM01))
    lam_TE21 = d.let("lam_g_TE21", guides.guide_wavelength(f, f_TE21))
    d.field("H_z of TE_21.", psi.subs({m: 2, p: BesselPrimeZero(2, 1)}), r, phi, polar=True)

    near = "The source cuts the cutoff to 2.91 GHz, and so close to f that moves the answer by 4%."
    d.result("fc_TE11", f_TE11, "cutoff of TE_11", printed="1.76 GHz")
    d.result("fc_TM01", f_TM01, "cutoff of TM_01", printed="2.29 GHz")
    d.result("fc_TE21", f_TE21, "cutoff of TE_21", printed="2.91 GHz")
    d.result("fc_TE01", f_TE01, "cutoff of TE_01 and TM_11", printed="3.66 GHz")
    d.result("fc_TE31", f_TE31, "cutoff of TE_31", printed="4.01 GHz")
    d.result("lam_g_TE11", lam_TE11, "guide wavelength of TE_11", printed="12.34 cm")
    d.result("lam_g_TM01", lam_TM01, "guide wavelength of TM_01", printed="15.48 cm", rounding=True)
    d.result("lam_g_TE21", lam_TE21, "guide wavelength of TE_21", printed="41.1 cm", rounding=near)
