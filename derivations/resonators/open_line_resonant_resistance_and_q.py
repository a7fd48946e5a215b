from sympy import Abs, I, coth, pi, sinh

from derive import Derivation, derivation
from derive.microwave import lines, resonators


@derivation(
    title="The resistance and Q of an open line",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 40",
    constants="textbook",
)
def open_line_resonant_resistance_and_q(d: Derivation) -> None:
    """An open-ended air line of length l has a real impedance Z0 and the resistance R0 per metre. Find its input
    resistance and its Q at the parallel resonance where it is n half waves long.
    """
    Z0 = d.given("Z0", "75 ohm", "impedance of the line")
    R0 = d.given("R0", "0.5 ohm/m", "resistance per metre")
    l = d.given("l", "30 cm", "length")
    n = d.given("n", "1", "number of half waves", kind="integer", at_least=1)
    delta = d.variable("delta", "", "relative detuning", above=-1)
    d.schematic("The resonator.", "port | plane: Z_in | line: Z0, R0, l | open")

    lam = d.let("lam", 2 * l / n, "Whole half waves repeat the open end at the input.")
    f = d.let("f", d.c0 / lam, to=n * d.c0 / (2 * l))
    alpha = d.let("alpha", lines.attenuation(R0, 0, Z0), "The conductors damp the wave.", unit="Np/m")
    gamma = d.let("gamma", alpha + 2 * I * pi * (1 + delta) / lam, unit="1/m")
    Y_in = lines.lossy_input_impedance(1 / Z0, 0, gamma * l)
    Z_in = d.let("Z_in", 1 / Y_in, "The line transforms the open end, whose admittance is 0.", to=Z0 * coth(gamma * l))
    Z_in = d.simplify(Z_in, "The whole half waves drop out.", to=Z0 * coth(alpha * l + I * n * pi * delta))
    R_par = d.substitute("R_par", Z_in, {delta: 0}, "At resonance a resistance is left.", to=Z0 * coth(alpha * l))
    Q_exact = d.let(
        "Q_exact",
        n * pi / sinh(2 * alpha * l),
        "Close to resonance the admittance is that of a parallel circuit with this Q.",
    )
    d.approximate("Y", 1 / Z_in, to=1 / resonators.parallel_impedance(R_par, Q_exact, delta), small=delta)
    R_approx = d.approximate("R_par_approx", R_par, "A good line has αl ≪ 1.", to=2 * Z0**2 / (R0 * l), small=R0)
    Q = d.approximate("Q", Q_exact, "Then the sinh equals its argument, too.", to=n * pi / (2 * alpha * l), small=R0)
    d.equal(Q, 2 * pi * Z0 / (R0 * lam), "A shorted line has the same Q at that wavelength.")
    d.plot("The resonance curve.", Abs(Z_in), (delta, -3 / Q, 3 / Q), level=R_par)

    d.result("f", f, "resonance")
    d.result("R_par", R_par, "resistance at resonance")
    d.result("R_par_approx", R_approx, "the same for a small loss")
    d.result("Q", Q, "quality factor")
