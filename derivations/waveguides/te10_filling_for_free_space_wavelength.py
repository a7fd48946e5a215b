from sympy import Eq, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import guides, materials


@derivation(
    title="A filling that restores the free-space wavelength",
    source="Microunde. Culegere de probleme, 2.5",
    constants="textbook",
)
def te10_filling_for_free_space_wavelength(d: Derivation) -> None:
    """Which dielectric must fill a rectangular guide of width a, if TE_10 at the frequency f is to have the same
    wavelength as a wave in free space?
    """
    a = d.given("a", "4 cm", "width")
    f = d.given("f", "3 GHz", "frequency")
    lam0 = d.let("lam0", materials.wavelength(f), "This is the wavelength in free space.")
    lam_c = d.let("lam_c", 2 * a, "The cutoff wavelength depends on the cross-section alone.")
    eps = d.unknown("epsilon", "", "relative permittivity, high enough for TE_10 to travel", above=(lam0 / lam_c) ** 2)

    lam_g = d.let(
        "lam_g",
        2 * pi / guides.phase_constant(materials.wavenumber(f, eps), 2 * pi / lam_c),
        "The filling shortens the wave, and the walls lengthen it.",
        to=lam0 / sqrt(eps - (lam0 / lam_c) ** 2),
    )
    eps_r = d.solve(Eq(lam_g, lam0), eps, "The two effects must cancel.", name="eps_r", to=1 + (lam0 / lam_c) ** 2)
    span = (eps, eps_r - 1, eps_r + 2)
    d.plot("The guide wavelength against the filling.", lam_g, span, mark=eps_r, level=lam0, limits=(0, 3 * lam0))

    d.result("lam0", lam0, "wavelength in free space", printed="10 cm")
    d.result("lam_c", lam_c, "cutoff wavelength", printed="8 cm")
    d.result("eps_r", eps_r, "relative permittivity", printed="2.56")
