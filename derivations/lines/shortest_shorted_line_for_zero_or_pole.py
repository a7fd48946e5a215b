from sympy import Eq, cos, sin, tan

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="The first zero and pole of a shorted line",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 15",
    constants="textbook",
)
def shortest_shorted_line_for_zero_or_pole(d: Derivation) -> None:
    """Find the least length, other than zero, at which a shorted lossless line has no input impedance, and the least at
    which its input impedance is infinite.
    """
    lam = d.given("lam", "60 cm", "wavelength")
    Z0 = d.variable("Z0", "ohm", "impedance of the line", above=0)
    I_L = d.variable("I_L", "A", "current in the short", above=0)
    l = d.unknown("l", "m", "length, up to half a wave", above=0, at_most=lam / 2)
    d.schematic("The shorted line.", "port | plane: Z_in | line: Z0, l | short")

    theta = lines.electrical_length(l, lam)
    U = d.let("U_in", lines.voltage(Z0, 0, I_L, theta), "Carry the short's current back to the input.")
    current = d.let("I_in", lines.current(Z0, 0, I_L, theta))
    d.let("Z_in", U / current, to=lines.shorted_impedance(Z0, theta))
    l_zero = d.solve(Eq(U, 0), l, "The impedance vanishes with the voltage.", name="l_zero", to=lam / 2)
    d.holds(sin(theta) > 0, "No shorter line does that.", assuming=l < l_zero)
    l_pole = d.solve(Eq(current, 0), l, "It is infinite where the current vanishes.", name="l_pole", to=lam / 4)
    d.holds(cos(theta) > 0, "That too is the first such length.", assuming=l < l_pole)
    d.plot("The input reactance.", tan(theta), (l, 0, 5 * lam / 8), per=lam, mark=l_zero, label="X/Z0", limits=(-5, 5))

    d.result("l_zero", l_zero, "length for a zero")
    d.result("l_pole", l_pole, "length for a pole")
