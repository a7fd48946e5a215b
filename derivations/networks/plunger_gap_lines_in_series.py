from sympy import Eq, I, Ne, cot, sin

from derive import Derivation, derivation
from derive.microwave import lines, networks


@derivation(
    title="The two gaps of a floating plunger",
    source="Analysis of distributed electric circuits in the frequency domain, 2.2.6",
    constants="textbook",
)
def plunger_gap_lines_in_series(d: Derivation) -> None:
    """A metal ring floats in a coax and touches neither conductor. Its two gaps are lossless air lines, in series at
    both ends. Show that they act as one line, and find the step of impedance from the coax to that line. The numbers
    are our own.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the coax")
    Z_outer = d.given("Z_outer", "2 ohm", "impedance of the outer gap")
    Z_inner = d.given("Z_inner", "3 ohm", "impedance of the inner gap")
    l_p = d.given("l_p", "5 cm", "length of the ring")
    lam = d.given("lam", "60 cm", "wavelength")
    Z = d.unknown("Z", "ohm", "impedance of one line", above=0)

    theta = d.let("theta", lines.electrical_length(l_p, lam), "Both gaps have the same electrical length.", unit="rad")
    d.require(Ne(sin(theta), 0), "A whole number of half waves has no impedance matrix.")
    outer, inner, single = (networks.abcd_to_z(networks.line(each, theta)) for each in (Z_outer, Z_inner, Z))
    both = outer + inner
    Z1 = d.solve(
        Eq(single[1, 0], both[1, 0]),
        Z,
        "In series, the Z matrices add. Look for one line with the same transfer impedance.",
        name="Z1",
        to=Z_outer + Z_inner,
    )
    Z11 = d.let("Z_11", both[0, 0], "The whole sum is then the matrix of that line.", to=-I * Z1 * cot(theta))
    Z12 = d.let("Z_12", both[1, 0], to=-I * Z1 / sin(theta))
    d.schematic("The plunger as one line.", "port: Z0 | line: Z1, l_p | port: Z0")

    d.result("Z1", Z1, "impedance of the equivalent line")
    d.result("Z11", Z11, "impedance of one port with the other open")
    d.result("Z12", Z12, "transfer impedance")
    d.result("M", Z0 / Z1, "step of impedance")
