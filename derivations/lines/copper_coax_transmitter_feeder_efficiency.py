from sympy import exp

from derive import Derivation, derivation
from derive.microwave import cables, lines


@derivation(
    title="The efficiency of a coaxial feeder",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 22",
    constants="textbook",
)
def copper_coax_transmitter_feeder_efficiency(d: Derivation) -> None:
    """A matched copper coax with the diameters D and d, a lossless filling and the length l has the voltage amplitude
    U_in at its input. Find the current and the power in the antenna at its end, and the efficiency.
    """
    lam = d.given("lam", "70 cm", "wavelength in free space")
    inner = d.given("d", "1.3 mm", "inner diameter")
    D = d.given("D", "10 mm", "outer diameter", above=inner)
    l = d.given("l", "20 m", "length", at_least=0)
    eps_r = d.given("eps_r", "2.5", "relative permittivity", at_least=1)
    U_in = d.given("U_in", "25 V", "amplitude at the input")
    d.schematic("The matched coax.", "source: U_in | line: Z0, α, l | load R: Z0")

    Z0 = d.let("Z0", cables.coax_impedance(inner, D, eps_r), "The diameters and the filling fix the impedance.")
    R0 = d.let(
        "R0",
        cables.handbook_copper_resistance(inner, D, lam),
        "The handbook's rounded formula for copper holds while the skin is thin.",
    )
    alpha = d.let("alpha", lines.attenuation(R0, 0, Z0), "For small losses it gives this attenuation.", unit="Np/m")
    P_in = d.let("P_in", lines.wave_power(U_in, Z0), "The transmitter launches one wave with this power.")
    I_L = d.let("I_L", U_in / Z0 * exp(-alpha * l), "Its current decays on the way to the antenna.")
    P_L = d.let("P_L", I_L**2 * Z0 / 2, "The antenna is a resistance Z0.")
    eta = d.let("eta", P_L / P_in, "The efficiency depends on αl alone.", to=lines.efficiency(0, alpha * l))
    d.plot("The efficiency against the length.", eta, (l, 0, l + 1 / alpha), mark=l)

    d.result("Z0", Z0, "impedance of the coax")
    d.result("R0", R0, "resistance per metre", unit="ohm/m")
    d.result("alpha", alpha, "attenuation constant", unit="Np/m")
    d.result("I_L", I_L, "amplitude of the antenna's current")
    d.result("P_L", P_L, "power in the antenna")
    d.result("efficiency", eta, "efficiency")
    d.text(
        "The source does not say that its voltage is an amplitude. As a root mean square it would give twice the power."
    )
