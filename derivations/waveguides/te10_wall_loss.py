from sympy import cos, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import fields, guides, materials


@derivation(title="The wall loss of TE10", source="Microunde. Culegere de probleme, 2.18", constants="textbook")
def te10_wall_loss(d: Derivation) -> None:
    """An air-filled a by b guide has smooth, non-magnetic walls of conductivity σ. Find the attenuation of TE_10 by the
    power-loss method, which takes the fields to be those of the lossless guide.
    """
    a = d.given("a", "4 cm", "width")
    b = d.given("b", "2 cm", "height")
    f = d.given("f", "5 GHz", "frequency")
    sigma = d.given("sigma", "50 MS/m", "conductivity of the walls")
    x = d.variable("x", "m", between=(0, a))
    y = d.variable("y", "m", between=(0, b))
    H0 = d.variable("H0", "A/m", "amplitude of the axial field", above=0)

    f_c = d.let("f_c", guides.cutoff_frequency(pi / a), "TE_10 has the cutoff wavenumber π/a.")
    d.require(f > f_c, "TE_10 carries power only above its cutoff.")
    lam_g = d.let("lam_g", guides.guide_wavelength(f, f_c), "It has this wavelength and impedance.", positive=True)
    Z_TE = d.let("Z_TE", guides.wave_impedance("TE", f, f_c), positive=True)
    delta = d.let("delta", materials.skin_depth(f, sigma), "The wall currents flow in a thin skin.")
    R_s = d.let("R_s", 1 / (sigma * delta))
    H_z = d.let("H_z", H0 * cos(pi * x / a), "The mode follows from its axial field.")
    E, H = fields.te_mode(H_z, (x, y), pi / a, 2 * pi / lam_g, 2 * pi * f, d.mu0)
    E_y, H_x = d.let("E_y", E[1]), d.let("H_x", H[0])
    P = d.integrate(
        "P",
        fields.power_density(E_y, Z_TE),
        [(x, 0, a), (y, 0, b)],
        "The wave carries this power.",
        to=a * b * Z_TE * (a * H0 / lam_g) ** 2,
    )
    broad, side = fields.wall_loss_density([H_x, H_z], R_s), fields.wall_loss_density([H_z.subs(x, 0)], R_s)
    loss = R_s * H0**2 * a / 4 * (f / f_c) ** 2
    P_a = d.integrate("P_a", broad, (x, 0, a), "Per metre, each broad wall absorbs this much.", to=loss)
    P_b = d.integrate("P_b", side, (y, 0, b), "Each side wall feels only H_z.", to=R_s * H0**2 * b / 2)
    alpha = d.let(
        "alpha",
        guides.attenuation(2 * P_a + 2 * P_b, P),
        "The power falls as exp(−2αz).",
        to=R_s * (1 + 2 * b / a * (f_c / f) ** 2) / (d.eta0 * b * sqrt(1 - (f_c / f) ** 2)),
        unit="Np/m",
    )
    d.plot("The attenuation against the frequency.", alpha, (f, f_c, 3 * f), limits=(0, 3 * alpha))

    rough = "The source goes on with α rounded to about 0.006 Np/m."
    d.result("fc", f_c, "cutoff frequency", printed="3.75 GHz")
    d.result("lam_g", lam_g, "guide wavelength", printed="9 cm")
    d.result("delta", delta, "skin depth", printed="1 um")
    d.result("R_s", R_s, "surface resistance", printed="0.02 ohm")
    d.result("Z_TE", Z_TE, "wave impedance", printed="570 ohm")
    d.result("alpha", alpha, "attenuation", unit="Np/m", printed="0.006 Np/m")
    d.result("alpha_dB", materials.decibels(alpha), "in decibels", unit="dB/m", printed="0.053 dB/m", rounding=rough)
