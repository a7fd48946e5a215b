from sympy import Eq, I, Min, cos, oo, pi, sin, sqrt, tan

from derive import Derivation, derivation
from derive.microwave import guides, layers, networks


@derivation(
    title="The cutoffs of a half-filled guide", source="Microunde. Culegere de probleme, 2.27", constants="textbook"
)
def half_filled_guide_cutoff(d: Derivation) -> None:
    """One half of an a by b guide, a/2 wide and of full height, holds a lossless dielectric, and the other half air.
    Find the lowest cutoff, that of TE_20, and that of the second mode of any kind.
    """
    a = d.given("a", "3 cm", "width")
    b = d.given("b", "1.5 cm", "height")
    eps_r = d.given("eps_r", "4", "relative permittivity", above=1)
    p = d.unknown("p", "rad", "free-space phase over half the width", above=0)
    d.schematic("Across the guide, at the cutoff.", "short | line: dielectric, a/2 | line: air, a/2 | short")

    K = d.let("K", sqrt(eps_r), "At its cutoff a mode resonates across the guide, as on two shorted lines.")
    chain = networks.cascade(networks.line(1 / K, K * p), networks.line(1, p))
    F = d.let(
        "F",
        -I * K * chain[0, 1],
        "A short at one wall must look like a short at the other, so B of their chain matrix vanishes.",
        to=sin(K * p) * cos(p) + K * cos(K * p) * sin(p),
    )
    tangents = (tan(K * p) + K * tan(p)) * cos(K * p) * cos(p)
    d.equal(F, tangents, "The usual form with tangents misses a root at which both cosines vanish.")
    p_1 = d.root(Eq(F, 0), p, "The first two roots belong to TE_10 and TE_20.", name="p_1")
    p_2 = d.root(Eq(F, 0), p, n=2, name="p_2")
    d.equal(
        F,
        2 * sin(p) * cos(p) ** 2 * (2 - tan(p) ** 2),
        "For a permittivity of 4, they are arctan √2 and π − arctan √2.",
        assuming=Eq(eps_r, 4),
    )

    h = d.let("h", pi * a / (2 * b), "A half wave along b takes its share of the phase in both halves.")
    u, v = d.let("u", sqrt(eps_r * p**2 - h**2)), d.let("v", sqrt(p**2 - h**2))
    LSM, LSE = (Eq(layers.transverse_resonance(kind, u, v, eps_r), 0) for kind in ("LSM", "LSE"))
    above = (h / K, oo)
    p_M = d.root(LSM, p, "Such modes are hybrid. LSM_01 has no H normal to the interface.", between=above, name="p_LSM")
    p_E = d.root(LSE, p, "LSE_11 has no such E. An imaginary v is a decay in the air.", between=above, name="p_LSE")
    d.require(p_1 < p_M, "The guide must be low enough for TE_10 to be its first mode.")
    f_10 = d.let("fc_TE10", guides.cutoff_frequency(2 * p_1 / a), "Each root gives a cutoff.")
    f_20 = d.let("fc_TE20", guides.cutoff_frequency(2 * p_2 / a))
    f_M = d.let("fc_LSM01", guides.cutoff_frequency(2 * p_M / a))
    f_E = d.let("fc_LSE11", guides.cutoff_frequency(2 * p_E / a))
    f_second = d.let("fc_second", Min(f_20, f_M, f_E), "Every other mode has more half waves than one of these three.")
    d.plot("The resonances of the modes that are uniform along b.", F, (p, 0, p_1 + p_2), mark=[p_1, p_2])

    slip = (
        "The source takes TE_20 for the second mode, as it applies the equation of uniform modes to those that vary "
        "along b. LSM_01 and LSE_11 both start lower; a finite-difference solution of the cross-section confirms them."
    )
    d.result("p_1", p_1, "phase across the air at the lowest cutoff", unit="rad", printed="0.955")
    d.result("p_2", p_2, "the same for TE_20", unit="rad", printed="2.186")
    d.result("fc_TE10", f_10, "lowest cutoff", printed="3.04 GHz")
    d.result("fc_TE20", f_20, "cutoff of TE_20", printed="6.96 GHz")
    d.result("fc_LSM01", f_M, "cutoff of LSM_01")
    d.result("fc_LSE11", f_E, "cutoff of LSE_11")
    d.result("fc_second", f_second, "cutoff of the second mode", printed="6.96 GHz", erratum=slip)
