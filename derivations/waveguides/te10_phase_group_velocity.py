from sympy import Derivative, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import guides, materials


@derivation(
    title="Phase and group velocity in a filled guide",
    source="Microunde. Culegere de probleme, 2.2",
    constants="textbook",
)
def te10_phase_group_velocity(d: Derivation) -> None:
    """A rectangular guide of width a is filled with a lossless dielectric. Find the phase velocity and the group
    velocity of its mode TE_10 at the frequency f.
    """
    a = d.given("a", "1.5 cm", "width")
    eps_r = d.given("eps_r", "4", "relative permittivity")
    f = d.given("f", "9 GHz", "frequency")

    f_c = d.let("f_c", guides.cutoff_frequency(pi / a, eps_r), "At the cutoff, half a wave just fits across the width.")
    d.require(f > f_c, "TE_10 travels only above its cutoff.")
    s = sqrt(1 - (f_c / f) ** 2)
    beta = d.let(
        "beta",
        guides.phase_constant(materials.wavenumber(f, eps_r), pi / a),
        "What the cross-section leaves of the wavenumber goes along the axis.",
        to=2 * pi * f * sqrt(eps_r) * s / d.c0,
        unit="rad/m",
    )
    v_p = d.let("v_p", 2 * pi * f / beta, "A crest moves at ω/β.", to=d.c0 / (sqrt(eps_r) * s))
    v_g = d.let("v_g", 2 * pi / Derivative(beta, f), "A pulse moves at dω/dβ.", to=d.c0 * s / sqrt(eps_r))
    d.equal(v_p * v_g, d.c0**2 / eps_r, "The speed of a plane wave in the filling is their geometric mean.")
    v = d.c0 / sqrt(eps_r)
    d.plot(
        "Both tend to the speed of a plane wave.", [v_p, v_g], (f, f_c, 2 * f), level=v, limits=(0, 3 * v), label="v"
    )

    d.result("fc", f_c, "cutoff frequency", printed="5 GHz")
    d.result("v_p", v_p, "phase velocity", printed="1.8e8 m/s")
    d.result("v_g", v_g, "group velocity", printed="1.25e8 m/s")
