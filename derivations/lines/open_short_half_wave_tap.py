from sympy import Abs, I, cot, pi, sin, tan

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A tap on a line between a short and an open end",
    source="Microunde. Culegere de probleme, 1.10",
    constants="textbook",
)
def open_short_half_wave_tap(d: Derivation) -> None:
    """A lossless line of impedance Z_C, half a wave long, is shorted at one end and open at the other. It is tapped in
    parallel at the distance z from the short. Where is the modulus of the impedance at the tap greatest?
    """
    Z_C = d.given("Z_C", "50 ohm", "impedance of the line")
    lam = d.given("lam", "40 cm", "wavelength")
    z = d.unknown("z", "m", "distance from the short", between=(0, lam / 2))
    d.schematic(
        "From the tap, the line is two stubs in parallel.", "port: Y_in | shorted stub: z | line: Z_C, λ/2 − z | open"
    )

    theta = d.let("theta", lines.electrical_length(z, lam), "Measure the distance as a phase.", unit="rad")
    Y_in = d.let(
        "Y_in",
        1 / lines.shorted_impedance(Z_C, theta) + 1 / lines.open_impedance(Z_C, pi - theta),
        "The tap sees a shorted stub of length θ beside an open one of length π − θ.",
        to=-I * (tan(theta) + cot(theta)) / Z_C,
    )
    X = d.let("X", 1 / (I * Y_in), "The impedance is a pure reactance.", to=Z_C * sin(4 * pi * z / lam) / 2)
    z_1 = d.maximize(X, z, "z_1", "Its modulus is greatest at the inductive peak of the sine.", to=lam / 8)
    z_2 = d.minimize(X, z, "z_2", "The capacitive peak is the other place.", to=3 * lam / 8)
    Z_max = d.substitute("Z_max", X, {z: z_1}, to=Z_C / 2)
    d.equal(X.subs(z, z_2), -Z_max, "Both peaks are of one size.")
    d.plot("The modulus of the impedance at the tap.", Abs(X), z, per=lam, mark=[z_1, z_2])

    d.result("z_1", z_1, "maximum nearer the short")
    d.result("z_2", z_2, "maximum nearer the open end")
    d.result("Z_max", Z_max, "modulus of the impedance at either")
