from sympy import Eq, cos, sin

from derive import derivation


@derivation
def slips(d):
    """Steps that hold at the data but not for all, and a wrong printed answer."""
    a, x, r = d.given("a", "1"), d.variable("x"), d.unknown("r")
    d.equal(a**2, a)
    d.holds(a**2 >= a)
    d.equal(sin(x) ** 2 + cos(x) ** 2, 1)
    d.result("r", d.solve(Eq(r**2, 4 * a**2), r, to=2 * a), printed="3")
