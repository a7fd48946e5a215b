from sympy import Eq, I, cot, pi, sqrt, tan

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="A cable measured with its end open", source="Microunde. Culegere de probleme, 1.2", constants="textbook"
)
def open_coax_from_reactance(d: Derivation) -> None:
    """A lossless cable of length l is open at its far end. At the low frequency f1 its input has the reactance X_i. As
    the frequency rises, the input impedance first vanishes at f2. Find the permittivity of the filling, the cable's
    impedance and its capacitance per metre.
    """
    l = d.given("l", "10 cm", "length")
    f1 = d.given("f1", "100 kHz", "low frequency")
    X_i = d.given("X_i", "-138 kohm", "input reactance at f1", below=0)
    f2 = d.given("f2", "433 MHz", "frequency of the first zero", above=f1)
    d.require(4 * l * f2 <= d.c0, "No wave on the cable is faster than light.")
    Z = d.unknown("Z", "ohm", "impedance of the cable", above=0)
    eps = d.unknown("epsilon", "", "relative permittivity", above=0)
    f = d.variable("f", "Hz", "frequency", above=0)
    d.schematic("The open cable.", "port: X_i | line: Z_C, l | open")

    lam_2 = d.let("lam_2", 4 * l, "An open line first acts as a short when it is a quarter wave long.")
    filling = Eq(materials.wavelength(f2, eps), lam_2)
    eps_r = d.solve(filling, eps, "The filling sets that wavelength.", name="eps_r", to=(d.c0 / (4 * l * f2)) ** 2)
    beta_1 = materials.wavenumber(f1, eps_r)
    theta = d.let("theta_1", beta_1 * l, "At f1 the cable is electrically shorter.", to=pi * f1 / (2 * f2), unit="rad")
    measured = Eq(lines.open_impedance(Z, theta), I * X_i)
    Z_C = d.solve(measured, Z, "The measured reactance fixes the impedance.", name="Z_C", to=-X_i * tan(theta))
    C_L = d.let("C_L", sqrt(eps_r) / (d.c0 * Z_C), "On a lossless line the capacitance per metre is 1/(v Z_C).")
    Z_approx = d.approximate(
        "Z_C_approx", Z_C, "For f1 ≪ f2 the tangent is its argument.", to=-pi * f1 * X_i / (2 * f2), small=f1
    )
    C_approx = d.approximate(
        "C_L_approx", C_L, "The cable is then a plain capacitor.", to=-1 / (2 * pi * f1 * X_i * l), small=f1
    )
    X = -Z_C * cot(pi * f / (2 * f2))
    d.plot("The input reactance passes through zero at f2.", X, (f, f2 / 10, 3 * f2 / 2), mark=f2, label="X")

    d.result("lam_2", lam_2, "wavelength in the cable at f2", printed="40 cm")
    d.result("eps_r", eps_r, "relative permittivity", printed="3")
    d.result("Z_C", Z_C, "impedance of the cable", printed="50 ohm")
    d.result("Z_C_approx", Z_approx, "the same for a short line", printed="50 ohm")
    d.result("C_L", C_L, "capacitance per metre", unit="F/m", printed="115 pF/m")
    d.result("C_L_approx", C_approx, "the same for a short line", unit="F/m", printed="115 pF/m")
