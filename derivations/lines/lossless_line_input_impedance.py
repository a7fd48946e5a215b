from sympy import Eq, I, exp, tan

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="The input impedance of a lossless line",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def lossless_line_input_impedance(d: Derivation) -> None:
    """From the forward and the backward wave, derive the input impedance of a lossless line of impedance Z0 and
    electrical length theta that ends in the load ZL, in a short, and in an open circuit.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    ZL = d.given("ZL", "80+35j ohm", "load")
    theta = d.given("theta", "0.9 rad", "electrical length", at_least=0)
    A = d.variable("A", "V", "forward wave at the load", above=0)
    G = d.unknown("G", "", "backward over forward wave at the load", kind="complex")
    d.schematic("The loaded line.", "port | plane: Z_in | line: Z0, θ | load: ZL")

    U = d.let(
        "U", A * (exp(I * theta) + G * exp(-I * theta)), "At the input the forward wave leads and the other lags."
    )
    current = d.let("I", A * (exp(I * theta) - G * exp(-I * theta)) / Z0, "Their currents flow in opposite directions.")
    Z = d.let(
        "Z",
        U / current,
        "The amplitude drops out of the ratio.",
        to=lines.impedance(lines.input_reflection(G, theta), Z0),
    )
    load = Eq(Z.meaning.subs(theta, 0), ZL)
    Gamma = d.solve(load, G, "With no line at all, this must be the load.", name="Gamma", to=lines.reflection(ZL, Z0))
    Z_in = d.substitute(
        "Z_in", Z, {G: Gamma}, "Put it in, and use Euler's formula.", to=lines.input_impedance(Z0, ZL, theta)
    )
    d.equal(
        Z_in, Z0 * (ZL + I * Z0 * tan(theta)) / (Z0 + I * ZL * tan(theta)), "Division by cos θ gives the usual form."
    )
    Z_sc = d.substitute("Z_short", Z, {G: -1}, "A short reflects with −1.", to=lines.shorted_impedance(Z0, theta))
    Z_oc = d.substitute("Z_open", Z, {G: 1}, "An open end reflects with +1.", to=lines.open_impedance(Z0, theta))
    d.smith("The line turns the load clockwise by 2θ.", {"z_L": ZL / Z0, "z_in": Z_in / Z0}, joined=True)

    d.result("Gamma", Gamma, "reflection of the load")
    d.result("Z_in", Z_in, "input impedance with the load")
    d.result("Z_short", Z_sc, "the same with a short")
    d.result("Z_open", Z_oc, "the same with an open end")
