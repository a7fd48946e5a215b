from sympy import exp

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="The power into a lossy, mismatched feeder",
    source="Microunde. Culegere de probleme, 1.21",
    constants="textbook",
)
def lossy_feeder_transmitter_power(d: Derivation) -> None:
    """A feeder of length l and attenuation alpha_dB, with a real characteristic impedance, delivers P_ant to an
    antenna. The standing-wave ratio at the antenna is swr. Find the net power that the transmitter puts in.
    """
    alpha_dB = d.given("alpha_dB", "0.0434 dB/m", "attenuation", at_least=0)
    l = d.given("l", "10 m", "length")
    swr = d.given("swr", "1.25", "standing-wave ratio at the antenna", at_least=1)
    P_ant = d.given("P_ant", "100 W", "power in the antenna")
    d.schematic("The feeder.", "source: P_tx | line: α, l | load: P_ant")

    A = d.let("A", materials.nepers(alpha_dB * l), "The loss of one pass is A = αl, in nepers.", unit="Np")
    rho = d.let("rho", lines.reflection_magnitude(swr), "The standing-wave ratio gives the size of the reflection.")
    P_f = d.let("P_f", P_ant / (1 - rho**2), "This forward power must reach the antenna.")
    P_tx = d.let(
        "P_tx",
        P_f * exp(2 * A) - rho**2 * P_f * exp(-2 * A),
        "At the input the forward wave is stronger and the reflected wave weaker. The net power is their difference.",
    )
    eta = d.let("eta", P_ant / P_tx, "The efficiency follows.", to=(1 - rho**2) / (exp(2 * A) - rho**2 * exp(-2 * A)))
    P_approx = d.approximate(
        "P_tx_approx",
        P_tx,
        "To first order the mismatch multiplies the matched loss 2A by the mean of swr and its inverse.",
        to=P_ant * (1 + A * (swr + 1 / swr)),
        small=A,
    )
    d.plot("A mismatch costs efficiency.", eta, (swr, 1, 4 * swr), mark=swr)

    d.result("alpha_l", A, "loss of one pass", unit="Np", printed="0.05 Np")
    d.result("Gamma_abs", rho, "size of the reflection")
    d.result("efficiency", eta, "efficiency of the feeder")
    d.result("P_tx", P_tx, "net power from the transmitter")
    d.result("P_tx_approx", P_approx, "the same to first order", printed="110 W")
