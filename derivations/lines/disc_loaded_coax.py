from sympy import Abs, acos, cos, pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(title="A coax with supporting discs", source="Microunde. Culegere de probleme, 1.25", constants="textbook")
def disc_loaded_coax(d: Derivation) -> None:
    """Lossless discs of permittivity eps_r and thickness d, repeated with the period D, hold the inner conductor of an
    air coax. Find the phase constant and the wavelength at the frequency f, for an equivalent uniform filling and for
    the periodic line.
    """
    thickness = d.given("d", "3 mm", "thickness of a disc")
    D = d.given("D", "2 cm", "period", at_least=thickness)
    eps_r = d.given("eps_r", "4", "relative permittivity of the discs", at_least=1)
    f = d.given("f", "300 MHz", "frequency")
    d.schematic("One period.", "port | line: Z0, D − d | line: Z0/n, d | port")

    eps_eq = d.let(
        "eps_eq",
        (D - thickness + eps_r * thickness) / D,
        "The discs raise the capacitance but not the inductance, so a long wave sees the mean permittivity.",
        to=1 + thickness / D * (eps_r - 1),
    )
    beta_eq = d.let("beta_approx", materials.wavenumber(f, eps_eq), unit="rad/m")
    lam_eq = d.let("lam_approx", 2 * pi / beta_eq)

    n = d.let("n", sqrt(eps_r), "Exactly, a disc is a short line with an impedance and a wavelength n times smaller.")
    a = d.let("a", materials.wavenumber(f) * (D - thickness), "The gap and the disc have these phases.", unit="rad")
    b = d.let("b", materials.wavenumber(f) * n * thickness, unit="rad")
    open_end = lines.voltage(1 / n, 1, 0, b), lines.current(1 / n, 1, 0, b)
    shorted_end = lines.voltage(1 / n, 0, 1, b), lines.current(1 / n, 0, 1, b)
    T_11 = d.let("T_11", lines.voltage(1, *open_end, a), "The chain matrix of one period has this diagonal.")
    T_22 = d.let("T_22", lines.current(1, *shorted_end, a))
    h = d.let(
        "h",
        (T_11 + T_22) / 2,
        "A Bloch wave changes by exp(±jβD) a period. These are the eigenvalues, so cos βD is half of the trace.",
        to=cos(a) * cos(b) - (n + 1 / n) * sin(a) * sin(b) / 2,
    )
    d.require(Abs(h) <= 1, "In a stop band of the periodic line no wave travels.")
    beta = d.let("beta", acos(h) / D, "The phase of one period is taken between 0 and π.", unit="rad/m")
    lam = d.let("lam", 2 * pi / beta)
    d.approximate("h_0", h, "For long waves both models agree.", to=1 - (beta_eq * D) ** 2 / 2, small=f)
    d.plot("The stop bands lie where |h| exceeds 1.", h, (f, 0, d.c0 / (D * sqrt(eps_eq))), level=[-1, 1], mark=f)

    d.result("eps_eq", eps_eq, "equivalent permittivity", printed="1.45")
    d.result("beta_approx", beta_eq, "phase constant with that filling", unit="rad/m", printed="7.566 rad/m")
    d.result("lam_approx", lam_eq, "wavelength with that filling", printed="83 cm")
    d.result("beta", beta, "phase constant of the periodic line", unit="rad/m")
    d.result("lam", lam, "wavelength on the periodic line")
