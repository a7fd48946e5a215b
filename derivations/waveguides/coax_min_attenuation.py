from sympy import Derivative, LambertW, exp, log

from derive import Derivation, derivation
from derive.microwave import cables, lines, materials


@derivation(
    title="The least attenuation of an air coax", source="Microunde. Culegere de probleme, 2.21", constants="textbook"
)
def coax_min_attenuation(d: Derivation) -> None:
    """An air coax has the outer radius R, and both conductors have the conductivity σ. Which inner radius gives the
    least attenuation? Find the impedance of that line, and its attenuation at the frequency f.
    """
    R = d.given("R", "1 cm", "outer radius")
    sigma = d.given("sigma", "20 MS/m", "conductivity")
    f = d.given("f", "1 GHz", "frequency")
    x = d.unknown("x", "", "outer over inner radius", above=1)

    delta = d.let("delta", materials.skin_depth(f, sigma), "The currents flow in a thin skin.")
    R_s = d.let("R_s", 1 / (sigma * delta))
    Z = d.let("Z", cables.coax_impedance(R / x, R))
    alpha = d.let(
        "alpha",
        lines.attenuation(cables.coax_resistance(R / x, R, R_s), 0, Z),
        "A thin wire has much resistance, and a thick one needs much current for the same power.",
        to=R_s / (2 * d.eta0 * R) * (1 + x) / log(x),
        unit="Np/m",
    )
    slope = R_s / (2 * d.eta0 * R) * (log(x) - 1 - 1 / x) / log(x) ** 2
    d.equal(Derivative(alpha, x), slope, "The slope changes sign once, since its bracket rises with x.")
    x_opt = d.minimize(alpha, x, "x_opt", "Lambert's function gives that place.", to=1 / LambertW(exp(-1)))
    d.equal(log(x_opt), 1 + 1 / x_opt)
    least = d.substitute("alpha_min", alpha, {x: x_opt}, to=R_s * x_opt / (2 * d.eta0 * R), unit="Np/m")
    d.plot("The minimum is a broad one.", alpha, (x, 1, 10), mark=x_opt, limits=(0, 3 * least))

    skin = "The source cuts the skin depth to 3.5 µm."
    d.result("x_opt", x_opt, "best ratio of the radii", printed="3.6")
    d.result("r_opt", R / x_opt, "best inner radius", printed="2.77 mm", rounding=True)
    d.result("Z_c", Z.subs(x, x_opt), "impedance of that line", printed="77 ohm")
    d.result("delta", delta, "skin depth", printed="3.5 um")
    d.result("R_s", R_s, "surface resistance", printed="0.014 ohm")
    d.result("alpha", least, "least attenuation", unit="Np/m", printed="6.8e-3 Np/m", rounding=skin)
    d.result("alpha_dB", materials.decibels(least), "in decibels", unit="dB/m", printed="0.059 dB/m", rounding=skin)
