from sympy import Eq

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="Two resistors that flatten a stepped line",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 5",
    constants="textbook",
)
def resistors_that_flatten_stepped_line(d: Derivation) -> None:
    """A line Z1 feeds a line Z2 > Z1. The resistor R1 lies across the junction, and R2 ends the second line. Choose
    them so that both lines carry only a forward wave. The source's figure is lost; we put R1 across the line, since
    in series it would have to be negative.
    """
    Z1 = d.given("Z1", "80 ohm", "impedance of line 1")
    Z2 = d.given("Z2", "120 ohm", "impedance of line 2")
    d.require(Z2 > Z1, "A resistor across the junction can only lower the impedance, so Z2 must exceed Z1.")
    R = d.unknown("R", "ohm", "a resistor", above=0)
    theta = d.variable("theta", "rad", "electrical length of line 2", at_least=0)
    d.schematic("The stepped line.", "port | line: Z1 | shunt R: R1 | plane: Z_in | line: Z2 | load R: R2")

    R2 = d.solve(Eq(lines.reflection(R, Z2), 0), R, "The end of line 2 must not reflect.", name="R2", to=Z2)
    Z_in = d.let("Z_in", lines.input_impedance(Z2, R2, theta), "Its length then does not matter.", to=Z2)
    matched = Eq(lines.parallel(R, Z_in), Z1)
    R1 = d.solve(matched, R, "Together with R1 it must make up Z1.", name="R1", to=Z1 * Z2 / (Z2 - Z1))
    d.let("eta", R1 / (R1 + Z_in), "The price is that only this share of the power goes on to R2.", to=Z1 / Z2)

    d.result("R1", R1, "resistor across the junction")
    d.result("R2", R2, "resistor at the end")
