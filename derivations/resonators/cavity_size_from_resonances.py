from sympy import Eq, sqrt

from derive import Derivation, derivation
from derive.microwave import resonators


@derivation(
    title="The size of a box from three resonances", source="Microunde. Culegere de probleme, 3.1", constants="textbook"
)
def cavity_size_from_resonances(d: Derivation) -> None:
    """An air-filled box with the sides a, b and c resonates at f_111, f_112 and f_121 in the modes TM_111, TM_112 and
    TM_121. Find its sides, and the permittivity of the filling that brings TM_111 down to f_filled.
    """
    f_111 = d.given("f_111", "17.5 GHz", "resonance of TM_111")
    f_112 = d.given("f_112", "19.5 GHz", "resonance of TM_112", above=f_111)
    f_121 = d.given("f_121", "31.3 GHz", "resonance of TM_121", above=f_111)
    f_filled = d.given("f_filled", "10 GHz", "resonance of TM_111 with the filling", at_most=f_111)
    x, y, z = (d.unknown(name, "m", "side of the box", above=0) for name in "abc")
    permittivity = d.unknown("eps_r", "", "permittivity of the filling", above=0)

    d.require(f_112**2 + f_121**2 < 5 * f_111**2, "No box has its higher modes farther above TM_111 than this.")
    measured = {(1, 1, 1): f_111, (1, 1, 2): f_112, (1, 2, 1): f_121}
    a, b, c = d.solve(
        [Eq(f, resonators.box_frequency(x, y, z, m, n, p)) for (m, n, p), f in measured.items()],
        [x, y, z],
        "Squared, the three resonances are linear in 1/a², 1/b² and 1/c². Their differences give b and c, then a.",
        to=[
            d.c0 / 2 * sqrt(3 / (5 * f_111**2 - f_112**2 - f_121**2)),
            d.c0 / 2 * sqrt(3 / (f_121**2 - f_111**2)),
            d.c0 / 2 * sqrt(3 / (f_112**2 - f_111**2)),
        ],
    )
    eps_r = d.solve(
        Eq(f_filled, resonators.box_frequency(a, b, c, 1, 1, 1, permittivity)),
        permittivity,
        "A filling keeps the shape of every mode and slows the wave.",
        to=(f_111 / f_filled) ** 2,
    )

    d.result("a", a, "first side", printed="2 cm")
    d.result("b", b, "second side", printed="1 cm")
    d.result("c", c, "third side", printed="3 cm")
    d.result("eps_r", eps_r, "permittivity of the filling", printed="3.06")
