from sympy import I, im, pi, re, sqrt

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="The propagation constant for small losses",
    source="Analysis of distributed electric circuits in the frequency domain, 1.10",
    constants="textbook",
)
def low_loss_limit_of_propagation_constant(d: Derivation) -> None:
    """Expand a line's propagation constant to first order in its losses, and compare the outcome with the exact
    attenuation and phase constants.
    """
    R0 = d.given("R0", "0.8 ohm/m", "resistance per metre", at_least=0)
    L0 = d.given("L0", "250 nH/m", "inductance per metre")
    G0 = d.given("G0", "15 uS/m", "conductance per metre", at_least=0)
    C0 = d.given("C0", "100 pF/m", "capacitance per metre")
    f = d.given("f", "100 MHz", "frequency")
    s = d.variable("s", "", "a factor on both losses", above=0)

    omega = d.let("omega", 2 * pi * f, "Work with the angular frequency.", unit="rad/s")
    gamma = d.let("gamma", lines.propagation_constant(R0, L0, G0, C0, omega), "This is exact.", unit="1/m")
    alpha, beta = d.let("alpha", re(gamma), unit="Np/m"), d.let("beta", im(gamma), unit="rad/m")
    beta_0 = d.let("beta_0", omega * sqrt(L0 * C0), "A lossless line would have these constants.", unit="rad/m")
    Z0 = d.let("Z0", lines.lossless_impedance(L0, C0))
    p = d.let("p", R0 / (omega * L0), "Two ratios measure the losses.")
    q = d.let("q", G0 / (omega * C0))
    d.equal(gamma**2, -(omega**2) * L0 * C0 * (1 - p * q - I * (p + q)), "Take the lossless part out of the product.")
    w = d.approximate(
        "w",
        sqrt(1 - s**2 * p * q - I * s * (p + q)),
        "So γ is jβ_0 times the root of the bracket. Scale both losses by s, and keep the first order.",
        to=1 - I * s * (p + q) / 2,
        small=s,
    )
    alpha_1 = d.let(
        "alpha_approx",
        I * beta_0 * w.subs(s, 1) - I * beta_0,
        "The correction is real: the losses damp the wave, but leave its phase constant as it was.",
        to=lines.attenuation(R0, G0, Z0),
        unit="Np/m",
    )
    alpha_c = d.let("alpha_c", lines.attenuation(R0, 0, Z0), "The source keeps only the conductors' part.", unit="Np/m")
    d.plot(
        "With fixed R0 and G0, α nears its first-order value as the frequency rises.",
        alpha,
        (f, f / 10**4, f),
        level=alpha_1,
        log="x",
    )

    d.result("alpha", alpha, "exact attenuation constant", unit="Np/m")
    d.result("alpha_approx", alpha_1, "the same to first order", unit="Np/m")
    d.result("alpha_conductor", alpha_c, "its part from the conductors", unit="Np/m")
    d.result("beta", beta, "exact phase constant", unit="rad/m")
    d.result("beta_approx", beta_0, "the same to first order", unit="rad/m")
    d.result("Z0_approx", Z0, "impedance without losses")
