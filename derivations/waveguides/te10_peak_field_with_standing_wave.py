from sympy import Abs, Eq, pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import fields, guides, lines


@derivation(
    title="The peak field in a mismatched guide", source="Microunde. Culegere de probleme, 2.14", constants="textbook"
)
def te10_peak_field_with_standing_wave(d: Derivation) -> None:
    """In the mode TE_10, a lossless, air-filled a by b guide brings the net power P to a load that sets up a standing
    wave. Find the greatest amplitude of the electric field.
    """
    a = d.given("a", "2 cm", "width")
    b = d.given("b", "1 cm", "height")
    f = d.given("f", "10 GHz", "frequency")
    P = d.given("P", "1 kW", "power into the load")
    vswr = d.given("vswr", "1.5", "standing-wave ratio", at_least=1)
    x = d.variable("x", "m", between=(0, a))
    y = d.variable("y", "m", between=(0, b))
    theta = d.variable("theta", "rad", "electrical distance from a maximum", between=(0, 2 * pi))
    E = d.unknown("E", "V/m", "peak field of the incident wave", above=0)

    f_c = d.let("f_c", guides.cutoff_frequency(pi / a), "TE_10 has the cutoff wavenumber π/a.")
    d.require(f > f_c, "TE_10 carries power only above its cutoff.")
    Z_TE = d.let("Z_TE", guides.wave_impedance("TE", f, f_c), "Its E and H have this ratio.", positive=True)
    flux, section = fields.power_density(E * sin(pi * x / a), Z_TE), [(x, 0, a), (y, 0, b)]
    P_inc = d.integrate("P_inc", flux, section, "Add up the flux of the incident wave.", to=E**2 * a * b / (4 * Z_TE))
    rho = d.let("rho", lines.reflection_magnitude(vswr), "The load reflects this share of the field.")
    E_inc = d.solve(
        Eq(P_inc * (1 - rho**2), P),
        E,
        "It keeps the power that it does not reflect.",
        name="E_inc",
        to=(vswr + 1) * sqrt(P * Z_TE / (vswr * a * b)),
    )
    E_max = d.let("E_max", E_inc * (1 + rho), "At a maximum the two waves add.", to=sqrt(4 * vswr * P * Z_TE / (a * b)))
    pattern = E_inc * Abs(1 + lines.input_reflection(rho, theta))
    d.plot("The amplitude along the centre line.", pattern, theta, level=[E_max, E_inc], label="|E|")

    d.result("fc", f_c, "cutoff frequency", printed="7.5 GHz")
    d.result("Z_TE", Z_TE, "wave impedance")
    d.result("E_max", E_max, "greatest amplitude", printed="13e4 V/m")
