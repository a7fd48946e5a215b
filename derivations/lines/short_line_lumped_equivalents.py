from sympy import I, cot, pi, tan

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A short line as a capacitor or an inductor",
    source="Analysis of distributed electric circuits in the frequency domain, 1.7",
    constants="textbook",
)
def short_line_lumped_equivalents(d: Derivation) -> None:
    """Show that a lossless line much shorter than a wavelength acts as a capacitor when open, and as an inductor when
    shorted. Compare these limits with the exact equivalents at the frequency f.
    """
    L0 = d.given("L0", "250 nH/m", "inductance per metre")
    C0 = d.given("C0", "100 pF/m", "capacitance per metre")
    l = d.given("l", "5 cm", "length")
    f = d.given("f", "100 MHz", "frequency")

    omega = d.let("omega", 2 * pi * f, "Work with the angular frequency.", unit="rad/s")
    Z0 = d.let("Z0", lines.lossless_impedance(L0, C0), "The line has this impedance and this electrical length.")
    theta = d.let("theta", omega * l / lines.phase_velocity(L0, C0), unit="rad")
    Z_oc = d.let("Z_oc", lines.open_impedance(Z0, theta), "Open or shorted, it is a pure reactance.")
    Z_sc = d.let("Z_sc", lines.shorted_impedance(Z0, theta))
    C_eq = d.let(
        "C_eq", 1 / (I * omega * Z_oc), "These elements have the same reactances at f.", to=tan(theta) / (omega * Z0)
    )
    L_eq = d.let("L_eq", Z_sc / (I * omega), to=Z0 * tan(theta) / omega)
    d.approximate(
        "c",
        cot(theta),
        "Expand both functions for a short line.",
        to=1 / theta - theta / 3 - theta**3 / 45,
        small=theta,
    )
    d.approximate("t", tan(theta), to=theta + theta**3 / 3 + 2 * theta**5 / 15, small=theta)
    C_l = d.approximate(
        "C_eq_approx", C_eq, "The first terms leave the line's own capacitance and inductance.", to=C0 * l, small=l
    )
    L_l = d.approximate("L_eq_approx", L_eq, to=L0 * l, small=l)
    d.equal(C_eq / C_l, L_eq / L_l, "Both are off by the same factor, tan θ/θ.")
    d.plot(
        "That factor, up to a fifth of a wavelength.",
        C_eq / C_l,
        (l, l / (100 * theta), 2 * pi * l / (5 * theta)),
        label="tan θ/θ",
    )

    d.result("theta", theta, "electrical length", unit="rad")
    d.result("C_eq", C_eq, "capacitance of the open line")
    d.result("C_eq_approx", C_l, "its limit")
    d.result("L_eq", L_eq, "inductance of the shorted line")
    d.result("L_eq_approx", L_l, "its limit")
    d.text("Between a quarter and half a wave both equivalents are negative: the two lines have changed roles.")
