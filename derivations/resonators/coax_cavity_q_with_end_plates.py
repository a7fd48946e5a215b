from sympy import pi

from derive import Derivation, derivation
from derive.microwave import materials, resonators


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
    d.schematic("The cavity.", "short: σ | line: α, λ/2 | short: σ")

    alpha = d.let("alpha", materials.nepers(alpha_dB), "Turn decibels into nepers.", unit="Np/m")
    Q_line = d.let("Q_line", resonators.line_q(alpha, pi / l), "Between ideal plates Q is β/(2α), and here β = π/l.")
    delta = d.let("delta", materials.skin_depth(f0, sigma), "The currents in the plates flow in a thin skin.")
    mirrors = d.use(
        "fabry-perot-q",
        "Q0",
        "At each radius the TEM field is a standing plane wave between two mirrors.",
        name="Q_ends",
        a=l,
        f=f0,
    )
    Q_ends = d.simplify(mirrors, to=l / (2 * delta))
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
