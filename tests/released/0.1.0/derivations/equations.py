from sympy import Eq, cos, sqrt

from derive import BesselPrimeZero, BesselZero, Derivation, Family, derivation


@derivation(title="Equations of every kind")
def equations(d: Derivation) -> None:
    """Solve, find roots and extrema, and put the modes of a drum in order."""
    s = d.given("s", "10", "a sum", between=(4, 20))
    a = d.given("a", "2 cm", "radius")
    x, y = d.unknown("x"), d.unknown("y")
    p, q = d.unknown("p", between=(0, 2)), d.unknown("q", between=(0, 2))
    w, z = d.unknown("w", kind="real"), d.unknown("z", above=0)
    angle = d.unknown("angle", "rad", "an angle", between=(0, "720 deg"))
    m = d.variable("m", kind="integer", at_least=0)
    n = d.variable("n", kind="integer", at_least=1)
    d.require([s > 5, (s > 6) & (s < 19)], "The sum lies between 6 and 19.")

    x_1, y_1 = d.solve([Eq(x + y, s), Eq(x - y, 2)], [x, y], "Add and subtract.")
    w_1 = d.solve(Eq(w**2, s), w, "The negative root.", where=w < 0, to=-sqrt(s), name="w_1")
    second = d.root(Eq(cos(angle), angle / s), angle, "The second crossing.", n=2, name="second")
    last = d.root(Eq(w**3 + 1, s * w), w, n=-1, between=(-10, 10), name="last")
    p_1, q_1 = d.root([Eq(p, cos(q)), Eq(q, 2 * p)], [p, q], between=[(0, 1), (0, 2)], name=["p_1", "q_1"])
    top = d.maximize(w * (s - w), w, "top", "The vertex.", to=s / 2)
    bottom = d.minimize(z + s / z, z, "bottom", to=sqrt(s))
    families = [
        Family("TM{m}{n}", BesselZero(m, n) / a, {m: 0, n: 1}),
        Family(label="TE{m}{n}", value=BesselPrimeZero(m, n) / a, first={m: 1, n: 1}),
    ]
    k_2 = d.lowest("k_2", 2, families, "The second mode.")

    for value in (x_1, y_1, w_1, last, p_1, q_1, top, bottom):
        d.result(str(value), value)
    d.result("second", second, unit="deg")
    d.result("k_2", k_2, unit="1/cm")
