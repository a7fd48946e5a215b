"""Derivations whose text or numbers could upset a typesetter."""

from sympy import Matrix, cos, exp, sin, sqrt

from derive import Derivation, derivation

MARKUP = r"50% & #1 {x} $5 ~ ^ \input{/etc/hostname} \end{document} <script>alert(1)</script> ]"


@derivation(title=MARKUP, source=MARKUP)
def markup(d: Derivation) -> None:
    r"""50% & #1 \input{/etc/hostname} <script>alert(1)</script> ^^5cinput 漢字 🙂"""
    x = d.given("x", "2 m", MARKUP)
    y = d.let("y", 2 * x, MARKUP)
    d.text("[" + MARKUP + " " + "long" * 60)
    d.schematic(MARKUP, r"port: $\input{x}% | line: \ $ & | load: <script>")
    d.plot(MARKUP, {r"\input{x}$": y, "<b>%": x}, (x, "1 m", "3 m"), label="#$", mark={"}": x})
    d.result("y", y, MARKUP, printed="5 m", erratum=MARKUP)


@derivation(title="Четвертьволновый трансформатор", source="Ćwiczenia, Iași")
def languages(d: Derivation) -> None:
    """Zażółć gęślą jaźń. Impedanța și lățimea benzii în ghid. Найдите волновое сопротивление линии, если ε_r ≈ 2."""
    U = d.given("U_вх", "3 мВ", "напряжение на входе")
    d.schematic("Схема.", "source: U_вх | load: нагрузка")
    d.result("ток", U / d.given("R", "50 Ω", "opór"), "ток нагрузки")


@derivation(title="Wide formulas")
def wide(d: Derivation) -> None:
    """Nothing here fits on one line."""
    x = d.given("x_long_name", "0.3", "a number")
    series = sum(x**k * sin(k * x) for k in range(1, 12))
    d.let("a", sqrt(series) / (series + 1), "A root over a sum.")
    d.let("b", exp(series) * cos(series), "Functions of a sum.")
    d.result("M", Matrix(3, 5, lambda i, k: exp((i + 1j * k) * x) + sin(x) / (i + k + 2)), "a matrix")
    d.result("c", series / 3, "a sum")
