from sympy import Eq, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import materials


@derivation(
    title="Filling a quarter-wave resonator",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 29",
    constants="textbook",
)
def filled_quarter_wave_resonator_shift(d: Derivation) -> None:
    """A quarter-wave coaxial resonator of length l is filled completely with a dielectric eps_r in place of air. How
    does its frequency change?
    """
    l = d.given("l", "10 cm", "length")
    eps_r = d.given("eps_r", "2", "permittivity of the filling", at_least=1)
    f = d.unknown("f", "Hz", "frequency", above=0)
    d.schematic("The resonator.", "open | line: ε_r, l | short")

    f_air = d.solve(
        Eq(materials.wavenumber(f) * l, pi / 2),
        f,
        "A quarter wave fits between the short and the open end.",
        name="f_air",
        to=d.c0 / (4 * l),
    )
    f_filled = d.solve(
        Eq(materials.wavenumber(f, eps_r) * l, pi / 2),
        f,
        "The filling keeps that shape, but slows the wave.",
        name="f_filled",
        to=f_air / sqrt(eps_r),
    )
    ratio = d.let(
        "ratio",
        f_filled / f_air,
        "It lowers the impedance too, which has no effect on a uniform line's resonance.",
        to=1 / sqrt(eps_r),
    )

    d.result("f_air", f_air, "resonance in air")
    d.result("f_filled", f_filled, "resonance with the filling")
    d.result("ratio", ratio, "their ratio")
