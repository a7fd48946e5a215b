"""Derivations that between them use every kind of figure and formula that a sheet can show."""

from sympy import Abs, Eq, I, Matrix, Rational, besselj, cos, cosh, exp, log, pi, sin, sinh, sqrt, tan

from derive import Derivation, derivation, exact


@derivation(title="A stub match", source="Our own", constants="textbook")
def stub(d: Derivation) -> None:
    """Match the load Z_L to a line of impedance Z0 with a shorted stub, less than λ/2 away."""
    Z_L = d.given("Z_L", "20-10j ohm", "load")
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    lam = d.given("lam", "1 m", "wavelength")
    z = d.variable("z", "m", "distance from the load", between=(0, lam))
    d.schematic("The match.", "source: V_g, Z_g | line: Z0 | shorted stub: l | plane: Y_in | line: Z0, d | load: Z_L")
    y_L = d.let("y_L", Z0 / Z_L, "Normalise the load.")
    Gamma = d.let("Gamma", (Z_L - Z0) / (Z_L + Z0), "Its reflection.")
    beta = d.let("beta", 2 * pi / lam, "The phase constant.", unit="rad/m")
    y = d.let("y", (y_L + I * tan(beta * z)) / (1 + I * y_L * tan(beta * z)), "Move along the line.")
    y_1 = d.substitute("y_1", y, {z: lam / 8}, "An eighth of a wave will do.")
    d.smith("The way to the match.", [y_L, y_1, {"match": 1}], of="y", joined=True)
    wave = Gamma * exp(-2 * I * beta * z)
    d.plot("Standing wave.", {"voltage": Abs(1 + wave), "current": Abs(1 - wave)}, z, per=lam, mark={"d": lam / 8})
    d.plot("A stub's reactance.", Z0 * tan(beta * z), z, label="X", mark={"λ/4": lam / 4})
    d.result("Gamma", Gamma, "reflection of the load", printed="-0.4-0.2j")
    d.result("swr", (1 + Abs(Gamma)) / (1 - Abs(Gamma)), "its ratio", printed="3.62", erratum="a slip of the pen")
    d.result("RL", -20 * log(Abs(Gamma), 10), "return loss", unit="dB")
    d.result("Z_in", Z0 / y_1, "impedance at the stub")
    d.result("theta", beta * lam / 8, "electrical length", unit="rad")


@derivation(title="A lossy two-port")
def two_port(d: Derivation) -> None:
    """Chain a resistor R, a line of length l and a capacitor C at the frequency f."""
    R = d.given("R", "75 ohm", "resistor")
    C = d.given("C", "2.2e-12 F", "capacitor")
    Z0 = d.given("Z0", "50 ohm", "impedance of the line")
    f = d.given("f", "1e9 Hz", "frequency")
    l = d.given("l", "12 cm", "length")
    alpha = d.given("alpha", "0.05 Np/m", "attenuation")
    eps_r = d.given("eps_r", "2.25", "permittivity", at_least=1)
    tan_delta = d.given("tan_delta", "2e-4", "loss tangent")
    x = d.unknown("x", "", "a root", between=(0, pi / 2))
    d.schematic("The chain.", "port: 1 | series R: R | line: Z0, l | shunt C: C | port: 2")
    omega = d.let("omega", 2 * pi * f, "The angular frequency.", unit="rad/s")
    gamma = d.let("gamma", alpha + I * omega * sqrt(eps_r) / d.c0, "The propagation constant.")
    line = Matrix([[cosh(gamma * l), Z0 * sinh(gamma * l)], [sinh(gamma * l) / Z0, cosh(gamma * l)]])
    A = d.let("A", Matrix([[1, R], [0, 1]]) * line * Matrix([[1, 0], [I * omega * C, 1]]), "Multiply the matrices.")
    root = d.root(Eq(x * tan(x), 1 / (omega * C * Z0)), x, "The line resonates with C.", name="x_1")
    short = d.approximate("T", exp(-alpha * l), "The loss is small.", to=1 - alpha * l, small=alpha)
    fit = d.let(
        "k_fit",
        exact("0.412") * (eps_r + exact("0.3")) / (eps_r - exact("0.258")) + tan_delta**2 / 2,
        "A fitted formula.",
    )
    d.let("q", sum(eps_r**k * sin(k * root) / (k + 1) for k in range(1, 14)) / (1 + fit), "A long formula.")
    d.result("A", A, "chain matrix")
    d.result("x_1", root, "the root")
    d.result("T", short, "transmission")
    d.result("k", sqrt(fit * R / Z0) * Rational(3, 2), "a coefficient")


@derivation(title="Modes and circuits")
def modes(d: Derivation) -> None:
    """Draw TE_11 in a guide of width a and height b, and in a round one."""
    a, b = d.given("a", "22.86 mm", "width"), d.given("b", "10.16 mm", "height")
    x, y = d.variable("x", "m", between=(0, a)), d.variable("y", "m", between=(0, b))
    rho, phi = d.variable("rho", "m", between=(0, a)), d.variable("phi", "rad", between=(0, 2 * pi))
    k = d.let("k_c", 1.841 / a, "The cutoff wavenumber of the round guide.")
    field = I * cos(pi * x / a) * sin(pi * y / b) / b, -I * sin(pi * x / a) * cos(pi * y / b) / a
    d.field("The rectangular guide.", field, x, y)
    bessel = besselj(1, k * rho)
    d.field("The round guide.", (bessel * sin(phi) / rho, bessel.diff(rho) * cos(phi)), rho, phi, polar=True)
    d.schematic("Parts.", "short | series open stub: l_1 | shunt LC: L, C | transformer: n:1 | box: S | load RC: R, C")
    d.schematic("More parts.", "source: V | series LC: L_1, C_1 | open stub: λ/8 | line | open")
    d.schematic("A junction.", "box 4: S")
    d.plot("The cutoff.", d.c0 / (2 * a), (a, "1 mm", "1 m"), log="xy", label="f_c", mark=a)
    d.result("fc_TE11", d.c0 / 2 * sqrt(1 / a**2 + 1 / b**2), "cutoff of the rectangular guide")
