from sympy import Abs, re

from derive import Derivation, derivation
from derive.microwave import cables, lines


@derivation(
    title="The power limit of a mismatched coax", source="Microunde. Culegere de probleme, 1.19", constants="textbook"
)
def mismatched_air_coax_power_limit(d: Derivation) -> None:
    """A long lossless air coax with the radii r and R ends in the load Z_S, and air breaks down at the peak field E_br.
    Find the power that the load may receive, taken as a safe fraction of that at which breakdown starts.
    """
    r = d.given("r", "1 mm", "inner radius")
    R = d.given("R", "2.72 mm", "outer radius", above=r)
    Z_S = d.given("Z_S", "90+60j ohm", "load")
    E_br = d.given("E_br", "30 kV/cm", "breakdown field")
    safety = d.given("safety", "0.2", "allowed fraction of the power", above=0, at_most=1)
    d.require(re(Z_S) > 0, "Only a load with a positive resistance takes power.")
    U_max = d.variable("U_max", "V", "peak voltage at a maximum", above=0)
    d.schematic("The loaded coax.", "port | line: Z_C | load: Z_S")

    Z_C = d.let("Z_C", cables.coax_impedance(r, R), "The radii fix the impedance.")
    Gamma = d.let("Gamma", lines.reflection(Z_S, Z_C), "The load reflects part of the wave.")
    swr = d.let("swr", lines.standing_wave_ratio(Gamma))
    U_d = d.let("U_d", U_max / (1 + Abs(Gamma)), "At a maximum the reflected wave adds to this forward wave.")
    P_S = d.let(
        "P_S",
        U_d**2 / (2 * Z_C) * lines.absorbed_fraction(Gamma),
        "The load keeps what it does not reflect, so a mismatch divides the power limit by swr.",
        to=U_max**2 / (2 * Z_C * swr),
    )
    U_br = d.use(
        "matched-air-coax-power-limit", "U_br", "Breakdown starts when a maximum reaches this voltage.", E_br=E_br
    )
    P_max = d.let("P_max", safety * P_S.meaning.subs(U_max, U_br), "Allow a fraction of the power at that voltage.")

    d.result("Z_C", Z_C, "impedance of the coax", printed="60 ohm")
    d.result("Gamma_abs", Abs(Gamma), "size of the reflection", printed="0.415")
    d.result("swr", swr, "standing-wave ratio", printed="2.42")
    d.result("P_max", P_max, "allowed power in the load", printed="6.2 kW")
