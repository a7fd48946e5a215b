from sympy import Abs, Eq, I, atan, pi

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A reactive load as a piece of line",
    source="Analysis of distributed electric circuits in the frequency domain, 1.8",
    constants="textbook",
)
def reactive_load_as_extra_line(d: Derivation) -> None:
    """A lossless air line ends in the capacitor C, or in the inductor L. Show that the reflection is total. Find the
    length of open line that can replace C, and that of shorted line that can replace L.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    f = d.given("f", "500 MHz", "frequency")
    C = d.given("C", "4 pF", "capacitive load")
    L = d.given("L", "20 nH", "inductive load")
    X = d.variable("X", "ohm", "any reactance")
    x = d.unknown("x", "m", "length of the extra line, below half a wave", between=(0, d.c0 / (2 * f)))
    d.schematic("The capacitive load.", "port | line: Z0 | load C: C")
    d.schematic("The open line that replaces it.", "port | line: Z0 | line: Z0, x_C | open")

    Gamma = d.let("Gamma", lines.reflection(I * X, Z0), "A reactance takes no power, so the whole wave comes back.")
    d.equal(Abs(Gamma), 1)
    omega = d.let("omega", 2 * pi * f, "In air the wave is as fast as light.", unit="rad/s")
    beta = d.let("beta", omega / d.c0, unit="rad/m")
    Z_C = d.let("Z_C", 1 / (I * omega * C), "The two loads differ only in the phase of their reflections.")
    Z_L = d.let("Z_L", I * omega * L)
    Gamma_C = d.let("Gamma_C", lines.reflection(Z_C, Z0))
    Gamma_L = d.let("Gamma_L", lines.reflection(Z_L, Z0))
    as_open, as_shorted = Eq(lines.open_impedance(Z0, beta * x), Z_C), Eq(lines.shorted_impedance(Z0, beta * x), Z_L)
    x_C = d.solve(
        as_open, x, "An open line below a quarter wave is capacitive.", name="x_C", to=atan(omega * C * Z0) / beta
    )
    x_L = d.solve(as_shorted, x, "A shorted one is inductive.", name="x_L", to=atan(omega * L / Z0) / beta)
    d.smith(
        "Both loads lie on the rim, like the open end and the short.",
        [Gamma_C, Gamma_L, {"open": 1, "short": -1}],
        of="Gamma",
    )

    d.result("x_C", x_C, "shortest open line in place of C")
    d.result("x_L", x_L, "shortest shorted line in place of L")
    d.result("Gamma_C", Gamma_C, "reflection of the capacitor")
    d.result("Gamma_L", Gamma_L, "reflection of the inductor")
