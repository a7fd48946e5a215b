from sympy import Eq, pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import materials


@derivation(
    title="The TEM resonances of a coaxial cavity", source="Microunde. Culegere de probleme, 3.3", constants="textbook"
)
def coax_cavity_tem_resonance(d: Derivation) -> None:
    """A coaxial line of length l, filled with a lossless dielectric eps_r, is shorted at both ends. Find the frequency
    of the TEM resonance with n half waves along it.
    """
    l = d.given("l", "10 cm", "length")
    eps_r = d.given("eps_r", "2", "permittivity of the filling", at_least=1)
    n = d.given("n", "2", "number of half waves", kind="integer", at_least=1)
    z = d.variable("z", "m", "distance from one short", between=(0, l))
    U0 = d.variable("U0", "V", "peak voltage", above=0)
    f = d.unknown("f", "Hz", "frequency", above=0)
    d.schematic("The cavity.", "short | line: ε_r, l | short")

    v = d.let("v", materials.wave_speed(eps_r), "A TEM wave has the speed of the filling, whatever the radii.")
    U = d.let("U", U0 * sin(2 * pi * f * z / v), "The short at z = 0 makes a standing wave with a node there.")
    f_n = d.solve(
        Eq(2 * pi * f * l / v, n * pi),
        f,
        "The other short must lie in the n-th node after it.",
        name="f_n",
        to=n * d.c0 / (2 * l * sqrt(eps_r)),
    )
    d.equal(U.subs({f: f_n, z: l}), 0)
    d.plot("The voltage along the cavity.", sin(2 * pi * f_n * z / v), z, per=l, label="U/U0")

    d.result("v", v, "speed of the wave")
    d.result("f_n", f_n, "resonance", printed="2.12 GHz")
