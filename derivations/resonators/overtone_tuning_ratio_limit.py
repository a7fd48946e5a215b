from sympy import Derivative, Eq, atan, pi, sin, sqrt, tan

from derive import Derivation, derivation


@derivation(
    title="How far an overtone can be tuned",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 32",
    constants="textbook",
)
def overtone_tuning_ratio_limit(d: Derivation) -> None:
    """A shorted lossless line is tuned by a capacitor across its open end, and works on overtone number n. Find the
    greatest ratio f_max/f_min if the capacitor's range is unlimited. Then find it if C_max/C_min is only K_C, but the
    line may be chosen freely.
    """
    n = d.given("n", "1", "overtone", kind="integer", at_least=1)
    K_C = d.given("K_C", "5", "greatest over least capacitance", above=1)
    theta = d.variable("theta", "rad", "electrical length", between=(n * pi, n * pi + pi / 2))
    t = d.unknown("t", "", "tangent of the electrical length at C_max", between=(0, 1 / sqrt(K_C)))
    k = d.unknown("k", "", "ratio of the frequencies", above=0)
    d.schematic("The resonator.", "shunt C: C | line: Z0, l | short")

    a = d.let(
        "a",
        theta * tan(theta),
        "At resonance θ tan θ equals l/(c₀·C·Z0). As C falls from ∞ to 0, θ rises from nπ to nπ + π/2.",
    )
    K_limit = d.let("K_f_limit", (n * pi + pi / 2) / (n * pi), "The frequency grows as θ.", to=(2 * n + 1) / (2 * n))
    d.equal(
        theta / a * Derivative(a, theta),
        1 + 2 * theta / sin(2 * theta),
        "A real capacitor covers a stretch of ln a of length ln K_C, which the choice of line slides along. The"
        " stretch of ln θ is longest when this slope, and so sin 2θ/θ, is the same at both ends.",
    )
    d.equal(
        sin(2 * theta),
        2 * tan(theta) / (1 + tan(theta) ** 2),
        "Write that with the tangents. If the lower end has t, and the upper end is k times as long, then its"
        " tangent is K_C·t/k.",
    )
    upper = K_C * t / k
    ratio = d.solve(Eq(upper / (k * (1 + upper**2)), t / (1 + t**2)), k, to=sqrt(K_C * (1 - (K_C - 1) * t**2)))
    t_0 = d.root(
        Eq(n * pi + atan(K_C * t / ratio), ratio * (n * pi + atan(t))),
        t,
        "One t makes the lengths fit their tangents.",
        name="t_0",
    )
    K_f = d.let("K_f", ratio.subs(t, t_0), positive=True)
    theta_min = d.let("theta_min", n * pi + atan(t_0), unit="rad")
    theta_max = d.let("theta_max", n * pi + atan(K_C * t_0 / K_f), unit="rad")
    d.equal(
        theta_max * tan(theta_max), K_C * theta_min * tan(theta_min), "These lengths use the capacitor's whole range."
    )
    d.equal(sin(2 * theta_max) / theta_max, sin(2 * theta_min) / theta_min, "They also have equal slopes.")
    d.plot(
        "The best line uses the flattest stretch of the curve.",
        a,
        (theta, n * pi + pi / 100, n * pi + 49 * pi / 100),
        mark=[theta_min, theta_max],
        band=(theta_min, theta_max),
        log="y",
    )

    d.result("K_f_limit", K_limit, "tuning ratio with an unlimited capacitor")
    d.result("K_f", K_f, "best tuning ratio with K_C")
    d.result("theta_min", theta_min, "electrical length at C_max", unit="rad")
    d.result("theta_max", theta_max, "electrical length at C_min", unit="rad")
