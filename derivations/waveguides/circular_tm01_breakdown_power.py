from sympy import I, Max, besselj, pi

from derive import BesselPrimeZero, BesselZero, Derivation, derivation
from derive.microwave import fields, guides


@derivation(
    title="The breakdown power of TM01 in a circular guide",
    source="Microunde. Culegere de probleme, 2.16",
    constants="textbook",
)
def circular_tm01_breakdown_power(d: Derivation) -> None:
    """A matched, air-filled guide of radius a carries TM_01. The electric field may at no place and no time exceed
    E_br. Find the greatest power, with the safety factor C.
    """
    a = d.given("a", "3 cm", "radius")
    f = d.given("f", "5 GHz", "frequency")
    E_br = d.given("E_br", "30 kV/cm", "breakdown field")
    C = d.given("C", "0.25", "share of the power that is allowed", at_most=1)
    r = d.variable("r", "m", "distance from the axis", between=(0, a))
    phi = d.variable("phi", "rad", "azimuth")
    E0 = d.variable("E0", "V/m", "field on the axis", above=0)

    p = d.let("p", BesselZero(0, 1), "With this zero of J_0, E_z vanishes on the wall.")
    f_c, lam_c = d.let("f_c", guides.cutoff_frequency(p / a)), d.let("lam_c", 2 * pi * a / p)
    d.require(f > f_c, "TM_01 carries power only above its cutoff.")
    lam_g = d.let(
        "lam_g",
        guides.guide_wavelength(f, f_c),
        "The mode has this wavelength, impedance and axial field.",
        positive=True,
    )
    Z_TM = d.let("Z_TM", guides.wave_impedance("TM", f, f_c), positive=True)
    E_z = d.let("E_z", E0 * besselj(0, p * r / a))
    E, H = fields.tm_mode(E_z, (r, phi), p / a, 2 * pi / lam_g, 2 * pi * f, d.eps0, polar=True)
    radial = lam_c / lam_g * E0 * besselj(1, p * r / a)
    E_r = d.let("E_r", E[0], "The radial field follows the slope of the axial one.", to=I * radial)
    d.equal(H[1], E_r / Z_TM, "The magnetic field circles the axis, in phase with it.")
    P = d.integrate(
        "P",
        radial**2 / (2 * Z_TM) * 2 * pi * r,
        (r, 0, a),
        "Add up the Poynting flux with Lommel's integral.",
        to=E0**2 / (2 * Z_TM) * (lam_c / lam_g) ** 2 * pi * a**2 * besselj(1, p) ** 2,
    )
    d.equal(
        P, guides.power("TM", E0**2 * guides.circular_norm("TM", a, 0, 1), f, f_c), "The general law of power agrees."
    )
    ratio = d.let("w", lam_c / lam_g * besselj(1, BesselPrimeZero(1, 1)), "E_r peaks with J_1, at this share of E0.")
    E_axis = d.let("E_axis", E_br / Max(1, ratio), "E_r and E_z are in quadrature, so the greater of them is the peak.")
    P_max = d.let("P_max", C * P.meaning.subs(E0, E_axis))
    slope = besselj(0, p) - besselj(1, p) / p
    wrong = d.let(
        "P_max_source",
        P_max * slope**2 / besselj(1, p) ** 2,
        "The source takes the integral that holds at a zero of J_1, and so has the slope of J_1 in place of J_1.",
        to=P_max / p**2,
    )
    d.plot("The two electric fields over E0.", {"E_z": E_z.meaning / E0, "E_r": radial / E0}, r, per=a)

    slip = (
        "The source uses Lommel's integral for a zero of J_1, but p is a zero of J_0, so its power is p² = 5.78 times "
        "too low. The Poynting flux and the general law of power both give the true value."
    )
    d.result("fc", f_c, "cutoff frequency", printed="3.82 GHz")
    d.result("lam_c", lam_c, "cutoff wavelength", printed="7.85 cm", rounding=True)
    d.result("lam_g", lam_g, "guide wavelength", printed="9.3 cm")
    d.result("Z_TM", Z_TM, "wave impedance")
    d.result("radial_ratio", ratio, "greatest radial field over E0")
    d.result("P_max", P_max, "greatest power", printed="0.44 MW", erratum=slip)
    rounded = "The slope of J_1, −0.2159, is rounded to −0.22."
    d.result("P_max_source", wrong, "what the source's wrong formula gives", printed="0.44 MW", rounding=rounded)
