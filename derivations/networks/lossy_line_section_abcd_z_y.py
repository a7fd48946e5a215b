from sympy import I, Matrix, Ne, cosh, coth, exp, re, sinh

from derive import Derivation, derivation
from derive.microwave import networks


@derivation(
    title="A lossy line as a two-port",
    source="Analysis of distributed electric circuits in the frequency domain, 1.6",
    constants="textbook",
)
def lossy_line_section_abcd_z_y(d: Derivation) -> None:
    """Find the ABCD, Z and Y matrices of a section of lossy line, and show that it is reciprocal and symmetric. The
    numbers are our own.
    """
    Z0 = d.given("Z0", "50 ohm", "impedance of the line", kind="complex")
    alpha = d.given("alpha", "0.05 Np/m", "attenuation", at_least=0)
    beta = d.given("beta", "2 rad/m", "phase constant", at_least=0)
    l = d.given("l", "0.6 m", "length")
    U_2 = d.variable("U_2", "V", "voltage at port 2", kind="complex")
    I_2 = d.variable("I_2", "A", "current out of port 2", kind="complex")
    d.require(re(Z0) > 0, "The impedance of a passive line has a positive real part.")
    d.schematic("The two-port.", "port: 1 | line: Z0, l | port: 2")

    gamma = d.let("gamma", alpha + I * beta, "One constant holds the loss and the phase.", unit="1/m")
    forward = d.let(
        "U_f",
        (U_2 + Z0 * I_2) / 2 * exp(gamma * l),
        "Split the state of port 2 into two waves, and follow them to port 1.",
    )
    backward = d.let("U_b", (U_2 - Z0 * I_2) / 2 * exp(-gamma * l))
    U_1, I_1 = d.let("U_1", forward + backward), d.let("I_1", (forward - backward) / Z0)
    A = d.differentiate("A", U_1, U_2, "The chain matrix holds the coefficients of U_2 and I_2.", to=cosh(gamma * l))
    B = d.differentiate("B", U_1, I_2, to=Z0 * sinh(gamma * l))
    C = d.differentiate("C", I_1, U_2, to=sinh(gamma * l) / Z0)
    D = d.differentiate("D", I_1, I_2, "D equals A, so the section is symmetric.", to=A)
    d.equal(A * D - B * C, 1, "It is reciprocal too.")
    d.require(Ne(sinh(gamma * l), 0), "A lossless line of whole half waves has neither a Z nor a Y matrix.")
    chain = Matrix([[A, B], [C, D]])
    Z, Y = networks.abcd_to_z(chain), networks.abcd_to_y(chain)
    Z11 = d.let("Z_11", Z[0, 0], "For Z and Y, both currents flow inwards.", to=Z0 * coth(gamma * l))
    Z12 = d.let("Z_12", Z[0, 1], to=Z0 / sinh(gamma * l))
    Y11 = d.let("Y_11", Y[0, 0], to=coth(gamma * l) / Z0)
    Y12 = d.let("Y_12", Y[0, 1], to=-1 / (Z0 * sinh(gamma * l)))

    d.result("A", A, "voltage ratio with port 2 open")
    d.result("B", B, "transfer impedance with port 2 shorted")
    d.result("C", C, "transfer admittance with port 2 open")
    d.result("Z11", Z11, "impedance of one port with the other open")
    d.result("Z12", Z12, "transfer impedance with one port open")
    d.result("Y11", Y11, "admittance of one port with the other shorted")
    d.result("Y12", Y12, "transfer admittance with one port shorted")
