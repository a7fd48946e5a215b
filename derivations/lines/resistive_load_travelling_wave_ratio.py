from sympy import Abs, I, Piecewise, cos, exp, re, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="Travelling and standing parts before a resistor",
    source="Analysis of distributed electric circuits in the frequency domain, 1.9",
    constants="textbook",
)
def resistive_load_travelling_wave_ratio(d: Derivation) -> None:
    """A lossless line ends in the resistor R_L, which has the voltage amplitude U_L. Split the voltage into a
    travelling and a standing part. Find the travelling-wave ratio K = U_min/U_max, the standing-wave ratio, the
    amplitudes at the distance x from the load, and the first voltage minimum.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    R_L = d.given("R_L", "25 ohm", "load")
    U_L = d.given("U_L", "10 V", "amplitude on the load")
    lam = d.given("lam", "1 m", "wavelength")
    x = d.given("x", "10 cm", "distance from the load", at_least=0)
    omega, t = d.variable("omega", "rad/s", "angular frequency", above=0), d.variable("t", "s", "time")
    d.schematic("The loaded line.", "port | plane: U, I | line: Z0, x | load R: R_L")

    theta = d.let("theta", lines.electrical_length(x, lam), "Measure the distance as a phase.", unit="rad")
    I_L = d.let("I_L", U_L / R_L)
    U = d.let("U", lines.voltage(Z0, U_L, I_L, theta), "Carry the load's voltage and current back along the line.")
    current = d.let("I", lines.current(Z0, U_L, I_L, theta))
    U_mag = d.let(
        "U_mag",
        Abs(U),
        "The terms are in quadrature.",
        to=U_L * sqrt(cos(theta) ** 2 + (Z0 / R_L) ** 2 * sin(theta) ** 2),
    )
    I_mag = d.let("I_mag", Abs(current), to=I_L * sqrt(cos(theta) ** 2 + (R_L / Z0) ** 2 * sin(theta) ** 2))
    Gamma = d.let("Gamma", lines.reflection(R_L, Z0), "The reflection is real, and negative for a load below Z0.")
    K = d.let("K", (1 - Abs(Gamma)) / (1 + Abs(Gamma)), "The two waves subtract at a minimum and add at a maximum.")
    u = d.let(
        "u",
        re(U * exp(I * omega * t)),
        "This is the voltage at the time t.",
        to=U_L * cos(theta) * cos(omega * t) - Z0 * I_L * sin(theta) * sin(omega * t),
    )
    travelling = K * cos(omega * t + theta)
    low, high = R_L <= Z0, R_L >= Z0
    d.equal(
        K,
        R_L / Z0,
        "A low load gets the share K as a travelling wave. The rest stands, with a node on it.",
        assuming=low,
    )
    d.equal(u, I_L * Z0 * (travelling - (1 - K) * sin(theta) * sin(omega * t)), assuming=low)
    d.equal(K, Z0 / R_L, "On a high load the standing part has an antinode.", assuming=high)
    d.equal(u, U_L * (travelling + (1 - K) * cos(theta) * cos(omega * t)), assuming=high)
    x_min = d.let(
        "x_min", Piecewise((lam / 2, R_L < Z0), (lam / 4, True)), "The next node of that part is the minimum."
    )
    d.plot(
        "The amplitudes, from the load towards the source.",
        {"|U|": U_mag, "Z0 |I|": Z0 * I_mag},
        (x, 0, lam),
        per=lam,
        mark=x_min,
    )

    d.result("Gamma", Gamma, "reflection of the load")
    d.result("K", K, "travelling-wave ratio")
    d.result("VSWR", 1 / K, "standing-wave ratio")
    d.result("U_mag", U_mag, "amplitude of the voltage at x")
    d.result("I_mag", I_mag, "amplitude of the current at x")
    d.result("x_min", x_min, "first minimum beyond the load")
