from sympy import Eq, I, cos, cot, pi, sin, tan

from derive import Derivation, derivation
from derive.microwave import lines, resonators


@derivation(
    title="A capacitor part of the way along a resonator",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 42",
    constants="textbook",
)
def resonator_with_capacitor_along_line(d: Derivation) -> None:
    """A lossless air line of length l is shorted at one end and open at the other. The capacitor C lies across it at
    the distance l1 from the short. Derive the condition of parallel resonance, and find the fundamental.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    l = d.given("l", "10 cm", "length")
    l1 = d.given("l1", "6 cm", "distance of the capacitor from the short", at_least=0, at_most=l)
    C = d.given("C", "5 pF", "capacitance", at_least=0)
    angle = d.unknown("theta", "rad", "electrical length of the whole line", between=(0, pi))
    d.schematic("The resonator.", "open | line: Z0, l − l1 | shunt C: C | line: Z0, l1 | short")

    omega = d.let(
        "omega",
        angle * d.c0 / l,
        "The electrical length measures the frequency, and the capacitor splits it.",
        unit="rad/s",
    )
    theta_1, theta_2 = (
        d.let("theta_1", angle * l1 / l, unit="rad"),
        d.let("theta_2", angle - angle * l1 / l, unit="rad"),
    )
    Y = I * omega * C + 1 / lines.shorted_impedance(Z0, theta_1) + 1 / lines.open_impedance(Z0, theta_2)
    b = d.let(
        "b",
        Z0 * Y / I,
        "The capacitor, the shorted part and the open part are in parallel. At resonance their susceptances add up"
        " to 0.",
        to=omega * C * Z0 - cot(theta_1) + tan(theta_2),
    )
    load = omega * C * Z0 * sin(theta_1) * cos(theta_2)
    d.equal(b * sin(theta_1) * cos(theta_2), load - cos(angle), "Clear the poles.")
    theta = d.root(Eq(load, cos(angle)), angle, "The fundamental is the first root.")
    f = d.let("f", resonators.frequency(theta / l))
    d.plot("The capacitor does most at the open end, where the voltage peaks.", f, l1, per=l)

    d.result("theta", theta, "electrical length", unit="rad")
    d.result("f", f, "fundamental")
