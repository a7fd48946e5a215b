from sympy import Derivative, Eq, I, cos, pi, sin

from derive import Derivation, derivation
from derive.microwave import fields, perturbation


@derivation(
    title="Where a screw does not tune a coaxial cavity",
    source="Microunde. Culegere de probleme, 3.9",
    constants="textbook",
)
def coax_cavity_neutral_screw(d: Derivation) -> None:
    """A coaxial cavity of length l, shorted at both ends, rings in its half-wave TEM mode. Where along the outer wall
    does a shallow screw leave the resonance unmoved?
    """
    l = d.given("l", "10 cm", "length")
    z = d.unknown("z", "m", "distance from one end", between=(0, l))
    E0 = d.variable("E0", "V/m", "peak field on the outer wall", above=0)
    V = d.variable("V", "m^3", "volume of the screw", above=0)
    W = d.variable("W", "J", "energy of the mode", above=0)

    E = d.let("E", E0 * sin(pi * z / l), "The electric field is radial, with a node at each short.")
    H = d.let(
        "H",
        I * Derivative(E, z) / (pi * d.c0 / l * d.mu0),
        "Faraday's law, at ω = πc₀/l, gives the magnetic field around the axis.",
        to=I * E0 / d.eta0 * cos(pi * z / l),
    )
    dW_e = d.let("Delta_W_e", V * fields.energy_density([E], d.eps0), "The screw displaces some energy of each kind.")
    dW_m = d.let("Delta_W_m", V * fields.energy_density([H], d.mu0))
    peak = d.eps0 * E0**2 * V / (4 * W)
    balance = cos(pi * z / l) ** 2 - sin(pi * z / l) ** 2
    shift = d.let(
        "shift", perturbation.wall_shift(dW_e, dW_m, W), "They move the resonance opposite ways.", to=peak * balance
    )
    z_1 = d.solve(Eq(shift, 0), z, "They balance once in each half.", where=z < l / 2, name="z_1", to=l / 4)
    z_2 = d.solve(Eq(shift, 0), z, where=z > l / 2, name="z_2", to=3 * l / 4)
    d.plot("The shift along the cavity, over that at an end.", balance, z, per=l, mark=[z_1, z_2], label="shift")

    d.result("z_1", z_1, "first neutral place", printed="2.5 cm")
    d.result("z_2", z_2, "second neutral place")
