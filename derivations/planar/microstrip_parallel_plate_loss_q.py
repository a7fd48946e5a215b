from sympy import pi, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, materials, planar


@derivation(
    title="Loss and Q of a wide microstrip", source="Microunde. Culegere de probleme, 2.24", constants="textbook"
)
def microstrip_parallel_plate_loss_q(d: Derivation) -> None:
    """Treat a microstrip as two wide plates of conductivity σ, with no fringing field and no radiation. The substrate
    between them has the thickness d and the conductivity σ_d. Find the attenuation and the unloaded Q at the frequency
    f, to first order in the losses.
    """
    h = d.given("d", "1 mm", "thickness of the substrate")
    eps_r = d.given("eps_r", "4", "its permittivity", at_least=1)
    sigma_d = d.given("sigma_d", "5e-4 S/m", "its conductivity", at_least=0)
    sigma = d.given("sigma", "5e7 S/m", "conductivity of the plates")
    f = d.given("f", "10 GHz", "frequency")
    d.require(materials.loss_tangent(f, sigma_d, eps_r) < 1, "The substrate must be a dielectric, not a conductor.")
    w = d.variable("w", "m", "width of the strip", above=0)

    delta = d.let("delta", materials.skin_depth(f, sigma), "The current flows in a thin skin.")
    R_s = d.let("R_s", 1 / (sigma * delta))
    Z_d = d.let("Z_d", materials.wave_impedance(eps_r), "The field between the plates is a plane wave.")
    Z0 = d.let("Z0", planar.parallel_plate_impedance(w, h, eps_r), to=Z_d * h / w)
    R = d.let("R", 2 * R_s / w, "Per metre, the two plates have a resistance and the substrate a conductance.")
    G = d.let("G", sigma_d * w / h)
    alpha_c = d.let(
        "alpha_c", lines.attenuation(R, 0, Z0), "The width drops out of both losses.", to=R_s / (Z_d * h), unit="Np/m"
    )
    alpha_d = d.let("alpha_d", lines.attenuation(0, G, Z0), to=sigma_d * Z_d / 2, unit="Np/m")
    alpha = d.let("alpha", alpha_c + alpha_d, unit="Np/m")
    Q = d.let(
        "Q",
        materials.wavenumber(f, eps_r) / (2 * alpha),
        "The wave loses the share 2α/β of its energy in each radian.",
        to=pi * f * sqrt(eps_r) / (alpha * d.c0),
    )
    d.equal(1 / Q, delta / h + materials.loss_tangent(f, sigma_d, eps_r), "That is the skin's share plus tan δ.")
    curves = {"total": alpha, "plates": alpha_c, "substrate": alpha_d}
    d.plot("The attenuation.", curves, (f, f / 100, 10 * f), log="xy", label="α", unit="Np/m")

    d.result("delta", delta, "skin depth", printed="0.7 um")
    d.result("Z_d", Z_d, "wave impedance of the substrate", printed="188 ohm")
    d.result("alpha_d", alpha_d, "loss in the substrate", unit="Np/m", printed="0.047 Np/m")
    rounded = "It comes from the skin depth rounded to 0.7 µm."
    d.result("alpha_c", alpha_c, "loss in the plates", unit="Np/m", printed="0.152 Np/m", rounding=rounded)
    d.result("alpha", alpha, "attenuation", unit="Np/m", printed="0.2 Np/m")
    rounded = "It comes from α rounded to 0.2 Np/m."
    d.result(
        "alpha_dB", materials.decibels(alpha), "the same in dB", unit="dB/m", printed="1.74 dB/m", rounding=rounded
    )
    d.result("Q", Q, "unloaded Q", printed="1047", rounding=rounded)
