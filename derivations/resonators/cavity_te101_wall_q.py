from sympy import I, cos, pi, sin

from derive import Derivation, derivation
from derive.microwave import fields, materials, resonators


@derivation(
    title="The Q of a box with lossy walls", source="Microunde. Culegere de probleme, 3.11", constants="textbook"
)
def cavity_te101_wall_q(d: Derivation) -> None:
    """A box with non-magnetic walls of conductivity sigma is filled with a lossless dielectric eps_r. Find the unloaded
    Q of its mode TE_101.
    """
    a = d.given("a", "2 cm", "width, along x")
    b = d.given("b", "1 cm", "height, along y")
    c = d.given("c", "2.5 cm", "length, along z")
    eps_r = d.given("eps_r", "2", "permittivity of the filling", at_least=1)
    sigma = d.given("sigma", "5e7 S/m", "conductivity of the walls")
    x, y, z = (d.variable(name, "m", between=(0, side)) for name, side in zip("xyz", (a, b, c), strict=True))
    E0 = d.variable("E0", "V/m", "peak field", above=0)

    f0 = d.let("f0", resonators.box_frequency(a, b, c, 1, 0, 1, eps_r), "Good walls keep the mode of the ideal box.")
    E = d.let("E_y", resonators.box_te101(E0, a, c, x, z))
    H = fields.magnetic_field((0, E, 0), (x, y, z), 2 * pi * f0, d.mu0)
    H0 = d.let("H0", E0 / (2 * f0 * d.mu0 * a), "Faraday's law gives the magnetic field, on this scale.")
    H_x = d.let("H_x", H[0], to=-I * H0 * a / c * sin(pi * x / a) * cos(pi * z / c))
    H_z = d.let("H_z", H[2], to=I * H0 * cos(pi * x / a) * sin(pi * z / c))
    X, Y, Z, stretch = (x, 0, a), (y, 0, b), (z, 0, c), 1 + (a / c) ** 2
    w_m = fields.energy_density([H_x, H_z], d.mu0)
    W = d.integrate(
        "W", 2 * w_m, [X, Y, Z], "Half of all the energy is magnetic.", to=d.mu0 * H0**2 * a * b * c * stretch / 8
    )
    delta = d.let("delta", materials.skin_depth(f0, sigma), "The wall currents flow in a thin skin.")
    R_s = d.let("R_s", materials.surface_resistance(f0, sigma), to=pi * f0 * d.mu0 * delta)
    p = d.let(
        "p", fields.wall_loss_density([H_x, H_z], R_s), "H lies along every wall, which loses this power per area."
    )
    P_x = d.integrate(
        "P_x", p.subs(x, 0), [Y, Z], "Add it up over the walls x = 0, y = 0 and z = 0.", to=R_s * H0**2 * b * c / 4
    )
    P_y = d.integrate("P_y", p, [X, Z], to=R_s * H0**2 * a * c * stretch / 8)
    P_z = d.integrate("P_z", p.subs(z, 0), [X, Y], to=R_s * H0**2 * a**3 * b / (4 * c**2))
    Q0 = d.let(
        "Q0",
        resonators.quality_factor(2 * pi * f0, W, 2 * (P_x + P_y + P_z)),
        "Opposite walls lose the same.",
        to=stretch / (delta * (2 / a + 1 / b + (a / c) ** 2 * (1 / b + 2 / c))),
    )
    d.field("The magnetic field of TE_101, seen along y.", (H_x.subs(E0, 1), H_z.subs(E0, 1)), x, z)

    d.result("f0", f0, "resonance", printed="6.8 GHz")
    d.result("delta", delta, "skin depth", printed="0.86 um")
    d.result("Q0", Q0, "unloaded Q", printed="6050", rounding="The source rounds the skin depth to 0.86 µm.")
