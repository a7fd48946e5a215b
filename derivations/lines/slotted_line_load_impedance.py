from sympy import Eq, I, Mod, exp, pi

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A load measured on a slotted line", source="Microunde. Culegere de probleme, 1.7", constants="textbook"
)
def slotted_line_load_impedance(d: Derivation) -> None:
    """On a lossless measuring line of impedance Z_C and wavelength lam, an unknown load sets up the standing-wave ratio
    swr. One of the voltage minima lies at the distance d from the load. Find the load.
    """
    Z_C = d.given("Z_C", "75 ohm", "impedance of the line")
    swr = d.given("swr", "2", "standing-wave ratio", at_least=1)
    distance = d.given("d", "22 cm", "distance from the load to a minimum", at_least=0)
    lam = d.given("lam", "30 cm", "wavelength")
    G = d.unknown("G", "", "reflection of the load", kind="complex")
    d.schematic("The measurement.", "port | plane: U_min | line: Z_C, d | load: Z_S")

    rho = d.let("rho", lines.reflection_magnitude(swr), "The standing-wave ratio gives the size of the reflection.")
    theta = d.let("theta", lines.electrical_length(distance, lam), unit="rad")
    Gamma = d.solve(
        Eq(lines.input_reflection(G, theta), -rho),
        G,
        "At a minimum the reflected wave opposes the incident one.",
        name="Gamma",
        to=rho * exp(I * pi * (4 * distance / lam - 1)),
    )
    phi = d.let(
        "phi",
        pi - 2 * pi * Mod(-2 * distance / lam, 1),
        "Whole turns do not count: the phase is in (−π, π].",
        unit="rad",
    )
    z_S = d.let("z_S", lines.impedance(Gamma, 1), "The reflection gives the normalised load.")
    Z_S = d.let("Z_S", Z_C * z_S)
    d.equal(
        lines.input_reflection(lines.reflection(Z_S, Z_C), theta),
        lines.reflection(Z_C / swr, Z_C),
        "As a check, the load looks like the resistance Z_C/swr from the minimum.",
    )
    d_first = d.let("d_first", Mod(distance, lam / 2), "The minima repeat every half wave.")
    d.smith("Along the line from the load to the minimum.", [z_S, {"minimum": 1 / swr}], joined=True)

    d.result("Gamma_abs", rho, "size of the reflection", printed="0.333")
    d.result("Gamma_phase", phi, "its phase", unit="rad", printed="-0.209 rad")
    d.result("z_S", z_S, "normalised load", printed="1.932-0.3j", rounding=True)
    d.result("Z_S", Z_S, "load", printed="145-22.5j ohm", rounding="The source goes on with its rounded z_S.")
    d.result("d_first", d_first, "minimum nearest the load", printed="7 cm")
