from sympy import Eq, Rational, exp, log, pi

from derive import Derivation, derivation
from derive.microwave import cables, lines


@derivation(
    title="The impedance of the coax for the most power",
    source="Microunde. Culegere de probleme, 2.22",
    constants="textbook",
)
def coax_max_power_impedance(d: Derivation) -> None:
    """In a matched air coax of outer radius R, the peak field may not exceed E_br. Which inner radius allows the most
    power, and what is the impedance of that line? The numbers are our own.
    """
    R = d.given("R", "1 cm", "outer radius")
    E_br = d.given("E_br", "30 kV/cm", "breakdown field")
    r = d.unknown("r", "m", "inner radius", between=(0, R))
    U = d.unknown("U", "V", "peak voltage", above=0)

    limit = Eq(cables.coax_field(r, R, U, r), E_br)
    U_br = d.solve(limit, U, "The field is strongest on the inner conductor.", name="U_br", to=E_br * r * log(R / r))
    Z = d.let("Z", cables.coax_impedance(r, R))
    P = d.let(
        "P", lines.wave_power(U_br, Z), "One wave carries the power.", to=pi * E_br**2 * r**2 * log(R / r) / d.eta0
    )
    r_opt = d.maximize(P, r, "r_opt", "It vanishes for a thin wire and for a thin gap.", to=R * exp(-Rational(1, 2)))
    Z_c = d.substitute("Z_c", Z, {r: r_opt}, "The impedance does not depend on the data.", to=d.eta0 / (4 * pi))
    P_max = d.substitute("P_max", P, {r: r_opt}, to=pi * E_br**2 * R**2 / (2 * exp(1) * d.eta0))
    d.plot("The power against the inner radius.", P, r, mark=r_opt)

    d.result("x_opt", R / r_opt, "best ratio of the radii", closed_form=exp(Rational(1, 2)))
    d.result("r_opt", r_opt, "best inner radius")
    d.result("Z_c", Z_c, "impedance of that line", printed="30 ohm")
    d.result("P_max", P_max, "greatest power")
