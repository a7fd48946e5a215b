from sympy import I, atan, im, pi, re

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="The length with the greatest input reactance",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 18",
    constants="textbook",
)
def length_for_largest_input_reactance(d: Derivation) -> None:
    """A lossless line ends in a resistor R_L below its impedance Z0. Find the shortest length, in wavelengths, at which
    the inductive part of the input impedance is greatest, and the impedance there.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    R_L = d.given("R_L", "20 ohm", "load", below=Z0)
    t = d.unknown("t", "", "tangent of the electrical length", above=0)
    theta = d.variable("theta", "rad", "electrical length", between=(0, pi))
    d.schematic("The loaded line.", "port | plane: Z_in | line: Z0, θ | load R: R_L")

    Z_in = d.let("Z_in", lines.input_impedance(Z0, R_L, theta), "The line transforms the load.")
    Z = d.substitute(
        "Z", Z_in, {theta: atan(t)}, "Write it with t = tan θ.", to=Z0 * (R_L + I * Z0 * t) / (Z0 + I * R_L * t)
    )
    N = Z0**2 + R_L**2 * t**2
    R = d.let("R", re(Z), "Expand the fraction with the denominator's conjugate.", to=Z0**2 * R_L * (1 + t**2) / N)
    X = d.let("X", im(Z), to=Z0 * (Z0**2 - R_L**2) * t / N)
    t_m = d.maximize(X, t, "t_m", "The input is inductive for t > 0, in the first quarter wave.", to=Z0 / R_L)
    theta_m = d.let("theta_m", atan(t_m), unit="rad")
    X_max = d.substitute("X_max", X, {t: t_m}, "There the impedance has these parts.", to=(Z0**2 - R_L**2) / (2 * R_L))
    R_in = d.substitute("R_in", R, {t: t_m}, to=(Z0**2 + R_L**2) / (2 * R_L))
    d.plot("The input impedance over half a wave.", {"X": im(Z_in), "R": re(Z_in)}, theta, mark=theta_m)

    d.result("l_over_lam", theta_m / (2 * pi), "length in wavelengths", unit="")
    d.result("X_max", X_max, "greatest reactance")
    d.result("R_in", R_in, "resistance there")
