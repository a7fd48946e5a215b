from sympy import Abs, Eq, I, Mod, Ne, cos, cot, pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import junctions, lines


@derivation(
    title="A three-port measured with a sliding short",
    source="Microunde. Culegere de probleme, 4.17",
    constants="textbook",
)
def three_port_from_sliding_short(d: Derivation) -> None:
    """A lossless junction is symmetric in its ports 1 and 2. Its model is one loop with a normalised reactance x, a
    line l_3 to port 3, and the single turns of two n:1 transformers that lead through lines l to ports 1 and 2. A short
    at z_1 beyond port 3 blocks the way from 1 to 2. At z_2 the whole wave passes, and lags only through the lines l.
    With ports 2 and 3 matched, port 1 shows a standing wave. Find l_3, x, n and l.
    """
    z_1 = d.given("z_1", "1 cm", "place of the short that blocks", at_least=0)
    z_2 = d.given("z_2", "1.625 cm", "place of the short that passes all", at_least=0)
    lag = d.given("lag", "180 deg", "lag from port 1 to port 2", at_least=0)
    vswr = d.given("vswr", "2", "standing-wave ratio at port 1", above=1)
    lam_g = d.given("lam_g", "5 cm", "guide wavelength")
    s = d.unknown("s", "m", "a length of line", at_least=0)
    y = d.unknown("xi", "", "reactance")
    m = d.unknown("m", "", "ratio of the turns", above=0)
    d.schematic(
        "The model, with the short on port 3.",
        "port: 1 | line: l | transformer: n:1 | series Z: x | series shorted stub: l_3 + z"
        " | transformer: 1:n | line: l | port: 2",
    )

    beta = d.let("beta", 2 * pi / lam_g, "The wavelength gives the phase constant.", unit="rad/m")
    d.require(Ne(sin(beta * (z_2 - z_1)), 0), "The short cannot both block and pass at places whole half waves apart.")
    blocked = Eq(cos(beta * (s + z_1)), 0)
    l_3 = d.solve(
        blocked,
        s,
        "An odd number of quarter waves opens the loop.",
        where=s < lam_g / 2,
        name="l_3",
        to=Mod(lam_g / 4 - z_1, lam_g / 2),
    )
    passed = Eq(I * y + lines.shorted_impedance(1, beta * (l_3 + z_2)), 0)
    x = d.solve(passed, y, "At z_2 the stub cancels the reactance.", name="x", to=cot(beta * (z_2 - z_1)))
    l = d.solve(
        Eq(2 * beta * s, lag),
        s,
        "The transformers then cancel too, and the lines remain.",
        name="l",
        to=lag * lam_g / (4 * pi),
    )
    Gamma = d.let(
        "Gamma_1",
        junctions.series_junction([m, m, 1], I * x)[0, 0],
        "With the other ports matched, port 1 reflects this much. Its line changes only the phase.",
        to=m**2 * (1 + I * x) / (2 + m**2 + I * m**2 * x),
    )
    rho = d.let("rho", lines.reflection_magnitude(vswr))
    A = d.let("A", (1 + x**2) * (1 - rho**2), positive=True)
    n = d.solve(
        Eq(Abs(Gamma) ** 2, rho**2),
        m,
        "That is a quadratic in m², with one positive root.",
        name="n",
        to=sqrt(2 * rho * (rho + sqrt(rho**2 + A)) / A),
    )

    d.result("l_3", l_3, "shortest line to port 3", printed="0.25 cm")
    d.result("x", x, "reactance", printed="1")
    d.result("Gamma_abs", rho, "size of the reflection", printed="1/3")
    d.result("n", n, "ratio of the turns", printed="0.8")
    d.result("l", l, "lines to ports 1 and 2", printed="1.25 cm")
