from sympy import Abs, Eq, I, exp, re, tanh

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A lossy line, worked from its load",
    source="Analysis of distributed electric circuits in the frequency domain, 1.5",
    constants="textbook",
)
def lossy_line_input_from_load_end(d: Derivation) -> None:
    """A line of length l, impedance Z0 and propagation constant α + jβ ends in Z_L, which has the voltage U_L.
    Find the two waves at the input, the input voltage and current, and the input impedance.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the line", kind="complex")
    alpha = d.given("alpha", "0.05 Np/m", "attenuation constant", at_least=0)
    beta = d.given("beta", "2 rad/m", "phase constant", at_least=0)
    l = d.given("l", "1.3 m", "length", at_least=0)
    Z_L = d.given("Z_L", "75+30j ohm", "load")
    U_L = d.given("U_L", "10 V", "voltage on the load", kind="complex")
    d.require(re(Z0) > 0, "The impedance of a passive line has a positive real part.")
    d.require(Abs(Z_L) > 0, "A short circuit has no voltage to start from.")
    a = d.unknown("a", "V", "incident wave at the input", kind="complex")
    b = d.unknown("b", "V", "reflected wave at the input", kind="complex")
    x = d.variable("x", "m", "distance from the input")
    d.schematic("The loaded line.", "port: U_in | plane: Z_in | line: Z0, γ, l | load: Z_L")

    gamma = d.let("gamma", alpha + I * beta, "One constant holds the loss and the phase.", unit="1/m")
    I_L = d.let("I_L", U_L / Z_L, "Ohm's law gives the load's current.")
    incident, reflected = a * exp(-gamma * l), b * exp(gamma * l)
    A1, A2 = d.solve(
        [Eq(incident + reflected, U_L), Eq((incident - reflected) / Z0, I_L)],
        [a, b],
        "At the end of the line the two waves must give that voltage and that current.",
        name=["A1", "A2"],
        to=[(U_L + Z0 * I_L) * exp(gamma * l) / 2, (U_L - Z0 * I_L) * exp(-gamma * l) / 2],
    )
    U_in = d.let("U_in", A1 + A2, "At the input their voltages add.", to=lines.lossy_voltage(Z0, U_L, I_L, gamma * l))
    I_in = d.let("I_in", (A1 - A2) / Z0, "Their currents subtract.", to=lines.lossy_current(Z0, U_L, I_L, gamma * l))
    Z_in = d.let("Z_in", U_in / I_in, "U_L drops out of the ratio.", to=lines.lossy_input_impedance(Z0, Z_L, gamma * l))
    d.equal(
        Z_in,
        Z0 * (Z_L + Z0 * tanh(gamma * l)) / (Z0 + Z_L * tanh(gamma * l)),
        "Division by cosh γl gives the usual form.",
    )
    forward, backward = A1 * exp(-gamma * x), A2 * exp(gamma * x)
    waves = {"sum": Abs(forward + backward), "incident": Abs(forward), "reflected": Abs(backward)}
    d.plot("The amplitudes from the input to the load.", waves, (x, 0, l), label="|U|")

    d.result("A1", A1, "incident wave at the input")
    d.result("A2", A2, "reflected wave at the input")
    d.result("U_in", U_in, "input voltage")
    d.result("I_in", I_in, "input current")
    d.result("Z_in", Z_in, "input impedance")
