from sympy import Eq, sqrt

from derive import Derivation, derivation
from derive.microwave import guides


@derivation(
    title="The size of a guide from a wave impedance",
    source="Microunde. Culegere de probleme, 2.6",
    constants="textbook",
)
def guide_size_from_te11_impedance(d: Derivation) -> None:
    """The sides of an air-filled rectangular guide have a known ratio, and at the frequency f its mode TE_11 has the
    wave impedance Z_TE11. Find the wave impedance of TM_22 at that frequency, and both sides.
    """
    f = d.given("f", "10 GHz", "frequency")
    Z_TE11 = d.given("Z_TE11", "394 ohm", "wave impedance of TE_11")
    aspect = d.given("aspect", "2", "width over height")
    r = d.unknown("r", "", "cutoff of TE_11 over f", between=(0, 1))
    w = d.unknown("w", "m", "width", above=0)
    d.require(d.eta0 < Z_TE11, "A travelling TE mode has a wave impedance above that of free space.")

    measured = Eq(guides.wave_impedance("TE", f, r * f), Z_TE11)
    ratio = d.solve(measured, r, "The impedance tells how far the cutoff is.", to=sqrt(1 - (d.eta0 / Z_TE11) ** 2))
    f_11 = d.let("f_c11", guides.cutoff_frequency(guides.rectangular_cutoff_wavenumber(w, w / aspect, 1, 1)))
    f_22 = guides.cutoff_frequency(guides.rectangular_cutoff_wavenumber(w, w / aspect, 2, 2))
    d.equal(f_22, 2 * f_11, "Doubling both indices doubles the cutoff, whatever the sides are.")
    d.require(2 * ratio < 1, "TM_22 travels only above its cutoff, which is twice that of TE_11.")
    Z_TM22 = d.let(
        "Z_TM22",
        guides.wave_impedance("TM", f, 2 * ratio * f),
        "Its impedance follows from that cutoff.",
        to=d.eta0 * sqrt(4 * (d.eta0 / Z_TE11) ** 2 - 3),
    )
    width = d.c0 * sqrt(1 + aspect**2) / (2 * f * ratio)
    a = d.solve(Eq(f_11, ratio * f), w, "The cutoff of TE_11 fixes the size.", name="a", to=width)

    Z = {kind: guides.wave_impedance(kind, f, r * f) for kind in ("TE", "TM")}
    d.plot("The wave impedances against f_c/f.", Z, r, mark=ratio, level=Z_TM22, limits=(0, 2 * d.eta0), label="Z")

    d.result("fc_ratio", ratio, "cutoff of TE_11 over f", printed="0.29")
    d.result("Z_TM22", Z_TM22, "wave impedance of TM_22", printed="307 ohm")
    d.result("a", a, "width", printed="11.56 cm", rounding=True)
    d.result("b", a / aspect, "height", printed="5.78 cm", rounding=True)
