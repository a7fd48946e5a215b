from sympy import Abs, I, Max, cos, pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import fields, resonators


@derivation(title="The currents in a box cavity", source="Microunde. Culegere de probleme, 3.5", constants="textbook")
def cavity_te101_currents(d: Derivation) -> None:
    """An air-filled, perfectly conducting box rings in the mode TE_101 with the peak field E0. Find the greatest
    amplitudes of the displacement current density and of the current per metre in the walls.
    """
    a = d.given("a", "5 cm", "width, along x")
    d.given("b", "4 cm", "height, along y")
    c = d.given("c", "6 cm", "length, along z")
    E0 = d.given("E0", "1 kV/m", "peak field")
    x = d.variable("x", "m", at_least=0, at_most=a)
    y = d.variable("y", "m")
    z = d.variable("z", "m", at_least=0, at_most=c)

    f0 = d.let("f0", resonators.box_frequency(a, 1, c, 1, 0, 1), "The height has no part in this mode.")
    E = d.let("E_y", resonators.box_te101(E0, a, c, x, z), "Its electric field joins the floor to the lid.")
    centre = E.subs({x: a / 2, z: c / 2})
    J_d = d.let(
        "J_d",
        2 * pi * f0 * d.eps0 * centre,
        "The displacement current jωε₀E peaks in the middle.",
        to=2 * pi * f0 * d.eps0 * E0,
    )
    H = fields.magnetic_field((0, E, 0), (x, y, z), 2 * pi * f0, d.mu0)
    H0 = d.let("H0", E0 / d.eta0, "Faraday's law gives the magnetic field, on this scale.")
    H_x = d.let("H_x", H[0], to=-I * H0 * a / sqrt(a**2 + c**2) * sin(pi * x / a) * cos(pi * z / c))
    H_z = d.let("H_z", H[2], to=I * H0 * c / sqrt(a**2 + c**2) * cos(pi * x / a) * sin(pi * z / c))
    J_a = d.let(
        "J_a",
        Abs(H_x.subs({x: a / 2, z: 0})),
        "A wall carries a current as large as the field H along it. In the middle of the side walls this is:",
        to=H0 * a / sqrt(a**2 + c**2),
    )
    J_c = d.let("J_c", Abs(H_z.subs({x: 0, z: c / 2})), to=H0 * c / sqrt(a**2 + c**2))
    d.equal(
        Abs(H_x) ** 2 + Abs(H_z) ** 2,
        J_a**2 * sin(pi * x / a) ** 2 * cos(pi * z / c) ** 2 + J_c**2 * cos(pi * x / a) ** 2 * sin(pi * z / c) ** 2,
        "Anywhere else |H|² mixes the two with weights whose sum is at most 1.",
    )
    J_s = d.let(
        "J_s", Max(J_a, J_c), "So the longer side wall carries the most.", to=H0 * Max(a, c) / sqrt(a**2 + c**2)
    )
    d.field("The current in the floor, which the displacement current carries on to the lid.", (H_z, -H_x), x, z)

    d.result("f0", f0, "resonance", printed="3.9 GHz")
    d.result("J_d", J_d, "greatest displacement current density", unit="A/m^2", printed="217 A/m^2")
    d.result("J_s", J_s, "greatest wall current", printed="2.03 A/m")
