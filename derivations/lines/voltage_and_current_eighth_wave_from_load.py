from sympy import Abs, I, Max, exp, pi

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="Voltage and current at a distance from the load",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 9",
    constants="textbook",
)
def voltage_and_current_eighth_wave_from_load(d: Derivation) -> None:
    """A lossless line ends in the resistor R_L, which has the voltage U_L. Find the voltage and the current n
    wavelengths from the load.
    """
    Z0 = d.given("Z0", "600 ohm", "impedance of the line")
    R_L = d.given("R_L", "300 ohm", "load")
    U_L = d.given("U_L", "1200 V", "voltage on the load")
    n = d.given("n", "0.125", "distance in wavelengths", at_least=0)
    d.schematic("The loaded line.", "port | plane: U_x, I_x | line: Z0, n λ | load R: R_L")

    theta = d.let("theta", 2 * pi * n, "Measure the distance as a phase.", unit="rad")
    A = d.let("A", U_L * (1 + Z0 / R_L) / 2, "Split the load's voltage into an incident and a reflected wave.")
    B = d.let("B", U_L * (1 - Z0 / R_L) / 2)
    incident, reflected = A * exp(I * theta), B * exp(-I * theta)
    U_x = d.let(
        "U_x",
        incident + reflected,
        "Towards the source the first leads and the second lags.",
        to=U_L * lines.voltage(Z0, 1, 1 / R_L, theta),
    )
    I_x = d.let(
        "I_x", (incident - reflected) / Z0, "Their currents subtract.", to=U_L * lines.current(Z0, 1, 1 / R_L, theta)
    )
    d.equal(lines.power(U_x, I_x), U_L**2 / (2 * R_L), "As a check, the load's power passes every plane.")
    amplitudes = {"|U_x|": Abs(U_x), "Z0 |I_x|": Z0 * Abs(I_x)}
    d.plot("The amplitudes, from the load towards the source.", amplitudes, (n, 0, Max(1, n)), mark=n)

    d.result("U_x", U_x, "phasor of the voltage")
    d.result("I_x", I_x, "phasor of the current, towards the load")
    d.result("U_mag", Abs(U_x), "amplitude of the voltage")
    d.result("I_mag", Abs(I_x), "amplitude of the current")
