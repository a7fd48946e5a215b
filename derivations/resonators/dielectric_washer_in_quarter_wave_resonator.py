from sympy import Eq, cos, pi, sin, sqrt, tan

from derive import Derivation, derivation
from derive.microwave import perturbation, resonators


@derivation(
    title="A washer in a quarter-wave resonator",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 30",
    constants="textbook",
)
def dielectric_washer_in_quarter_wave_resonator(d: Derivation) -> None:
    """A thin washer of permittivity eps_r and thickness t fills the cross-section of a quarter-wave air coax of length
    l. Find the fundamental with the washer against the short, and with it at the open end. Show that the shift is of
    third order in t/l in the first case, and of first order in the second.
    """
    l = d.given("l", "10 cm", "length of the resonator")
    t = d.given("t", "5 mm", "thickness of the washer", at_most=l)
    eps_r = d.given("eps_r", "2", "permittivity of the washer", at_least=1)
    beta = d.unknown("beta", "rad/m", "phase constant in air", between=(0, pi / l))
    z = d.variable("z", "m", "distance from the short", between=(0, l))
    d.schematic("The washer against the short.", "open | line: Z0, l − t | line: Z0/√ε_r, t | short")

    theta_a = d.let("theta_a", beta * (l - t), "The air and the washer are two sections of line.", unit="rad")
    theta_w = d.let("theta_w", beta * sqrt(eps_r) * t, unit="rad")
    air, washer = (1, theta_a), (1 / sqrt(eps_r), theta_w)
    both, tangents = cos(theta_a) * cos(theta_w), tan(theta_a) * tan(theta_w)
    reason = "Carry a unit current from the short to the open end, with the washer first at one and then at the other."
    i_short = d.let("i_short", resonators.stepped_wave([air, washer])[1], reason)
    i_open = d.let("i_open", resonators.stepped_wave([washer, air])[1])
    d.equal(i_short / both, 1 - tangents / sqrt(eps_r), "At resonance none arrives, which ties the two tangents.")
    d.equal(i_open / both, 1 - sqrt(eps_r) * tangents)
    beta_short = d.root(Eq(i_short, 0), beta, "The fundamental is the first root.", name="beta_short")
    beta_open = d.root(Eq(i_open, 0), beta, name="beta_open")
    f_short = d.let("f_short", resonators.frequency(beta_short))
    f_open = d.let("f_open", resonators.frequency(beta_open))

    f_air = d.let("f_air", resonators.frequency(pi / (2 * l)), "A thin washer only perturbs the empty line's mode.")
    w = d.let("w", 2 / l * sin(pi * z / (2 * l)) ** 2, "This is the share of its electric energy per unit of length.")
    s_short = d.integrate("s_short", w, (z, 0, t), "Almost none is at the short.", to=t / l - sin(pi * t / l) / pi)
    s_open = d.integrate("s_open", w, (z, l - t, l), to=t / l + sin(pi * t / l) / pi)
    chi = perturbation.polarisability(eps_r, 0)
    at_short, at_open = (perturbation.material_shift(share, 0, 2, chi) for share in (s_short, s_open))
    reason = "The field lies along the washer's faces, so it enters unchanged. Half of all the energy is electric."
    shift_short = d.approximate("xi_short", at_short, reason, to=-(eps_r - 1) * pi**2 / 12 * (t / l) ** 3, small=t)
    shift_open = d.approximate("xi_open", at_open, to=-(eps_r - 1) * t / l, small=t)
    short_approx = d.approximate("f_short_approx", f_short, "The roots agree.", to=f_air * (1 + shift_short), small=t)
    open_approx = d.approximate("f_open_approx", f_open, to=f_air * (1 + shift_open), small=t)
    d.plot("The fundamental against the thickness of the washer.", [f_short, f_open], (t, l / 100, l), per=l, label="f")

    d.result("f_air", f_air, "resonance without the washer")
    d.result("f_short", f_short, "with the washer at the short")
    d.result("f_short_approx", short_approx, "the same for a thin washer")
    d.result("f_open", f_open, "with the washer at the open end")
    d.result("f_open_approx", open_approx, "the same for a thin washer")
