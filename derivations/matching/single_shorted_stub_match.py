from sympy import Abs, I, Mod, Ne, acos, arg, cot, exp, pi, re, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, matching


@derivation(title="A single shorted stub", source="Microunde. Culegere de probleme, 1.14", constants="textbook")
def single_shorted_stub_match(d: Derivation) -> None:
    """A shorted stub of length l, across a lossless line at the distance d from the load Z_S, is to match that load.
    Stub and line have the impedance Z_C and the wavelength λ. Find both designs.
    """
    Z_S = d.given("Z_S", "20-10j ohm", "load")
    Z_C = d.given("Z_C", "50 ohm", "impedance of the line and the stub")
    lam = d.given("lam", "1 m", "wavelength")
    d.require(re(Z_S) > 0, "Only a load that takes power can be matched.")
    d.require(Ne(Z_S, Z_C), "A load that is matched already needs no stub.")
    x = d.variable("x", "m", "distance from the load", at_least=0)
    phi = d.variable("phi", "rad", "any phase")
    d.schematic("The match.", "port: Z_C | shorted stub: l | plane: y | line: Z_C, d | load: Z_S")

    beta = d.let("beta", lines.electrical_length(1, lam), "The wavelength gives the phase constant.", unit="rad/m")
    y_S = d.let("y_S", Z_C / Z_S, "The stub lies across the line, so work with normalised admittances.")
    Gamma = d.let("Gamma", lines.reflection(Z_S, Z_C), to=(1 - y_S) / (1 + y_S))
    rho = d.let("rho", Abs(Gamma), positive=True)
    Gamma_x = d.let("Gamma_x", lines.input_reflection(Gamma, beta * x), "The line turns the reflection.")
    d.let("y", lines.input_impedance(1, y_S, beta * x), to=(1 - Gamma_x) / (1 + Gamma_x))
    psi = d.let("psi", acos(-rho), "In each turn it passes the phases −ψ and ψ.", unit="rad")
    b = d.let("b", 2 * rho / sqrt(1 - rho**2))
    there = rho * exp(-I * psi)
    d.equal((1 - there) / (1 + there), 1 + I * b, "There the conductance is 1, and the susceptance is b or −b.")

    place = d.let("d", Mod(arg(Gamma) + phi, 2 * pi) / (2 * beta), "Any phase −φ is reached within half a wave.")
    d.equal(exp(I * (arg(Gamma) - 2 * beta * place)), exp(-I * phi))
    d_1 = d.let("d_1", place.meaning.subs(phi, psi), "That gives the two places.")
    d_2 = d.let("d_2", place.meaning.subs(phi, -psi))
    l_1 = d.let("l_1", matching.shorted_stub_length(-b) / beta, "A shorted stub adds −j cot βl, to cancel ±jb.")
    l_2 = d.let("l_2", matching.shorted_stub_length(b) / beta)
    d.equal(1 + I * b - I * cot(beta * l_1), 1, "Both designs match.")
    d.equal(1 - I * b - I * cot(beta * l_2), 1)
    d.smith("The first design.", [y_S, {"1 + jb": 1 + I * b}, {"match": 1}], of="y", joined=True)

    d.result("y_S", y_S, "normalised admittance of the load", printed="2+1j")
    d.result("d_1", d_1, "place of the first design", printed="44.87 cm")
    d.result("l_1", l_1, "its stub", printed="12.5 cm")
    d.result("d_2", d_2, "place of the second design", printed="12.5 cm")
    d.result("l_2", l_2, "its stub", printed="37.5 cm")
