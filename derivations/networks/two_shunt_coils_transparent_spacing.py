from sympy import Abs, Eq, I, Matrix, atan, exp, pi, tan

from derive import Derivation, derivation
from derive.microwave import flow, lines, materials


@derivation(title="Two coils that do not reflect", source="Microunde. Culegere de probleme, 4.8", constants="textbook")
def two_shunt_coils_transparent_spacing(d: Derivation) -> None:
    """Two equal, ideal inductors lie across a lossless air line. Find the least spacing at which the pair lets a wave
    of frequency f pass with no reflection.
    """
    Z_C = d.given("Z_C", "300 ohm", "impedance of the line")
    f = d.given("f", "100 MHz", "frequency")
    L = d.given("L", "1 uH", "each inductance")
    theta = d.unknown("theta", "rad", "electrical spacing", between=(0, pi))
    d.schematic("The pair.", "port: Z_C | shunt L: L | line: Z_C, l | shunt L: L | load R: Z_C")

    X = d.let("X", 2 * pi * f * L, "Each coil has this reactance.")
    b = d.let("b", -Z_C / X, "Each coil has this normalised susceptance.")
    G = d.let("G", lines.reflection(1, 1 + I * b), "Alone, it reflects G and passes 1 + G.", to=-I * b / (2 + I * b))
    coil, delay = Matrix([[G, 1 + G], [1 + G, G]]), exp(-I * theta)
    graph = flow.branches(coil, ["a1", "a2"], ["b1", "b2"]) | {
        ("b2", "a3"): delay,
        ("a3", "b3"): G,
        ("b3", "a2"): delay,
    }
    S11 = d.let(
        "S_11",
        flow.transfer(graph, "a1", "b1"),
        "By Mason's rule: one path turns back at each coil, and one loop runs between them.",
        to=G * (1 + (1 + 2 * G) * delay**2) / (1 - G**2 * delay**2),
    )
    theta_0 = d.solve(
        Eq(S11, 0), theta, "The two echoes cancel once in each half wave.", name="theta_0", to=pi / 2 - atan(b / 2)
    )
    d.equal(tan(theta_0), 2 / b)
    lam = d.let("lam", materials.wavelength(f))
    l = d.let("l", lam * theta_0 / (2 * pi))
    d.plot("The reflection against the spacing.", Abs(S11), theta, mark=theta_0)

    d.result("X", X, "reactance of one coil", printed="628.3 ohm")
    d.result("b", b, "its normalised susceptance", printed="-0.477")
    d.result("lam", lam, "wavelength", printed="3 m")
    d.result("l", l, "least spacing", printed="0.861 m")
