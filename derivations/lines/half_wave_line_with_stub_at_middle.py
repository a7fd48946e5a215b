from sympy import Abs, Eq, I, Rational, cos, pi, sin

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A line with a stub at its middle",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 12",
    constants="textbook",
)
def half_wave_line_with_stub_at_middle(d: Derivation) -> None:
    """A lossless line of impedance Z0, n wavelengths long, ends in Z_L and has the voltage U_in at its input. At its
    middle is a shorted stub of the same impedance, n_s wavelengths long. Find the input impedance and current, with the
    stub in shunt and with the stub in series.
    """
    Z0 = d.given("Z0", "100 ohm", "impedance of line and stub")
    Z_L = d.given("Z_L", "100 ohm", "load", kind="complex")
    U_in = d.given("U_in", "10 V", "input voltage")
    n = d.given("n", "0.5", "length of the line in wavelengths", at_least=0)
    n_s = d.given("n_s", "0.125", "length of the stub in wavelengths", at_least=0)
    d.schematic("The stub in shunt.", "source: U_in | line: Z0, θ | shorted stub: theta_s | line: Z0, θ | load: Z_L")

    theta = d.let("theta", pi * n, "Each half of the line, and the stub, have these electrical lengths.", unit="rad")
    theta_s = d.let("theta_s", 2 * pi * n_s, unit="rad")
    Z_stub = d.let("Z_stub", lines.shorted_impedance(Z0, theta_s), "The stub is a pure reactance.")
    Z_m = d.let("Z_m", lines.input_impedance(Z0, Z_L, theta), "The far half brings the load to the middle.")
    Z_p = d.let(
        "Z_p",
        lines.parallel(Z_m, Z_stub),
        "In shunt the stub lies across that. The second form holds for a quarter-wave stub too.",
        to=Z_m * Z0 * sin(theta_s) / (Z0 * sin(theta_s) - I * Z_m * cos(theta_s)),
    )
    Z_in = d.let("Z_in", lines.input_impedance(Z0, Z_p, theta), "The near half brings the pair to the input.")
    I_in = d.let("I_in", U_in / Z_in)
    half_wave = Z0**2 / lines.parallel(Z0**2 / Z_L, Z_stub)
    d.equal(Z_in, half_wave, "For n = 1/2 each half inverts its load.", assuming=Eq(n, Rational(1, 2)))
    d.equal(half_wave, Z0**2 / Z_stub + Z_L, "The stub then appears in series with the load.")
    d.schematic(
        "The stub in series.", "source: U_in | line: Z0, θ | series shorted stub: theta_s | line: Z0, θ | load: Z_L"
    )
    Z_ser = d.let(
        "Z_in_series", lines.input_impedance(Z0, Z_m + Z_stub, theta), "In series the stub adds to Z_m instead."
    )
    I_ser = d.let("I_in_series", U_in / Z_ser)

    d.result("Z_in", Z_in, "input impedance with the stub in shunt")
    d.result("I_in", I_in, "input current")
    d.result("I_mag", Abs(I_in), "its amplitude")
    d.result("Z_in_series", Z_ser, "input impedance with the stub in series")
    d.result("I_in_series", I_ser, "input current")
