from sympy import I, pi, re, sqrt

from derive import Derivation, derivation
from derive.microwave import guides, materials


@derivation(title="The dielectric loss of TE10", source="Microunde. Culegere de probleme, 2.17", constants="textbook")
def te10_dielectric_loss(d: Derivation) -> None:
    """A rectangular guide of width a has perfect walls and a slightly lossy filling. Find the attenuation of TE_10,
    exactly and to first order in the loss tangent.
    """
    a = d.given("a", "2 cm", "width")
    f = d.given("f", "8 GHz", "frequency")
    eps_r = d.given("eps_r", "2", "relative permittivity")
    tan_delta = d.given("tan_delta", "2.25e-4", "loss tangent", at_least=0)

    f_c = d.let("f_c", guides.cutoff_frequency(pi / a, eps_r), "TE_10 has the cutoff wavenumber π/a.")
    d.require(f > f_c, "The first-order formula holds only above the cutoff.")
    k = d.let("k", materials.wavenumber(f, eps_r), "Without loss, the wavenumbers are these.", unit="rad/m")
    beta = d.let("beta", guides.phase_constant(k, pi / a), unit="rad/m", positive=True)
    gamma = d.let(
        "gamma",
        guides.propagation_constant(materials.wavenumber(f, materials.complex_permittivity(eps_r, tan_delta)), pi / a),
        "The loss makes the permittivity complex, and leaves the shape of the mode as it is.",
        to=sqrt(I * k**2 * tan_delta - beta**2),
        unit="1/m",
    )
    alpha = d.let(
        "alpha",
        re(gamma),
        "The attenuation is the real part.",
        to=k**2 * tan_delta / sqrt(2 * (sqrt(beta**4 + k**4 * tan_delta**2) + beta**2)),
        unit="Np/m",
    )
    Z_d = d.let("Z_d", materials.wave_impedance(eps_r), "The filling has this impedance and this conductivity.")
    sigma_d = d.let("sigma_d", 2 * pi * f * d.eps0 * eps_r * tan_delta)
    first_order = sigma_d * Z_d / (2 * sqrt(1 - (f_c / f) ** 2))
    alpha_1 = d.approximate("alpha_1", alpha, "A small loss acts in proportion.", to=first_order, small=tan_delta)
    d.equal(alpha_1, guides.dielectric_attenuation(f, f_c, tan_delta, eps_r), "This form holds for any mode.")
    d.plot("The loss is least at √2 times the cutoff.", alpha_1, (f, f_c, 2 * f), limits=(0, 3 * alpha), label="α")

    d.result("fc", f_c, "cutoff frequency", printed="5.3 GHz")
    d.result("Z_d", Z_d, "impedance of the filling", printed="267 ohm")
    d.result("sigma_d", sigma_d, "conductivity of the filling", unit="S/m", printed="2e-4 S/m")
    d.result("alpha", alpha, "exact attenuation", unit="Np/m")
    d.result("alpha_dB", materials.decibels(alpha), "the same in decibels", unit="dB/m")
    d.result("alpha_approx", alpha_1, "attenuation to first order", unit="Np/m", printed="0.0356 Np/m")
    d.result("alpha_dB_approx", materials.decibels(alpha_1), "the same in decibels", unit="dB/m", printed="0.31 dB/m")
