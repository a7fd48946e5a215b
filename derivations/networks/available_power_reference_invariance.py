from sympy import Abs, conjugate, re, sqrt

from derive import Derivation, derivation
from derive.microwave import networks


@derivation(
    title="Available power needs no reference", source="Microunde. Culegere de probleme, 4.9", constants="textbook"
)
def available_power_reference_invariance(d: Derivation) -> None:
    """A generator has the peak EMF E and the impedance Z_G. Against a complex reference Z_0 it is described by a wave
    a_G and a reflection Γ_G. Show that the available power that follows from them does not depend on Z_0. The numbers
    are our own.
    """
    E = d.given("E", "10 V", "peak EMF", kind="complex")
    Z_G = d.given("Z_G", "30+40j ohm", "impedance of the generator")
    Z_0 = d.given("Z_0", "50-20j ohm", "reference impedance")
    current = d.variable("I_L", "A", "current into the load", kind="complex")
    d.require((re(Z_G) > 0) & (re(Z_0) > 0), "Both impedances need a positive real part.")
    d.schematic("The generator.", "source: E, Z_G | plane: Z_0 | load: Z_L")

    a_G = d.let(
        "a_G",
        E * sqrt(re(Z_0)) / (Z_G + conjugate(Z_0)),
        "These are the generator's wave and its reflection.",
        unit="W^(1/2)",
    )
    Gamma_G = d.let("Gamma_G", (Z_G - Z_0) / (Z_G + conjugate(Z_0)))
    a, b = networks.waves(E - Z_G * current, current, Z_0)
    a, b = d.let("a", a, "A load that draws any current has these power waves."), d.let("b", b)
    d.equal(a, a_G + Gamma_G * b, "The generator sends its own wave, and reflects the one that comes back.")
    taken = d.let(
        "tau",
        1 - Abs(Gamma_G) ** 2,
        "The two moduli in Γ_G differ only through the real parts.",
        to=4 * re(Z_G) * re(Z_0) / Abs(Z_G + conjugate(Z_0)) ** 2,
    )
    P_av = d.let("P_av", Abs(a_G) ** 2 / (2 * taken), "So the reference drops out.", to=Abs(E) ** 2 / (8 * re(Z_G)))
    matched = d.let("I_m", E / (2 * re(Z_G)), "It is the power that a conjugate load takes.")
    d.equal(re(Z_G) * Abs(matched) ** 2 / 2, P_av)

    d.result("a_G", a_G, "wave of the generator", unit="W^(1/2)")
    d.result("Gamma_G", Gamma_G, "its reflection")
    d.result("P_av", P_av, "available power")
    d.text("The source's last line has the real part of Z_0 in place of that of Z_G.")
