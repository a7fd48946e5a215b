from sympy import Eq, I, Matrix, pi

from derive import Derivation, derivation
from derive.microwave import junctions, lines


@derivation(
    title="The reflections of a series junction", source="Microunde. Culegere de probleme, 4.16", constants="textbook"
)
def series_three_port_reflections(d: Derivation) -> None:
    """One loop holds a normalised reactance x, port 3, and the single turns of two ideal n:1 transformers that lead to
    ports 1 and 2. A section of the reference impedance stands before each port. Find the three reflections. The value
    of n is our own.
    """
    n = d.given("n", "0.8", "ratio of the turns")
    x = d.given("x", "1", "reactance in the loop", kind="real")
    l1_lam = d.given("l1_lam", "0.125", "section at port 1, in wavelengths", at_least=0)
    l2_lam = d.given("l2_lam", "0.25", "section at port 2, in wavelengths", at_least=0)
    l3_lam = d.given("l3_lam", "0.375", "section at port 3, in wavelengths", at_least=0)
    d.schematic(
        "The junction without its sections, with port 3 matched.",
        "port: 1 | transformer: n:1 | series Z: x | series R: port 3 | transformer: 1:n | port: 2",
    )

    z_1 = d.let(
        "z_in1",
        n**2 * (I * x + 1 + 1 / n**2),
        "Port 1 sees, n² times as large, the reactance, port 3, and port 2 through its transformer.",
        to=1 + n**2 + I * n**2 * x,
    )
    z_3 = d.let("z_in3", 2 / n**2 + I * x, "Port 3 sees the reactance and both transformers.")
    r_1, r_3 = d.let("r_1", lines.reflection(z_1, 1)), d.let("r_3", lines.reflection(z_3, 1))
    bare = junctions.series_junction([n, n, 1], I * x)
    d.equal(Matrix([bare[0, 0], bare[2, 2]]), Matrix([r_1, r_3]), "The general law of a series junction agrees.")
    common = n**4 + 2 * n**2 + 2
    d.equal(r_1, n**2 * (n**2 + 1 + I) / common, "The source treats this case.", assuming=Eq(x, 1))
    d.equal(r_3, (2 + I * n**4) / common, assuming=Eq(x, 1))
    S11 = d.let("S_11", lines.input_reflection(r_1, 2 * pi * l1_lam), "Each reflection crosses its own section twice.")
    S22 = d.let("S_22", lines.input_reflection(r_1, 2 * pi * l2_lam))
    S33 = d.let("S_33", lines.input_reflection(r_3, 2 * pi * l3_lam))

    d.result("S11_bare", r_1, "reflection at port 1 or 2, without its section")
    d.result("S33_bare", r_3, "the same at port 3")
    d.result("S11", S11, "reflection at port 1")
    d.result("S22", S22, "reflection at port 2")
    d.result("S33", S33, "reflection at port 3")
    d.text("The source's numerator of r_3 is 2 − n⁴ + 2jn², which has the right size but the wrong phase.")
