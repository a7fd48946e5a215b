from sympy import Eq, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, materials, planar


@derivation(
    title="A quarter-wave transformer in microstrip",
    source="Microunde. Culegere de probleme, 2.10",
    constants="textbook",
)
def microstrip_quarter_wave_estimate(d: Derivation) -> None:
    """A quarter wave of microstrip, on a substrate of thickness d, is to match the resistor R_load to a source of
    resistance R_gen at the frequency f. Size it as a pair of plates with no fringing field, as the source does. Then
    compare with the usual quasi-static formulas for a strip of width W ≥ d.
    """
    f = d.given("f", "1 GHz", "frequency")
    R_load = d.given("R_load", "25 ohm", "load")
    R_gen = d.given("R_gen", "100 ohm", "resistance of the source")
    eps_r = d.given("eps_r", "9", "permittivity of the substrate", at_least=1)
    h = d.given("d", "1 mm", "thickness of the substrate")
    Z = d.unknown("Z", "ohm", "impedance of the section", above=0)
    w = d.unknown("w", "m", "width of the strip", above=0)
    d.schematic("The transformer.", "source: E, R_gen | line: Z_c, λ/4 | load R: R_load")

    matched = Eq(lines.input_impedance(Z, R_load, pi / 2), R_gen)
    Z_c = d.solve(matched, Z, "The section must turn the load into R_gen.", name="Z_c", to=sqrt(R_gen * R_load))
    Z_p = d.let("Z_p", planar.parallel_plate_impedance(w, h, eps_r), "Between plates the field is a plane wave.")
    W_p = d.solve(Eq(Z_p, Z_c), w, name="W_p", to=h * d.eta0 / (Z_c * sqrt(eps_r)))
    l_p = d.let("l_p", materials.wavelength(f, eps_r) / 4, "It lies wholly in the substrate.")

    eps = d.let(
        "eps",
        planar.simple_microstrip_permittivity(w / h, eps_r),
        "A real strip has a fringing field, partly in air. Hammerstad's empirical formulas allow for it, to about 1%"
        " for w ≥ d.",
    )
    Z_m = d.let("Z_m", planar.simple_microstrip_impedance(w / h, eps))
    d.require(Z_c < Z_m.subs(w, h), "These formulas need a strip that is wider than the substrate is thick.")
    W = d.root(Eq(Z_m, Z_c), w, "The impedance falls as the strip widens.", between=(h, h * d.eta0 / Z_c), name="W")
    eps_eff = d.substitute("eps_eff", eps, {w: W})
    l = d.let(
        "l", materials.wavelength(f, eps_eff) / 4, "The wave is faster than between plates, so the section is longer."
    )
    curves = {"microstrip": Z_m, "plates": Z_p}
    d.plot("The two models.", curves, (w, h, 2 * h + 2 * W_p), level=Z_c, mark=W, label="Z")

    d.result("Z_c", Z_c, "impedance of the section", printed="50 ohm")
    d.result("W_approx", W_p, "width, as plates", printed="2.5 mm")
    d.result("length_approx", l_p, "length, as plates", printed="2.5 cm")
    d.result("W", W, "width of the microstrip")
    d.result("eps_eff", eps_eff, "its effective permittivity")
    d.result("length", l, "its length")
