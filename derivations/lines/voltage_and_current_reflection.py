from sympy import Abs, Eq, Piecewise, arg, oo

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="The reflection of voltage and of current",
    source="Analysis of distributed electric circuits in the frequency domain, 1.4",
    constants="textbook",
)
def voltage_and_current_reflection(d: Derivation) -> None:
    """A line of impedance Z0 ends in the load Z_L. Derive the reflection coefficients of the voltage and of the current
    from the condition at the load, and find them for an open end, a short and a match.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    Z_L = d.given("Z_L", "30+40j ohm", "load")
    A = d.variable("A", "V", "incident voltage at the load", above=0)
    G = d.unknown("G", "", "reflected over incident voltage", kind="complex")
    R = d.variable("R", "ohm", "a resistive load", above=0)
    d.schematic("The end of the line.", "port | line: Z0 | plane: Gamma_u | load: Z_L")

    U_L = d.let("U_L", A + G * A, "At the load the voltages of the two waves add.")
    I_L = d.let("I_L", A / Z0 - G * A / Z0, "The reflected wave carries its current the other way.")
    Z = d.let("Z", U_L / I_L, to=lines.impedance(G, Z0))
    Gamma_u = d.solve(Eq(Z, Z_L), G, "The load fixes their ratio.", name="Gamma_u", to=lines.reflection(Z_L, Z0))
    Gamma_i = d.let(
        "Gamma_i",
        (I_L.meaning.subs(G, Gamma_u) - A / Z0) / (A / Z0),
        "The reflected current is what the load's current has beyond the incident one.",
    )
    d.limit("Gamma_open", lines.reflection(R, Z0), R, oo, "An open end returns the voltage as it came.", to=1)
    d.substitute("Gamma_short", Gamma_u, {Z_L: 0}, "A short reverses it.")
    d.substitute("Gamma_match", Gamma_u, {Z_L: Z0}, "A match returns nothing.")
    phase = Piecewise((arg(Gamma_u), Abs(Gamma_u) > 0), (0, True))
    phi = d.let("phi", phase, "Then there is no phase, and we count it as zero.", unit="rad")
    d.smith("The two reflections lie opposite each other.", [Gamma_u, Gamma_i], of="Gamma")

    d.result("Gamma_u", Gamma_u, "reflection of the voltage")
    d.result("Gamma_i", Gamma_i, "reflection of the current")
    d.result("Gamma_mag", Abs(Gamma_u), "size of either")
    d.result("Gamma_arg", phi, "phase of the voltage's reflection", unit="rad")
