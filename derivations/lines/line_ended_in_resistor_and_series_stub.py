from sympy import I, tan

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A line ended in a resistor and a series stub",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 11",
    constants="textbook",
)
def line_ended_in_resistor_and_series_stub(d: Derivation) -> None:
    """A lossless line of length l ends in the resistor R_L in series with a shorted stub of length l_s. Line and stub
    have the impedance Z0 and the wavelength lam. Find the input impedance.
    """
    Z0 = d.given("Z0", "600 ohm", "impedance of line and stub")
    R_L = d.given("R_L", "500 ohm", "resistor", at_least=0)
    l = d.given("l", "1.9 m", "length of the line", at_least=0)
    l_s = d.given("l_s", "10 cm", "length of the stub", at_least=0)
    lam = d.given("lam", "1.2 m", "wavelength")
    d.schematic(
        "The circuit.", "port | plane: Z_in | line: Z0, l | plane: Z_end | series shorted stub: l_s | load R: R_L"
    )

    theta = d.let("theta", lines.electrical_length(l, lam), "Line and stub have these electrical lengths.", unit="rad")
    theta_s = d.let("theta_s", lines.electrical_length(l_s, lam), unit="rad")
    Z_s = d.let(
        "Z_s",
        lines.input_impedance(Z0, 0, theta_s),
        "The stub is a line whose load is zero.",
        to=lines.shorted_impedance(Z0, theta_s),
    )
    Z_end = d.let("Z_end", R_L + Z_s, "In series, impedances add.")
    Z_in = d.let("Z_in", lines.input_impedance(Z0, Z_end, theta), "The line transforms the sum.")
    d.equal(
        Z_in,
        Z0 * (Z_end + I * Z0 * tan(theta)) / (Z0 + I * Z_end * tan(theta)),
        "With the tangent, whole half waves plainly drop out.",
    )
    d.smith(
        "The stub adds reactance, and the line turns the sum.",
        {"r_L": R_L / Z0, "z_end": Z_end / Z0, "z_in": Z_in / Z0},
        joined=True,
    )

    d.result("Z_end", Z_end, "resistor and stub together")
    d.result("Z_in", Z_in, "input impedance")
