from sympy import Eq, sqrt

from derive import Derivation, derivation
from derive.microwave import lines, resonators


@derivation(
    title="The Q of a cavity from its standing-wave ratio",
    source="Microunde. Culegere de probleme, 3.18",
    constants="textbook",
)
def cavity_q_from_vswr_curve(d: Derivation) -> None:
    """Around the resonance f_r, the standing-wave ratio in front of a one-port cavity fits a parabola with the least
    value vswr_r and the coefficient k_fit. The coupling is lossless, and the fit holds until the cavity absorbs half as
    much as at resonance. Find the loaded Q, and the unloaded Q if the cavity is undercoupled and if it is overcoupled.
    """
    f_r = d.given("f_r", "7 GHz", "resonance")
    S_r = d.given("vswr_r", "2", "standing-wave ratio at resonance", at_least=1)
    k_fit = d.given("k_fit", "4e-13 s^2", "coefficient of the fit")
    S = d.unknown("S", "", "standing-wave ratio", at_least=1)
    offset = d.unknown("Delta_f", "Hz", "distance from the resonance", above=0)
    Q = d.unknown("Q", "", "unloaded Q", above=0)

    A = d.let(
        "A",
        lines.absorbed_fraction(lines.reflection_magnitude(S)),
        "The cavity absorbs this share of the incident power.",
        to=4 * S / (S + 1) ** 2,
    )
    S_half = d.solve(
        Eq(A, A.subs(S, S_r) / 2),
        S,
        "At the edges of the band the share has halved.",
        name="vswr_half",
        to=(S_r + 1 + sqrt(S_r**2 + 1)) / (S_r + 1 - sqrt(S_r**2 + 1)),
    )
    fit = d.let("vswr", S_r + k_fit * offset**2, "The fit tells where the ratio has that value.")
    detuning = d.solve(Eq(fit, S_half), offset, name="Delta_f_half", to=sqrt((S_half - S_r) / k_fit))
    Q_L = d.let("Q_L", f_r / (2 * detuning), "The width of that band gives the loaded Q.")
    Q_under = d.solve(
        Eq(Q_L, resonators.loaded_q(Q, 1 / S_r)),
        Q,
        "At resonance the cavity is a resistance β times the line's impedance. Undercoupled, β is one over the ratio.",
        name="Q0_under",
        to=(1 + 1 / S_r) * Q_L,
    )
    Q_over = d.solve(
        Eq(Q_L, resonators.loaded_q(Q, S_r)),
        Q,
        "Overcoupled, β is the ratio itself.",
        name="Q0_over",
        to=(1 + S_r) * Q_L,
    )
    d.plot(
        "The fit and the half-power band.",
        fit,
        (offset, -3 * detuning / 2, 3 * detuning / 2),
        level=S_half,
        band=(-detuning, detuning),
    )

    d.result("vswr_half", S_half, "ratio at half power", printed="6.85")
    d.result("detuning", detuning, "half the width of the band", printed="3.48 MHz")
    d.result("Q_L", Q_L, "loaded Q", printed="1000", rounding=True)
    d.result("Q0_under", Q_under, "unloaded Q if undercoupled", printed="1500", rounding=True)
    d.result("Q0_over", Q_over, "unloaded Q if overcoupled", printed="3000", rounding=True)
