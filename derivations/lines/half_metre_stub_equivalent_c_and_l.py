from sympy import Eq, I, pi, tan

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="The capacitor and the inductor that a stub replaces",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 14",
    constants="textbook",
)
def half_metre_stub_equivalent_c_and_l(d: Derivation) -> None:
    """A lossless air line is shorter than a quarter wave at the frequency f. Find the capacitor that can replace it
    when its end is open, and the inductor that can replace it when its end is shorted.
    """
    Z0 = d.given("Z0", "100 ohm", "impedance of the line")
    l = d.given("l", "50 cm", "length")
    f = d.given("f", "100 MHz", "frequency")
    d.require(4 * l * f < d.c0, "The line must be shorter than a quarter wave.")
    C = d.unknown("C", "F", "capacitance", above=0)
    L = d.unknown("L", "H", "inductance", above=0)
    d.schematic("The open stub.", "port | plane: C_eq | line: Z0, l | open")
    d.schematic("The shorted stub.", "port | plane: L_eq | line: Z0, l | short")

    omega = d.let("omega", 2 * pi * f, "Work with the angular frequency.", unit="rad/s")
    theta = d.let("theta", materials.wavenumber(f) * l, unit="rad")
    as_open, as_shorted = (
        Eq(1 / (I * omega * C), lines.open_impedance(Z0, theta)),
        Eq(I * omega * L, lines.shorted_impedance(Z0, theta)),
    )
    C_eq = d.solve(
        as_open, C, "The capacitor must have the open line's reactance.", name="C_eq", to=tan(theta) / (omega * Z0)
    )
    L_eq = d.solve(as_shorted, L, "The inductor must have the shorted line's.", name="L_eq", to=Z0 * tan(theta) / omega)
    d.equal(L_eq / C_eq, Z0**2, "Their ratio is that of the line's own constants.")

    d.result("theta", theta, "electrical length", unit="rad")
    d.result("C_eq", C_eq, "capacitor in place of the open line")
    d.result("L_eq", L_eq, "inductor in place of the shorted line")
    d.text("The source gives the frequency in millihertz, which we read as megahertz.")
