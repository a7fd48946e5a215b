from sympy import Eq, I, cos, exp, pi

from derive import Derivation, derivation
from derive.microwave import lines, materials


@derivation(
    title="Two equal waves make a standing wave",
    source="Analysis of distributed electric circuits in the frequency domain, 1.3",
    constants="textbook",
)
def equal_waves_make_standing_wave(d: Derivation) -> None:
    """A lossless TEM line has the capacitance C0 per metre and the filling eps_r, mu_r. Find its inductance per metre,
    phase velocity, phase constant and impedance. Show that two opposite waves of amplitude A0, in phase at x = 0, add
    up to a standing wave, and give its phasor at x.
    """
    C0 = d.given("C0", "100 pF/m", "capacitance per metre")
    eps_r = d.given("eps_r", "2.2", "relative permittivity", at_least=1)
    mu_r = d.given("mu_r", "1", "relative permeability")
    f = d.given("f", "300 MHz", "frequency")
    A0 = d.given("A0", "5 V", "amplitude of each wave")
    x = d.given("x", "10 cm", "place on the line", kind="real")
    L = d.unknown("L", "H/m", "inductance per metre", above=0)

    omega = d.let("omega", 2 * pi * f, "Work with the angular frequency.", unit="rad/s")
    speeds = Eq(lines.phase_velocity(L, C0), materials.wave_speed(eps_r, mu_r))
    L0 = d.solve(
        speeds, L, "A TEM wave is as fast as light in the filling.", name="L0", to=eps_r * mu_r / (d.c0**2 * C0)
    )
    gamma = lines.propagation_constant(0, L0, 0, C0, omega)
    beta = d.let("beta", gamma / I, "Without losses γ = jβ is imaginary.", unit="rad/m")
    v_p = d.let("v_p", omega / beta, "So all frequencies travel at one speed.", to=lines.phase_velocity(L0, C0))
    Z0 = d.let("Z0", lines.lossless_impedance(L0, C0), "The impedance is real.")
    U = d.let(
        "U",
        A0 * exp(-I * beta * x) + A0 * exp(I * beta * x),
        "The sum of the waves is real: the whole line swings in step, and the nodes stay in place.",
        to=2 * A0 * cos(beta * x),
    )
    instants = {"ωt = 0": U, "ωt = π/3": U / 2, "ωt = π": -U}
    d.plot("The standing wave at three instants.", instants, (x, 0, 2 * pi / beta), label="u")

    d.result("L0", L0, "inductance per metre", unit="H/m")
    d.result("v_p", v_p, "phase velocity")
    d.result("beta", beta, "phase constant", unit="rad/m")
    d.result("Z0", Z0, "impedance of the line")
    d.result("U", U, "phasor of the voltage at x")
