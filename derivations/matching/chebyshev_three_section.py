from sympy import Abs, I, acos, cos, exp, log, pi, sign

from derive import Derivation, derivation
from derive.microwave import lines, matching


@derivation(
    title="A Chebyshev transformer of three sections",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def chebyshev_three_section(d: Derivation) -> None:
    """Design a three-section Chebyshev transformer with the ripple Γ_m from a line Z0 to the resistor ZL, by the theory
    of small reflections in its logarithmic form. Estimate its band by the same theory. Then find the true band of
    these sections, as TEM lines that are a quarter wave long at f0.
    """
    Z0 = d.given("Z0", "100 ohm", "impedance of the feed")
    ZL = d.given("ZL", "30 ohm", "load")
    f0 = d.given("f0", "3 GHz", "design frequency")
    Gamma_m = d.given("Gamma_m", "0.1", "height of the ripple", between=(0, 1))
    d.require(Gamma_m < Abs(lines.reflection(ZL, Z0)), "The band has edges only if the bare load reflects more.")
    theta = d.variable("theta", "rad", "electrical length of a section", between=(0, pi))
    d.schematic("The transformer.", "port: Z0 | line: Z1, λ/4 | line: Z2, λ/4 | line: Z3, λ/4 | load R: ZL")

    total = d.let("Gamma_t", log(ZL / Z0) / 2, "A small step reflects half the logarithm of its ratio; add them all.")
    A = d.let("A", Gamma_m * sign(total), "The reflection is to follow A T_3(s cos θ), where s = sec θ_m.")
    T = d.let("T", Abs(total) / Gamma_m, "At θ = 0 the polynomial must reach this value.", positive=True)
    s = d.let("s", matching.chebyshev_scale(T, 1, 3), positive=True)
    d.equal(4 * s**3 - 3 * s, T)
    Gamma_0 = d.let("Gamma_0", A * s**3 / 2, "The terms in cos 3θ and in cos θ fix the outer and the inner steps.")
    Gamma_1 = d.let("Gamma_1", 3 * A * (s**3 - s) / 2)
    x = s * cos(theta)
    Gamma = d.let(
        "Gamma",
        matching.small_reflections([Gamma_0, Gamma_1, Gamma_1, Gamma_0], theta),
        to=2 * exp(-3 * I * theta) * (Gamma_0 * cos(3 * theta) + Gamma_1 * cos(theta)),
    )
    d.equal(2 * (Gamma_0 * cos(3 * theta) + Gamma_1 * cos(theta)), A * (4 * x**3 - 3 * x))
    Z1 = d.let("Z1", Z0 * exp(2 * Gamma_0), "Each step adds 2Γ_n to ln Z.")
    Z2 = d.let("Z2", Z1 * exp(2 * Gamma_1))
    Z3 = d.let("Z3", Z2 * exp(2 * Gamma_1))
    d.equal(2 * (Gamma_0 + Gamma_1), A * T, "The four steps make up Γ_t, so the last arrives at the load.")
    theta_m = d.let("theta_m", acos(1 / s), "The ripple ends where s cos θ = 1.", unit="rad")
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
    d.plot(
        "The reflection.", {"cascade": Abs(exact), "small reflections": Abs(Gamma)}, theta, level=Gamma_m, label="|Γ|"
    )

    d.result("sec_theta_m", s, "scale of the polynomial", printed="1.362")
    d.result("theta_m", theta_m, "lower edge of the band", unit="rad", printed="0.746 rad")
    d.result("Gamma_0", Gamma_0, "outer steps", printed="-0.1263")
    d.result("Gamma_1", Gamma_1, "inner steps", printed="-0.1747")
    d.result("Z1", Z1, "section next to the feed", printed="77.68 ohm", rounding="It comes from the rounded Γ_0.")
    d.result("Z2", Z2, "middle section", printed="54.77 ohm")
    d.result("Z3", Z3, "section next to the load", printed="38.62 ohm")
    d.result(
        "fractional_bandwidth_approx",
        w,
        "estimated band over f0",
        printed="1.045",
        erratum="A slip in the arithmetic: the source's own edge of 42.76° gives 1.0498. Its next line confirms that,"
        " since 3.15 GHz is 1.05 times f0.",
    )
    d.result("bandwidth_approx", Delta_f_a, "estimated band", printed="3.15 GHz")
    d.result("bandwidth", Delta_f, "true band", printed="3.096 GHz", rounding="It was read from a simulated sweep.")
