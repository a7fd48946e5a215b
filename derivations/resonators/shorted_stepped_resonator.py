from sympy import Eq, I, atan, cos, pi, sin, sqrt, tan

from derive import Derivation, derivation
from derive.microwave import materials, networks, resonators


@derivation(
    title="A shorted resonator with a step",
    source="Analysis of distributed electric circuits in the frequency domain, 2.2.5",
    constants="textbook",
)
def shorted_stepped_resonator(d: Derivation) -> None:
    """Two lossless air sections are in cascade: Z1 at the input, then Z2, which is shorted. Derive the input impedance
    from their ABCD matrices. For equal lengths l, find it at the frequency f, and find the lowest resonances.
    """
    Z1 = d.given("Z1", "15 ohm", "impedance of the input section")
    Z2 = d.given("Z2", "75 ohm", "impedance of the shorted section")
    l = d.given("l", "4 cm", "length of each section")
    f = d.given("f", "300 MHz", "frequency")
    theta_1 = d.variable("theta_1", "rad", "electrical length of the input section", above=0)
    theta_2 = d.variable("theta_2", "rad", "electrical length of the shorted section", above=0)
    theta = d.unknown("theta", "rad", "electrical length of either, if they are equal", above=0)
    d.schematic("The resonator.", "port | plane: Z_in | line: Z1, l | line: Z2, l | short")

    M = d.let("M", Z2 / Z1, "The size of the step is all that matters to the resonances.")
    chain = networks.cascade(networks.line(Z1, theta_1), networks.line(Z2, theta_2))
    B = d.let("B", chain[0, 1], "Multiply the two ABCD matrices. A short needs only the second column.")
    D = d.let("D", chain[1, 1])
    Z = d.let("Z", B / D, to=I * Z1 * (tan(theta_1) + M * tan(theta_2)) / (1 - M * tan(theta_1) * tan(theta_2)))
    equal = {theta_1: theta, theta_2: theta}
    form = I * Z1 * (1 + M) * sin(theta) * cos(theta) / (cos(theta) ** 2 - M * sin(theta) ** 2)
    Z_eq = d.substitute("Z_eq", Z, equal, "Now let the sections be equally long.", to=form)
    d.equal(Z_eq, I * Z1 * (1 + M) * tan(theta) / (1 - M * tan(theta) ** 2))
    pole = Eq(tan(theta) ** 2, 1 / M)
    theta_0 = d.solve(
        pole, theta, "A parallel resonance is a pole.", where=theta < pi / 2, name="theta_0", to=atan(1 / sqrt(M))
    )
    d.equal(D.subs(equal).subs(theta, pi - theta_0), 0, "The next one is its mirror image about π/2.")
    f_0 = d.let("f_par_0", resonators.frequency(theta_0 / l))
    f_1 = d.let("f_par_1", resonators.frequency((pi - theta_0) / l))
    spread = d.let(
        "spread", f_1 / f_0, "A large M lowers the fundamental and pushes the overtone away.", to=pi / theta_0 - 1
    )
    d.equal(Z_eq.subs(theta, pi / 2), 0, "A series resonance is a zero. These lie at the multiples of π/2, for any M.")
    f_ser = d.let("f_ser_1", resonators.frequency(pi / (2 * l)))
    theta_f = d.let(
        "theta_f", materials.wavenumber(f) * l, "At the frequency f each section has this length.", unit="rad"
    )
    d.plot("The input reactance.", Z_eq / I, (theta, 0, pi), label="X_in", limits=(-2 * (Z1 + Z2), 2 * (Z1 + Z2)))

    d.result("Z_in", Z_eq.subs(theta, theta_f), "input impedance at f")
    d.result("theta_0", theta_0, "length of a section at the fundamental", unit="rad")
    d.result("f_par_0", f_0, "fundamental")
    d.result("f_par_1", f_1, "first overtone")
    d.result("f_ser_1", f_ser, "first series resonance")
    d.result("spread", spread, "overtone over fundamental")
