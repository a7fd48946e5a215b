from sympy import Eq, I, atan, pi, sqrt

from derive import Derivation, derivation
from derive.microwave import lines


@derivation(
    title="A line measured shorted and open",
    source="Analysis of distributed electric circuits in the frequency domain, exercise 23",
    constants="textbook",
)
def z0_from_short_and_open_reactances(d: Derivation) -> None:
    """A lossless line has the input reactance X_sc with its end shorted, and X_oc with its end open. Find its
    characteristic impedance and its least electrical length.
    """
    X_sc = d.given("X_sc", "36 ohm", "reactance with the end shorted", kind="real")
    X_oc = d.given("X_oc", "-70 ohm", "reactance with the end open", kind="real")
    d.require(X_sc * X_oc < 0, "The two reactances of a lossless line have opposite signs.")
    Z = d.unknown("Z", "ohm", "impedance of the line", above=0)
    phi = d.unknown("phi", "rad", "electrical length", between=(0, pi))
    d.schematic("The first measurement.", "port | plane: X_sc | line: Z0, θ | short")
    d.schematic("The second measurement.", "port | plane: X_oc | line: Z0, θ | open")

    Z_sc = d.let("Z_sc", lines.shorted_impedance(Z, phi), "Both inputs are pure reactances.")
    Z_oc = d.let("Z_oc", lines.open_impedance(Z, phi))
    d.equal(sqrt(Z_sc * Z_oc), Z, "The length drops out of their product.")
    Z0 = d.solve(
        Eq(Z**2, I * X_sc * I * X_oc), Z, "So the measurements give the impedance.", name="Z0", to=sqrt(-X_sc * X_oc)
    )
    theta = d.solve(
        Eq(Z_sc.subs(Z, Z0), I * X_sc),
        phi,
        "The shorted line then gives the length, up to whole half waves. It exceeds a quarter wave if X_sc < 0.",
        name="theta",
        to=pi / 2 - atan(Z0 / X_sc),
    )
    d.equal(Z_oc.subs({Z: Z0, phi: theta}), I * X_oc, "As a check, the open line has the other reactance.")

    d.result("Z0", Z0, "impedance of the line")
    d.result("theta", theta, "least electrical length", unit="rad")
