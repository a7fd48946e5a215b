from sympy import Eq, log, sqrt

from derive import Derivation, derivation, exact
from derive.microwave import cables, lines, materials


@derivation(
    title="A cable's impedance from its capacitance",
    source="Analysis of distributed electric circuits in the frequency domain, 1.10",
    constants="textbook",
)
def rk1_cable_impedance_from_capacitance(d: Derivation) -> None:
    """Show that the impedance of a TEM line with a known filling follows from its capacitance per metre alone. Apply
    this to the cable RK-1, which has the diameters D and d and a filling of polyethylene.
    """
    D = d.given("D", "4.6 mm", "outer diameter")
    inner = d.given("d", "0.68 mm", "inner diameter", below=D)
    eps_r = d.given("eps_r", "2.2", "relative permittivity", at_least=1)
    C = d.variable("C", "F/m", "capacitance per metre of any TEM line", above=0)
    L = d.unknown("L", "H/m", "its inductance per metre", above=0)

    speeds = Eq(lines.phase_velocity(L, C), materials.wave_speed(eps_r))
    L0 = d.solve(speeds, L, "A TEM wave is as fast as light in the filling.", name="L0", to=eps_r / (d.c0**2 * C))
    Z = d.let("Z", lines.lossless_impedance(L0, C), "That removes the inductance.", to=sqrt(eps_r) / (d.c0 * C))
    C0 = d.let("C0", cables.coax_capacitance(inner, D, eps_r), "A coax has this capacitance.")
    Z0 = d.substitute("Z0", Z, {C: C0}, "Its impedance follows.", to=cables.coax_impedance(inner, D, eps_r))
    lg = log(D / inner) / log(10)
    C0_approx = d.let(
        "C0_approx", exact("24.1 pF/m") * eps_r / lg, "Handbooks use common logarithms and round the factors."
    )
    Z0_approx = d.let("Z0_approx", exact("138 ohm") * lg / sqrt(eps_r))

    d.result("C0", C0, "capacitance per metre", unit="F/m")
    d.result("C0_approx", C0_approx, "the same by the handbook", unit="F/m")
    d.result("Z0", Z0, "impedance", printed="75 ohm", rounding="The source quotes the cable's nominal impedance.")
    d.result("Z0_approx", Z0_approx, "the same by the handbook")
