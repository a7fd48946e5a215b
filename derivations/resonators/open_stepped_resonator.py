from sympy import Eq, I, atan, cos, pi, sin, sqrt, tan

from derive import Derivation, derivation
from derive.microwave import networks, resonators


@derivation(
    title="An open resonator with a step",
    source="Analysis of distributed electric circuits in the frequency domain, 2.2.5",
    constants="textbook",
)
def open_stepped_resonator(d: Derivation) -> None:
    """Two lossless air sections of equal length l are in cascade: Z1 at the input, then Z2, which is left open. Find
    the lowest series and parallel resonances, and show that the parallel ones do not depend on Z1/Z2.
    """
    Z1 = d.given("Z1", "75 ohm", "impedance of the input section")
    Z2 = d.given("Z2", "15 ohm", "impedance of the open section")
    l = d.given("l", "4 cm", "length of each section")
    theta = d.unknown("theta", "rad", "electrical length of each section", above=0)
    n = d.variable("n", "", "number of the resonance", kind="integer", at_least=1)
    d.schematic("The resonator.", "port | plane: Z_in | line: Z1, l | line: Z2, l | open")

    M1 = d.let("M1", Z1 / Z2, "The size of the step is all that matters to the resonances.")
    chain = networks.cascade(networks.line(Z1, theta), networks.line(Z2, theta))
    A = d.let(
        "A",
        chain[0, 0],
        "Multiply the two ABCD matrices. An open end needs only the first column.",
        to=cos(theta) ** 2 - M1 * sin(theta) ** 2,
    )
    C = d.let("C", chain[1, 0], to=I * (1 + M1) * sin(2 * theta) / (2 * Z1))
    Z_in = d.let("Z_in", A / C, to=I * Z1 * (M1 * tan(theta) ** 2 - 1) / ((1 + M1) * tan(theta)))
    zero = Eq(tan(theta) ** 2, 1 / M1)
    theta_1 = d.solve(
        zero, theta, "A series resonance is a zero.", where=theta < pi / 2, name="theta_1", to=atan(1 / sqrt(M1))
    )
    d.equal(A.subs(theta, pi - theta_1), 0, "The next one is its mirror image about π/2.")
    d.equal(
        C.subs(theta, n * pi / 2),
        0,
        "A parallel resonance is a pole, where C vanishes. That needs only sin 2θ = 0, whatever the step.",
    )
    f_par = d.let("f_par", resonators.frequency(n * pi / (2 * l)))
    d.plot("The input reactance.", Z_in / I, (theta, 0, pi), mark=theta_1, label="X_in", limits=(-3 * Z1, 3 * Z1))

    d.result("f_ser_1", resonators.frequency(theta_1 / l), "first series resonance")
    d.result("f_ser_2", resonators.frequency((pi - theta_1) / l), "second series resonance")
    d.result("f_par_1", f_par.subs(n, 1), "first parallel resonance")
    d.result("f_par_2", f_par.subs(n, 2), "second parallel resonance")
