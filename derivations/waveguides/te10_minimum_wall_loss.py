from sympy import Derivative, Eq, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import guides, materials


@derivation(
    title="The frequency of least wall loss", source="Microunde. Culegere de probleme, 2.19", constants="textbook"
)
def te10_minimum_wall_loss(d: Derivation) -> None:
    """An air-filled a by b guide has non-magnetic walls of conductivity σ. At which frequency is the wall loss of TE_10
    least, and what is it there?
    """
    a = d.given("a", "2 cm", "width")
    b = d.given("b", "1 cm", "height")
    sigma = d.given("sigma", "50 MS/m", "conductivity of the walls")
    x = d.unknown("x", "", "frequency over the cutoff", above=1)

    f_c = d.let("f_c", guides.cutoff_frequency(pi / a), "TE_10 has the cutoff wavenumber π/a.")
    R_sc = d.let("R_sc", materials.surface_resistance(f_c, sigma), "This is the surface resistance at the cutoff.")
    g = 2 * b / a
    loss = d.use("te10-wall-loss", "alpha", "Take the wall loss at the frequency x f_c.", name="alpha_w", f=x * f_c)
    form = R_sc / (d.eta0 * b) * (x**2 + g) / sqrt(x * (x**2 - 1))
    alpha = d.let("alpha", loss, "The surface resistance in it grows as √x.", to=form, unit="Np/m")
    quartic = x**4 - 3 * (1 + g) * x**2 + g
    slope = alpha * quartic / (2 * x * (x**2 - 1) * (x**2 + g))
    d.equal(Derivative(alpha, x), slope, "The slope has the sign of a quadratic in x².")
    best = sqrt((3 * (1 + g) + sqrt(9 * (1 + g) ** 2 - 4 * g)) / 2)
    x_opt = d.minimize(alpha, x, "x_opt", "Only its greater root lies above the cutoff.", to=best)
    d.equal(quartic.subs(x, x_opt), 0)
    alpha_min = d.let("alpha_min", alpha.meaning.subs(x, x_opt), unit="Np/m")
    d.equal(x_opt, 1 + sqrt(2), "The usual guide is twice as wide as it is high.", assuming=Eq(a, 2 * b))
    d.equal(alpha_min, 2 * R_sc / (d.eta0 * b), assuming=Eq(a, 2 * b))
    d.plot("The minimum is a broad one.", alpha, (x, 1, 3 * x_opt), mark=x_opt, limits=(0, 3 * alpha_min))

    slip = (
        "The source drops the factor 1/b, which is 100 per metre. The loss found from the fields on the walls, "
        "taken at this frequency, confirms the value."
    )
    d.result("fc", f_c, "cutoff frequency", printed="7.5 GHz")
    d.result("R_sc", R_sc, "surface resistance at the cutoff", printed="24.33 mohm")
    d.result("x_opt", x_opt, "best frequency over the cutoff", printed="2.4")
    d.result("f_opt", x_opt * f_c, "best frequency", printed="18 GHz")
    d.result("alpha_min", alpha_min, "least attenuation", unit="Np/m", printed="1.29e-4 Np/m", erratum=slip)
    in_dB = materials.decibels(alpha_min)
    d.result("alpha_min_dB", in_dB, "the same in decibels", unit="dB/m", printed="1.12e-3 dB/m", erratum=slip)
