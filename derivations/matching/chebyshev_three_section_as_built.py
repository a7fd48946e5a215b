from sympy import Abs, pi

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="The true band of a Chebyshev transformer",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def chebyshev_three_section_as_built(d: Derivation) -> None:
    """Three lossless TEM sections, each a quarter wave at f0, join a line Z0 to the resistor ZL. They are a Chebyshev
    design, rounded to four digits. Find the reflection at f0 and at the frequency f, which lies near the peak of the
    ripple, and the true band in which |Γ| ≤ Γ_m.
    """
    Z0 = d.given("Z0", "100 ohm", "impedance of the feed")
    Z1 = d.given("Z1", "77.68 ohm", "section next to the feed")
    Z2 = d.given("Z2", "54.77 ohm", "middle section")
    Z3 = d.given("Z3", "38.62 ohm", "section next to the load")
    ZL = d.given("ZL", "30 ohm", "load")
    f0 = d.given("f0", "3 GHz", "design frequency")
    f = d.given("f", "2.282 GHz", "frequency", at_least=0)
    Gamma_m = d.given("Gamma_m", "0.1", "greatest reflection", between=(0, 1))
    d.schematic("The transformer.", "port: Z0 | line: Z1, λ/4 | line: Z2, λ/4 | line: Z3, λ/4 | load R: ZL")

    theta = d.let("theta", pi * f / (2 * f0), "At the frequency f each section has this length.", unit="rad")
    Gamma = d.use("small-reflections-multisection", "Gamma", "Cascade the three exactly.", theta=theta)
    rho = d.let("rho", Abs(Gamma))
    R = d.let("R", (Z1 * Z3 / Z2) ** 2 / ZL, "At f0 each section inverts its load, so the feed sees a resistance.")
    rho_0 = d.substitute("rho_0", rho, {f: f0}, to=Abs(lines.reflection(R, Z0)))
    Delta_f = d.use("binomial-three-section-as-built", "bandwidth", "Search for the edges of the band.", name="Delta_f")
    band = (f0 - Delta_f / 2, f0 + Delta_f / 2)
    d.plot("The reflection and its band.", rho, (f, 0, 2 * f0), level=Gamma_m, band=band)

    d.result("Gamma_f0", rho_0, "reflection at f0", printed="4.17e-5")
    d.result("Gamma_f", rho, "reflection at f", printed="0.09925")
    d.result(
        "bandwidth", Delta_f, "width of the band", printed="3.096 GHz", rounding="It was read from a simulated sweep."
    )
