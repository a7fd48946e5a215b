from sympy import Eq, atan, pi, sqrt, tan

from derive import Derivation, derivation
from derive.microwave import resonators


@derivation(
    title="Tuning by a plunger without contacts",
    source="Analysis of distributed electric circuits in the frequency domain, 2.2.6",
    constants="textbook",
)
def non_contact_plunger_tuning_curve(d: Derivation) -> None:
    """A lossless air resonator of length 2l and impedance Z0 is shorted at one end and has a capacitance C across the
    other. A plunger of length kp·l lowers the impedance to Z0/M, from the distance p·l behind the open end. With
    q = λ/l and A = 2πc₀·C·Z0/l, derive the condition of resonance. Find q of the fundamental at p and at both ends of
    the travel.
    """
    M = d.given("M", "10", "impedance of the line over that at the plunger")
    A = d.given("A", "10", "loading by the capacitor", at_least=0)
    kp = d.given("kp", "1", "length of the plunger over l", at_most=2)
    p = d.given("p", "0.5", "place of the plunger over l", at_least=0, at_most=2 - kp)
    theta = d.unknown("theta", "rad", "electrical length of l, which is 2π/q", between=(0, pi))
    d.schematic(
        "The resonator.",
        "shunt C: C | plane: Z_in | line: Z0, p·l | line: Z0/M, kp·l | line: Z0, (2 − p − kp)·l | short",
    )

    lengths = (p * theta, kp * theta, (2 - p - kp) * theta)
    angles = [
        d.let(f"theta_{k}", each, "" if k > 1 else "The three sections have these lengths.", unit="rad")
        for k, each in enumerate(lengths, 1)
    ]
    voltage, current = resonators.stepped_wave(list(zip((1, 1 / M, 1), angles, strict=True)))
    u = d.let(
        "u",
        voltage,
        "Carry a unit current from the short to the open end. It arrives as the voltage j·Z0·u and the current i.",
    )
    i = d.let("i", current)
    t1, t2, t3 = (d.let(f"t{k}", tan(angle)) for k, angle in enumerate(angles, 1))
    Z = (M * t1 * (1 - M * t2 * t3) + t2 + M * t3) / (M * (1 - M * t2 * t3) - t1 * (M * t3 + t2))
    d.let("Z", u / i, "So Z_in = j·Z0·Z.", to=Z)
    theta_0 = d.root(
        Eq(A * theta / (2 * pi) * u, i),
        theta,
        "The capacitor has ωC·Z0 = A/q, so resonance means Z = q/A. Written with u and i this has no poles. The"
        " fundamental is the first root.",
        name="theta_0",
    )
    q = d.let("q", 2 * pi / theta_0)
    q_max = d.substitute(
        "q_max", q, {p: 0}, "At the open end the plunger adds capacitance; at the short it takes inductance away."
    )
    q_min = d.substitute("q_min", q, {p: 2 - kp})
    K_f = d.let("K_f", q_max / q_min)
    d.equal(
        i.subs({kp: 1, p: 0, theta: atan(1 / sqrt(M))}),
        0,
        "Without the capacitor, resonance means i = 0. For kp = 1 the ends of the travel then have q ="
        " 2π/atan(1/√M) and q = 2π/atan √M.",
    )
    d.equal(i.subs({kp: 1, p: 1, theta: atan(sqrt(M))}), 0)
    d.plot("The tuning curve.", {"with C": q, "without C": q.subs(A, 0)}, p, label="q")

    d.result("q", q, "wavelength over l")
    d.result("q_max", q_max, "the same with the plunger at the open end")
    d.result("q_min", q_min, "the same with the plunger at the short")
    d.result("K_f", K_f, "tuning ratio")
    d.result("q_max_bare", q_max.subs(A, 0), "q_max without the capacitor")
    d.result("q_min_bare", q_min.subs(A, 0), "q_min without the capacitor")
