from sympy import Abs, Eq, I, Rational, acos, binomial, cos, exp, log, pi

from derive import Derivation, derivation
from derive.microwave import lines, matching


@derivation(
    title="A binomial transformer of three sections",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def binomial_three_section(d: Derivation) -> None:
    """Design a three-section binomial transformer from a line Z0 to the resistor ZL, by the theory of small
    reflections in its logarithmic form. Estimate the band with |Γ| ≤ Γ_m by the same theory. Then find the true band
    of these sections, as TEM lines that are a quarter wave long at f0.
    """
    Z0 = d.given("Z0", "100 ohm", "impedance of the feed")
    ZL = d.given("ZL", "30 ohm", "load")
    f0 = d.given("f0", "3 GHz", "design frequency")
    Gamma_m = d.given("Gamma_m", "0.1", "greatest reflection", between=(0, 1))
    d.require(Gamma_m < Abs(lines.reflection(ZL, Z0)), "The band has edges only if the bare load reflects more.")
    theta = d.unknown("theta", "rad", "electrical length of a section", between=(0, pi))
    d.schematic("The transformer.", "port: Z0 | line: Z1, λ/4 | line: Z2, λ/4 | line: Z3, λ/4 | load R: ZL")

    A = d.let("A", log(ZL / Z0) / 16, "A small step reflects half the logarithm of its ratio; share that as 1:3:3:1.")
    steps = [A * binomial(3, n) for n in range(4)]
    Gamma = d.let(
        "Gamma",
        matching.small_reflections(steps, theta),
        "The echoes then add up to a cube.",
        to=A * (1 + exp(-2 * I * theta)) ** 3,
    )
    rho = d.let(
        "rho", Abs(Gamma), "Its triple zero at f0 makes it maximally flat.", to=8 * Abs(A) * Abs(cos(theta)) ** 3
    )
    Z1 = d.let("Z1", Z0 * exp(2 * steps[0]), "Each step adds 2Γ_n to ln Z.", to=Z0 * (ZL / Z0) ** Rational(1, 8))
    Z2 = d.let("Z2", Z1 * exp(2 * steps[1]), to=Z0 * (ZL / Z0) ** Rational(1, 2))
    Z3 = d.let("Z3", Z2 * exp(2 * steps[2]), to=Z0 * (ZL / Z0) ** Rational(7, 8))
    d.equal(Z3 * exp(2 * steps[3]), ZL, "The last step arrives at the load.")
    theta_m = d.solve(
        Eq(rho, Gamma_m),
        theta,
        "The estimate reaches Γ_m at the lower edge of the band.",
        where=theta < pi / 2,
        name="theta_m",
        to=acos((Gamma_m / Abs(A)) ** Rational(1, 3) / 2),
    )
    w = d.let("w", matching.fractional_bandwidth(theta_m))
    Delta_f_a = d.let("Delta_f_a", f0 * w)
    built = {"Z1": Z1, "Z2": Z2, "Z3": Z3}
    exact = d.use(
        "small-reflections-multisection",
        "Gamma",
        "The figure adds their cascade.",
        name="Gamma_c",
        theta=theta,
        **built,
    )
    Delta_f = d.use("binomial-three-section-as-built", "bandwidth", "Search for their band.", name="Delta_f", **built)
    d.plot("The reflection.", {"cascade": Abs(exact), "small reflections": rho}, theta, level=Gamma_m, label="|Γ|")

    d.result("A", A, "reflection of the first step", printed="-0.07525")
    d.result("Z1", Z1, "section next to the feed", printed="86.03 ohm")
    d.result("Z2", Z2, "middle section", printed="54.77 ohm")
    d.result("Z3", Z3, "section next to the load", printed="34.87 ohm")
    d.result("fractional_bandwidth_approx", w, "estimated band over f0", printed="0.74")
    d.result("bandwidth_approx", Delta_f_a, "estimated band", printed="2.22 GHz")
    d.result("bandwidth", Delta_f, "true band", printed="2.169 GHz", rounding="It was read from a simulated sweep.")
