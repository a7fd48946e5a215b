from sympy import Abs, I, Matrix, exp, pi

from derive import Derivation, derivation
from derive.microwave import lines, networks


@derivation(
    title="An ideal transformer between two lines", source="Microunde. Culegere de probleme, 4.4", constants="textbook"
)
def ideal_transformer_shifted_planes(d: Derivation) -> None:
    """An ideal N:1 transformer, with its N turns towards port 1, lies between two lossless sections of the reference
    impedance. Find the S matrix.
    """
    N = d.given("N", "2", "ratio of the turns")
    l_1 = d.given("l_1", "10 cm", "section at port 1", at_least=0)
    l_2 = d.given("l_2", "15 cm", "section at port 2", at_least=0)
    lam = d.given("lam", "40 cm", "wavelength on the lines")
    d.schematic("The two-port.", "port: 1 | line: l_1 | transformer: N:1 | line: l_2 | port: 2")

    r = d.let("r", lines.reflection(N**2, 1), "The transformer makes a matched load look N² times as large.")
    t = d.let("t", (1 + r) / N, "It divides the voltage by N.", to=2 * N / (N**2 + 1))
    bare = Matrix([[r, t], [t, -r]])
    d.equal(
        networks.abcd_to_s(networks.transformer(N)), bare, "From the other side the ratio is 1/N, which reverses r."
    )
    shifted = networks.shift_planes(bare, [lines.electrical_length(l, lam) for l in (l_1, l_2)])
    S11 = d.let(
        "S_11",
        shifted[0, 0],
        "A reflected wave crosses its section twice.",
        to=(N**2 - 1) / (N**2 + 1) * exp(-4 * I * pi * l_1 / lam),
    )
    S22 = d.let("S_22", shifted[1, 1], to=(1 - N**2) / (N**2 + 1) * exp(-4 * I * pi * l_2 / lam))
    S21 = d.let(
        "S_21",
        shifted[1, 0],
        "A transmitted one crosses each once.",
        to=2 * N / (N**2 + 1) * exp(-2 * I * pi * (l_1 + l_2) / lam),
    )
    d.equal(Abs(S11) ** 2 + Abs(S21) ** 2, 1, "No power is lost.")

    d.result("S11", S11, "reflection at port 1", printed="-3/5")
    d.result("S21", S21, "transmission", printed="2*sqrt(2)*(-1+j)/5")
    d.result("S22", S22, "reflection at port 2", printed="-j3/5")
