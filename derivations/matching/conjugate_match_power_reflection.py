from sympy import Abs, I, conjugate, im, re

from derive import Derivation, derivation
from derive.microwave import networks


@derivation(
    title="The conjugate match",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def conjugate_match_power_reflection(d: Derivation) -> None:
    """A generator with the rms open-circuit voltage E_i and the impedance Z_i drives the load Z_L. Show that the load
    takes the most power when it is the conjugate of Z_i, and that the shortfall of any other load is a reflection of
    power waves. The source has no numbers; these are ours.
    """
    E_i = d.given("E_i", "10 V", "open-circuit voltage, rms")
    Z_i = d.given("Z_i", "50+20j ohm", "impedance of the generator")
    Z_L = d.given("Z_L", "30-45j ohm", "load")
    d.require(re(Z_i) > 0, "Without resistance of its own, a generator has no limit to its power.")
    d.require(re(Z_L) >= 0, "The load must be passive.")
    R = d.unknown("R", "ohm", "resistance of any load", above=0)
    X = d.unknown("X", "ohm", "its reactance")
    d.schematic("The generator and its load.", "source: E_i, Z_i | load: Z_L")

    R_i, X_i = d.let("R_i", re(Z_i), "Split the generator's impedance.", positive=True), d.let("X_i", im(Z_i))
    P = d.let(
        "P",
        R * Abs(E_i / (Z_i + R + I * X)) ** 2,
        "A load R + jX takes R times the square of the rms current.",
        to=E_i**2 / (4 * R_i + (R_i - R) ** 2 / R + (X_i + X) ** 2 / R),
    )
    P_a = d.substitute(
        "P_a", P, {R: R_i, X: -X_i}, "Both squares vanish for the conjugate load.", to=E_i**2 / (4 * R_i)
    )
    d.holds(P_a >= P, "No load takes more, so this is the available power.")

    I_L = d.let("I_L", E_i / (Z_i + Z_L), "Now take the given load.")
    a, b = networks.waves(Z_L * I_L, I_L, Z_i)
    Gamma_L = d.let(
        "Gamma_L", b / a, "It reflects the generator's power wave.", to=(Z_L - conjugate(Z_i)) / (Z_L + Z_i)
    )
    P_L = d.let("P_L", re(Z_L) * Abs(I_L) ** 2)
    d.equal(P_L, P_a * (1 - Abs(Gamma_L) ** 2), "What it does not take is the reflected power.")
    Gamma_i = d.let("Gamma_i", (Z_i - conjugate(Z_L)) / (Z_i + Z_L), "Seen from the load, only the phase differs.")
    d.equal(Abs(Gamma_i), Abs(Gamma_L))
    curves = {"X = −X_i": P.subs(X, -X_i), "X of the load": P.subs(X, im(Z_L))}
    d.plot("The power against the load's resistance.", curves, (R, 0, 4 * R_i), level=P_a, label="P")

    d.result("P_a", P_a, "available power")
    d.result("P_L", P_L, "power in the load")
    d.result("P_r", P_a - P_L, "reflected power")
    d.result("Gamma_L", Gamma_L, "reflection at the load")
    d.result("Gamma_i", Gamma_i, "reflection at the generator")
