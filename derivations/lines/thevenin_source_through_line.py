from sympy import Eq, I, cos, sin, tan

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A source seen through a line",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 2",
    constants="textbook",
)
def thevenin_source_through_line(d: Derivation) -> None:
    """A source with the EMF U_g and the resistance R_g feeds a lossless line of impedance Z0 and length l. Find the
    Thévenin equivalent at the far end.
    """
    U_g = d.given("U_g", "10 V", "EMF of the source", kind="real")
    R_g = d.given("R_g", "20 ohm", "its resistance", at_least=0)
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    l = d.given("l", "30 cm", "length", at_least=0)
    lam = d.given("lam", "1 m", "wavelength")
    U = d.unknown("U", "V", "voltage at the far end", kind="complex")
    I_L = d.variable("I_L", "A", "current drawn there", kind="complex")
    d.schematic("The source and the line.", "source: U_g, R_g | line: Z0, l | port: U")

    theta = d.let("theta", lines.electrical_length(l, lam), "Measure the length as a phase.", unit="rad")
    U_in = d.let(
        "U_in", lines.voltage(Z0, U, I_L, theta), "Carry the far end's voltage and current back to the source."
    )
    I_in = d.let("I_in", lines.current(Z0, U, I_L, theta))
    loop = U_in + R_g * I_in
    U_th = d.solve(
        Eq(U_g, loop.subs(I_L, 0)),
        U,
        "With the far end open, Kirchhoff's law at the source gives the equivalent EMF.",
        name="U_th",
        to=U_g / (cos(theta) + I * R_g / Z0 * sin(theta)),
    )
    Z_th = d.let(
        "Z_th", lines.input_impedance(Z0, R_g, theta), "With the EMF off, the far end sees R_g through the line."
    )
    d.equal(Z_th, Z0 * (R_g + I * Z0 * tan(theta)) / (Z0 + I * R_g * tan(theta)))
    d.equal(loop.subs(U, U_th - Z_th * I_L), U_g, "Under any load, U = U_th − Z_th I_L satisfies the same law.")
    d.schematic("The equivalent source.", "source: U_th, Z_th | port: U")

    d.result("U_th", U_th, "equivalent EMF")
    d.result("Z_th", Z_th, "equivalent impedance")
