from sympy import Eq, I, cos, pi, tan

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="The resonances of a shorted line",
    source="Analysis of distributed electric circuits in the frequency domain, 2.2.1",
    constants="textbook",
)
def shorted_line_resonance_series(d: Derivation) -> None:
    """Find the parallel and the series resonances of a shorted lossless air line of length l. Which is the next longer
    line that has a parallel resonance at the same fundamental frequency?
    """
    l = d.given("l", "15 cm", "length")
    Z0 = d.variable("Z0", "ohm", "impedance of the line", above=0)
    n = d.variable("n", "", "number of the resonance", kind="integer", at_least=0)
    f = d.unknown("f", "Hz", "frequency", at_least=0)
    d.schematic("The resonator.", "port | plane: Z_in | line: Z0, l | short")

    theta = d.let("theta", materials.wavenumber(f) * l, "The electrical length grows with the frequency.", unit="rad")
    Z_in = d.let("Z_in", lines.input_impedance(Z0, 0, theta), "The line transforms the short.", to=I * Z0 * tan(theta))
    f_par = d.solve(
        Eq(theta, (2 * n + 1) * pi / 2),
        f,
        "At an odd number of quarter waves no current enters: a parallel resonance.",
        name="f_par",
        to=(2 * n + 1) * d.c0 / (4 * l),
    )
    d.equal(cos(theta.subs(f, f_par)), 0)
    f_ser = d.solve(
        Eq(theta, n * pi),
        f,
        "At n ≥ 1 half waves the input is a short again: a series resonance.",
        name="f_ser",
        to=n * d.c0 / (2 * l),
    )
    d.equal(Z_in.subs(f, f_ser), 0)
    f_0 = d.let("f_par_0", f_par.subs(n, 0), "The fundamental is the lowest parallel resonance.")
    lam_0 = d.let("lam_0", materials.wavelength(f_0), to=4 * l)
    l_n = d.let("l_n", lam_0 / 4 + n * lam_0 / 2, "At that wavelength each further half wave repeats the impedance.")
    d.equal(cos(lines.electrical_length(l_n, lam_0)), 0)
    d.plot("The reactance has poles and zeros by turns.", tan(theta), (f, 0, 6 * f_0), label="X_in/Z0", limits=(-6, 6))

    d.result("f_par_0", f_0, "fundamental")
    d.result("f_par_1", f_par.subs(n, 1), "first overtone")
    d.result("f_par_2", f_par.subs(n, 2), "second overtone")
    d.result("f_ser_1", f_ser.subs(n, 1), "first series resonance")
    d.result("f_ser_2", f_ser.subs(n, 2), "second series resonance")
    d.result("lam_0", lam_0, "wavelength of the fundamental")
    d.result("l_next", l_n.subs(n, 1), "next resonant length", closed_form=3 * l)
