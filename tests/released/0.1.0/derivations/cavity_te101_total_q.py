from sympy import pi

from derive import Derivation, derivation
from derive.microwave import materials, resonators


@derivation(
    title="The Q of a box with lossy walls and filling",
    source="Microunde. Culegere de probleme, 3.12",
    constants="textbook",
)
def cavity_te101_total_q(d: Derivation) -> None:
    """A box with non-magnetic walls of conductivity sigma is filled with a dielectric of permittivity eps_r and small
    conductivity sigma_d. Find the Q of TE_101 for the walls alone, for the filling alone, and for both.
    """
    a = d.given("a", "3 cm", "width, along x")
    b = d.given("b", "1.5 cm", "height, along y")
    c = d.given("c", "5 cm", "length, along z")
    eps_r = d.given("eps_r", "4", "permittivity of the filling", at_least=1)
    sigma_d = d.given("sigma_d", "2e-5 S/m", "conductivity of the filling")
    sigma = d.given("sigma", "5e7 S/m", "conductivity of the walls")
    W = d.variable("W", "J", "stored energy", above=0)

    f0 = d.let("f0", resonators.box_frequency(a, b, c, 1, 0, 1, eps_r), "Small losses keep the mode of the ideal box.")
    delta = d.let("delta", materials.skin_depth(f0, sigma))
    Q_m = d.use("cavity-te101-wall-q", "Q0", "The walls alone would give this Q.", name="Q_m")
    Q_m = d.simplify(Q_m, to=(1 + (a / c) ** 2) / (delta * (2 / a + 1 / b + (a / c) ** 2 * (1 / b + 2 / c))))
    Q_d = d.let(
        "Q_d", 1 / materials.loss_tangent(f0, sigma_d, eps_r), "The filling alone would give one over its loss tangent."
    )
    P = d.let("P", 2 * pi * f0 * W / Q_m + 2 * pi * f0 * W / Q_d, "Both drain the same energy, and their powers add.")
    Q0 = d.let("Q0", resonators.quality_factor(2 * pi * f0, W, P), to=Q_m * Q_d / (Q_m + Q_d))
    d.equal(1 / Q0, 1 / Q_m + 1 / Q_d, "So the reciprocals of the Q factors add.")

    d.result("f0", f0, "resonance", printed="2.91 GHz")
    d.result("delta", delta, "skin depth", printed="1.31 um")
    d.result("Q_m", Q_m, "Q of the walls", printed="6045", rounding="The source cuts the skin depth to 1.31 µm.")
    d.result("Q_d", Q_d, "Q of the filling", printed="32333", rounding="The source cuts f0 to 2.91 GHz.")
    d.result("Q0", Q0, "unloaded Q", printed="5092", rounding=True)
