from sympy import Eq, pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import fields, guides, materials


@derivation(
    title="The TM modes that a rectangular guide carries",
    source="Microunde. Culegere de probleme, 2.4",
    constants="textbook",
)
def rectangular_propagating_tm_modes(d: Derivation) -> None:
    """Compare the cutoffs of the lowest TM modes of an air-filled a by b guide with the frequency f. Find the guide
    wavelength and the phase velocity of TM_11 and TM_21.
    """
    a = d.given("a", "6 cm", "width")
    b = d.given("b", "3 cm", "height")
    f = d.given("f", "7.5 GHz", "frequency")
    x = d.variable("x", "m", between=(0, a))
    y = d.variable("y", "m", between=(0, b))
    m = d.variable("m", "", "half waves along x", kind="integer", at_least=1)
    n = d.variable("n", "", "half waves along y", kind="integer", at_least=1)
    f_c = d.unknown("f_c", "Hz", "cutoff frequency", above=0)

    psi = d.let("psi", sin(m * pi * x / a) * sin(n * pi * y / b), "E_z of TM_mn has this shape, zero on every wall.")
    cutoff = d.solve(
        Eq(fields.laplacian(psi, (x, y)), -(materials.wavenumber(f_c) ** 2) * psi),
        f_c,
        "At the cutoff nothing varies along z, so the shape solves the wave equation by itself.",
        to=d.c0 / 2 * sqrt((m / a) ** 2 + (n / b) ** 2),
    )
    f_11 = d.let("fc_TM11", cutoff.subs({m: 1, n: 1}).meaning, "The cutoff rises with each index.")
    f_21, f_31, f_12 = (d.let(f"fc_TM{i}{k}", cutoff.subs({m: i, n: k}).meaning) for i, k in ((2, 1), (3, 1), (1, 2)))
    d.require(f > f_21, "TM_11 and TM_21 both travel only above the cutoff of TM_21.")
    d.text("They are the only TM modes as long as f stays below the cutoffs of TM_31 and TM_12.")
    lam_11 = d.let(
        "lam_g_TM11",
        guides.guide_wavelength(f, f_11),
        "Each has a longer wave than free space has.",
        to=d.c0 / sqrt(f**2 - f_11**2),
    )
    lam_21 = d.let("lam_g_TM21", guides.guide_wavelength(f, f_21), to=d.c0 / sqrt(f**2 - f_21**2))
    v_11 = d.let("v_p_TM11", f * lam_11, "A crest moves one guide wavelength in each period.")
    v_21 = d.let("v_p_TM21", f * lam_21)
    d.field("E_z of TM_21.", psi.subs({m: 2, n: 1}), x, y)

    near = "The source rounds the cutoff to 7.1 GHz, and so close to f that moves the answer by 3%."
    d.result("fc_TM11", f_11, "cutoff of TM_11", printed="5.59 GHz")
    d.result("fc_TM21", f_21, "cutoff of TM_21", printed="7.07 GHz")
    d.result("fc_TM31", f_31, "cutoff of TM_31")
    d.result("fc_TM12", f_12, "cutoff of TM_12", printed="10.3 GHz")
    d.result("lam_g_TM11", lam_11, "guide wavelength of TM_11", printed="6 cm")
    d.result("v_p_TM11", v_11, "its phase velocity", printed="4.5e8 m/s")
    d.result("lam_g_TM21", lam_21, "guide wavelength of TM_21", printed="12.4 cm", rounding=near)
    d.result("v_p_TM21", v_21, "its phase velocity", printed="9.3e8 m/s", rounding="It is carried over from 12.4 cm.")
