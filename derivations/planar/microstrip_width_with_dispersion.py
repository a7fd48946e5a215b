from sympy import Eq

from derive import Derivation, derivation, exact
from derive.microwave import materials, planar


@derivation(
    title="The width of a microstrip, with dispersion",
    source="Projektowanie układów mikrofalowych, task 6",
    constants="classical",
)
def microstrip_width_with_dispersion(d: Derivation) -> None:
    """Find the width w of a microstrip that has the impedance Z0 at the frequency f, and the wavelength on it. Allow
    for the thickness of the strip and for dispersion.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance")
    eps_r = d.given("eps_r", "2.56", "permittivity of the substrate", at_least=1, at_most=20)
    h = d.given("h", "1.4 mm", "its height")
    t = d.given("t", "3.5 um", "thickness of the strip", at_least=0, below=h)
    f = d.given("f", "1.5 GHz", "frequency")
    d.require(h <= exact("0.13") * materials.wavelength(f), "The fit for the dispersion ends at h = 0.13 wavelengths.")
    narrowest, widest = planar.MICROSTRIP_WIDTHS
    W = d.unknown("W", "m", "width of any strip", between=(narrowest * h, widest * h))

    du = d.let(
        "Delta_u",
        planar.thickness_correction(W, h, t, eps_r),
        "Every formula here is empirical. Those of Hammerstad and Jensen hold for 0.01 < W/h < 100, and treat a thick"
        " strip as a wider thin one.",
    )
    u = d.let("u", W / h + du)
    eps_s = d.let("eps_s", planar.static_permittivity(u, eps_r), "At low frequency part of the field is in the air.")
    p = d.let(
        "p",
        planar.dispersion(u, eps_r, f, h),
        "At higher frequencies it withdraws into the substrate. Kirschning and Jansen fitted that for u from 0.1 up.",
    )
    eps = d.let("eps", planar.dispersed_permittivity(eps_s, eps_r, p))
    d.equal(eps_r - eps, (eps_r - eps_s) / (1 + p), "So the gap to ε_r closes as p grows.")
    Z = d.let("Z", planar.thin_microstrip_impedance(u, eps), "The impedance is that in air, over the root of ε.")
    d.require(
        (Z.subs(W, widest * h) < Z0) & (Z.subs(W, narrowest * h) > Z0),
        "Z0 must lie between the impedances of the widest and the narrowest strip that the formulas cover.",
    )
    w = d.root(Eq(Z, Z0), W, "It falls as the strip widens, so there is one root.", name="w")
    eps_eff = d.substitute("eps_eff", eps, {W: w})
    lam = d.let("lam", materials.wavelength(f, eps_eff))
    d.plot("The impedance against the width.", Z, W, mark=w, level=Z0, log="x")

    d.result(
        "w",
        w,
        "width of the strip",
        printed="3.90022750273 mm",
        erratum="The source loses the term with the divisor 49 in the exponent a, as an integer division would; without"
        " it we get seven of the printed digits. Our formula, with the term, agrees with that of scikit-rf.",
    )
    d.result("du", du.subs(W, w), "correction for the thickness")
    d.result("eps_static", eps_s.subs(W, w), "effective permittivity at low frequency")
    d.result("p", p.subs(W, w), "dispersion term")
    d.result("eps_eff", eps_eff, "effective permittivity at f")
    d.result(
        "lam",
        lam,
        "wavelength",
        printed="13.6746810073 cm",
        erratum="The same lost term: without it, the printed width gives all twelve printed digits. Our formula for"
        " the effective permittivity agrees with that of scikit-rf.",
    )
