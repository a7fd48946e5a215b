from sympy import Eq, log, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import cables, lines


@derivation(
    title="The power limit of a matched coax", source="Microunde. Culegere de probleme, 1.18", constants="textbook"
)
def matched_air_coax_power_limit(d: Derivation) -> None:
    """A matched air coax has the radii r and R, and air breaks down at the peak field E_br. Find the power that it may
    carry, taken as a safe fraction of the power at which breakdown starts.
    """
    r = d.given("r", "1 mm", "inner radius")
    R = d.given("R", "2.72 mm", "outer radius", above=r)
    E_br = d.given("E_br", "30 kV/cm", "breakdown field")
    safety = d.given("safety", "0.2", "allowed fraction of the power", above=0, at_most=1)
    U = d.unknown("U", "V", "peak voltage", above=0)
    rho = d.variable("rho", "m", "distance from the axis", between=(r, R))

    Z_C = d.let("Z_C", cables.coax_impedance(r, R), "The radii fix the impedance.")
    E = d.let("E", cables.coax_field(r, R, U, rho), "The field falls with the distance from the axis.")
    limit = Eq(E.subs(rho, r), E_br)
    U_br = d.solve(limit, U, "So breakdown starts on the inner conductor.", name="U_br", to=r * E_br * log(R / r))
    P_max = d.let(
        "P_max",
        safety * lines.wave_power(U_br, Z_C),
        "A matched line carries one wave. Allow a fraction of its power at breakdown.",
        to=safety * pi * r**2 * E_br**2 * log(R / r) / d.eta0,
    )
    d.plot(
        "The peak field across the gap at the allowed power.",
        E.subs(U, sqrt(safety) * U_br),
        rho,
        level=E_br,
        label="E",
    )

    d.result("Z_C", Z_C, "impedance of the coax")
    d.result("U_br", U_br, "peak voltage at breakdown")
    d.result("P_max", P_max, "allowed power", printed="15 kW")
