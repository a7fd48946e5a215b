from sympy import Eq, I, atan, cos, pi, sin

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A sliding short on the first overtone",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 36",
    constants="textbook",
)
def sliding_short_travel_first_overtone(d: Derivation) -> None:
    """A lossless air line has the capacitance C across one end, and a sliding short at the distance l from it. How must
    the short travel to tune the first overtone from f_min to f_max, and where is the inner node of the voltage?
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    C = d.given("C", "3 pF", "capacitance at the end")
    f_min = d.given("f_min", "1 GHz", "lowest frequency")
    f_max = d.given("f_max", "2 GHz", "highest frequency", at_least=f_min)
    f = d.variable("f", "Hz", "frequency", above=0)
    I0 = d.variable("I0", "A", "current in the short", above=0)
    x = d.unknown("x", "m", "distance from the short", between=(0, 3 * d.c0 / (4 * f)))
    d.schematic("The resonator.", "shunt C: C | line: Z0, l | short")

    omega = 2 * pi * f
    U = d.let("U", lines.voltage(Z0, 0, I0, omega * x / d.c0), "The short sets up a standing wave.")
    current = d.let("I", lines.current(Z0, 0, I0, omega * x / d.c0))
    x_node = d.solve(Eq(U, 0), x, "The voltage has its next node half a wave away.", name="x_node", to=d.c0 / (2 * f))
    l = d.solve(
        Eq(current, -I * omega * C * U),
        x,
        "At the far end the capacitor supplies the current. On the first overtone that end lies just beyond the node.",
        where=x > x_node,
        name="l",
        to=d.c0 / omega * (atan(1 / (omega * C * Z0)) + pi),
    )
    l_min = d.substitute("l_min", l, {f: f_max}, "A higher frequency needs a shorter line.")
    l_max = d.substitute("l_max", l, {f: f_min})
    phase = 2 * pi * f_min * x / d.c0
    d.plot(
        "The standing wave at f_min, from the short to the capacitor.",
        {"voltage": sin(phase), "current": cos(phase)},
        (x, 0, l_max),
        mark={"node": x_node.subs(f, f_min)},
    )

    d.result("l_min", l_min, "distance at f_max")
    d.result("l_max", l_max, "distance at f_min")
    d.result("x_node_f_max", x_node.subs(f, f_max), "node at f_max, from the short")
    d.result("x_node_f_min", x_node.subs(f, f_min), "node at f_min, from the short")
