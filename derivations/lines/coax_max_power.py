from sympy import Derivative, Rational, exp, log, pi

from derive import Derivation, derivation
from derive.microwave import fields


@derivation(
    title="The coax that carries the most power",
    source="Projektowanie układów mikrofalowych, task 1",
    constants="classical",
)
def coax_max_power(d: Derivation) -> None:
    """An air coax has the outer radius b, and the peak electric field may nowhere exceed E_max. Which inner radius
    lets a travelling wave carry the most power? Find that radius, the line's impedance and the power.
    """
    b = d.given("b", "3.5 mm", "outer radius")
    E_max = d.given("E_max", "30 kV/cm", "breakdown field")
    a = d.unknown("a", "m", "inner radius", between=(0, b))
    r = d.variable("r", "m", "distance from the axis", between=(a, b))

    E = d.let("E", E_max * a / r, "By Gauss's law the field falls as 1/r from E_max at r = a.", unit="V/m")
    U0 = d.integrate("U0", E, (r, a, b), "The voltage is the integral of the field.", to=E_max * a * log(b / a))
    d.equal(E, U0 / (r * log(b / a)), "That gives the field for any voltage.")
    P = d.integrate(
        "P",
        fields.power_density(E, d.eta0) * 2 * pi * r,
        (r, a, b),
        "Add up the mean Poynting flux over the rings of the cross-section.",
        to=pi * E_max**2 * a**2 * log(b / a) / d.eta0,
    )
    d.equal(P, pi * U0**2 / (d.eta0 * log(b / a)), "The power goes as the square of the voltage.")
    Z = d.let("Z", U0**2 / (2 * P), "Their ratio is the line's impedance.", to=d.eta0 / (2 * pi) * log(b / a))
    slope = pi * E_max**2 * a * (2 * log(b / a) - 1) / d.eta0
    d.equal(Derivative(P, a), slope, "A thin wire leaves little area, and a thick one little voltage.")
    a_opt = d.maximize(P, a, "a_opt", "The slope changes sign once, at the maximum.", to=b * exp(-Rational(1, 2)))
    d.plot("The power against the inner radius.", P, a, mark=a_opt)

    d.result("ratio", b / a_opt, "best ratio of the radii", closed_form=exp(Rational(1, 2)), printed="1.648721271")
    d.result("a_opt", a_opt, "best inner radius")
    d.result("Z0", Z.subs(a, a_opt), "impedance of that line", closed_form=d.eta0 / (4 * pi))
    d.result("P_max", P.subs(a, a_opt), "greatest power", closed_form=pi * E_max**2 * b**2 / (2 * exp(1) * d.eta0))
    d.text(
        "The source drops the factor 1/2 of the time average, which doubles its power but leaves the ratio as it is."
    )
