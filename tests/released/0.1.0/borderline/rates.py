from sympy import Eq, pi, sin

from derive import derivation


@derivation
def rates(d):
    """The bilinear transform, the noise bandwidth of a first-order filter, and an angle that is run over in degrees."""
    fs, omega = d.given("fs", "8 kHz"), d.given("omega", "3000 rad/s")
    n, r = d.given("n", "900 rpm"), d.given("r", "2 m")
    theta, w = d.variable("theta", "deg", between=(0, 180)), d.unknown("w", "rad/s")
    d.result("K", 2 * fs, unit="rad/s")
    d.result("B", omega / 4, unit="Hz")
    d.result("pole", d.solve(Eq(w + omega, 2 * fs), w))
    d.result("gear", 2 * pi * d.let("share", n / omega))
    d.result("height", d.substitute("h", r * sin(theta * pi / 180), {theta: 30}))
    d.plot("The constant of the transform.", 2 * fs, (fs, "1 kHz", "9 kHz"), unit="rad/s")
