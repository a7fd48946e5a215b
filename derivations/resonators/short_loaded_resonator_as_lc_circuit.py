from sympy import I, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, resonators


@derivation(
    title="A short loaded line as an LC circuit",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 33",
    constants="textbook",
)
def short_loaded_resonator_as_lc_circuit(d: Derivation) -> None:
    """A shorted lossless air line with the capacitor C across its open end is much shorter than the wavelength. Derive
    a closed form for the fundamental, and compare it with the exact root.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    l = d.given("l", "2 cm", "length")
    C = d.given("C", "50 pF", "capacitance at the end")
    omega = d.variable("omega", "rad/s", "angular frequency", between=(0, pi * d.c0 / (2 * l)))
    d.schematic("The resonator.", "shunt C: C | line: Z0, l | short")

    X = d.let("X", lines.shorted_impedance(Z0, omega * l / d.c0) / I, "The shorted line is a reactance.")
    L = d.approximate(
        "L",
        X / omega,
        "While it is short, the tangent equals its angle, and the line is a coil.",
        to=Z0 * l / d.c0,
        small=l,
    )
    f_approx = d.let(
        "f_approx",
        resonators.lc_frequency(L, C),
        "The coil resonates with the capacitor.",
        to=sqrt(d.c0 / (Z0 * l * C)) / (2 * pi),
    )
    f = d.use(
        "end-capacitance-resonance-equation",
        "f_0",
        "The exact root is lower, since the line has some capacitance of its own.",
        name="f",
    )
    d.plot(
        "The two agree once C is well above the line's own capacitance.",
        [f, f_approx],
        (C, l / (10 * d.c0 * Z0), 100 * l / (d.c0 * Z0)),
        log="xy",
        label="f",
    )

    d.result("L", L, "inductance of the line")
    d.result("f", f, "exact fundamental")
    d.result("f_approx", f_approx, "resonance of the LC circuit")
