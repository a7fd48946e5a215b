from sympy import Eq, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import layers, materials


@derivation(
    title="The thickest slab with no higher mode", source="Microunde. Culegere de probleme, 2.28", constants="textbook"
)
def dielectric_slab_single_mode_thickness(d: Derivation) -> None:
    """How thick may a dielectric slab in air be, if at the frequency f it is to guide only its fundamental modes TE_0
    and TM_0, which have no cutoff?
    """
    eps_r = d.given("eps_r", "5", "relative permittivity", above=1)
    f = d.given("f", "20 GHz", "frequency")
    t = d.unknown("d", "m", "thickness", above=0)
    u = d.unknown("u", "rad", "phase from the middle to the surface", between=(0, pi))

    lam0 = d.let("lam0", materials.wavelength(f), "In air the wave has this length.")
    q = d.let("q", layers.slab_decay("TE", u, eps_r, 1), "Outside the slab, the odd mode TE_1 decays at this rate.")
    u_c = d.solve(Eq(q, 0), u, "It is cut off where it no longer decays, and so is TM_1.", name="u_c", to=pi / 2)
    V = d.let("V", layers.slab_parameter(f, t, eps_r), "Every mode has u² + q² = V², so there V = u.")
    d_max = d.solve(Eq(V, u_c), t, name="d_max", to=d.c0 / (2 * f * sqrt(eps_r - 1)))
    beta = layers.slab_phase_constant(f, d_max, eps_r, u_c)
    d.equal(beta, 2 * pi / lam0, "As a check, the mode is then just as fast as a wave in the air.")
    d.plot("A denser slab must be thinner.", d_max, (eps_r, 1, 2 * eps_r), limits=(0, 4 * d_max))

    slip = (
        "The decimal point has slipped: the source's own expression is 3.75 mm. At that thickness the next mode has "
        "the phase constant of free space, which confirms it."
    )
    d.result("lam0", lam0, "wavelength in free space")
    d.result("d_max", d_max, "greatest thickness", printed="3.75 cm", erratum=slip)
