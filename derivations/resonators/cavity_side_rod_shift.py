from sympy import pi, sin

from derive import Derivation, derivation
from derive.microwave import fields, perturbation, resonators


@derivation(
    title="A rod through the side of a box cavity", source="Microunde. Culegere de probleme, 3.7", constants="textbook"
)
def cavity_side_rod_shift(d: Derivation) -> None:
    """A thin metal rod of diameter d reaches the depth l into an air-filled box, from the centre of the wall x = 0.
    How far does it move the resonance of TE_101, by the formula for a small volume?
    """
    a = d.given("a", "4 cm", "width, along x")
    b = d.given("b", "2 cm", "height, along y")
    c = d.given("c", "5 cm", "length, along z")
    diameter = d.given("d", "1 mm", "diameter of the rod", below=b)
    l = d.given("l", "1 cm", "depth of the rod", at_least=0, at_most=a)
    d.require(diameter < c, "The rod must fit inside the box.")
    x = d.variable("x", "m", between=(0, a))
    y = d.variable("y", "m", between=(0, b))
    z = d.variable("z", "m", between=(0, c))
    E0 = d.variable("E0", "V/m", "peak field", above=0)

    f0 = d.let("f0", resonators.box_frequency(a, b, c, 1, 0, 1), "Start from the mode of the empty box.")
    E = d.let("E_y", resonators.box_te101(E0, a, c, x, z))
    H = fields.magnetic_field((0, E, 0), (x, y, z), 2 * pi * f0, d.mu0)
    H_z = d.let("H_z", H[2], "On the rod's axis z = c/2, Faraday's law leaves only this part of the magnetic field.")
    w_e = d.let("w_e", fields.energy_density([E], d.eps0), "The mean energy densities follow.")
    w_m = d.let("w_m", fields.energy_density([H_z], d.mu0))
    box = [(x, 0, a), (y, 0, b), (z, 0, c)]
    W = d.integrate("W", 2 * w_e, box, "Half of all the energy is electric.", to=d.eps0 * E0**2 * a * b * c / 8)
    A = d.let("A", pi * diameter**2 / 4, "The rod is thin, so the field hardly varies over its cross-section.")
    ripple, scale = a / (2 * pi) * sin(2 * pi * l / a), d.eps0 * E0**2 * A / 8
    dW_e = d.integrate("Delta_W_e", A * w_e.subs(z, c / 2), (x, 0, l), to=scale * (l - ripple))
    dW_m = d.integrate("Delta_W_m", A * w_m.subs(z, c / 2), (x, 0, l), to=scale * c**2 / (a**2 + c**2) * (l + ripple))
    shape = (a**2 + 2 * c**2) / c**2 * sin(2 * pi * l / a) - 2 * pi * l * a / c**2
    shift = d.let(
        "shift",
        perturbation.wall_shift(dW_e, dW_m, W),
        "Near the wall the rod displaces magnetic energy and raises the resonance; farther in, electric energy.",
        to=diameter**2 * c / (8 * b * (a**2 + c**2)) * shape,
    )
    delta_f = d.let("Delta_f", shift * f0)
    d.plot("The shift against the depth of the rod.", delta_f, l, level=0)

    d.result("f0", f0, "resonance of the empty box", printed="4.8 GHz")
    d.result(
        "shift",
        shift,
        "relative shift",
        printed="1.13e-4",
        erratum="The source has the right formula, but puts in a² + c² for a² + 2c² and then slips in the arithmetic."
        " Integrating the two energy densities along the rod confirms the formula and our value.",
    )
    d.result(
        "delta_f",
        delta_f,
        "shift",
        printed="0.54 MHz",
        erratum="It carries the wrong relative shift. Our value is f0 times the shift that the energy integrals give.",
    )
