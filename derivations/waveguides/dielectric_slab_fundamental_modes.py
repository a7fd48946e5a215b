from sympy import Eq, Min, cos, exp, log, pi, sqrt, tan

from derive import Derivation, derivation
from derive.microwave import layers, materials


@derivation(
    title="The fundamental modes of a dielectric slab",
    source="Microunde. Culegere de probleme, 2.26",
    constants="textbook",
)
def dielectric_slab_fundamental_modes(d: Derivation) -> None:
    """A wide, lossless slab of thickness d lies in air. For its even modes TE_0 and TM_0, find the guide wavelength,
    and the distance from the surface at which the field outside has fallen by a given factor.
    """
    t = d.given("d", "2 cm", "thickness")
    eps_r = d.given("eps_r", "4", "relative permittivity", above=1)
    f = d.given("f", "4 GHz", "frequency")
    drop = d.given("drop", "100", "factor by which the field falls", at_least=1)
    x = d.variable("x", "m", "distance from the middle of the slab", at_least=0)
    u = d.unknown("u", "rad", "phase from the middle to the surface", between=(0, pi / 2))
    q = d.unknown("q", "", "decay outside, over half the thickness", above=0)

    lam0 = d.let("lam0", materials.wavelength(f), "In air the wave has this length.")
    inside = d.let("psi_d", cos(2 * u * x / t), "E_y of a TE mode, or H_y of a TM mode, stands across the slab.")
    outside = d.let(
        "psi_a", cos(u) * exp(q * (1 - 2 * x / t)), "In the air it dies away from its value at the surface."
    )
    V = d.let("V", layers.slab_parameter(f, t, eps_r), to=pi * t / lam0 * sqrt(eps_r - 1))
    beta_d = layers.slab_phase_constant(f, t, eps_r, u)
    mismatch = (t / 2) ** 2 * (materials.wavenumber(f) ** 2 + (2 * q / t) ** 2 - beta_d**2)
    d.equal(mismatch, u**2 + q**2 - V**2, "Both parts must have the same β², so (u, q) lies on a circle of radius V.")
    slope_d, slope_a = (each.diff(x).subs(x, t / 2) for each in (inside, outside))
    q_TE = d.solve(Eq(slope_d, slope_a), q, "In TE_0 the slope is continuous, like H_z.", name="q_TE", to=u * tan(u))
    q_TM = d.solve(Eq(slope_d / eps_r, slope_a), q, "In TM_0 it is E_z that is.", name="q_TM", to=u * tan(u) / eps_r)
    u_TE = d.root(Eq(u**2 + q_TE**2, V**2), u, "Each curve meets the circle once, however small V is.", name="u_TE")
    u_TM = d.root(Eq(u**2 + q_TM**2, V**2), u, name="u_TM")
    curves = {"circle": sqrt(V**2 - u**2), "TE_0": q_TE, "TM_0": q_TM}
    d.plot("The modes lie on the circle.", curves, (u, 0, Min(V, pi / 2)), mark=[u_TE, u_TM], limits=(0, V), label="q")
    lam_g = d.let(
        "lam_g", 2 * pi / beta_d, "Each u gives a wavelength.", to=lam0 / sqrt(eps_r - (lam0 * u / (pi * t)) ** 2)
    )
    reach = d.let("x_drop", t * log(drop) / (2 * q), "This far from the surface the field has fallen enough.")
    d.equal(outside.subs(x, t / 2 + reach), cos(u) / drop)
    f_next = d.let("f_next", layers.slab_cutoff(t, eps_r, 1), "They are the only modes until V reaches π/2.")

    d.result("f_next", f_next, "cutoff of the next modes", printed="4.33 GHz")
    d.result("V", V, "normalised frequency", printed="0.46 pi")
    d.result("u_TE", u_TE, "phase of TE_0", unit="rad", printed="0.285 pi", rounding=True)
    d.result("lam_g_TE", lam_g.subs(u, u_TE), "its guide wavelength", printed="4.44 cm")
    d.result("x_TE", reach.subs(q, q_TE.subs(u, u_TE)), "its reach", printed="4.1 cm", rounding=True)
    d.result("u_TM", u_TM, "phase of TM_0", unit="rad", printed="0.385 pi")
    d.result("lam_g_TM", lam_g.subs(u, u_TM), "its guide wavelength", printed="5.42 cm")
    d.result("x_TM", reach.subs(q, q_TM.subs(u, u_TM)), "its reach", printed="5.8 cm", rounding=True)
