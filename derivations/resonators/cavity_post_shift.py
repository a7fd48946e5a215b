from sympy import Eq, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import fields, perturbation, resonators


@derivation(title="A post that tunes a box cavity", source="Microunde. Culegere de probleme, 3.6", constants="textbook")
def cavity_post_shift(d: Derivation) -> None:
    """A thin metal post of diameter d reaches the depth l into an air-filled box, from the centre of the wall y = 0.
    Find the resonance of the mode TE_101, and how far the post moves it by the formula for a small volume.
    """
    a = d.given("a", "3 cm", "width, along x")
    b = d.given("b", "1.5 cm", "height, along y")
    c = d.given("c", "4 cm", "length, along z")
    diameter = d.given("d", "2 mm", "diameter of the post", below=a)
    l = d.given("l", "3 mm", "depth of the post", at_least=0, below=b)
    d.require(diameter < c, "The post must fit inside the box.")
    x = d.variable("x", "m", between=(0, a))
    y = d.variable("y", "m", between=(0, b))
    z = d.variable("z", "m", between=(0, c))
    E0 = d.variable("E0", "V/m", "peak field", above=0)
    f = d.unknown("f", "Hz", "frequency", above=0)

    E = d.let("E_y", resonators.box_te101(E0, a, c, x, z), "The mode has one half wave along x and one along z.")
    wave = Eq(fields.laplacian(E, (x, z)), -((2 * pi * f / d.c0) ** 2) * E)
    f0 = d.solve(wave, f, "The wave equation fixes its frequency.", name="f0", to=d.c0 / 2 * sqrt(1 / a**2 + 1 / c**2))
    H = fields.magnetic_field((0, E, 0), (x, y, z), 2 * pi * f0, d.mu0)
    H_x, H_z = d.let("H_x", H[0], "Faraday's law gives the magnetic field."), d.let("H_z", H[2])
    w_e = d.let("w_e", fields.energy_density([E], d.eps0), "The mean energy densities follow.")
    w_m = d.let("w_m", fields.energy_density([H_x, H_z], d.mu0))
    box, energy = [(x, 0, a), (y, 0, b), (z, 0, c)], d.eps0 * E0**2 * a * b * c / 16
    W_e = d.integrate("W_e", w_e, box, "Add up the electric energy in the box.", to=energy)
    W_m = d.integrate("W_m", w_m, box, "At resonance the magnetic energy is as large.", to=energy)

    V = d.let("V", pi * diameter**2 * l / 4, "The post takes this volume from the field.")
    axis = {x: a / 2, z: c / 2}
    dW_e = d.let("Delta_W_e", V * w_e.subs(axis), "On its axis E is at its peak.", to=d.eps0 * E0**2 * V / 4)
    dW_m = d.let("Delta_W_m", V * w_m.subs(axis), "H vanishes there.", to=0)
    delta_f = d.let(
        "Delta_f",
        f0 * perturbation.wall_shift(dW_e, dW_m, W_e + W_m),
        "Metal in place of electric energy lowers the resonance.",
        to=-f0 * pi * diameter**2 * l / (2 * a * b * c),
    )
    d.field("The electric field of TE_101, seen along the post.", E.meaning / E0, x, z)

    d.result("f0", f0, "resonance of the empty box", printed="6.25 GHz")
    d.result("delta_f", delta_f, "shift", printed="-6.54 MHz")
    d.text("The formula leaves out the crowding of the field at the tip, so a real post moves the resonance farther.")
