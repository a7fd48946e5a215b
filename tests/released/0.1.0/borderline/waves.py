from sympy import cos, oo, pi, sin, sqrt

from derive import derivation


@derivation
def waves(d):
    """Fresnel's integrals, and the energy of a pulse by Parseval's theorem."""
    a = d.given("a", "3")
    x, n = d.variable("x"), d.variable("n", kind="integer", at_least=1)
    d.result("S", d.integrate("S", sin(x**2), (x, 0, oo)))
    d.result("C", d.integrate("C", cos(a * x**2), (x, -oo, oo), to=sqrt(pi / (2 * a))))
    d.result("E", d.sum("E", sin(n) ** 2 / n**2, (n, 1, oo), to=(pi - 1) / 2))
