from sympy import Abs, Eq, I, Ne, atan, conjugate, im, pi, re, sqrt, tan

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="One line between two complex impedances",
    source="Microunde. Culegere de probleme, 1.13",
    constants="textbook",
)
def single_line_conjugate_match(d: Derivation) -> None:
    """When can a single lossless line give a conjugate match between the load Z_S and a generator of impedance Z_G?
    Find its impedance Z_C and its electrical length θ. The source has no numbers; these are ours.
    """
    Z_G = d.given("Z_G", "100+30j ohm", "impedance of the generator")
    Z_S = d.given("Z_S", "20+10j ohm", "load")
    d.require((re(Z_G) > 0) & (re(Z_S) > 0), "Both resistances must be positive.")
    Z = d.unknown("Z", "ohm", "impedance of the line", above=0)
    u = d.unknown("u", "", "cotangent of its length")
    d.schematic("The match.", "source: E, Z_G | line: Z_C, θ | load: Z_S")

    R_G, X_G = d.let("R_G", re(Z_G), "Split both impedances.", positive=True), d.let("X_G", im(Z_G))
    R_S, X_S = d.let("R_S", re(Z_S), positive=True), d.let("X_S", im(Z_S))
    R_Gp = d.let("R_Gp", Abs(Z_G) ** 2 / R_G, "As parallel circuits they have these resistances.")
    R_Sp = d.let("R_Sp", Abs(Z_S) ** 2 / R_S)
    real = Z * u * (R_G - R_S) + X_G * R_S - X_S * R_G
    imaginary = R_G * R_S + X_G * X_S - Z**2 - Z * u * (X_G + X_S)
    d.equal(
        conjugate(Z_G) * (Z * u + I * Z_S) - Z * (Z_S * u + I * Z),
        real + I * imaginary,
        "With u = cot θ the line shows Z (Z_S u + jZ)/(Z u + jZ_S). For a match that is the conjugate of Z_G, so both"
        " parts of this difference must vanish.",
    )
    d.require(Ne(R_G, R_S), "Equal resistances leave Z_C open, or allow no match.")
    square = (R_Gp - R_Sp) / (1 / R_S - 1 / R_G)
    d.equal(
        imaginary.subs(u, (X_S * R_G - X_G * R_S) / (Z * (R_G - R_S))),
        square - Z**2,
        "Take u from the real part, and put it into the imaginary one.",
    )
    d.require(square > 0, "One line can match only if the larger series resistance has the larger parallel one too.")
    Z_C = d.solve(
        Eq(Z**2, square),
        Z,
        "Then there is one positive root.",
        name="Z_C",
        to=sqrt((R_S * Abs(Z_G) ** 2 - R_G * Abs(Z_S) ** 2) / (R_G - R_S)),
    )
    slant = (X_S * R_G - X_G * R_S) / (Z_C * (R_G - R_S))
    theta = d.let("theta", pi / 2 - atan(slant), "One length below half a wave has that cotangent.", unit="rad")
    d.equal(tan(theta), 1 / slant)
    d.equal(lines.input_impedance(Z_C, Z_S, theta), conjugate(Z_G), "This line does match.")

    d.result("R_Gp", R_Gp, "parallel resistance of the generator")
    d.result("R_Sp", R_Sp, "parallel resistance of the load")
    d.result("Z_C", Z_C, "impedance of the line")
    d.result("theta", theta, "its electrical length", unit="rad")
    d.text("The source states the condition with the opposite sign, which would rule out the quarter-wave transformer.")
