from sympy import pi, sqrt

from derive import Derivation, derivation
from derive.microwave import guides, materials


@derivation(
    title="The wavelength in a filled guide", source="Microunde. Culegere de probleme, 2.3", constants="textbook"
)
def te10_filled_guide_wavelength(d: Derivation) -> None:
    """Find the guide wavelength and the phase constant of TE_10 at the frequency f, in a rectangular guide of width a
    that is filled with a lossless dielectric.
    """
    a = d.given("a", "2 cm", "width")
    eps_r = d.given("eps_r", "4", "relative permittivity")
    f = d.given("f", "6 GHz", "frequency")

    lam = d.let("lam", materials.wavelength(f, eps_r), "A plane wave in the dielectric has this wavelength.")
    f_c = d.let("f_c", guides.cutoff_frequency(pi / a, eps_r), "TE_10 has the cutoff wavenumber π/a.")
    d.equal(lam.subs(f, f_c), 2 * a, "So at the cutoff the guide is half a wave wide.")
    d.require(f > f_c, "TE_10 travels only above its cutoff.")
    beta = d.let("beta", guides.phase_constant(2 * pi / lam, pi / a), "Wavenumbers add in squares.", unit="rad/m")
    lam_g = d.let(
        "lam_g",
        2 * pi / beta,
        "The guide wavelength is the period along the axis.",
        to=d.c0 / (f * sqrt(eps_r) * sqrt(1 - (f_c / f) ** 2)),
    )
    d.plot(
        "The guide wavelength is always the longer.", [lam_g, lam], (f, f_c, 2 * f), limits=(0, 3 * lam_g), label="λ"
    )

    d.result("fc", f_c, "cutoff frequency", printed="3.75 GHz")
    d.result("lam", lam, "wavelength in the open dielectric", printed="2.5 cm")
    d.result("lam_g", lam_g, "guide wavelength", printed="3.2 cm")
    d.result("beta", beta, "phase constant", unit="rad/m", printed="196 rad/m")
