from sympy import Abs, Eq, Rational, cos, pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import matching, networks, synthesis


@derivation(
    title="An exact binomial transformer",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def binomial_exact(d: Derivation) -> None:
    """Find the four quarter-wave sections that match a resistor, given by its ratio to the feed, with a maximally flat
    response, without assuming small reflections. Give their impedances over that of the feed, and the band in which
    |Γ| ≤ Γ_m.
    """
    ratio = d.given("ratio", "4", "load over the feed's impedance")
    Gamma_m = d.given("Gamma_m", "0.05", "greatest reflection", between=(0, 1))
    x = d.unknown("x", "", "first section", above=0)
    v = d.unknown("v", "", "second section over the first", above=0)
    theta = d.unknown("theta", "rad", "electrical length of a section", between=(0, pi))
    d.schematic("The transformer.", "port: 1 | line: Z1 | line: Z2 | line: Z3 | line: Z4 | load R: ratio")

    sections = [networks.line(Z, theta) for Z in (x, v * x, ratio / (v * x), ratio / x)]
    F = d.let(
        "F", networks.cascade(*sections[:2]), "Try Z1 = x and Z2 = vx, with Z1 Z4 = Z2 Z3 = ratio. Cascade each half."
    )
    G = d.let("G", networks.cascade(*sections[2:]))
    p = d.let("p", 2 * (ratio / v - v) + (1 + v) ** 2 * (x**2 - ratio / (v * x) ** 2), "Two coefficients will appear.")
    q = d.let("q", ratio / v**2 - v**2)
    c, s = cos(theta), sin(theta)
    Q = d.let(
        "Q",
        synthesis.network_mismatch(F * G, ratio),
        "The power-loss ratio 1/(1 − |Γ|²) is 1 + |Q|², and the symmetry makes Q real.",
        to=((ratio - 1) * c**4 - p * c**2 * s**2 + q * s**4) / (2 * sqrt(ratio)),
    )
    v_0 = d.solve(Eq(q, 0), v, "Q is flattest at θ = π/2 if both vanish.", name="v_0", to=ratio ** Rational(1, 4))
    m = d.let("m", v_0 * (1 - v_0) / (1 + v_0), "The other condition is a quadratic in x².")
    Z1 = d.solve(Eq(p.subs(v, v_0), 0), x, name="Z1", to=sqrt(m + sqrt(m**2 + v_0**2)))
    K = d.let("K", Abs(synthesis.step_mismatch(ratio)))
    P = d.substitute("P", 1 + Q**2, {x: Z1, v: v_0}, "That leaves the binomial response.", to=1 + K**2 * c**8)
    h = d.let("h", synthesis.mismatch(Gamma_m), "At the edge of the band it is 1 + h².", positive=True)
    d.require(h <= K, "The band has edges only if the bare load reflects at least Gamma_m.")
    theta_m = d.let("theta_m", matching.binomial_edge(K, h, 4), "That fixes the lower edge.", unit="rad")
    d.equal(P.subs(theta, theta_m), 1 + h**2)
    w = d.let("w", matching.fractional_bandwidth(theta_m))
    band = (theta_m, pi - theta_m)
    d.plot("The reflection and its band.", {"|Γ|": sqrt(1 - 1 / P)}, theta, level=Gamma_m, band=band)

    d.result("Z1", Z1, "section next to the feed", printed="1.0919")
    Z2 = d.result("Z2", v_0 * Z1, "second section", printed="1.5442")
    d.result("Z3", ratio / Z2, "third section", printed="2.5903")
    d.result("Z4", ratio / Z1, "section next to the load", printed="3.6633")
    d.result("fractional_bandwidth", w, "width of the band over its centre")
