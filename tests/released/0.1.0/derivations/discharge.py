from sympy import Rational, exp, oo, sin, sqrt

from derive import Derivation, derivation


@derivation(title="A capacitor discharges", source="Any textbook", constants="classical")
def discharge(d: Derivation) -> None:
    """The capacitor C at the voltage U discharges through R. Find the current and the heat."""
    U = d.given("U", "12 V", "first voltage", kind="positive")
    R = d.given("R", "4.7 kohm", "resistor", at_least="1 ohm", at_most="1 Mohm")
    C = d.given("C", "10 uF", "capacitor", above=0, below="1 F")
    t = d.variable("t", "s", "time", kind="nonnegative")
    k = d.variable("k", "", "index", kind="integer", at_least=0)
    x = d.variable("x", "", "a ratio", above=0)
    d.text("The charge leaves through R, and 100% of the energy becomes heat & nothing else.")

    tau = d.let("tau", R * C, "The time constant.", unit="s", positive=True)
    u = d.let("u", U * exp(-t / tau), "The voltage decays.", real=True)
    i = d.differentiate("i", -C * u, t, "The current.", to=U / R * exp(-t / tau), unit="A")
    bend = d.differentiate("bend", u, t, order=2)
    W = d.integrate("W", i**2 * R, (t, 0, oo), "The heat.", to=C * U**2 / 2, unit="J")
    area = d.integrate("area", x * t, [(t, 0, tau), (x, 0, 1)])
    i_0 = d.substitute("i_0", i, {t: 0}, "At the start.", to=U / R, unit="A")
    halves = d.sum("halves", W / 2**k, (k, 1, oo), "Half of the rest each time.", to=W, unit="J")
    squares = d.sum("squares", k**2, (k, 1, 4))
    start = d.limit("start", U * sin(x) / x, x, 0, to=U, unit="V")
    before = d.limit("before", (x**2 - 1) / (x - 1), x, 1, side="-")
    early = d.series("early", u, t, "At first it is a parabola.", order=3)
    around = d.series("around", sqrt(x), x, at=1)
    d.approximate("sine", sin(x), "A small angle.", to=x, small=x)
    d.approximate("far", sqrt(x**2 + 1), to=x, large=x)
    d.approximate("close", x**2, to=2 * x - 1, near=(x, 1))
    P = d.simplify(d.let("P", i_0**2 * R), "The first power.", to=U**2 / R)
    one = d.simplify((R + R) / (2 * R), name="one")
    d.equal(u, i * R, "Ohm's law.")
    d.equal(sqrt((x - 1) ** 2), x - 1, assuming=x > 1)
    d.holds(x**2 > x, "Squares grow.", assuming=x > 1)
    d.plot(
        "The voltage.",
        {"exact": u, "early": early},
        (t, 0, 2 * tau),
        mark=[tau],
        level=U / 2,
        band=(tau / 2, tau),
        per=tau,
        label="u",
        unit="mV",
        limits=(U / 10, U),
        log="y",
    )

    d.result("tau", tau, "time constant", unit="ms", printed="47 ms")
    d.result("W", halves, "heat", closed_form=C * U**2 / 2, printed="0.73 mJ", rounding=True)
    d.result("i_0", i_0, printed="2.4 mA", rounding="R was taken as 5 kΩ.")
    d.result("P", P, printed="61 mW", erratum="The source doubles it.")
    d.result("bend_0", bend.subs(t, 0))
    d.result("area", area)
    d.result("start", start)
    d.result("count", squares + before + one + around.subs(x, Rational(5, 4)))
