from sympy import Abs, Eq, I, cos, pi, sin

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="The nodes nearest an inductive load",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 13",
    constants="textbook",
)
def nearest_node_to_inductive_load(d: Derivation) -> None:
    """A lossless air line ends in the inductor L. Find the distance from the load to the nearest node of the voltage,
    and to the nearest node of the current, at the frequency f.
    """
    Z0 = d.given("Z0", "62.8 ohm", "impedance of the line")
    L = d.given("L", "10 nH", "load")
    f = d.given("f", "1 GHz", "frequency")
    x = d.variable("x", "m", "distance from the load", at_least=0)
    I_0 = d.variable("I_0", "A", "current at an antinode", above=0)
    d.schematic("The loaded line.", "port | line: Z0, x | load L: L")

    lam = d.let("lam", materials.wavelength(f), "In air the wave has this length.")
    x0 = d.use(
        "reactive-load-as-extra-line", "x_L", "A shorted line below a quarter wave replaces the load.", name="x0"
    )
    theta = lines.electrical_length(x + x0, lam)
    U = d.let("U", lines.voltage(Z0, 0, I_0, theta), "So the pattern is that of a short at the distance x0 behind it.")
    current = d.let("I", lines.current(Z0, 0, I_0, theta))
    d.equal((U / current).subs(x, 0), 2 * I * pi * f * L, "At the load it has the inductor's impedance.")
    near = x < lam / 2
    x_U = d.solve(Eq(U, 0), x, "The next node is half a wave from the short.", where=near, name="x_U", to=lam / 2 - x0)
    x_I = d.solve(Eq(current, 0), x, "That of the current is halfway.", where=near, name="x_I", to=lam / 4 - x0)
    amplitudes = {"voltage": Abs(sin(theta)), "current": Abs(cos(theta))}
    d.plot("The amplitudes over their greatest values.", amplitudes, (x, 0, lam), per=lam, mark=[x_I, x_U])

    d.result("x0", x0, "shorted line in place of the load")
    d.result("x_voltage_node", x_U, "nearest node of the voltage")
    d.result("x_current_node", x_I, "nearest node of the current")
    d.text("The source's 62.8 Ω stands for 20π Ω, which puts the nodes at exactly 3/8 and 1/8 of a wavelength.")
