from sympy import Eq, I, pi

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="The resonances of a shorted cable",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 31",
    constants="textbook",
)
def shorted_cable_resonances_from_l_and_c(d: Derivation) -> None:
    """Find the parallel and the series resonances of a shorted lossless cable of length l, which has the inductance L0
    and the capacitance C0 per metre.
    """
    l = d.given("l", "1 m", "length")
    L0 = d.given("L0", "263 nH/m", "inductance per metre")
    C0 = d.given("C0", "46.5 pF/m", "capacitance per metre")
    n = d.variable("n", "", "number of the resonance", kind="integer", at_least=0)
    f = d.unknown("f", "Hz", "frequency", at_least=0)
    d.schematic("The resonator.", "port | plane: Z_in | line: L0, C0, l | short")

    v_p = d.let("v_p", lines.phase_velocity(L0, C0), "The constants per metre fix the speed and the impedance.")
    Z0 = d.let("Z0", lines.lossless_impedance(L0, C0))
    theta = d.let("theta", 2 * pi * f * l / v_p, unit="rad")
    Z_in = d.let("Z_in", lines.shorted_impedance(Z0, theta), "The cable transforms the short.")
    f_par = d.solve(
        Eq(theta, (2 * n + 1) * pi / 2),
        f,
        "The poles of the tangent are the parallel resonances.",
        name="f_par",
        to=(2 * n + 1) * v_p / (4 * l),
    )
    f_ser = d.solve(
        Eq(theta, n * pi), f, "Its zeros, for n ≥ 1, are the series resonances.", name="f_ser", to=n * v_p / (2 * l)
    )
    d.equal(Z_in.subs(f, f_ser), 0)
    d.plot("The input reactance.", Z_in / I, (f, 0, 9 * v_p / (8 * l)), label="X_in", limits=(-6 * Z0, 6 * Z0))

    d.result("v_p", v_p, "speed of the wave")
    d.result("f_par_0", f_par.subs(n, 0), "fundamental")
    d.result("f_par_1", f_par.subs(n, 1), "first overtone")
    d.result("f_ser_1", f_ser.subs(n, 1), "first series resonance")
    d.result("f_ser_2", f_ser.subs(n, 2), "second series resonance")
