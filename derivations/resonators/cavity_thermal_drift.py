from derive import Derivation, derivation
from derive.microwave import resonators


@derivation(title="The thermal drift of a cavity", source="Microunde. Culegere de probleme, 3.2", constants="textbook")
def cavity_thermal_drift(d: Derivation) -> None:
    """A metal cavity resonates at f0 at the temperature T_1. Its walls have the linear expansion coefficient alpha_T.
    Where does the same mode lie at T_2?
    """
    f0 = d.given("f0", "5 GHz", "resonance at T_1")
    T_1 = d.given("T_1", "293.15 K", "first temperature")
    T_2 = d.given("T_2", "323.15 K", "second temperature")
    alpha_T = d.given("alpha_T", "1.7e-6 1/K", "expansion coefficient", kind="real")
    a, b, c = (d.variable(name, "m", "side of a box", above=0) for name in "abc")
    m, n, p = (d.variable(name, "", "half waves", kind="integer", at_least=1) for name in "mnp")

    s = d.let("s", 1 + alpha_T * (T_2 - T_1), "Every length grows by the same factor.", positive=True)
    d.equal(
        resonators.box_frequency(s * a, s * b, s * c, m, n, p),
        resonators.box_frequency(a, b, c, m, n, p) / s,
        "The wavelength of a mode grows with the cavity, whatever its shape. A box shows this.",
    )
    f_hot = d.let("f_hot", f0 / s, "So the frequency falls by that factor.", to=f0 / (1 + alpha_T * (T_2 - T_1)))
    delta_f = d.let("Delta_f", f_hot - f0, to=-f0 * alpha_T * (T_2 - T_1) / s)
    f_approx = d.approximate(
        "f_hot_approx", f_hot, "The expansion is tiny.", to=f0 * (1 - alpha_T * (T_2 - T_1)), small=alpha_T
    )

    d.result("f_hot", f_hot, "resonance at T_2")
    d.result(
        "f_hot_approx",
        f_approx,
        "the same to first order",
        printed="4.9975 GHz",
        erratum="The source puts in 293 K for a rise of 30 K. The exact scaling law, which gives f_hot, agrees with"
        " our first-order value to within 14 Hz.",
    )
    d.result("delta_f", delta_f, "drift")
    d.text("The source's coefficient is a tenth of that of copper, which would drift ten times as far.")
