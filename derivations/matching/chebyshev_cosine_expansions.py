from sympy import cos, pi, sec

from derive import Derivation, derivation


@derivation(
    title="Chebyshev polynomials as cosine series",
    source="Dispozitive și circuite de microunde pentru radiocomunicații, lecture 4",
    constants="textbook",
)
def chebyshev_cosine_expansions(d: Derivation) -> None:
    """Build the Chebyshev polynomials T_2 to T_4 from their recurrence, and expand T_n(sec θ_m cos θ) in the cosines
    of multiples of θ. The source has no numbers; these are ours.
    """
    theta_m = d.given("theta_m", "0.75 rad", "lower edge of the band", at_least=0, below=pi / 2)
    theta = d.given("theta", "1.2 rad", "electrical length of a section", kind="real")

    x = d.let("x", sec(theta_m) * cos(theta), "Across the band θ_m ≤ θ ≤ π − θ_m this runs from 1 to −1.")
    T2 = d.let("T2", 2 * x * x - 1, "Each polynomial is 2x times the last, less the one before; the first are 1 and x.")
    T3 = d.let("T3", 2 * x * T2 - x, to=4 * x**3 - 3 * x)
    T4 = d.let("T4", 2 * x * T3 - T2, to=8 * x**4 - 8 * x**2 + 1)
    s = sec(theta_m)
    d.equal(T2, s**2 * (1 + cos(2 * theta)) - 1, "The powers of cos θ are sums of cosines of multiple angles.")
    d.equal(T3, s**3 * (cos(3 * theta) + 3 * cos(theta)) - 3 * s * cos(theta))
    d.equal(T4, s**4 * (cos(4 * theta) + 4 * cos(2 * theta) + 3) - 4 * s**2 * (cos(2 * theta) + 1) + 1)
    band = (theta_m, pi - theta_m)
    d.plot("In the band they ripple between −1 and 1.", [T2, T3, T4], (theta, 0, pi), band=band, limits=(-3, 3))

    d.result("T2", T2, "polynomial of degree 2")
    d.result("T3", T3, "polynomial of degree 3")
    d.result("T4", T4, "polynomial of degree 4")
