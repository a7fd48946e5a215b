from sympy import pi, sqrt

from derive import BesselPrimeZero, Derivation, derivation
from derive.microwave import fields, guides, materials


@derivation(
    title="A loss that falls with the frequency", source="Microunde. Culegere de probleme, 2.25", constants="textbook"
)
def circular_te01_loss_scaling(d: Derivation) -> None:
    """The wall loss of TE_01 in an air-filled circular guide of radius a is known at the frequency f1. Predict it at
    f2.
    """
    a = d.given("a", "5 cm", "radius")
    f1 = d.given("f1", "4 GHz", "first frequency")
    f2 = d.given("f2", "10 GHz", "second frequency")
    alpha_1_dB = d.given("alpha_1_dB", "0.01 dB/m", "attenuation at f1")
    p = d.let("p", BesselPrimeZero(0, 1), "H_z goes as J_0(pr/a), whose slope vanishes on the wall.")
    f_c = d.let("f_c", guides.cutoff_frequency(p / a))
    d.require((f1 > f_c) & (f2 > f_c), "TE_01 carries power only above its cutoff.")
    f = d.variable("f", "Hz", "frequency", above=f_c)
    sigma = d.variable("sigma", "S/m", "conductivity of the wall", above=0)
    H0 = d.variable("H0", "A/m", "axial field on the wall", above=0)

    P = d.let("P", guides.power("TE", pi * a**2 * H0**2, f, f_c), "H_z² has the mean H0² over the cross-section.")
    R_s = d.let("R_s", materials.surface_resistance(f, sigma))
    alpha = d.let(
        "alpha",
        guides.attenuation(2 * pi * a * fields.wall_loss_density([H0], R_s), P),
        "H_z is the only field on the wall, and for a given power it fades as the frequency rises.",
        to=R_s * f_c**2 / (d.eta0 * a * f * sqrt(f**2 - f_c**2)),
        unit="Np/m",
    )
    ratio = d.let(
        "K",
        alpha.subs(f, f2) / alpha.subs(f, f1),
        "The conductivity drops out.",
        to=sqrt(f1 / f2) * sqrt(f1**2 - f_c**2) / sqrt(f2**2 - f_c**2),
    )
    alpha_2_dB = d.let("alpha_2_dB", ratio * alpha_1_dB, unit="dB/m")
    curve, span = alpha_2_dB.subs(f2, f), (f, f_c, f1 + f2)
    d.plot("The loss falls without end.", curve, span, mark=[f1, f2], label="α", unit="dB/m", log="y")

    d.result("fc", f_c, "cutoff frequency", printed="3.66 GHz")
    d.result("alpha_2", materials.nepers(alpha_2_dB), "attenuation at f2", unit="Np/m")
    d.result("alpha_2_dB", alpha_2_dB, "the same in decibels", unit="dB/m", printed="0.001 dB/m")
