from sympy import pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import fields, guides, lines


@derivation(
    title="The power at which a guide breaks down", source="Microunde. Culegere de probleme, 2.12", constants="textbook"
)
def te10_breakdown_power(d: Derivation) -> None:
    """Air breaks down at the peak field E_br. How much power can TE_10 in an a by b guide bring to a matched load, in
    theory and with the safety factor C? How much of the latter is left if the load sets up a standing wave?
    """
    a = d.given("a", "2 cm", "width")
    b = d.given("b", "1 cm", "height")
    f = d.given("f", "10 GHz", "frequency")
    E_br = d.given("E_br", "30 kV/cm", "breakdown field")
    C = d.given("C", "0.25", "share of the power that is allowed", at_most=1)
    vswr = d.given("vswr", "2", "standing-wave ratio", at_least=1)
    x = d.variable("x", "m", between=(0, a))
    y = d.variable("y", "m", between=(0, b))

    f_c = d.let("f_c", guides.cutoff_frequency(pi / a), "TE_10 has the cutoff wavenumber π/a.")
    d.require(f > f_c, "TE_10 carries power only above its cutoff.")
    Z_TE = d.let("Z_TE", guides.wave_impedance("TE", f, f_c), "Its E and H have this ratio.", positive=True)
    E = d.let("E_y", E_br * sin(pi * x / a), "At the limit the field reaches E_br on the centre line.")
    P_limit = d.integrate(
        "P_limit",
        fields.power_density(E, Z_TE),
        [(x, 0, a), (y, 0, b)],
        "Add up the Poynting flux.",
        to=E_br**2 * a * b * sqrt(1 - (f_c / f) ** 2) / (4 * d.eta0),
    )
    P_matched = d.let("P_matched", C * P_limit)
    rho = d.let("rho", lines.reflection_magnitude(vswr), "A load reflects this share of the field.")
    P_mismatched = d.let(
        "P_mismatched",
        P_matched * (1 - rho**2) / (1 + rho) ** 2,
        "The incident field must drop by 1 + ρ to keep the peaks as they were, and the load takes 1 − ρ² of its power.",
        to=C * P_limit / vswr,
    )
    d.plot(
        "The limit rises from nothing at the cutoff.", [P_limit, P_matched, P_mismatched], (f, f_c, 2 * f), label="P"
    )

    d.result("fc", f_c, "cutoff frequency", printed="7.5 GHz")
    d.result("P_limit", P_limit, "power at breakdown", printed="0.79 MW")
    d.result("P_matched", P_matched, "allowed into a matched load", printed="0.2 MW")
    d.result("P_mismatched", P_mismatched, "allowed into the other load", printed="0.1 MW")
