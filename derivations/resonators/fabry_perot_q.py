from sympy import cos, pi

from derive import Derivation, derivation
from derive.microwave import fields, materials, resonators


@derivation(title="The Q of two parallel mirrors", source="Microunde. Culegere de probleme, 3.17", constants="textbook")
def fabry_perot_q(d: Derivation) -> None:
    """Two unbounded plates of conductivity sigma, the distance a apart in air, hold a standing plane wave of frequency
    f. Find the number of half waves between them, and the unloaded Q.
    """
    a = d.given("a", "10 cm", "distance between the plates")
    f = d.given("f", "300 GHz", "frequency")
    sigma = d.given("sigma", "5e7 S/m", "conductivity of the plates")
    z = d.variable("z", "m", "distance from one plate", between=(0, a))
    n = d.variable("n", "", "order of the mode", kind="integer", at_least=1)
    H0 = d.variable("H0", "A/m", "field on a plate", above=0)

    H = d.let("H", H0 * cos(n * pi * z / a), "In every mode the magnetic field peaks on both plates.")
    W = d.integrate(
        "W",
        2 * fields.energy_density([H], d.mu0),
        (z, 0, a),
        "Per unit of area the gap holds twice its magnetic energy.",
        to=d.mu0 * H0**2 * a / 4,
    )
    delta = d.let("delta", materials.skin_depth(f, sigma), "The currents in the plates flow in a thin skin.")
    R_s = d.let("R_s", materials.surface_resistance(f, sigma), to=pi * f * d.mu0 * delta)
    P = d.let("P", 2 * fields.wall_loss_density([H0], R_s), "Per unit of area, the two plates lose this power.")
    Q0 = d.let(
        "Q0",
        resonators.quality_factor(2 * pi * f, W, P),
        "A wider gap stores more, for the same loss.",
        to=a / (2 * delta),
    )
    p = d.let(
        "p",
        a / (materials.wavelength(f) / 2),
        "Count the half waves. The nearest whole number is the order of the nearest mode.",
    )
    d.plot("The Q grows as the root of the frequency.", Q0, (f, f / 100, 2 * f))

    d.result("delta", delta, "skin depth", printed="0.13 um")
    d.result("Q0", Q0, "unloaded Q", printed="384615", rounding="The source rounds the skin depth to 0.13 µm.")
    d.result("p", p, "number of half waves", printed="200")
