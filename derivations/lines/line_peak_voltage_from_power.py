from sympy import Abs, Eq, pi, re, sqrt

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="The peak voltage for a given power", source="Microunde. Culegere de probleme, 1.8", constants="textbook"
)
def line_peak_voltage_from_power(d: Derivation) -> None:
    """A long lossless line of impedance Z_C delivers the mean power P_S to the load Z_S. Find the forward and the
    backward wave, and the greatest and the least peak voltage along the line.
    """
    Z_C = d.given("Z_C", "100 ohm", "impedance of the line")
    Z_S = d.given("Z_S", "50+150j ohm", "load")
    P_S = d.given("P_S", "10 W", "power in the load")
    d.require(re(Z_S) > 0, "Only a load with a positive resistance takes power.")
    P = d.unknown("P", "W", "power of the forward wave", above=0)
    theta = d.variable("theta", "rad", "electrical distance from the load", between=(0, 2 * pi))
    d.schematic("The loaded line.", "port | line: Z_C | load: Z_S")

    Gamma = d.let("Gamma", lines.reflection(Z_S, Z_C), "The load reflects part of the wave.")
    kept = Eq(P * lines.absorbed_fraction(Gamma), P_S)
    P_d = d.solve(kept, P, "It keeps the rest of the forward power.", name="P_d", to=P_S / (1 - Abs(Gamma) ** 2))
    P_i = d.let("P_i", P_d - P_S, "The difference goes back.", to=Abs(Gamma) ** 2 * P_d)
    U_d = d.let("U_d", sqrt(2 * Z_C * P_d), "A wave of peak voltage U carries the power U²/(2 Z_C).")
    U_i = d.let("U_i", Abs(Gamma) * U_d)
    U_max = d.let(
        "U_max", U_d + U_i, "Where the waves are in phase they add.", to=sqrt(2 * Z_C * P_d) * (1 + Abs(Gamma))
    )
    U_min = d.let("U_min", U_d - U_i, "A quarter wave away they subtract.")
    d.equal(U_max * U_min / (2 * Z_C), P_S, "As a check, the current at a maximum is U_min/Z_C, in phase with U_max.")
    amplitude = U_d * Abs(1 + lines.input_reflection(Gamma, theta))
    d.plot("The amplitude along the line.", amplitude, theta, level=[U_min, U_max], label="|U|")

    d.result("Gamma", Gamma, "reflection of the load", printed="0.33+0.66j")
    d.result("P_d", P_d, "forward power", printed="22.5 W")
    d.result("P_i", P_i, "backward power", printed="12.5 W")
    d.result("U_d", U_d, "peak voltage of the forward wave", printed="67 V")
    d.result("U_i", U_i, "peak voltage of the backward wave", printed="50 V")
    d.result("U_max", U_max, "greatest peak voltage", printed="117 V")
    d.result("U_min", U_min, "least peak voltage", printed="17 V")
