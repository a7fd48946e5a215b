from sympy import Abs, Eq, I, cos, pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, matching, networks


@derivation(
    title="The true band of a binomial transformer",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def binomial_three_section_as_built(d: Derivation) -> None:
    """Three lossless TEM sections, each a quarter wave at f0, join a line Z0 to the resistor ZL. They are a binomial
    design, rounded to four digits. Find the reflection that is left at f0, and the true band in which |Γ| ≤ Γ_m.
    """
    Z0 = d.given("Z0", "100 ohm", "impedance of the feed")
    Z1 = d.given("Z1", "86.03 ohm", "section next to the feed")
    Z2 = d.given("Z2", "54.77 ohm", "middle section")
    Z3 = d.given("Z3", "34.87 ohm", "section next to the load")
    ZL = d.given("ZL", "30 ohm", "load")
    f0 = d.given("f0", "3 GHz", "design frequency")
    Gamma_m = d.given("Gamma_m", "0.1", "greatest reflection", between=(0, 1))
    theta = d.unknown("theta", "rad", "electrical length of a section", between=(0, pi))
    d.schematic("The transformer.", "port: Z0 | line: Z1, λ/4 | line: Z2, λ/4 | line: Z3, λ/4 | load R: ZL")

    chain = d.let("M", networks.cascade(*(networks.line(Z, theta) for Z in (Z1, Z2, Z3))), "Cascade the sections.")
    (A, B, C, D), c, s = chain, cos(theta), sin(theta)
    u = d.let("u", Z1 / Z2 + Z1 / Z3 + Z2 / Z3, "Three combinations of the impedances recur.")
    v, Z_q = d.let("v", Z2 / Z1 + Z3 / Z1 + Z3 / Z2), d.let("Z_q", Z1 * Z3 / Z2)
    reason = "The reflected over the transmitted wave is (U + jV)/(2√(Z0 ZL))."
    U = d.let("U", A * ZL - D * Z0, reason, to=(ZL - Z0) * c**3 - (u * ZL - v * Z0) * c * s**2)
    sums = Z1 + Z2 + Z3 - Z0 * ZL * (1 / Z1 + 1 / Z2 + 1 / Z3)
    V = d.let("V", (B - C * Z0 * ZL) / I, to=sums * c**2 * s - (Z_q - Z0 * ZL / Z_q) * s**3)
    P = d.let("P", 1 + (U**2 + V**2) / (4 * Z0 * ZL), "Without loss, that gives the power-loss ratio 1/(1 − |Γ|²).")
    Z_in = networks.input_impedance(chain, ZL)
    R = d.substitute("R", Z_in, {theta: pi / 2}, "At f0 each section inverts its load.", to=Z_q**2 / ZL)
    rho_0 = d.let("rho_0", Abs(lines.reflection(R, Z0)))
    d.require(rho_0 < Gamma_m, "There is a band around f0 only if the reflection at f0 is below Gamma_m.")
    theta_m = d.root(
        Eq(P, matching.power_loss_ratio(Gamma_m)),
        theta,
        "The band ends at the nearest length below a quarter wave at which the reflection reaches Γ_m.",
        n=-1,
        between=(0, pi / 2),
        name="theta_m",
    )
    d.equal(P.subs(theta, pi - theta), P, "The response is symmetric, so the upper edge is π − θ_m.")
    Delta_f = d.let("Delta_f", f0 * matching.fractional_bandwidth(theta_m))
    d.plot("The reflection and its band.", {"|Γ|": sqrt(1 - 1 / P)}, theta, level=Gamma_m, band=(theta_m, pi - theta_m))

    d.result("Gamma_f0", rho_0, "reflection at f0", printed="3.5e-6", rounding="It was read from a simulator.")
    d.result(
        "bandwidth", Delta_f, "width of the band", printed="2.169 GHz", rounding="It was read from a simulated sweep."
    )
