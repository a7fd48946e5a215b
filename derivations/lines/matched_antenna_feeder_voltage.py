from sympy import Abs, Eq, I, exp, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="The voltage on a matched feeder",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 3",
    constants="textbook",
)
def matched_antenna_feeder_voltage(d: Derivation) -> None:
    """A lossless line with L0 and C0 per metre and the length l delivers the mean power P to a matched antenna at the
    frequency f. Find the line's impedance and its input voltage.
    """
    L0 = d.given("L0", "0.5 uH/m", "inductance per metre")
    C0 = d.given("C0", "30 pF/m", "capacitance per metre")
    f = d.given("f", "200 MHz", "frequency")
    P = d.given("P", "10 W", "power in the antenna")
    l = d.given("l", "8.3 m", "length", at_least=0)
    U = d.unknown("U", "V", "amplitude on the antenna", above=0)
    d.schematic("The matched feeder.", "port: U_in | line: Z0, l | load R: Z0")

    Z0 = d.let("Z0", lines.lossless_impedance(L0, C0), "The constants give the impedance and the electrical length.")
    theta = d.let("theta", 2 * pi * f * l / lines.phase_velocity(L0, C0), unit="rad")
    U_m = d.solve(
        Eq(lines.wave_power(U, Z0), P), U, "One wave carries all the power.", name="U_peak", to=sqrt(2 * P * Z0)
    )
    U_in = d.let(
        "U_in",
        lines.voltage(Z0, U_m, U_m / Z0, theta),
        "The input has the same amplitude, and leads by θ.",
        to=U_m * exp(I * theta),
    )
    U_rms = d.let("U_rms", Abs(U_in) / sqrt(2), "A voltmeter shows the root mean square.", to=sqrt(P * Z0))

    d.result("Z0", Z0, "impedance of the line")
    d.result("U_peak", U_m, "amplitude at the input")
    d.result("U_rms", U_rms, "its root mean square")
    d.result("theta", theta, "lead of the input over the antenna", unit="rad")
