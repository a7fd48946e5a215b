from sympy import Eq, atan, pi

from derive import Derivation, derivation
from derive.microwave import resonators


@derivation(
    title="The travel of a sliding short",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 35",
    constants="textbook",
)
def sliding_short_travel_fundamental(d: Derivation) -> None:
    """A lossless air line has a transistor's capacitance C across one end, and a sliding short at the distance l from
    it. How must the short travel to tune the fundamental from f_min to f_max?
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    C = d.given("C", "3 pF", "capacitance at the end")
    f_min = d.given("f_min", "400 MHz", "lowest frequency")
    f_max = d.given("f_max", "1 GHz", "highest frequency", at_least=f_min)
    f = d.variable("f", "Hz", "frequency", above=0)
    length = d.unknown("l", "m", "distance of the short", above=0)
    d.schematic("The resonator.", "shunt C: C | line: Z0, l | short")

    omega = 2 * pi * f
    l = d.solve(
        Eq(resonators.loaded_susceptance(Z0, omega * length / d.c0, omega, C), 0),
        length,
        "At resonance the susceptances of the capacitor and the line cancel. The fundamental has the shortest such"
        " line, under a quarter wave.",
        where=length < d.c0 / (4 * f),
        to=d.c0 / omega * atan(1 / (omega * C * Z0)),
    )
    l_min = d.substitute("l_min", l, {f: f_max}, "A higher frequency needs a shorter line.")
    l_max = d.substitute("l_max", l, {f: f_min})
    d.plot("The tuning curve.", l, (f, 3 * f_min / 4, 5 * f_max / 4), mark=[f_min, f_max], band=(f_min, f_max))

    d.result("l_min", l_min, "distance at f_max")
    d.result("l_max", l_max, "distance at f_min")
