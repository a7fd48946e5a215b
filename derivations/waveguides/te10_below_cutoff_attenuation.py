from sympy import Eq, exp, pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import fields, guides, materials


@derivation(title="A guide below its cutoff", source="Microunde. Culegere de probleme, 2.8", constants="textbook")
def te10_below_cutoff_attenuation(d: Derivation) -> None:
    """A lossless, air-filled rectangular guide of width a is driven at a frequency f below the cutoff of TE_10. How
    fast does the field die away along it?
    """
    a = d.given("a", "2 cm", "width")
    f = d.given("f", "6 GHz", "frequency")
    x = d.variable("x", "m", between=(0, a))
    z = d.variable("z", "m", "distance along the guide", at_least=0)
    gamma = d.unknown("gamma", "Np/m", "rate of decay", above=0)

    f_c = d.let("f_c", guides.cutoff_frequency(pi / a), "TE_10 has the cutoff wavenumber π/a.")
    d.require(f < f_c, "The field dies away only below the cutoff.")
    psi = d.let("psi", sin(pi * x / a) * exp(-gamma * z), "E_y keeps its half wave across the guide.")
    alpha = d.solve(
        Eq(fields.laplacian(psi, (x, z)), -(materials.wavenumber(f) ** 2) * psi),
        gamma,
        "That curves the field more than the wave equation allows, and a decay along z makes up for it.",
        name="alpha",
        to=2 * pi * f / d.c0 * sqrt((f_c / f) ** 2 - 1),
    )
    d.limit("alpha_0", alpha, f, 0, "Far below the cutoff only the width matters.", to=pi / a, unit="Np/m")
    alpha_dB = d.let("alpha_dB", materials.decibels(alpha), "No power is absorbed: it is all reflected.", unit="dB/m")
    d.field("The field dies away within about one width.", psi.subs(gamma, alpha), (z, 0, 2 * a), x)

    d.result("fc", f_c, "cutoff frequency", printed="7.5 GHz")
    d.result("alpha", alpha, "attenuation", unit="Np/m", printed="94.24 Np/m")
    d.result("alpha_dB", alpha_dB, "the same in decibels", unit="dB/m", printed="818.5 dB/m", rounding=True)
