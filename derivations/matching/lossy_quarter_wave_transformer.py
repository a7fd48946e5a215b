from sympy import Eq, I, cosh, pi, sqrt, tanh

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="A quarter-wave transformer with loss", source="Microunde. Culegere de probleme, 1.22", constants="textbook"
)
def lossy_quarter_wave_transformer(d: Derivation) -> None:
    """A quarter wave of cable, with the attenuation α_dB and a real impedance Z_C, is to make the resistor R_S look
    like R_g. Find Z_C, and the share of the input power that reaches the load.
    """
    R_S = d.given("R_S", "10 ohm", "load")
    R_g = d.given("R_g", "250 ohm", "resistance of the generator")
    alpha_dB = d.given("alpha_dB", "1 dB/m", "attenuation", at_least=0)
    lam = d.given("lam", "0.2 m", "wavelength on the cable")
    Z = d.unknown("Z", "ohm", "impedance of the cable", above=0)
    I_S = d.variable("I_S", "A", "current in the load", above=0)
    d.schematic("The transformer.", "source: E, R_g | line: Z_C, λ/4 | load R: R_S")

    alpha_l = d.let("alpha_l", materials.nepers(alpha_dB * lam / 4), "The cable's loss, in nepers.", unit="Np")
    t = d.let("t", tanh(alpha_l))
    gamma_l = alpha_l + I * pi / 2
    Z_in = d.let(
        "Z_in",
        lines.lossy_input_impedance(Z, R_S, gamma_l),
        "The quarter wave exchanges cosh and sinh.",
        to=Z * (Z + R_S * t) / (R_S + Z * t),
    )
    quadratic = Z**2 - (R_g - R_S) * Z * t - R_g * R_S
    d.equal((Z_in - R_g) * (R_S + Z * t), quadratic, "So Z_in = R_g is a quadratic equation.")
    half = (R_g - R_S) * t / 2
    Z_C = d.solve(Eq(quadratic, 0), Z, "One root is positive.", name="Z_C", to=half + sqrt(half**2 + R_g * R_S))
    estimate = sqrt(R_g * R_S) * (1 + (sqrt(R_g / R_S) - sqrt(R_S / R_g)) * t / 2)
    Z_a = d.approximate("Z_a", Z_C, "A small loss moves it a little from the geometric mean.", to=estimate, small=t)

    end = (Z, R_S * I_S, I_S, gamma_l)
    P_in = d.let(
        "P_in",
        lines.power(lines.lossy_voltage(*end), lines.lossy_current(*end)),
        "The voltage and the current at the input are in phase.",
        to=I_S**2 * cosh(alpha_l) ** 2 * (Z + R_S * t) * (R_S + Z * t) / (2 * Z),
    )
    z = d.let("z", R_S / Z)
    eta = d.let(
        "eta",
        lines.power(R_S * I_S, I_S) / P_in,
        "Compare that with the power in the load.",
        to=1 / (cosh(alpha_l) ** 2 * (1 + (z + 1 / z) * t + t**2)),
    )
    n = d.approximate("n", 1 / eta, "Keep the first order of its inverse.", to=1 + (z + 1 / z) * alpha_l, small=alpha_l)
    d.require(Z_a > 0, "The loss must be small enough to leave the estimate of Z_C positive.")

    d.result("alpha_l", alpha_l, "loss of the matched cable", unit="Np", printed="5.75e-3 Np")
    d.result("Z_C", Z_C, "impedance of the cable")
    d.result("Z_C_approx", Z_a, "the same to first order", printed="50.69 ohm")
    d.result("efficiency", eta.subs(Z, Z_C), "load power over input power")
    d.result("efficiency_approx", 1 / n.subs(Z, Z_a), "the same to first order", printed="0.971")
