from sympy import pi, sqrt

from derive import BesselZero, Derivation, derivation
from derive.microwave import fields, materials, resonators


@derivation(
    title="The Q of a cylinder with a lossy filling",
    source="Microunde. Culegere de probleme, 3.10",
    constants="textbook",
)
def cylindrical_cavity_dielectric_q(d: Derivation) -> None:
    """A perfectly conducting cylinder of radius a and length l is filled with a dielectric of permittivity eps_r and
    small conductivity sigma_d. Find the frequency and the unloaded Q of its mode TM_111.
    """
    a = d.given("a", "5 cm", "radius")
    l = d.given("l", "7 cm", "length")
    eps_r = d.given("eps_r", "4", "permittivity of the filling", at_least=1)
    sigma_d = d.given("sigma_d", "1e-4 S/m", "conductivity of the filling")
    E = d.variable("E", "V/m", "amplitude of the field at some point", above=0)

    x_11 = d.let("x_11", BesselZero(1, 1), "E_z must vanish on the wall, which takes the first zero of J_1.")
    f0 = d.let(
        "f0",
        resonators.cylinder_frequency(a, l, x_11, 1, eps_r),
        "One half wave fits along the axis. A small loss leaves the frequency as it is.",
        to=d.c0 / (2 * sqrt(eps_r)) * sqrt((x_11 / (pi * a)) ** 2 + 1 / l**2),
    )
    w_e = d.let(
        "w_e",
        fields.energy_density([E], d.eps0 * eps_r),
        "Each unit of volume stores electric energy, and loses power.",
    )
    p = d.let("p_loss", sigma_d * E**2 / 2)
    Q0 = d.let(
        "Q0",
        resonators.quality_factor(2 * pi * f0, 2 * w_e, p),
        "Their ratio is the same at every point, so it holds for the whole cavity. The magnetic energy doubles the"
        " store.",
        to=2 * pi * f0 * d.eps0 * eps_r / sigma_d,
    )
    d.equal(
        Q0, 1 / materials.loss_tangent(f0, sigma_d, eps_r), "This is one over the loss tangent, for any shape and mode."
    )

    d.result("f0", f0, "resonance", printed="2.1 GHz")
    d.result("Q0", Q0, "unloaded Q", printed="4666", rounding="The source rounds f0 to 2.1 GHz.")
