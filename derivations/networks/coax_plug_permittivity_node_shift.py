from sympy import Abs, Eq, I, cos, sin, sqrt, tan

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="A permittivity from the shift of a node",
    source="Microunde. Culegere de probleme, 4.15",
    constants="textbook",
)
def coax_plug_permittivity_node_shift(d: Derivation) -> None:
    """A lossless dielectric plug of length d fills an air coax. A short slides behind it, and the place of a node in
    front is plotted against the place of the short. The steepest slope of that curve equals the standing-wave ratio of
    the plug before a matched load. Find the three least permittivities above 1 that fit.
    """
    length = d.given("d", "5 cm", "length of the plug")
    f = d.given("f", "1 GHz", "frequency")
    slope = d.given("slope", "2", "steepest slope", above=1)
    eps = d.unknown("epsilon", "", "relative permittivity", above=1)
    d.schematic("The plug before a matched load.", "port: Z0 | plane: Γ | line: plug, d | load R: Z0")

    theta0 = d.let("theta0", materials.wavenumber(f) * length, "In air the plug would have this length.", unit="rad")
    theta = d.let(
        "theta", theta0 * sqrt(eps), "The dielectric lengthens it, and lowers its impedance by √ε.", unit="rad"
    )
    z = d.let("z", 1 / sqrt(eps))
    z_in = d.let("z_in", lines.input_impedance(z, 1, theta), "So it transforms the matched load, and reflects.")
    Gamma = d.let(
        "Gamma",
        lines.reflection(z_in, 1),
        to=I * (1 - eps) * sin(theta) / (2 * sqrt(eps) * cos(theta) + I * (1 + eps) * sin(theta)),
    )
    d.equal(Abs(Gamma), (eps - 1) * Abs(tan(theta)) / sqrt(4 * eps + (eps + 1) ** 2 * tan(theta) ** 2))
    F = d.let(
        "F",
        4 * Abs(Gamma) ** 2 / (1 - Abs(Gamma) ** 2),
        "Reflected over transmitted power has a simpler form.",
        to=(eps - 1) ** 2 / eps * sin(theta) ** 2,
    )
    rho = d.let("rho", lines.reflection_magnitude(slope), "The slope gives the same ratio.")
    F_m = d.let("F_m", 4 * rho**2 / (1 - rho**2), to=(slope - 1) ** 2 / slope)
    eps_1 = d.root(
        Eq(F, F_m), eps, "F vanishes whenever the plug holds whole half waves, so there are many roots.", name="eps_r1"
    )
    eps_2, eps_3 = (d.root(Eq(F, F_m), eps, n=n, name=f"eps_r{n}") for n in (2, 3))
    d.plot("The first three solutions.", F, (eps, 1, eps_3 + 1), level=F_m, mark=[eps_1, eps_2, eps_3])

    d.result("theta0", theta0, "electrical length in air", unit="rad", printed="pi/3")
    d.result("Gamma_abs", rho, "size of the reflection", printed="1/3")
    d.result("eps_r1", eps_1, "least permittivity", printed="2")
    d.result("eps_r2", eps_2, "the second", printed="7.3")
    d.result("eps_r3", eps_3, "the third", printed="10.5")
