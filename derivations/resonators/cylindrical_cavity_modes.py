from sympy import Derivative, Eq, Subs, besselj, cos, pi, sqrt

from derive import BesselPrimeZero, BesselZero, Derivation, Family, derivation
from derive.microwave import fields


@derivation(
    title="The lowest modes of a cylindrical cavity",
    source="Microunde. Culegere de probleme, 3.4",
    constants="textbook",
)
def cylindrical_cavity_modes(d: Derivation) -> None:
    """Find the three lowest distinct resonant frequencies of a closed, air-filled cylinder of radius a and length l."""
    a = d.given("a", "3 cm", "radius")
    l = d.given("l", "5 cm", "length")
    r = d.variable("r", "m", "distance from the axis", between=(0, a))
    phi = d.variable("phi", "rad", "azimuth", between=(0, 2 * pi))
    z = d.variable("z", "m", "height", between=(0, l))
    m = d.variable("m", "", "periods around the axis", kind="integer", at_least=0)
    n = d.variable("n", "", "number of the zero", kind="integer", at_least=1)
    p = d.variable("p", "", "half waves along the axis", kind="integer", at_least=0)
    x = d.variable("x", "", "radial wavenumber times a", above=0)
    f = d.unknown("f", "Hz", "frequency", above=0)

    psi = d.let(
        "psi",
        besselj(m, x * r / a) * cos(m * phi) * cos(p * pi * z / l),
        "E_z of a TM mode has this shape, which fits the lids. H_z of a TE mode has a sine in z, so there p ≥ 1.",
    )
    f_res = d.solve(
        Eq(fields.cylindrical_laplacian(psi, r, phi, z), -((2 * pi * f / d.c0) ** 2) * psi),
        f,
        "The wave equation fixes the frequency.",
        to=d.c0 / (2 * pi) * sqrt((x / a) ** 2 + (p * pi / l) ** 2),
    )
    x_TM = d.let("x_TM", BesselZero(m, n), "In a TM mode E_z vanishes on the wall, so x is a zero of J_m.")
    d.equal(psi.subs({r: a, x: x_TM}), 0)
    x_TE = d.let("x_TE", BesselPrimeZero(m, n), "In a TE mode the radial slope of H_z vanishes there.")
    d.equal(Subs(Derivative(psi, r), (r, x), (a, x_TE)), 0)
    # The zeros of J_0' lie above those of J_1', so the modes TE0np do not continue the rising order in m.
    modes = [
        Family("TM{m}{n}{p}", f_res.subs(x, x_TM), {m: 0, n: 1, p: 0}),
        Family("TE{m}{n}{p}", f_res.subs(x, x_TE), {m: 1, n: 1, p: 1}),
        Family("TE0{n}{p}", f_res.subs(x, x_TE.subs(m, 0)), {n: 1, p: 1}),
    ]
    f_1 = d.lowest("f_1", 1, modes, "Which mode comes first depends on l/a, so all of them are put in order.")
    f_2 = d.lowest("f_2", 2, modes)
    f_3 = d.lowest("f_3", 3, modes)
    TM_010 = psi.subs({m: 0, p: 0, z: 0, x: BesselZero(0, 1)})
    d.field("E_z of TM_010, the lowest mode of a short cavity.", TM_010, r, phi, polar=True)

    d.result("f_1", f_1, "lowest resonance", printed="3.82 GHz")
    d.result("f_2", f_2, "second resonance", printed="4.19 GHz")
    d.result("f_3", f_3, "third resonance", printed="4.86 GHz")
