from sympy import Derivative, Eq, I, atan, pi, tan

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A shorted line for a given reactance",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 10",
    constants="textbook",
)
def shorted_line_with_reactance_equal_to_z0(d: Derivation) -> None:
    """Find the shortest shorted lossless line, in wavelengths, whose input is an inductive reactance of x times its
    characteristic impedance.
    """
    x = d.given("x", "1", "reactance over the line's impedance")
    Z0 = d.variable("Z0", "ohm", "impedance of the line", above=0)
    phi = d.unknown("phi", "rad", "electrical length", between=(0, pi / 2))
    d.schematic("The shorted line.", "port | plane: Z_in | line: Z0, θ | short")

    Z_in = d.let("Z_in", lines.shorted_impedance(Z0, phi), "A shorted line is a pure reactance.")
    d.holds(Derivative(tan(phi), phi) > 0, "Over the first quarter wave it rises steadily from zero to infinity.")
    theta = d.solve(Eq(Z_in, I * x * Z0), phi, "So it takes the wanted value there once.", name="theta", to=atan(x))
    n = d.let("l_over_lam", theta / (2 * pi), "A wavelength is a full turn.", unit="")
    d.plot("The reactance against the electrical length.", tan(phi), phi, mark=theta, label="X/Z0", limits=(0, 4 * x))

    d.result("theta", theta, "electrical length", unit="rad")
    d.result("l_over_lam", n, "length in wavelengths")
