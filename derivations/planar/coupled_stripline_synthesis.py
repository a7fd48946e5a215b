from sympy import Eq, Expr, atanh, pi, sqrt

from derive import Derivation, derivation, exact
from derive.microwave import materials, planar


@derivation(
    title="Two coupled strips between planes",
    source="Projektowanie układów mikrofalowych, task 8",
    constants="classical",
)
def coupled_stripline_synthesis(d: Derivation) -> None:
    """Two strips of no thickness lie edge to edge, midway between ground planes that are b apart, in a uniform medium.
    Find their width w and their gap s for given impedances of the even and the odd mode.
    """
    Z0e = d.given("Z0e", "60 ohm", "impedance of the even mode")
    Z0o = d.given("Z0o", "40 ohm", "impedance of the odd mode")
    eps_r = d.given("eps_r", "2.56", "permittivity of the medium")
    mu_r = d.given("mu_r", "1", "its permeability")
    b = d.given("b", "2.8 mm", "distance between the planes")
    d.require(Z0o < Z0e, "The odd mode adds the capacitance between the strips, so its impedance must be the lower.")
    W = d.variable("W", "m", "width of any strips", above=0)
    S = d.variable("S", "m", "their gap", above=0)
    k = d.unknown("k", "", "modulus", between=(0, 1))

    eta = d.let(
        "eta", materials.wave_impedance(eps_r, mu_r), "Cohn's conformal map turns each mode into parallel plates."
    )
    Z = d.let("Z", planar.mapped_impedance(k, eta), "K is the complete elliptic integral, written as a function of k².")
    even, odd = planar.coupled_stripline_moduli(W, S, b)
    m_e, m_o = d.let("m_e", even, "The modes differ only in their moduli."), d.let("m_o", odd)

    def span(modulus: Expr) -> Expr:
        return 2 * b / pi * atanh(modulus)

    d.equal(span(sqrt(m_e * m_o)), W, "Their product holds the width alone, and their quotient the width with the gap.")
    d.equal(span(sqrt(m_e / m_o)), W + S)
    k_e = d.root(
        Eq(Z, Z0e),
        k,
        "Z falls as k grows, so each impedance has one modulus.",
        between=planar.modulus_bounds(Z0e, eta),
        name="k_e",
    )
    k_o = d.root(Eq(Z, Z0o), k, between=planar.modulus_bounds(Z0o, eta), name="k_o")
    w = d.let("w", span(sqrt(k_e * k_o)), "The sizes follow.")
    s = d.let("s", span(sqrt(k_e / k_o)) - w)

    eta_a = d.let("eta_a", 4 * pi * exact("29.976 ohm") * sqrt(mu_r / eps_r), "The source works with a rounded η.")
    Z_a = planar.mapped_impedance(k, eta_a)
    k_ea = d.root(Eq(Z_a, Z0e), k, between=planar.modulus_bounds(Z0e, eta_a), name="k_ea")
    k_oa = d.root(Eq(Z_a, Z0o), k, between=planar.modulus_bounds(Z0o, eta_a), name="k_oa")
    curves = {"even": Z.subs(k, m_e).subs(W, w), "odd": Z.subs(k, m_o).subs(W, w)}
    d.plot(
        "The impedances of these strips against the gap.",
        curves,
        (S, s / 10, 5 * s),
        mark=s,
        level=[Z0e, Z0o],
        label="Z",
    )

    rounded = "The source takes 29.976π Ω for η0/4."
    d.result("k_e", k_e, "modulus of the even mode")
    d.result("k_o", k_o, "modulus of the odd mode")
    d.result("w", w, "width of the strips", printed="1.95755230148 mm", rounding=rounded)
    d.result("s", s, "gap between them", printed="0.384595243329 mm", rounding=rounded)
    w_a = d.result("w_approx", span(sqrt(k_ea * k_oa)), "width with the source's η", printed="1.95755230148 mm")
    d.result("s_approx", span(sqrt(k_ea / k_oa)) - w_a, "gap with the source's η", printed="0.384595243329 mm")
