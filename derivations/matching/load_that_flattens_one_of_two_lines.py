from sympy import Eq, I, Max, cos, pi, sin, tan

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A load that flattens one of two lines",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 4",
    constants="textbook",
)
def load_that_flattens_one_of_two_lines(d: Derivation) -> None:
    """A lossless line Z1 feeds a lossless line Z2, which is n2 wavelengths long and ends in a load. (a) Which load
    leaves no standing wave on line 1, and what is then the standing-wave ratio on line 2? (b) Which load leaves none on
    line 2, and what is then the ratio on line 1?
    """
    Z1 = d.given("Z1", "100 ohm", "impedance of line 1")
    Z2 = d.given("Z2", "50 ohm", "impedance of line 2")
    n2 = d.given("n2", "4.3", "length of line 2, in wavelengths", at_least=0)
    Z = d.unknown("Z", "ohm", "load", kind="complex")
    d.schematic("The two lines.", "port | line: Z1 | plane: Z_in | line: Z2, n2 λ | load: Z")

    theta = d.let("theta", 2 * pi * n2, "Line 2 has this electrical length.", unit="rad")
    Z_in = d.let("Z_in", lines.input_impedance(Z2, Z, theta), "Line 1 ends in this impedance.")
    Z_La = d.solve(
        Eq(Z_in, Z1),
        Z,
        "(a) Line 1 is flat if that is Z1, whatever its length.",
        name="Z_La",
        to=Z2 * (Z1 * cos(theta) - I * Z2 * sin(theta)) / (Z2 * cos(theta) - I * Z1 * sin(theta)),
    )
    d.equal(Z_La, Z2 * (Z1 - I * Z2 * tan(theta)) / (Z2 - I * Z1 * tan(theta)))
    step = Max(Z1 / Z2, Z2 / Z1)
    swr_2 = d.let(
        "swr_2",
        lines.standing_wave_ratio(lines.reflection(Z_La, Z2)),
        "Line 2 only turns the reflection, so its standing wave is that of the step.",
        to=step,
    )
    Z_Lb = d.solve(Eq(lines.reflection(Z, Z2), 0), Z, "(b) Line 2 is flat if its load is matched.", name="Z_Lb", to=Z2)
    Z_b = d.substitute("Z_b", Z_in, {Z: Z_Lb}, "Then line 1 meets the bare step.", to=Z2)
    swr_1 = d.let("swr_1", lines.standing_wave_ratio(lines.reflection(Z_b, Z1)), to=step)
    d.smith("Case (a), normalised to line 2.", [{"load": Z_La / Z2}, {"junction": Z1 / Z2}], joined=True)

    d.result("Z_La", Z_La, "load that flattens line 1")
    d.result("VSWR_2a", swr_2, "ratio on line 2 with that load")
    d.result("Z_Lb", Z_Lb, "load that flattens line 2")
    d.result("VSWR_1b", swr_1, "ratio on line 1 with that load")
