from sympy import exp

from derive import Derivation, derivation
from derive.microwave import materials


@derivation(
    title="The load current after a loss in decibels",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 24",
    constants="textbook",
)
def load_current_after_attenuation_in_db(d: Derivation) -> None:
    """A matched feeder of length l and attenuation alpha_dB has the input current I_in. Find the load current."""
    I_in = d.given("I_in", "2 A", "input current")
    l = d.given("l", "200 m", "length", at_least=0)
    alpha_dB = d.given("alpha_dB", "2.61e-3 dB/m", "attenuation", at_least=0)
    d.schematic("The matched feeder.", "port: I_in | line: Z0, α, l | load R: Z0")

    alpha = d.let("alpha", materials.nepers(alpha_dB), "Turn the decibels into nepers.", unit="Np/m")
    I_L = d.let("I_L", I_in * exp(-alpha * l), "A matched line carries one decaying wave.")
    d.equal(I_L, I_in * 10 ** (-alpha_dB * l / 20), "So every 20 dB divide the current by ten.")

    d.result("alpha", alpha, "attenuation constant", unit="Np/m")
    d.result("I_L", I_L, "load current")
