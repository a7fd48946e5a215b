from sympy import Eq, sqrt

from derive import Derivation, derivation
from derive.microwave import cables, lines, materials


@derivation(
    title="The wavelength for a given loss on two wires",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 25",
    constants="textbook",
)
def two_wire_wavelength_for_given_loss(d: Derivation) -> None:
    """Two copper wires of radius a are the distance d apart, in air. By the handbook's formulas, find the wavelength at
    which the attenuation is alpha_dB.
    """
    a = d.given("a", "1.5 mm", "radius of the wires")
    spacing = d.given("d", "30 cm", "distance between their axes", above=2 * a)
    alpha_dB = d.given("alpha_dB", "0.002 dB/m", "attenuation")
    R = d.unknown("R", "ohm/m", "resistance per metre", above=0)
    w = d.unknown("Lambda", "m", "any wavelength", above=0)

    Z0 = d.let(
        "Z0",
        cables.handbook_two_wire_impedance(a, spacing),
        "The handbook's rounded formulas are for thin wires; for d ≥ 8a they are within about 3%.",
    )
    R_w = d.let(
        "R_w",
        cables.handbook_copper_resistance(2 * a, 2 * a, w),
        "The skin thickens with the wavelength, so the resistance falls.",
    )
    alpha = d.let("alpha", materials.nepers(alpha_dB), "Turn the decibels into nepers.", unit="Np/m")
    R0 = d.solve(
        Eq(lines.attenuation(R, 0, Z0), alpha), R, "That loss allows this resistance.", name="R0", to=2 * Z0 * alpha
    )
    k = R_w.meaning * a * sqrt(w)
    lam = d.solve(Eq(R_w, R0), w, "The wires have it at one wavelength.", name="lam", to=(k / (a * R0)) ** 2)
    loss = materials.decibels(lines.attenuation(R_w, 0, Z0))
    d.plot("Longer waves lose less.", loss, (w, lam / 10, 3 * lam), mark=lam, label="α", unit="dB/m")

    d.result("Z0", Z0, "impedance of the line")
    d.result("alpha", alpha, "attenuation constant", unit="Np/m")
    d.result("R0", R0, "resistance per metre", unit="ohm/m")
    d.result("lam", lam, "wavelength")
