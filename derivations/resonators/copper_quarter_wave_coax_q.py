from sympy import log, pi

from derive import Derivation, derivation, exact
from derive.microwave import cables, lines, resonators


@derivation(
    title="The Q of a copper quarter-wave coax",
    source="Analysis of distributed electric circuits in the frequency domain, 2.2.2, example",
    constants="textbook",
)
def copper_quarter_wave_coax_q(d: Derivation) -> None:
    """Find the Q of a shorted quarter-wave copper coax in air, with the diameters D and d, at the wavelength lam. Leave
    out the loss in the shorting plate.
    """
    D = d.given("D", "18 mm", "outer diameter")
    inner = d.given("d", "5 mm", "inner diameter", below=D)
    lam = d.given("lam", "60 cm", "wavelength")
    d.schematic("The resonator.", "port | line: Z0, R0, λ/4 | short")

    Z0 = d.let("Z0", cables.coax_impedance(inner, D), "The ratio of the diameters fixes the impedance.")
    R0 = d.let(
        "R0",
        cables.handbook_copper_resistance(D, inner, lam),
        "The handbooks' rounded formula for smooth copper holds while the skin is much thinner than the wire.",
    )
    alpha = d.let("alpha", lines.attenuation(R0, 0, Z0), "That resistance damps the wave.", unit="Np/m")
    Q = d.let(
        "Q", resonators.line_q(alpha, 2 * pi / lam), "A resonant line has Q = β/(2α).", to=2 * pi * Z0 / (R0 * lam)
    )
    Z0_approx = d.let(
        "Z0_approx",
        exact("138 ohm") * log(D / inner) / log(10),
        "The source uses the handbooks' impedance, in which 60 ln 10 is rounded to 138.",
    )
    d.equal(Z0_approx / Z0, 2 * pi * exact("138 ohm") / (d.eta0 * log(10)), "That costs a fixed factor of about 0.999.")
    Q_approx = d.let("Q_approx", Q * Z0_approx / Z0, to=2 * pi * Z0_approx / (R0 * lam))

    d.result("Z0", Z0, "impedance")
    d.result(
        "Z0_approx",
        Z0_approx,
        "the same by the handbook",
        printed="75.9 ohm",
        erratum="The source takes the decimal logarithm of 3.6 as 0.55, but it is 0.5563. The exact formula for Z0"
        " agrees with our value to 0.2%, and with the printed one only to 1.2%.",
    )
    d.result("R0", R0, "resistance per metre", printed="0.47 ohm/m")
    d.result("Q", Q, "quality factor", printed="1690", rounding="The source's low Z0 and its cut-off R0 nearly cancel.")
    d.result("Q_approx", Q_approx, "the same with the handbook's impedance")
