from sympy import Eq, pi

from derive import Derivation, derivation
from derive.microwave import lines, resonators


@derivation(
    title="The equivalent circuit of a coupled cavity",
    source="Microunde. Culegere de probleme, 3.14",
    constants="textbook",
)
def coupled_cavity_equivalent_circuit(d: Derivation) -> None:
    """A one-port cavity, resonant at f0, is fed by a line of impedance Z_C. It has the coupling factor beta_c and the
    loaded quality factor Q_L. Find its unloaded Q, and the parallel circuit seen at the plane where the detuned cavity
    is a short.
    """
    f0 = d.given("f0", "10 GHz", "resonance")
    Z_C = d.given("Z_C", "50 ohm", "impedance of the feed")
    Q_L = d.given("Q_L", "1000", "loaded Q")
    beta_c = d.given("beta_c", "2", "coupling factor")
    U = d.variable("U", "V", "voltage across the circuit", above=0)
    R = d.unknown("R", "ohm", "resistance", above=0)
    Q = d.unknown("Q", "", "unloaded Q", above=0)
    X = d.unknown("X", "ohm", "reactance of the inductor", above=0)
    d.schematic("The cavity at that plane.", "port: Z_C | shunt R: R0 | shunt L: L | load C: C")

    P_0 = d.let("P_0", U**2 / (2 * R), "Ringing freely, the cavity loses power inside, and sends a wave down the feed.")
    P_ext = d.let("P_ext", lines.wave_power(U, Z_C))
    R0 = d.solve(Eq(beta_c, P_ext / P_0), R, "The coupling factor is their ratio.", name="R0", to=beta_c * Z_C)
    Q0 = d.solve(
        Eq(Q_L, resonators.loaded_q(Q, beta_c)), Q, "The loaded Q counts both losses.", name="Q0", to=(1 + beta_c) * Q_L
    )
    omega = d.let(
        "omega_0", 2 * pi * f0, "At the peak of the voltage the capacitor 1/(ω₀X) holds all the energy.", unit="rad/s"
    )
    W = d.let("W", U**2 / (2 * omega * X))
    X_L = d.solve(Eq(Q0, resonators.quality_factor(omega, W, P_0.subs(R, R0))), X, name="X_L", to=R0 / Q0)
    L = d.let("L", X_L / omega, "At resonance the two reactances are equal and opposite.")
    C = d.let("C", resonators.resonating(omega, L), to=1 / (omega * X_L))
    X_C = d.let("X_C", -1 / (omega * C), to=-X_L)

    d.result("Q0", Q0, "unloaded Q", printed="3000")
    d.result("R0", R0, "resistance", printed="100 ohm")
    d.result("X_L", X_L, "reactance of the inductor", printed="0.033 ohm")
    d.result("X_C", X_C, "reactance of the capacitor", printed="-0.033 ohm")
    d.result("L", L, "inductance")
    d.result("C", C, "capacitance")
