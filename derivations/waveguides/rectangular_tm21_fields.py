from sympy import Derivative, Eq, I, cos, pi, sin, sqrt

from derive import Derivation, derivation
from derive.microwave import fields, guides


@derivation(
    title="The fields of TM21 in a rectangular guide",
    source="Microunde. Culegere de probleme, 2.1",
    constants="textbook",
)
def rectangular_tm21_fields(d: Derivation) -> None:
    """An air-filled guide fills 0 < x < a, 0 < y < b. Its mode TM_21 travels towards +z with an axial field of
    amplitude E0. Derive the other components from that one, and find them all at the point (x, y) of the plane z = 0.
    The numbers are our own.
    """
    a = d.given("a", "6 cm", "width")
    b = d.given("b", "3 cm", "height")
    f = d.given("f", "9 GHz", "frequency")
    E0 = d.given("E0", "100 V/m", "amplitude of the axial field", kind="real")
    x = d.given("x", "1 cm", "place across the width", at_least=0, at_most=a)
    y = d.given("y", "7 mm", "place across the height", at_least=0, at_most=b)
    K = d.unknown("K", "rad/m", "transverse wavenumber", above=0)

    p, q = 2 * pi / a, pi / b
    E_z = d.let("E_z", E0 * sin(p * x) * sin(q * y), "Two half waves along x and one along y vanish on the walls.")
    wave = Eq(fields.laplacian(E_z, (x, y)), -(K**2) * E_z)
    k_c = d.solve(wave, K, "The wave equation gives the cutoff wavenumber.", name="k_c", to=sqrt(p**2 + q**2))
    omega = d.let("omega", 2 * pi * f, unit="rad/s")
    d.require(omega / d.c0 > k_c, "TM_21 travels only above its cutoff.")
    beta = d.let(
        "beta", guides.phase_constant(omega / d.c0, k_c), "Wavenumbers add in squares.", unit="rad/m", positive=True
    )

    E, H = fields.tm_mode(E_z, (x, y), k_c, beta, omega, d.eps0)
    along_x, along_y = E0 * p * cos(p * x) * sin(q * y), E0 * q * sin(p * x) * cos(q * y)
    E_x = d.let("E_x", E[0], "The transverse E follows the gradient of E_z.", to=-I * beta / k_c**2 * along_x)
    E_y = d.let("E_y", E[1], to=-I * beta / k_c**2 * along_y)
    H_x = d.let("H_x", H[0], "H runs along the lines of constant E_z.", to=I * omega * d.eps0 / k_c**2 * along_y)
    H_y = d.let("H_y", H[1], to=-I * omega * d.eps0 / k_c**2 * along_x)
    d.equal(Derivative(E_z, y) + I * beta * E_y, -I * omega * d.mu0 * H_x, "As a check, the fields obey Faraday's law.")
    d.equal(-I * beta * E_x - Derivative(E_z, x), -I * omega * d.mu0 * H_y)
    d.equal(Derivative(H_y, x) - Derivative(H_x, y), I * omega * d.eps0 * E_z, "Ampère's law brings E_z back.")
    d.field("The transverse electric field of TM_21.", (E_x, E_y), x, y)

    d.result("kc", k_c, "cutoff wavenumber", unit="rad/m")
    d.result("beta", beta, "phase constant", unit="rad/m")
    d.result("E_z", E_z, "axial electric field")
    d.result("E_x", E_x, "electric field along x")
    d.result("E_y", E_y, "electric field along y")
    d.result("H_x", H_x, "magnetic field along x")
    d.result("H_y", H_y, "magnetic field along y")
