from sympy import Eq, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, matching


@derivation(
    title="A transformer from the travelling-wave ratio",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 26",
    constants="textbook",
)
def quarter_wave_from_travelling_wave_ratio(d: Derivation) -> None:
    """A resistor on a line Z0 gives the travelling-wave ratio K = U_min/U_max. Find the resistor and the quarter-wave
    section that matches it, both for a resistor above Z0 and for one below.
    """
    Z0 = d.given("Z0", "120 ohm", "impedance of the line")
    K = d.given("K", "0.4", "travelling-wave ratio", above=0, at_most=1)
    R = d.unknown("R", "ohm", "load", above=0)
    d.schematic("The transformer.", "port: Z0 | line: Z1, λ/4 | load R: R")

    Gamma = d.let("Gamma", lines.reflection(R, Z0), "The resistor reflects.")
    measured = Eq(1 / lines.standing_wave_ratio(Gamma), K)
    R_high = d.solve(measured, R, "K fixes the size of Γ but not its sign.", where=Z0 <= R, name="R_high", to=Z0 / K)
    R_low = d.solve(measured, R, where=Z0 >= R, name="R_low", to=Z0 * K)
    Z1_high = d.let(
        "Z1_high", matching.quarter_wave_impedance(Z0, R_high), "The section takes the geometric mean.", to=Z0 / sqrt(K)
    )
    Z1_low = d.let("Z1_low", matching.quarter_wave_impedance(Z0, R_low), to=Z0 * sqrt(K))

    d.result("R_high", R_high, "resistor above Z0")
    d.result("Z1_high", Z1_high, "its section")
    d.result("R_low", R_low, "resistor below Z0")
    d.result("Z1_low", Z1_low, "its section")
