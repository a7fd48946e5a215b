from sympy import log, pi

from derive import Derivation, derivation
from derive.microwave import cables


@derivation(
    title="Capacitance and inductance of a coax", source="Microunde. Culegere de probleme, 1.1", constants="textbook"
)
def coax_line_parameters(d: Derivation) -> None:
    """A lossless coax has the inner radius r, the outer radius R and a filling of relative permittivity eps_r. Find its
    capacitance and its inductance per metre from the fields.
    """
    r = d.given("r", "3 mm", "inner radius")
    R = d.given("R", "1 cm", "outer radius", above=r)
    eps_r = d.given("eps_r", "2.2", "relative permittivity", at_least=1)
    rho = d.variable("rho", "m", "distance from the axis", between=(r, R))
    q = d.variable("q", "C/m", "charge per metre on the inner conductor", above=0)
    i = d.variable("i", "A", "current in the inner conductor", above=0)

    eps = d.let("epsilon", d.eps0 * eps_r, "The filling has this permittivity.")
    E = d.let("E", q / (2 * pi * eps * rho), "By Gauss's law the flux of the charge spreads evenly over a cylinder.")
    U = d.integrate("U", E, (rho, r, R), "The voltage is the field's integral.", to=q * log(R / r) / (2 * pi * eps))
    C_L = d.let("C_L", q / U, "The capacitance is the charge per volt.", to=cables.coax_capacitance(r, R, eps_r))
    H = d.let("H", i / (2 * pi * rho), "By Ampère's law the magnetic field circles the current.")
    Phi = d.integrate(
        "Phi",
        d.mu0 * H,
        (rho, r, R),
        "This flux passes between the conductors, per metre.",
        to=d.mu0 * i * log(R / r) / (2 * pi),
    )
    L_L = d.let("L_L", Phi / i, "The inductance is the flux per ampere.", to=cables.coax_inductance(r, R))
    d.equal(L_L * C_L, eps * d.mu0, "The radii cancel in the product, as on every TEM line.")
    d.plot(
        "The field falls from the inner conductor outwards.", E.meaning / E.meaning.subs(rho, r), rho, label="E/E_max"
    )

    d.result("C_L", C_L, "capacitance per metre", unit="F/m", printed="101.5 pF/m")
    d.result("L_L", L_L, "inductance per metre", unit="H/m", printed="241 nH/m")
