from sympy import Eq, pi

from derive import Derivation, derivation


@derivation(
    title="The loading of a plunger resonator",
    source="Analysis of distributed electric circuits in the frequency domain, 2.2.6",
    constants="textbook",
)
def plunger_resonator_loading_parameter(d: Derivation) -> None:
    """An air resonator of length 2l and impedance Z0 is loaded by the capacitance C. Write ωC·Z0 as A/q, with q = λ/l,
    and find A for the heaviest loading met in practice.
    """
    C = d.given("C", "10 pF", "capacitance at the end", at_least=0)
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    l = d.given("l", "5 cm", "half the length")
    q = d.variable("q", "", "wavelength over l", above=0)
    loading = d.unknown("A", "", "loading", at_least=0)
    d.schematic("The resonator, without its plunger.", "shunt C: C | line: Z0, 2l | short")

    omega = d.let("omega", 2 * pi * d.c0 / (q * l), "The wavelength is q·l.", unit="rad/s")
    b = d.let("b", omega * C * Z0, "The capacitor enters the condition of resonance by its normalised susceptance.")
    A = d.solve(
        Eq(b, loading / q), loading, "Take out the part that changes with tuning.", to=2 * pi * d.c0 * C * Z0 / l
    )

    d.result("A", A, "loading", printed="20", rounding="The source rounds this bound to one digit.")
