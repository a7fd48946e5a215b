from sympy import Abs, Eq, Max, Min, Piecewise, pi

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="The voltage along three lines in a row", source="Microunde. Culegere de probleme, 1.5", constants="textbook"
)
def three_line_voltage_profile(d: Derivation) -> None:
    """Three lossless air lines follow one another: a full wave of impedance Z_C0, half a wave of Z_C1, and, after the
    shunt resistor R1, a quarter wave of Z_C2 that ends in R2. The input has the peak voltage U_in. Find the three
    standing-wave ratios, the voltage minimum on the half-wave line, and the voltage on R2.
    """
    f = d.given("f", "3 GHz", "frequency")
    U_in = d.given("U_in", "24 V", "peak voltage at the input")
    Z_C0 = d.given("Z_C0", "150 ohm", "impedance of the full-wave line")
    Z_C1 = d.given("Z_C1", "50 ohm", "impedance of the half-wave line")
    Z_C2 = d.given("Z_C2", "150 ohm", "impedance of the quarter-wave line")
    R1 = d.given("R1", "450 ohm", "shunt resistor")
    R2 = d.given("R2", "100 ohm", "load")
    U = d.unknown("U", "V", "peak voltage on R2", above=0)
    z = d.variable("z", "m", "distance from the input", at_least=0)
    d.schematic(
        "The chain.", "source: U_in | line: Z_C0, λ | line: Z_C1, λ/2 | shunt R: R1 | line: Z_C2, λ/4 | load R: R2"
    )

    lam = d.let("lam", materials.wavelength(f), "In air the wave has this length.")
    Z_i2 = d.let("Z_i2", lines.input_impedance(Z_C2, R2, pi / 2), "A quarter wave inverts its load.")
    Z_in = d.let("Z_in", lines.parallel(R1, Z_i2), "R1 lies across it. Half waves repeat this load up to the input.")
    swr_0 = d.let(
        "swr_0", Max(Z_in / Z_C0, Z_C0 / Z_in), "So each line ends in a resistance, whose ratio to it is the SWR."
    )
    swr_1 = d.let("swr_1", Max(Z_in / Z_C1, Z_C1 / Z_in))
    swr_2 = d.let("swr_2", Max(R2 / Z_C2, Z_C2 / R2))
    d.equal(swr_2, lines.standing_wave_ratio(lines.reflection(R2, Z_C2)), "The reflection gives the same ratio.")
    d_min = d.let(
        "d_min",
        Piecewise((lam / 4, Z_in > Z_C1), (0, True)),
        "Half waves repeat the amplitude too, so R1 has U_in. That is a maximum if Z_in > Z_C1, and else a minimum.",
    )
    U_min = d.let("U_min", U_in * Min(1, Z_C1 / Z_in), "A minimum is swr_1 times lower than a maximum.")
    inverted = Eq(Abs(lines.voltage(Z_C2, U, U / R2, pi / 2)), U_in)
    U2 = d.solve(inverted, U, "A quarter wave turns the load's current into a voltage.", name="U2", to=U_in * R2 / Z_C2)
    theta = lines.electrical_length(3 * lam / 2 - z, lam)
    profile = Piecewise(
        (Abs(lines.voltage(Z_C0, U_in, U_in / Z_in, theta)), z < lam),
        (Abs(lines.voltage(Z_C1, U_in, U_in / Z_in, theta)), z < 3 * lam / 2),
        (Abs(lines.voltage(Z_C2, U2, U2 / R2, theta + pi / 2)), True),
    )
    d.plot("The amplitude from the input to R2.", profile, (z, 0, 7 * lam / 4), per=lam, level=U_min, label="|U|")

    d.result("Z_i2", Z_i2, "input impedance of the quarter-wave line", printed="225 ohm")
    d.result("Z_in", Z_in, "input impedance of the chain", printed="150 ohm")
    d.result("swr_0", swr_0, "standing-wave ratio on the full-wave line", printed="1")
    d.result("swr_1", swr_1, "the same on the half-wave line", printed="3")
    d.result("swr_2", swr_2, "the same on the quarter-wave line", printed="1.5")
    d.result("d_min", d_min, "distance from R1 to the minimum", printed="2.5 cm")
    d.result("U_min", U_min, "peak voltage there", printed="8 V")
    d.result("U2", U2, "peak voltage on R2", printed="16 V")
