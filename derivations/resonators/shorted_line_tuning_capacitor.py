from sympy import Eq, I, cot, pi, tan

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="The capacitor that tunes a shorted line",
    source="Microunde. Culegere de probleme, 1.20",
    constants="textbook",
)
def shorted_line_tuning_capacitor(d: Derivation) -> None:
    """A lossless line of impedance Z_C, length l and filling eps_r is shorted at one end. Which capacitor across the
    other end makes it resonate at the frequency f?
    """
    Z_C = d.given("Z_C", "50 ohm", "impedance of the line")
    l = d.given("l", "3 cm", "length")
    eps_r = d.given("eps_r", "4", "permittivity of the filling", at_least=1)
    f = d.given("f", "1 GHz", "frequency")
    C = d.unknown("C", "F", "capacitance", above=0)
    d.schematic("The resonator.", "shunt C: C | plane: X_in | line: Z_C, l | short")

    theta = d.let("theta", materials.wavenumber(f, eps_r) * l, "The filling slows the wave.", unit="rad")
    X_in = d.let(
        "X_in", lines.input_impedance(Z_C, 0, theta) / I, "The shorted line is a reactance.", to=Z_C * tan(theta)
    )
    d.require(X_in > 0, "A capacitor can resonate with the line only where the line is inductive.")
    cancel = Eq(X_in, 1 / (2 * pi * f * C))
    C_res = d.solve(cancel, C, "At resonance the two reactances cancel.", to=cot(theta) / (2 * pi * f * Z_C))

    d.result("theta", theta, "electrical length", unit="rad")
    d.result("X_in", X_in, "reactance of the line", printed="154 ohm")
    d.result("C", C_res, "tuning capacitance", printed="1 pF")
