from sympy import cos, pi

from derive import Derivation, derivation
from derive.microwave import fields, materials, resonators


@derivation(
    title="The Q of a coaxial cavity with its end plates",
    source="Microunde. Culegere de probleme, 3.13",
    constants="textbook",
)
def coax_cavity_q_with_end_plates(d: Derivation) -> None:
    """A coaxial line of length l and attenuation alpha_dB is closed at both ends by plates of conductivity sigma. Its
    half-wave resonance lies at f0. Find the unloaded Q.
    """
    l = d.given("l", "10 cm", "length")
    f0 = d.given("f0", "2 GHz", "resonance")
    alpha_dB = d.given("alpha_dB", "0.05 dB/m", "attenuation of the line")
    sigma = d.given("sigma", "4e7 S/m", "conductivity of the plates")
    z = d.variable("z", "m", "distance from one plate", between=(0, l))
    H0 = d.variable("H0", "A/m", "field at some point of a plate", above=0)
    d.schematic("The cavity.", "short: σ | line: α, λ/2 | short: σ")

    alpha = d.let("alpha", materials.nepers(alpha_dB), "Turn decibels into nepers.", unit="Np/m")
    Q_line = d.let("Q_line", resonators.line_q(alpha, pi / l), "Between ideal plates Q is β/(2α), and here β = π/l.")
    delta = d.let("delta", materials.skin_depth(f0, sigma), "The currents in the plates flow in a thin skin.")
    R_s = d.let("R_s", materials.surface_resistance(f0, sigma), to=pi * f0 * d.mu0 * delta)
    H = d.let("H", H0 * cos(pi * z / l), "Follow a line parallel to the axis, from one plate to the other.")
    W = d.integrate(
        "W",
        2 * fields.energy_density([H], d.mu0),
        (z, 0, l),
        "Per unit of cross-section it holds twice its magnetic energy.",
        to=d.mu0 * H0**2 * l / 4,
    )
    P = d.let("P", 2 * fields.wall_loss_density([H0], R_s), "Per unit of area, the two plates lose this power.")
    Q_ends = d.let(
        "Q_ends",
        resonators.quality_factor(2 * pi * f0, W, P),
        "The ratio is the same at every radius.",
        to=l / (2 * delta),
    )
    Q0 = d.let(
        "Q0",
        resonators.combined_q(Q_line, Q_ends),
        "The two losses add.",
        to=pi * l / (2 * (alpha * l**2 + pi * delta)),
    )

    d.result("alpha", alpha, "attenuation", unit="Np/m", printed="5.75e-3 Np/m")
    d.result("delta", delta, "skin depth", printed="1.78 um")
    d.result("Q_line", Q_line, "Q of the line", printed="2732", rounding=True)
    d.result("Q_ends", Q_ends, "Q of the plates", printed="28090", rounding=True)
    d.result("Q0", Q0, "unloaded Q", printed="2490", rounding=True)
    d.text("The source's l and f0 imply a wave faster than light. They are used as given.")
