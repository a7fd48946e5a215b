from sympy import Abs, Eq, I, acos, atan, cos, exp, pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="The S matrix of a thin obstacle", source="Microunde. Culegere de probleme, 4.7", constants="textbook"
)
def thin_obstacle_s_parameters(d: Derivation) -> None:
    """A thin, lossless obstacle has the same voltage on both sides, so one real number fixes its S matrix. Find S_11
    and S_21 (a) from the size ρ of S_11, for an inductive obstacle, (b) from its phase φ, and (c) from the normalised
    susceptance b. The three sets of numbers are our own, and unrelated.
    """
    rho = d.given("rho", "0.35", "size of the reflection, case a", at_least=0, at_most=1)
    phi = d.given("phi", "2.2 rad", "phase of the reflection, case b", kind="real")
    b = d.given("b", "1.5", "susceptance, case c", kind="real")
    r = d.unknown("r", "", "size of a reflection", at_least=0)
    psi = d.unknown("psi", "rad", "its phase")
    d.schematic("The obstacle.", "port: 1 | shunt Z: b | port: 2")

    S11 = d.let("S_11", r * exp(I * psi), "Write the reflection by its size and its phase.")
    excess = d.let(
        "Delta_P",
        Abs(S11) ** 2 + Abs(1 + S11) ** 2 - 1,
        "Equal voltages mean S_21 = 1 + S_11. With no loss, the power that leaves must equal that which enters.",
        to=2 * r * (r + cos(psi)),
    )
    balance = excess.meaning / (2 * r)
    psi_a = d.solve(
        Eq(balance.subs(r, rho), 0),
        psi,
        "(a) An inductance reflects with a positive phase.",
        where=[psi > 0, psi <= pi],
        name="psi_a",
        to=acos(-rho),
    )
    S11_a = d.let("S_11a", rho * exp(I * psi_a), to=rho * (I * sqrt(1 - rho**2) - rho))
    S21_a = d.let("S_21a", 1 + S11_a)

    d.require(cos(phi) <= 0, "A thin lossless obstacle reflects with a phase between 90° and 270°.")
    r_b = d.solve(Eq(balance.subs(psi, phi), 0), r, "(b) The phase gives the size.", name="r_b", to=-cos(phi))
    S11_b = d.let("S_11b", r_b * exp(I * phi))
    S21_b = d.let("S_21b", 1 + S11_b, to=-I * sin(phi) * exp(I * phi))

    y = 1 + I * b
    S11_c = d.let(
        "S_11c", lines.reflection(1, y), "(c) The port sees the admittance 1 + jb.", to=-b * (b + 2 * I) / (4 + b**2)
    )
    lag = d.let("psi_21", -atan(b / 2), unit="rad")
    S21_c = d.let("S_21c", 1 + S11_c, to=2 / sqrt(4 + b**2) * exp(I * lag))
    d.smith(
        "All such reflections lie on one circle.",
        {"a": S11_a, "b": S11_b, "c": S11_c},
        of="Gamma",
        loci=[(-cos(psi) * exp(I * psi), psi, 0, pi)],
    )

    d.result("S11_a", S11_a, "reflection, case a")
    d.result("S21_a", S21_a, "transmission, case a")
    d.result("S11_b", S11_b, "reflection, case b")
    d.result("S21_b", S21_b, "transmission, case b")
    d.result("S11_c", S11_c, "reflection, case c")
    d.result("S21_c", S21_c, "transmission, case c")
    d.result("phase21_c", lag, "its phase", unit="rad")
    d.text("The source allows both signs of S_21 in (a). In (c) it loses the sign of S_11 and has 2/b in the phase.")
