from sympy import Eq, I, pi, tan

from derive import Derivation, derivation
from derive.microwave import lines, resonators


@derivation(
    title="A shorted line with a capacitance at its end",
    source="Analysis of distributed electric circuits in the frequency domain, 2.2.4",
    constants="textbook",
)
def end_capacitance_resonance_equation(d: Derivation) -> None:
    """A shorted lossless air line of length l has the capacitance C, such as that of the fringing field, across its
    open end. Derive the condition of resonance, and find the fundamental and the first overtone.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    l = d.given("l", "5 cm", "length")
    C = d.given("C", "0.5 pF", "capacitance at the end")
    theta = d.unknown("theta", "rad", "electrical length", above=0)
    d.schematic("The resonator.", "shunt C: C | line: Z0, l | short")

    omega = d.let("omega", theta * d.c0 / l, "The electrical length measures the frequency.", unit="rad/s")
    X_L = d.let(
        "X_L", lines.input_impedance(Z0, 0, theta) / I, "The line and the capacitor are reactances.", to=Z0 * tan(theta)
    )
    X_C = d.let("X_C", -1 / (omega * C))
    a = d.let("a", l / (d.c0 * C * Z0), "One number sums up the data: the line's own capacitance over C.")
    d.equal(X_L + X_C, Z0 / theta * (theta * tan(theta) - a), "At resonance the reactances cancel.")
    resonance = Eq(theta * tan(theta), a)
    theta_0 = d.root(
        resonance,
        theta,
        "That happens once on each stretch where the line is inductive.",
        between=(0, pi / 2),
        name="theta_0",
    )
    theta_1 = d.root(resonance, theta, between=(pi, 3 * pi / 2), name="theta_1")
    f_0 = d.let(
        "f_0",
        resonators.frequency(theta_0 / l),
        "The capacitor lowers each resonance, and the overtone is no longer a harmonic.",
    )
    f_1 = d.let("f_1", resonators.frequency(theta_1 / l))
    d.plot(
        "The resonances lie where the curve meets a.",
        theta * tan(theta),
        (theta, 0, 2 * pi),
        mark=[theta_0, theta_1],
        level=a,
        limits=(-a, 3 * a),
    )

    d.result("a", a, "capacitance of the line over C")
    d.result("theta_0", theta_0, "electrical length at the fundamental", unit="rad")
    d.result("f_0", f_0, "fundamental")
    d.result("f_1", f_1, "first overtone")
