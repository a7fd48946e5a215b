from sympy import Eq, I, acos, cos, exp, pi, sin

from derive import Derivation, derivation
from derive.microwave import guides, materials


@derivation(title="TE10 as two plane waves", source="Microunde. Culegere de probleme, 2.7", constants="textbook")
def te10_plane_wave_angle(d: Derivation) -> None:
    """The mode TE_10 of an air-filled guide of width a is the sum of two plane waves that bounce between the side
    walls. Find their angle of incidence, from the normal of the wall, at the frequencies f1 and f2.
    """
    a = d.given("a", "3.5 cm", "width")
    f1 = d.given("f1", "7 GHz", "first frequency")
    f2 = d.given("f2", "4.3 GHz", "second frequency")
    f_c = d.let("f_c", guides.cutoff_frequency(pi / a), "TE_10 has the cutoff wavenumber π/a.")
    d.require((f1 >= f_c) & (f2 >= f_c), "The plane waves exist only from the cutoff upwards.")
    f = d.variable("f", "Hz", "frequency", at_least=f_c)
    x = d.variable("x", "m", "distance from a side wall", between=(0, a))
    z = d.variable("z", "m", "distance along the guide")
    theta = d.unknown("theta", "rad", "angle of incidence", at_least=0, below=pi / 2)

    k = d.let("k", materials.wavenumber(f), "Each plane wave has the wavenumber of free space.", unit="rad/m")
    across, along = k * x * cos(theta), k * z * sin(theta)
    d.equal(
        exp(I * (across - along)) - exp(-I * (across + along)),
        2 * I * sin(across) * exp(-I * along),
        "A plane wave and its reflection from the wall x = 0 stand across the guide and travel along it.",
    )
    angle = d.solve(Eq(k * a * cos(theta), pi), theta, "The first node must fall on the other wall.", to=acos(f_c / f))
    d.equal(sin(angle), guides.cutoff_factor(f, f_c), "The part of k that lies along the axis is then the mode's β.")
    theta_1 = d.let("theta_1", angle.meaning.subs(f, f1), unit="rad")
    theta_2 = d.let("theta_2", angle.meaning.subs(f, f2), unit="rad")
    span = (f, f_c, f1 + f2)
    d.plot("At the cutoff the waves only bounce to and fro.", angle, span, mark=[f1, f2], unit="deg")

    near = "The source cuts the cutoff to 4.28 GHz, and f2 lies only 0.3% above the true one."
    d.result("fc", f_c, "cutoff frequency", printed="4.28 GHz")
    d.result("theta_1", theta_1, "angle at f1", unit="rad", printed="52.3 deg", rounding=True)
    d.result("theta_2", theta_2, "angle at f2", unit="rad", printed="5.52 deg", rounding=near)
