from sympy import log, pi

from derive import Derivation, derivation
from derive.microwave import cables, fields, guides, materials


@derivation(
    title="The attenuation of a coax at two frequencies",
    source="Microunde. Culegere de probleme, 2.20",
    constants="textbook",
)
def coax_attenuation_two_frequencies(d: Derivation) -> None:
    """A coax has the radii r and R, conductors of conductivity σ, and a filling whose conductivity σ_d is the same at
    all frequencies. Find the attenuation of its TEM wave at f1 and at f2, to first order in the losses.
    """
    r = d.given("r", "3 mm", "inner radius")
    R = d.given("R", "5 mm", "outer radius", above=r)
    sigma = d.given("sigma", "50 MS/m", "conductivity of the metal")
    eps_r = d.given("eps_r", "2", "relative permittivity")
    sigma_d = d.given("sigma_d", "1e-4 S/m", "conductivity of the filling", at_least=0)
    f1 = d.given("f1", "1 GHz", "first frequency")
    f2 = d.given("f2", "10 GHz", "second frequency")
    f = d.variable("f", "Hz", "frequency", above=0)
    rho = d.variable("rho", "m", "distance from the axis", between=(r, R))
    U = d.variable("U", "V", "peak voltage", above=0)

    Z_d = d.let("Z_d", materials.wave_impedance(eps_r), "In a TEM wave E/H is the impedance of the filling.")
    E = d.let("E", cables.coax_field(r, R, U, rho), positive=True)
    rings, power = 2 * pi * rho, pi * U**2 / (Z_d * log(R / r))
    P = d.integrate("P", fields.power_density(E, Z_d) * rings, (rho, r, R), "The wave carries this power.", to=power)
    heat = sigma_d * E**2 / 2 * rings
    P_d = d.integrate("P_d", heat, (rho, r, R), "Per metre, the filling absorbs this much.", to=sigma_d * Z_d * P)
    alpha_d = d.let("alpha_d", guides.attenuation(P_d, P), to=sigma_d * Z_d / 2, unit="Np/m")
    R_s = d.let("R_s", materials.surface_resistance(f, sigma))
    wall = fields.wall_loss_density([E / Z_d], R_s) * rings
    alpha_c = d.let(
        "alpha_c",
        guides.attenuation(wall.subs(rho, r) + wall.subs(rho, R), P),
        "Each conductor absorbs R_s |H|²/2 per area.",
        to=R_s / (2 * Z_d) * (1 / r + 1 / R) / log(R / r),
        unit="Np/m",
    )
    alpha = d.let("alpha", alpha_c + alpha_d, "Small losses add. Only that of the metal grows, as √f.", unit="Np/m")
    d.plot("The two losses and their sum.", [alpha, alpha_c, alpha_d], (f, 0, f1 + f2), mark=[f1, f2], label="α")

    alpha_1, alpha_2 = alpha.subs(f, f1), alpha.subs(f, f2)
    high = "The source takes 28.5 mΩ for a surface resistance of 28.1 mΩ."
    d.result("alpha_d", alpha_d, "loss in the filling", unit="Np/m", printed="13.32e-3 Np/m")
    d.result("R_s_1", R_s.subs(f, f1), "surface resistance at f1", printed="8.88 mohm")
    d.result("alpha_c_1", alpha_c.subs(f, f1), "metal, at f1", unit="Np/m", printed="17.44e-3 Np/m", rounding=True)
    d.result("alpha_1", alpha_1, "whole loss at f1", unit="Np/m", printed="30.76e-3 Np/m", rounding=True)
    d.result("alpha_1_dB", materials.decibels(alpha_1), "the same in decibels", unit="dB/m", printed="0.26 dB/m")
    d.result("alpha_c_2", alpha_c.subs(f, f2), "metal, at f2", unit="Np/m", printed="56e-3 Np/m", rounding=high)
    d.result("alpha_2", alpha_2, "whole loss at f2", unit="Np/m", printed="69.3e-3 Np/m", rounding=high)
    d.result("alpha_2_dB", materials.decibels(alpha_2), "the same in decibels", unit="dB/m", printed="0.6 dB/m")
    d.text(
        "The mode TE_11 travels too once the wavelength in the filling is below about π(r + R). It is left out here."
    )
