from sympy import Abs, Max, pi, sin

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="The current on an open feeder",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 6",
    constants="textbook",
)
def open_feeder_current_amplitudes(d: Derivation) -> None:
    """A lossless air line is open at its end, where the voltage has the amplitude U_L. Find the amplitude of the
    current at an antinode, and at the distance x from the end.
    """
    Z0 = d.given("Z0", "450 ohm", "impedance of the line")
    f = d.given("f", "150 MHz", "frequency")
    x = d.given("x", "60 cm", "distance from the end", at_least=0)
    U_L = d.given("U_L", "180 V", "amplitude at the end")
    d.schematic("The open feeder.", "port | plane: I_x | line: Z0, x | open: U_L")

    lam = d.let("lam", materials.wavelength(f), "In air the wave has this length.")
    current = d.let("I", lines.current(Z0, U_L, 0, lines.electrical_length(x, lam)), "No current leaves the open end.")
    I_max = d.let("I_max", Abs(current.subs(x, lam / 4)), "The sine peaks a quarter wave from it.", to=U_L / Z0)
    I_x = d.let(
        "I_x", Abs(current), "Elsewhere the amplitude is a part of that.", to=I_max * Abs(sin(2 * pi * f * x / d.c0))
    )
    d.plot("The amplitude of the current, from the open end.", I_x, (x, 0, Max(lam, x)), mark=x, level=I_max)

    d.result("I_max", I_max, "amplitude at an antinode")
    d.result("I_x", I_x, "amplitude at x")
