from sympy import pi, sin

from derive import derivation, exact
from derive.microwave import cables, guides, lines, matching, networks


@derivation(title="A feeder", constants="textbook")
def feeder(d):
    """A coax feeds an antenna. Find what its input shows, and the transformer for a resistor."""
    a, ZL = d.given("a", "0.5 mm", "inner radius"), d.given("ZL", "50-j20 ohm", "antenna", kind="complex")
    b = d.given("b", "1.75 mm", "outer radius", above=a)
    theta = d.variable("theta", "rad", between=(0, pi))
    x, y = d.variable("x", "m", between=(0, b)), d.variable("y", "m", between=(0, a))
    d.schematic("The feeder.", "source: V_g, Z_g | series L: L | line: Z0, λ/8 | shorted stub: l | load RC: R, C")

    Z0 = d.let("Z0", cables.coax_impedance(a, b, eps_r=2.25))
    Gamma = d.let("Gamma", lines.reflection(ZL, Z0))
    Z_in = d.let("Z_in", lines.input_impedance(Z0, ZL, theta))
    S = d.let("S", networks.abcd_to_s(networks.series(Z0), exact("50 ohm")))
    Z1 = d.use(
        "quarter-wave-bandwidth",
        "Z1",
        "As in the catalogue.",
        name="Z_t",
        ZL="8 ohm",
        Z0=exact("50 ohm"),
        f0="1 GHz",
        swr_max=2,
    )
    d.equal(Z1, matching.quarter_wave_impedance("50 ohm", "8 ohm"))
    d.smith("Along the line.", [Z0 / ZL, {"match": 1}], of="y", joined=True, loci=[(Z0 / Z_in, theta, 0, pi / 4)])
    d.field("A half wave.", (0, sin(pi * x / b)), x, y, polar=False)

    d.result("Z0", Z0)
    d.result("SWR", lines.standing_wave_ratio(Gamma))
    d.result("Z_in", Z_in.subs(theta, pi / 4))
    d.result("S", S)
    d.result("Z_t", Z1, printed="20 ohm")
    d.result("f_c", guides.cutoff_frequency(guides.circular_cutoff_wavenumber("TE", b, 1, 1)), unit="GHz")
