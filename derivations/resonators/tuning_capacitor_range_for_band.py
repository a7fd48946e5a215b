from sympy import Eq, pi, tan

from derive import Derivation, derivation
from derive.microwave import materials, resonators


@derivation(
    title="The capacitor that tunes a line over a band",
    source="Analysis of distributed electric circuits in the frequency domain, 2.2.4, example",
    constants="textbook",
)
def tuning_capacitor_range_for_band(d: Derivation) -> None:
    """A shorted lossless air line is tuned by a variable capacitor across its open end. Which range of capacitance
    moves the fundamental from f_min to f_max?
    """
    Z0 = d.given("Z0", "40 ohm", "impedance of the line")
    l = d.given("l", "10 cm", "length")
    f_min = d.given("f_min", "300 MHz", "lowest frequency")
    f_max = d.given("f_max", "600 MHz", "highest frequency", at_least=f_min)
    d.require(f_max < d.c0 / (4 * l), "A capacitor can only lower the fundamental from that of the bare line.")
    f = d.variable("f", "Hz", "frequency", between=(0, d.c0 / (4 * l)))
    capacitance = d.unknown("C", "F", "capacitance", above=0)
    d.schematic("The resonator.", "shunt C: C | line: Z0, l | short")

    theta = d.let("theta", materials.wavenumber(f) * l, "Each frequency has its electrical length.", unit="rad")
    a = d.let("a", theta * tan(theta))
    B = resonators.loaded_susceptance(Z0, theta, 2 * pi * f, capacitance)
    C = d.solve(
        Eq(B, 0),
        capacitance,
        "At resonance the susceptances of the capacitor and the line cancel.",
        to=l / (d.c0 * Z0 * a),
    )
    theta_max = d.let("theta_max", theta.subs(f, f_max), "The top of the band takes the least capacitance.", unit="rad")
    a_max = d.let("a_max", theta_max * tan(theta_max))
    C_min = d.let("C_min", C.subs(f, f_max), to=l / (d.c0 * Z0 * a_max))
    theta_min = d.let("theta_min", theta.subs(f, f_min), "The bottom takes the most.", unit="rad")
    a_min = d.let("a_min", theta_min * tan(theta_min))
    C_max = d.let("C_max", C.subs(f, f_min), to=l / (d.c0 * Z0 * a_min))
    K_C = d.let("K_C", C_max / C_min, "Their ratio does not depend on Z0.", to=a_max / a_min)
    d.plot("The tuning curve.", C, (f, 3 * f_min / 4, d.c0 / (4 * l)), mark=[f_min, f_max], band=(f_min, f_max))

    d.result("theta_max", theta_max, "electrical length at f_max", unit="rad", printed="1.256")
    d.result("a_max", a_max, "θ tan θ at f_max", printed="3.85", rounding=True)
    d.result("C_min", C_min, "least capacitance", printed="2.1 pF")
    d.result("theta_min", theta_min, "electrical length at f_min", unit="rad", printed="0.628")
    d.result("a_min", a_min, "θ tan θ at f_min", printed="0.45")
    d.result("C_max", C_max, "greatest capacitance", printed="18 pF")
    d.result("K_C", K_C, "ratio of the capacitances", printed="8.5")
