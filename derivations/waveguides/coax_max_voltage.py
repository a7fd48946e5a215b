from sympy import Derivative, exp, log, pi

from derive import Derivation, derivation
from derive.microwave import cables


@derivation(
    title="The coax for the highest voltage", source="Microunde. Culegere de probleme, 2.23", constants="textbook"
)
def coax_max_voltage(d: Derivation) -> None:
    """In a matched air coax of outer radius R, the peak field may not exceed E_br. Which inner radius allows the
    highest voltage, and what is the impedance of that line? The numbers are our own.
    """
    R = d.given("R", "1 cm", "outer radius")
    E_br = d.given("E_br", "30 kV/cm", "breakdown field")
    r = d.unknown("r", "m", "inner radius", between=(0, R))
    rho = d.variable("rho", "m", "distance from the axis", between=(r, R))

    E = d.let("E", E_br * r / rho, "The field falls as 1/ρ, so it reaches E_br on the inner conductor.")
    U = d.integrate("U", E, (rho, r, R), "The voltage is its integral across the gap.", to=E_br * r * log(R / r))
    d.equal(Derivative(U, r), E_br * (log(R / r) - 1), "A thin wire crowds the field, and a thick one narrows the gap.")
    r_opt = d.maximize(U, r, "r_opt", "The slope changes sign once, at the maximum.", to=R / exp(1))
    U_max = d.substitute("U_max", U, {r: r_opt}, to=E_br * R / exp(1))
    Z_c = d.let(
        "Z_c", cables.coax_impedance(r_opt, R), "This is twice the best impedance for power.", to=d.eta0 / (2 * pi)
    )
    d.plot("The voltage against the inner radius.", U, r, mark=r_opt)

    d.result("x_opt", R / r_opt, "best ratio of the radii", closed_form=exp(1))
    d.result("r_opt", r_opt, "best inner radius")
    d.result("Z_c", Z_c, "impedance of that line", printed="60 ohm")
    d.result("U_max", U_max, "highest peak voltage")
    d.text("The source poses the problem with a fixed inner radius, which has no optimum, but solves this one.")
