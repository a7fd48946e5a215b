from sympy import Eq

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="A line's resistance from its loss", source="Microunde. Culegere de probleme, 1.3", constants="textbook"
)
def line_resistance_from_attenuation(d: Derivation) -> None:
    """A matched low-loss line of impedance Z_C loses A_dB over the length l, all of it in the conductors. Find its
    series resistance per metre.
    """
    Z_C = d.given("Z_C", "100 ohm", "impedance of the line")
    A_dB = d.given("A_dB", "1 dB", "loss", at_least=0)
    l = d.given("l", "10 m", "length")
    R = d.unknown("R", "ohm/m", "resistance per metre", at_least=0)
    I0 = d.variable("I0", "A", "peak current of the wave", above=0)
    d.schematic("The matched line.", "port | line: Z_C, l | load R: Z_C")

    alpha = d.let("alpha", materials.nepers(A_dB) / l, "Turn the loss into nepers per metre.", unit="Np/m")
    P = d.let("P", lines.wave_power(Z_C * I0, Z_C), "The wave carries this power.")
    p = d.let("p", R * I0**2 / 2, "Each metre of the conductors turns this much of it into heat.")
    d.equal(p / (2 * P), lines.attenuation(R, 0, Z_C), "The power falls as exp(−2αz), so α is half of the share lost.")
    R_L = d.solve(Eq(alpha, R / (2 * Z_C)), R, "That fixes the resistance.", name="R_L", to=2 * alpha * Z_C)

    d.result("alpha", alpha, "attenuation constant", unit="Np/m", printed="0.0115 Np/m")
    d.result("R_L", R_L, "resistance per metre", unit="ohm/m", printed="2.3 ohm/m")
    d.text("This holds at frequencies where R_L is small beside the line's reactance per metre.")
