from sympy import Derivative, exp, pi

from derive import Derivation, derivation
from derive.microwave import cables, lines, materials


@derivation(
    title="The efficiency of a two-wire feeder",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 21",
    constants="textbook",
)
def two_wire_receiver_feeder_efficiency(d: Derivation) -> None:
    """A matched feeder of two copper wires in a lossless filling takes the power P_in from an antenna at the frequency
    f. Find its efficiency and the power at the receiver by the handbook's formulas, which leave out any shield.
    """
    a = d.given("a", "0.25 mm", "radius of the wires")
    spacing = d.given("d", "2 mm", "distance between their axes", above=2 * a)
    eps_r = d.given("eps_r", "5.3", "relative permittivity", at_least=1)
    l = d.given("l", "12 m", "length", at_least=0)
    P_in = d.given("P_in", "1.5 uW", "power from the antenna")
    f = d.given("f", "120 MHz", "frequency")
    x = d.variable("x", "m", "distance from the antenna", at_least=0)
    d.schematic("The matched feeder.", "source: P_in | line: Z0, α, l | load R: Z0")

    lam = d.let("lam", materials.wavelength(f), "The handbook works with the wavelength in free space.")
    Z0 = d.let(
        "Z0",
        cables.handbook_two_wire_impedance(a, spacing, eps_r),
        "Its rounded formulas are for thin wires; for d ≥ 8a they are within about 3%.",
    )
    R0 = d.let("R0", cables.handbook_copper_resistance(2 * a, 2 * a, lam))
    alpha = d.let("alpha", lines.attenuation(R0, 0, Z0), "For small losses they give this attenuation.", unit="Np/m")
    true_Z0, crowded = cables.two_wire_impedance(a, spacing, eps_r), cables.two_wire_resistance(a, spacing, pi * a)
    d.let("kappa", crowded * Z0 / true_Z0, "The true attenuation of wires at this spacing is κ times that.")
    P = d.let("P", P_in * exp(-2 * alpha * x), "The power of the one wave falls twice as fast as its amplitude.")
    d.equal(-Derivative(P, x), R0 * P / Z0, "As a check, each metre takes R0 times the mean square current P/Z0.")
    P_out = d.substitute("P_out", P, {x: l}, "This much reaches the receiver.")
    eta = d.let("eta", P_out / P_in, to=lines.efficiency(0, alpha * l))

    d.result("Z0", Z0, "impedance of the feeder")
    d.result("R0", R0, "resistance per metre", unit="ohm/m")
    d.result("alpha", alpha, "attenuation constant", unit="Np/m")
    d.result("efficiency", eta, "efficiency")
    d.result("P_out", P_out, "power at the receiver")
