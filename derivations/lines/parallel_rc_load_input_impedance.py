from sympy import I, pi, tan

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="A parallel RC load seen through a cable",
    source="Microunde. Culegere de probleme, 1.15",
    constants="textbook",
)
def parallel_rc_load_input_impedance(d: Derivation) -> None:
    """A lossless cable of impedance Z_C, length l and filling eps_r ends in the resistor R_S in parallel with the
    capacitor C. The wavelength inside the cable is lam. Find the input impedance.
    """
    Z_C = d.given("Z_C", "200 ohm", "impedance of the cable")
    l = d.given("l", "40 cm", "length", at_least=0)
    eps_r = d.given("eps_r", "4", "relative permittivity", at_least=1)
    lam = d.given("lam", "25 cm", "wavelength in the cable")
    R_S = d.given("R_S", "100 ohm", "resistance of the load")
    C = d.given("C", "5 pF", "capacitance of the load", at_least=0)
    d.schematic("The loaded cable.", "port | plane: Z_in | line: Z_C, l | shunt C: C | load R: R_S")

    f = d.let("f", materials.wave_speed(eps_r) / lam, "The wavelength in the filling gives the frequency.")
    y_S = d.let(
        "y_S", Z_C * (1 / R_S + 2 * I * pi * f * C), "In parallel, admittances add. Normalise them to the cable."
    )
    theta = d.let("theta", lines.electrical_length(l, lam), unit="rad")
    y_in = d.let(
        "y_in",
        lines.current(1, 1, y_S, theta) / lines.voltage(1, 1, y_S, theta),
        "Carry the load's current and voltage back to the input, and divide.",
    )
    d.equal(
        y_in, (y_S + I * tan(theta)) / (1 + I * y_S * tan(theta)), "So admittances transform just as impedances do."
    )
    Z_in = d.let("Z_in", Z_C / y_in, "Invert, and undo the normalisation.")
    d.smith("The cable turns the load's admittance about the centre.", [y_S, y_in], of="y", joined=True)

    d.result("f", f, "frequency", printed="600 MHz")
    d.result("y_S", y_S, "normalised admittance of the load", printed="2+3.77j")
    d.result("theta", theta, "electrical length", unit="rad", printed="10.052 rad", rounding=True)
    d.result("y_in", y_in, "normalised input admittance", printed="0.6-2.09j")
    d.result("Z_in", Z_in, "input impedance", printed="25.4+88.4j ohm", rounding="The source inverts its rounded y_in.")
