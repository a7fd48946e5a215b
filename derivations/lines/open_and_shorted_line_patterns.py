from sympy import I, cot, exp, pi, tan

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="Standing waves on open and shorted lines",
    source="Analysis of distributed electric circuits in the frequency domain, 1.7",
    constants="textbook",
)
def open_and_shorted_line_patterns(d: Derivation) -> None:
    """Find the voltage, the current and the impedance at the distance x from the end of a lossless line: first with the
    end open and at the voltage U_L, then with the end shorted and carrying the current I_L.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    lam = d.given("lam", "1 m", "wavelength")
    x = d.given("x", "10 cm", "distance from the end", at_least=0)
    U_L = d.given("U_L", "10 V", "voltage at the open end")
    I_L = d.given("I_L", "0.2 A", "current in the short")

    beta = d.let("beta", 2 * pi / lam, "The wavelength gives the phase constant.", unit="rad/m")
    theta = beta * x
    incident, reflected = exp(I * theta), exp(-I * theta)
    d.schematic("The open line.", "port | plane: Z_open | line: Z0, x | open: U_L")
    U_oc = d.let(
        "U_open",
        U_L / 2 * (incident + reflected),
        "No current leaves an open end, so each wave brings half of U_L.",
        to=lines.voltage(Z0, U_L, 0, theta),
    )
    I_oc = d.let("I_open", U_L / (2 * Z0) * (incident - reflected), to=lines.current(Z0, U_L, 0, theta))
    Z_oc = d.let("Z_open", U_oc / I_oc, "Voltage and current are in quadrature.", to=lines.open_impedance(Z0, theta))
    d.schematic("The shorted line.", "port | plane: Z_short | line: Z0, x | short: I_L")
    U_sc = d.let(
        "U_short",
        Z0 * I_L / 2 * (incident - reflected),
        "In a short the voltages cancel, and each wave brings half of I_L.",
        to=lines.voltage(Z0, 0, I_L, theta),
    )
    I_sc = d.let("I_short", I_L / 2 * (incident + reflected), to=lines.current(Z0, 0, I_L, theta))
    Z_sc = d.let("Z_short", U_sc / I_sc, to=lines.shorted_impedance(Z0, theta))
    d.equal(Z_oc.subs(x, x + lam / 4), Z_sc, "The two patterns are one, shifted by a quarter wave.")
    reactances = {"open": -cot(theta), "shorted": tan(theta)}
    d.plot("The reactance of both lines.", reactances, (x, 0, lam), per=lam, label="X/Z0", limits=(-5, 5))

    d.result("U_open", U_oc, "voltage on the open line")
    d.result("I_open", I_oc, "its current, towards the end")
    d.result("Z_open", Z_oc, "its impedance")
    d.result("U_short", U_sc, "voltage on the shorted line")
    d.result("I_short", I_sc, "its current, towards the end")
    d.result("Z_short", Z_sc, "its impedance")
