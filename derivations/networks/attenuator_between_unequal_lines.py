from sympy import Eq, Matrix, Max, log, sqrt

from derive import Derivation, derivation
from derive.microwave import networks


@derivation(
    title="A pad between unequal lines", source="Projektowanie układów mikrofalowych, task 9", constants="classical"
)
def attenuator_between_unequal_lines(d: Derivation) -> None:
    """Design a resistive T pad, and the equivalent Π pad, with the loss L and matched to Z01 and Z02. What is the least
    loss for which such a pad exists?
    """
    L = d.given("L", "10 dB", "loss")
    Z01 = d.given("Z01", "50 ohm", "line at port 1")
    Z02 = d.given("Z02", "60 ohm", "line at port 2")
    n = d.unknown("n", "", "a ratio of powers", at_least=1)

    N = d.let("N", 10 ** (L / 10), "The pad has S_11 = S_22 = 0 and S_21 = 1/√N.")
    S, mean = Matrix([[0, 1], [1, 0]]) / sqrt(N), sqrt(Z01 * Z02)
    z = networks.s_to_z(S)
    z_11 = d.let("z_11", z[0, 0], "Turn S into the normalised z, which is symmetric.", to=(N + 1) / (N - 1))
    z_21 = d.let("z_21", z[1, 0], to=2 * sqrt(N) / (N - 1))
    d.schematic("The T pad.", "port: Z01 | series R: R1 | shunt R: R3 | series R: R2 | port: Z02")
    R3 = d.let("R3", mean * z_21, "The shunt arm of a T is Z_21.", to=2 * sqrt(N * Z01 * Z02) / (N - 1))
    R1 = d.let("R1", Z01 * z_11 - R3, "The series arms are the rest of Z_11 and Z_22.", to=Z01 * (N + 1) / (N - 1) - R3)
    R2 = d.let("R2", Z02 * z_11 - R3, to=Z02 * (N + 1) / (N - 1) - R3)
    r = d.let(
        "r", Max(Z01 / Z02, Z02 / Z01), "At too low a loss, the arm on the side of the lower impedance is negative."
    )
    N_min = d.solve(
        Eq(n + 1, 2 * sqrt(n * r)), n, "It just vanishes here.", name="N_min", to=(sqrt(r) + sqrt(r - 1)) ** 2
    )
    L_min = d.let("L_min", 10 * log(N_min, 10), to=20 * log(sqrt(r) + sqrt(r - 1)) / log(10), unit="dB")
    d.require(L_min < L, "A matched pad between these lines must have more than the least loss.")

    d.schematic("The Π pad.", "port: Z01 | shunt R: Rb | series R: Ra | shunt R: Rc | port: Z02")
    d.equal(z_11**2 - z_21**2, 1, "The determinant is 1, so y_11 = z_11 and y_21 = −z_21.")
    Ra = d.let("Ra", mean / z_21, "The series arm of a Π is −1/Y_21.", to=(N - 1) * sqrt(Z01 * Z02 / N) / 2)
    Gb = d.let("Gb", z_11 / Z01 - 1 / Ra, "The shunt arms are the rest.", to=(N + 1) / ((N - 1) * Z01) - 1 / Ra)
    Gc = d.let("Gc", z_11 / Z02 - 1 / Ra, to=(N + 1) / ((N - 1) * Z02) - 1 / Ra)
    slip = (
        "The source takes 10 ln where 20 log10 belongs. Solving for the loss at which a series arm of the T vanishes "
        "confirms the value."
    )
    d.result("L_min", L_min, "least loss", unit="dB", printed="4.33507363245 dB", erratum=slip)
    d.result("R1", R1, "T: series arm at port 1", printed="22.6210931651 ohm")
    d.result("R2", R2, "T: series arm at port 2", printed="34.8433153874 ohm")
    d.result("R3", R3, "T: shunt arm", printed="38.490017946 ohm")
    d.result("Ra", Ra, "Π: series arm", printed="77.9422863406 ohm")
    d.result("Rb", 1 / Gb, "Π: shunt arm at port 1", printed="86.0997286466 ohm")
    d.result("Rc", 1 / Gc, "Π: shunt arm at port 2", printed="132.619585539 ohm")
