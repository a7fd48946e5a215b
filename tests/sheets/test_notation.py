from decimal import Decimal

import pytest
from sympy import (
    Abs,
    Derivative,
    I,
    Integer,
    Integral,
    Matrix,
    Mod,
    Rational,
    Sum,
    Symbol,
    conjugate,
    cos,
    exp,
    log,
    pi,
    sin,
    sqrt,
    symbols,
    tan,
)

from derive.numeric.named import define
from derive.sheets.maths.amounts import amount_latex, unit_latex, with_comma, without_siunitx
from derive.sheets.maths.names import distinct_symbols, name_latex
from derive.sheets.maths.printer import Printer
from derive.sheets.maths.prose import Math, prose
from derive.sheets.maths.style import Style
from derive.sheets.maths.widths import solid
from derive.sheets.numbers import typed_latex

a, b, x, Z0, ZL, theta = symbols("a b x Z0 ZL theta", positive=True)
u, v = symbols("u v")


def bare(latex):
    return solid(latex).replace(" ", "").replace(r"\,", "")


@pytest.mark.parametrize(
    ("name", "latex"),
    [
        ("eps_r", r"\varepsilon_{r}"),
        ("lam_g", r"\lambda_{g}"),
        ("lam0", r"\lambda_{0}"),
        ("Z0e", "Z_{0e}"),
        ("ZL", "Z_{L}"),
        ("S11", "S_{11}"),
        ("Z_in", r"Z_{\mathrm{in}}"),
        ("Z_T_1", "Z_{T1}"),
        ("fc_TE10", r"f_{c,\mathrm{TE}10}"),
        ("alpha_1_dB", r"\alpha_{1,\mathrm{dB}}"),
        ("swr_max", r"\mathrm{SWR}_{\mathrm{max}}"),
        ("tan_delta", r"\tan \delta"),
        ("delta_f", r"\Delta f"),
        ("delta_s", r"\delta_{s}"),
        ("l1_lam", r"l_{1}/\lambda"),
        ("d_over_b", "d/b"),
        ("Gamma_abs", r"\left|\Gamma\right|"),
        ("m_dot_in", r"\dot{m}_{\mathrm{in}}"),
        ("bandwidth", r"\mathrm{bandwidth}"),
        ("Γ_L", r"\Gamma_{L}"),
        ("eps_r'", r"\varepsilon'_{r}"),
        ("_x__y_", "x_{y}"),
    ],
)
def test_names(name, latex):
    assert name_latex(name) == latex


def test_two_names_never_share_a_symbol():
    assert len(set(distinct_symbols({"Z0": "", "Z_0": "", "lam": "", "lambda": ""}).values())) == 4


def test_rl_is_a_resistance_or_a_return_loss():
    assert distinct_symbols({"RL": "ohm"})["RL"] == "R_{L}"
    assert distinct_symbols({"RL": "dB"})["RL"] == r"\mathrm{RL}"


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        (Integer(0), "0"),
        (Integer(1), "1"),
        (Rational(-1, 3), r"-\frac{1}{3}"),
        (-I, r"-\mathrm{j}"),
        (sqrt(Z0 * ZL), r"\sqrt{Z_{0}Z_{L}}"),
        (sqrt(a / (2 * b)), r"\sqrt{\frac{a}{2b}}"),
        (sqrt(u) * sqrt(v), r"\sqrt{u}\sqrt{v}"),
        (sqrt(a) / sqrt(u), r"\frac{\sqrt{a}}{\sqrt{u}}"),
        ((a + b) / 2, r"\frac{a+b}{2}"),
        (x * log(b / a) / (2 * pi), r"\frac{x}{2\pi}\ln\frac{b}{a}"),
        (x / log(b / a), r"\frac{x}{\ln(b/a)}"),
        (20 * log(x, 10), r"20\log_{10}x"),
        (a * exp(-I * theta / 2), r"a\mathrm{e}^{-\mathrm{j}\theta/2}"),
        (sin(theta) ** 2 * cos(2 * x), r"\cos(2x)\sin^{2}\theta"),
        (
            Z0 * (ZL + I * Z0 * tan(x)) / (Z0 + I * ZL * tan(x)),
            r"Z_{0}\frac{Z_{L}+\mathrm{j}Z_{0}\tanx}{Z_{0}+\mathrm{j}Z_{L}\tanx}",
        ),
        (Sum(a / x, (x, 1, 3)) * Sum(x, (x, 1, b)), r"\left(\sum_{x=1}^{3}\frac{a}{x}\right)\sum_{x=1}^{b}x"),
        (a - Mod(b + 1, x), r"a-((1+b)\bmodx)"),
        (Abs(u) ** 2 * conjugate(v), r"\left|u\right|^{2}v^{*}"),
        (Symbol("tan_delta") ** 2, r"(\tan\delta)^{2}"),
        (Integral(a / x, (x, 0, b)), r"\int_{0}^{b}\frac{a}{x}\mathrm{d}x"),
        (Derivative(define("P", a * x, [x]), x), r"\frac{\mathrm{d}P(x)}{\mathrm{d}x}"),
        (define("P", a * x).subs(a, b + 1) * a, "ax(1+b)"),
        (Matrix([[1, a], [0, 1]]).as_immutable(), r"\begin{bmatrix}1&a\\0&1\end{bmatrix}"),
    ],
)
def test_formulas(formula, latex):
    assert bare(Printer()(formula)) == latex


@pytest.mark.parametrize(
    ("source", "formula", "latex"),
    [
        ("(ZL - Z0) / (ZL + Z0)", (ZL - Z0) / (ZL + Z0), r"\frac{Z_{L}-Z_{0}}{Z_{L}+Z_{0}}"),
        ("x * b * a + 1", x * b * a + 1, "xba+1"),
        ("Abs(ZL - Z0)", Abs(ZL - Z0), r"\left|Z_{L}-Z_{0}\right|"),
        ("0.5 * x", x / 2, "0.5x"),
        ("3 * (b + 2 * a)", 3 * b + 6 * a, "3(b+2a)"),
    ],
)
def test_terms_keep_their_authors_order(source, formula, latex):
    style = Style()
    style.order.learn(f"d.let('y', {source})", {"a": a, "b": b, "x": x, "Z0": Z0, "ZL": ZL})
    assert bare(Printer(style)(formula)) == latex


def test_source_is_read_and_never_run(tmp_path):
    Style().order.learn(f"open({str(tmp_path / 'ran')!r}, 'w') + sympify('1') + 9**9**9**9", {})
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        (a - u, "5-(-2)"),
        (a * u, r"5\cdot(-2)"),
        (u**2, "(-2)^{2}"),
        (a * v, r"5\cdot(1+\mathrm{j}2)"),
        (v - a, r"(1+\mathrm{j}2)-5"),
        (a - v, r"5-(1+\mathrm{j}2)"),
        (b**2, r"(3\si{mm})^{2}"),
        (2 * a, r"2\cdot5"),
    ],
)
def test_substituted_numbers_are_bracketed(formula, latex):
    numbers = {a: "5", u: "-2", v: r"1 + \mathrm{j}2", b: r"3\,\si{mm}"}
    assert bare(Printer(numbers=numbers)(formula)) == latex


@pytest.mark.parametrize(
    ("real", "imaginary", "unit", "latex"),
    [
        ("8.795e8", "0", "Hz", r"879.5\si{MHz}"),
        ("40", "-30", "ohm", r"(40-\mathrm{j}30)\si{\ohm}"),
        ("3.5e-6", "0", "m", r"3.5\si{\micro\metre}"),
        ("1.2e5", "0", "", r"1.2\times10^{5}"),
        ("2.5", "1", "", r"2.5+\mathrm{j}1"),
        ("0", "-1", "", r"-\mathrm{j}"),
        ("45", "0", "deg", r"45^{\circ}"),
    ],
)
def test_amounts(real, imaginary, unit, latex):
    assert bare(amount_latex(Decimal(real), Decimal(imaginary), unit, exact=(False, False))) == latex


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("30 kV/cm", r"30\si{kV/cm}"),
        ("1e9 Hz", r"1\si{GHz}"),
        ("2,2", "2.2"),
        ("0.46 pi", r"0.46\pi"),
        ("1/3", "1/3"),
        ("0.5∠30°", r"0.5\angle{30^{\circ}}"),
    ],
)
def test_typed_values(text, latex):
    assert bare(typed_latex(text)) == latex


def test_units():
    assert bare(unit_latex("ohm*m**0.5")) == r"\si{\ohm.m^{1/2}}"
    assert unit_latex("mohm") == r"\si{\milli\ohm}"
    assert without_siunitx(unit_latex("uS/m")) == r"\mathrm{µS/m}"
    assert unit_latex("1/m") == r"\si{m^{-1}}"


def test_decimal_comma_spares_units_and_keeps_arguments_apart():
    assert with_comma(r"\max(1, 2.5)") == r"\max(1; 2{,}5)"
    assert with_comma(r"2.5\,\si{V.s}") == r"2{,}5\,\si{V.s}"


@pytest.mark.parametrize(
    ("text", "marked"),
    [
        ("A guide of width a has a wall.", "A guide of width $a$ has a wall."),
        ("It is λ/4 long.", r"It is $\lambda/4$ long."),
        ("The mode TE_101, where Z_in = Z0.", r"The mode $\mathrm{TE}_{101}$, where $Z_{\mathrm{in}}=Z_{0}$."),
        ("An air-filled 50 Ω line, 3 m long.", "An air-filled $50\\si{\\ohm}$ line, 3\N{NO-BREAK SPACE}m long."),
        ("The l-axis (see Z0).", "The $l$-axis (see $Z_{0}$)."),
        ("The file my_data, part (a).", "The file my_data, part (a)."),
        ("Ohm's law, e.g. here.", "Ohm’s law, e.g. here."),
        ("Z linii o impedancji Z0 w dół.", "Z linii o impedancji $Z_{0}$ w dół."),
        ("As a rule a is its N-th part.", "As a rule $a$ is its $N$-th part."),
    ],
)
def test_prose(text, marked):
    known = {"a": "a", "l": "l", "m": "m", "s": "s", "g": "g", "Z0": "Z_{0}"}
    assert "".join(f"${bare(each.latex)}$" if isinstance(each, Math) else each for each in prose(text, known)) == marked
