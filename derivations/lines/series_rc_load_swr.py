from sympy import Abs, Eq, I, arg, exp, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="The standing wave before a series RC load",
    source="Microunde. Culegere de probleme, 1.6",
    constants="textbook",
)
def series_rc_load_swr(d: Derivation) -> None:
    """A lossless air line of impedance Z_C feeds the resistor R_S in series with the capacitor C at the frequency f.
    Find the standing-wave ratio, and the distance from the load to the first voltage minimum.
    """
    Z_C = d.given("Z_C", "50 ohm", "impedance of the line")
    R_S = d.given("R_S", "20 ohm", "resistance of the load")
    C = d.given("C", "3 pF", "capacitance of the load")
    f = d.given("f", "1 GHz", "frequency")
    z = d.variable("z", "m", "distance from the load", at_least=0)
    d.schematic("The load.", "port | line: Z_C | load RC: R_S, C")

    lam = d.let("lam", materials.wavelength(f), "In air the wave has this length.")
    X_S = d.let("X_S", -1 / (2 * pi * f * C), "The capacitor has a negative reactance.")
    Gamma = d.let("Gamma", lines.reflection(R_S + I * X_S, Z_C), "The load reflects part of the wave.")
    rho = d.let("rho", Abs(Gamma), to=sqrt(((R_S - Z_C) ** 2 + X_S**2) / ((R_S + Z_C) ** 2 + X_S**2)))
    phi = d.let("phi", arg(Gamma), unit="rad")
    u = d.let(
        "u",
        1 + rho * exp(I * (phi - 4 * pi * z / lam)),
        "This is the voltage over that of the incident wave. The reflected wave lags by the way to the load and back.",
    )
    opposed = Eq(phi - 4 * pi * z / lam, -pi)
    d_min = d.solve(
        opposed, z, "The two waves are first in opposition here.", name="d_min", to=lines.first_minimum(Gamma, lam)
    )
    d.equal(u.subs(z, d_min), 1 - rho, "There their amplitudes subtract.")
    d.equal(u.subs(z, d_min + lam / 4), 1 + rho, "A quarter wave farther they add.")
    swr = d.let("swr", lines.standing_wave_ratio(Gamma), "The standing-wave ratio compares the two.")
    d.plot("The standing wave, from the load towards the source.", Abs(u), (z, 0, lam), mark=d_min)

    d.result("X_S", X_S, "reactance of the load", printed="-53 ohm")
    d.result("Gamma_abs", rho, "size of the reflection", printed="0.69")
    d.result("Gamma_phase", phi, "its phase", unit="rad", printed="-1.43 rad")
    d.result("swr", swr, "standing-wave ratio", printed="5.45", rounding="The source goes on with |Γ| = 0.69.")
    d.result("d_min", d_min, "first minimum", printed="4.08 cm", rounding="The source goes on with −1.43 rad.")
