from sympy import Eq, pi

from derive import Derivation, derivation
from derive.microwave import lines, materials, resonators


@derivation(
    title="The attenuation of a line from its Q",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 44",
    constants="textbook",
)
def attenuation_from_overtone_q(d: Derivation) -> None:
    """A line of length l, shorted at one end and open at the other, shows the quality factor Q on overtone number n.
    Find the resonant wavelength and the attenuation.
    """
    l = d.given("l", "10 cm", "length")
    n = d.given("n", "2", "overtone; 0 is the fundamental", kind="integer", at_least=0)
    Q = d.given("Q", "1200", "quality factor")
    wavelength = d.unknown("lam", "m", "wavelength on the line", above=0)
    attenuation = d.unknown("alpha", "Np/m", "attenuation", above=0)
    d.schematic("The resonator.", "open | line: α, l | short")

    quarters = Eq(lines.electrical_length(l, wavelength), (2 * n + 1) * pi / 2)
    lam = d.solve(quarters, wavelength, "An odd number of quarter waves fits on the line.", to=4 * l / (2 * n + 1))
    quality = Eq(Q, resonators.line_q(attenuation, 2 * pi / lam))
    alpha = d.solve(quality, attenuation, "A resonant line has Q = β/(2α), on any overtone.", to=pi / (Q * lam))
    alpha_dB = d.let("alpha_dB", materials.decibels(alpha), "Turn nepers into decibels.", unit="dB/m")

    d.result("lam", lam, "wavelength")
    d.result("alpha", alpha, "attenuation", unit="Np/m")
    d.result("alpha_dB", alpha_dB, "the same in decibels", unit="dB/m")
