from sympy import Abs, Eq, acos, chebyshevt, cos, pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import matching, networks, synthesis


@derivation(
    title="An exact Chebyshev transformer",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def chebyshev_exact(d: Derivation) -> None:
    """Find the four quarter-wave sections that match a resistor, given by its ratio to the feed, with ripples of
    exactly Γ_m, without assuming small reflections. Give their impedances over that of the feed, and the band.
    """
    ratio = d.given("ratio", "3", "load over the feed's impedance")
    Gamma_m = d.given("Gamma_m", "0.2", "height of the ripple", between=(0, 1))
    x = d.unknown("x", "", "first section", above=0)
    v = d.unknown("v", "", "second section over the first", above=0)
    y = d.unknown("y", "", "scale of the polynomial", at_least=1)
    theta = d.variable("theta", "rad", "electrical length of a section", between=(0, pi))
    d.schematic("The transformer.", "port: 1 | line: Z1 | line: Z2 | line: Z3 | line: Z4 | load R: ratio")

    sections = [networks.line(Z, theta) for Z in (x, v * x, ratio / (v * x), ratio / x)]
    F = d.let(
        "F", networks.cascade(*sections[:2]), "Try Z1 = x and Z2 = vx, with Z1 Z4 = Z2 Z3 = ratio. Cascade each half."
    )
    G = d.let("G", networks.cascade(*sections[2:]))
    K = d.let("K", synthesis.step_mismatch(ratio), "Three coefficients will appear.")
    p = d.let("p", (2 * (ratio / v - v) + (1 + v) ** 2 * (x**2 - ratio / (v * x) ** 2)) / (2 * sqrt(ratio)))
    q = d.let("q", (ratio / v**2 - v**2) / (2 * sqrt(ratio)))
    c, s = cos(theta), sin(theta)
    reason = "The power-loss ratio 1/(1 − |Γ|²) is 1 + |Q|², and the symmetry makes Q real."
    d.let("Q", synthesis.network_mismatch(F * G, ratio), reason, to=K * c**4 - p * c**2 * s**2 + q * s**4)

    h = d.let("h", synthesis.mismatch(Gamma_m), "For ripples of Γ_m, Q must swing between h and −h.", positive=True)
    d.require(h <= Abs(K), "The band has edges only if the bare load reflects at least Gamma_m.")
    A = d.let("A", h * K / Abs(K), "So Q = A T_4(S cos θ), where S = sec θ_m.")
    S = d.solve(
        Eq(h * chebyshevt(4, y), Abs(K)),
        y,
        "At θ = 0 it must be K, which is a quadratic in S².",
        name="S",
        to=sqrt((1 + sqrt((1 + Abs(K) / h) / 2)) / 2),
    )
    wanted = A * chebyshevt(4, S * c)
    d.equal(wanted, K * c**4 - A * (8 * S**2 - 2) * c**2 * s**2 + A * s**4, "Now compare the other coefficients.")
    v_0 = d.solve(Eq(q, A), v, "The last fixes v.", name="v_0", to=sqrt(sqrt(ratio) * (sqrt(1 + A**2) - A)))
    m = d.let(
        "m",
        (sqrt(ratio) * A * (8 * S**2 - 2) - ratio / v_0 + v_0) / (1 + v_0) ** 2,
        "The middle one gives a quadratic in x².",
    )
    Z1 = d.solve(Eq(p.subs(v, v_0), A * (8 * S**2 - 2)), x, name="Z1", to=sqrt(m + sqrt(m**2 + ratio / v_0**2)))
    P = d.let("P", 1 + (h * chebyshevt(4, S * c)) ** 2, "All three coefficients agree, so the ripples are equal.")
    theta_m = d.let("theta_m", acos(1 / S), unit="rad")
    w = d.let("w", matching.fractional_bandwidth(theta_m))
    band = (theta_m, pi - theta_m)
    d.plot("The reflection and its band.", {"|Γ|": sqrt(1 - 1 / P)}, theta, level=Gamma_m, band=band)

    wrong = (
        "The table's row does not have equal ripples of 0.2: cascaded, it peaks at 0.30 and 0.40. Our sections are"
        " shown to give the Chebyshev response, and a synthesis from the poles and zeros of Γ finds the same ones."
    )
    d.result("Z1", Z1, "section next to the feed", printed="1.4879", erratum=wrong)
    Z2 = d.result("Z2", v_0 * Z1, "second section", printed="1.5819", erratum=wrong)
    d.result("Z3", ratio / Z2, "third section", printed="1.8965", erratum=wrong)
    d.result("Z4", ratio / Z1, "section next to the load", printed="2.0163", erratum=wrong)
    d.result("sec_theta_m", S, "scale of the polynomial")
    d.result("fractional_bandwidth", w, "width of the band over its centre")
