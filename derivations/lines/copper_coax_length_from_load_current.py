from sympy import Eq, exp, log

from derive import Derivation, derivation
from derive.microwave import cables, lines


@derivation(
    title="The length of a coax from its load current",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 20",
    constants="textbook",
)
def copper_coax_length_from_load_current(d: Derivation) -> None:
    """A matched copper coax with the diameters D and d and a lossless filling has the voltage amplitude U_in at its
    input, and the current amplitude I_L in its load. Find its length.
    """
    lam = d.given("lam", "30 cm", "wavelength in free space")
    inner = d.given("d", "5 mm", "inner diameter")
    D = d.given("D", "16 mm", "outer diameter", above=inner)
    eps_r = d.given("eps_r", "2.5", "relative permittivity", at_least=1)
    U_in = d.given("U_in", "50 V", "amplitude at the input")
    I_L = d.given("I_L", "0.5 A", "amplitude in the load")
    x = d.unknown("x", "m", "distance from the input", at_least=0)
    d.schematic("The matched coax.", "source: U_in | line: Z0, α, l | load R: Z0")

    Z0 = d.let("Z0", cables.coax_impedance(inner, D, eps_r), "The diameters and the filling fix the impedance.")
    R0 = d.let(
        "R0",
        cables.handbook_copper_resistance(inner, D, lam),
        "The handbook's rounded formula for copper holds while the skin is thin.",
    )
    alpha = d.let("alpha", lines.attenuation(R0, 0, Z0), "For small losses it gives this attenuation.", unit="Np/m")
    current = d.let("I", U_in / Z0 * exp(-alpha * x), "A matched line carries one decaying wave.")
    d.require(U_in >= Z0 * I_L, "The load's current cannot exceed the input current U_in/Z0.")
    l = d.solve(
        Eq(current, I_L),
        x,
        "The line ends where the current is down to I_L.",
        name="l",
        to=log(U_in / (Z0 * I_L)) / alpha,
    )
    d.plot("The amplitude of the current along the coax.", current, (x, 0, l + 1 / alpha), mark=l, level=I_L)

    d.result("Z0", Z0, "impedance of the coax")
    d.result("R0", R0, "resistance per metre", unit="ohm/m")
    d.result("alpha", alpha, "attenuation constant", unit="Np/m")
    d.result("l", l, "length")
