"""The second witness takes back a verdict that rests on a wrong value, and leaves a right one alone."""

from dataclasses import replace

import pytest
import sympy as sp

from derive import check
from derive.checking import checker
from derive.checking.claims import formulas, witness
from derive.checking.claims.outcome import Outcome
from derive.checking.claims.steps import trial
from derive.notation.meaning import functions, operations
from derive.proof import elimination
from derive.proof.verdict import Proof, proved


@pytest.fixture(autouse=True)
def in_this_process(monkeypatch):
    monkeypatch.setattr(checker, "each_limited", lambda work, *arguments, seconds: work(*arguments))


def last(text, **options):
    return check(text, **options).links[-1]


def is_taken_back(link):
    return link.verdict == "undecided" and link.needs_attention and "evaluated directly" in link.judgement.message


@pytest.mark.parametrize(
    "text", ["floor(tanh(10^5)) = 1", r"$\lceil \coth(10^4) \rceil = 1$", "2 + floor(erf(30)) = 3"]
)
def test_what_sympy_builds_wrongly_does_not_stand(text):
    assert last(text).verdict in ("undecided", "refuted")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("tan(1) = 0.8415", ("1.55741", "0.841471")),
        ("x = 0.5\n3 m * tan(x) = 1.438 m", ("1.63891", "1.43828")),
        ("tan(π/2 - π/3) = 1/2", ("0.57735", "0.5")),
        (r"$\int_0^1 \tan x \, dx = 0.4597$", ("0.615626", "0.459698")),
        (r"$\sum_{k=1}^{3} \tan k = 1.892$", ("-0.770179", "1.89189")),
    ],
)
def test_a_wrong_function_shows_both_values(monkeypatch, text, values):
    monkeypatch.setitem(functions._CIRCULAR, "tan", sp.sin)
    assert is_taken_back(link := last(text))
    assert link.judgement.values == values


@pytest.mark.parametrize(
    "text",
    [
        "y = tan(x)^2 + cos(x)^2 = sin(x)^2 + cos(x)^2",
        r"$\frac{d}{dx} \tan x = \cos x$",
        r"$\int \tan x \, dx = -\cos x + C$",
        r"$\lim_{x \to 0} \frac{\tan x - x}{x^3} = -\frac{1}{6}$",
        r"$\sum_{n=0}^{\infty} \frac{\tan(1)}{2^n} = 2 \sin(1)$",
        r"$\int_0^\infty \tan(1) e^{-x} dx = \sin(1)$",
    ],
)
def test_a_wrong_function_in_formulas_and_calculus(monkeypatch, text):
    monkeypatch.setitem(functions._CIRCULAR, "tan", sp.sin)
    assert is_taken_back(last(text))


def test_a_wrong_product_of_matrices(monkeypatch):
    monkeypatch.setattr(operations, "_product", lambda left, right, cross: right * left)
    assert is_taken_back(last("[[1, 2], [3, 4]] * [[0, 1], [1, 0]] = [[3, 4], [1, 2]]"))


def test_a_lost_sign(monkeypatch):
    monkeypatch.setattr(operations, "negated", lambda quantity: replace(quantity))
    assert is_taken_back(last("U = 7 kV - 2 kV = 9 kV"))


def test_a_false_proof_is_tried_at_a_point(monkeypatch):
    monkeypatch.setattr(formulas, "judge_equal", lambda *_, **__: proved(Proof.SYMPY))
    assert is_taken_back(link := last("(a + b)^2 = a^2 + b^2", identities=True))
    assert "at a = " in link.judgement.message


@pytest.mark.parametrize(
    "text",
    [
        "2x + tan(1) = 3\nx = 1.0793",
        "a tan(b) = c\na = c/sin(b)",
        "x + y = tan(1)\nx - y = 0\nHence x = 0.4207",
        "x + tan(x) = 1/2 + π/6\nx = π/6",
    ],
)
def test_a_wrong_function_in_a_step(monkeypatch, text):
    monkeypatch.setitem(functions._CIRCULAR, "tan", sp.sin)
    assert last(text).verdict == "undecided" and "evaluated directly" in last(text).judgement.message


def test_a_root_that_does_not_solve(monkeypatch):
    solved = elimination.Branch.solved
    monkeypatch.setattr(elimination.Branch, "solved", lambda branch, x, root, used: solved(branch, x, -root, used))
    monkeypatch.setattr(elimination, "_solves", lambda *_: True)
    monkeypatch.setattr("derive.checking.following.extraneous", lambda *_: None)
    assert is_taken_back(link := last("3x + 2 = 14\nx = -4"))
    assert link.judgement.values == ("-10", "14")


def test_a_false_proof_of_a_step(monkeypatch):
    monkeypatch.setattr(trial, "judge_formulas", lambda *_, **__: Outcome(proved(Proof.SYMPY)))
    assert is_taken_back(last("v = u + a t\n⇒ t = (v + u)/a"))


def test_a_proof_for_real_symbols_is_tried_at_their_definitions():
    assert last("Z = R + j X\nIm(Z) = 0").verdict not in ("proved", "confirmed")


@pytest.mark.parametrize(
    "text",
    [
        "floor(0.35/0.1) + floor(tanh(2)) = 3",
        "R = 4.7 kΩ\nI = 12 V / R = 2.55 mA",
        "(3 + 4j)/(1 - 2j) = 2.236∠116.6°",
        "sin 30 + log 100 = 2.5",
        "cbrt(-8) + (5 mod 3) = 0",
        "det([[1, 2], [3, 4]]^(-1)) = -0.5",
        "sin(n π) = 0",
        "x^2 - 5x + 6 = 0\nx = 2 or x = 3",
        "v = u + a t\nt = (v - u)/a",
        "x + y = 7\nx - y = 1\nHence x = 4",
        "f(x) = x^3\nf''(2) = 12",
        r"$\frac{d^2}{dx^2} \ln x = -\frac{1}{x^2}$",
        r"$\frac{\partial}{\partial x} \frac{\partial}{\partial y} (x^2 y^3) = 6 x y^2$",
        r"$\int_1^4 \sqrt{x} \, dx = \frac{14}{3}$",
        r"$\int_{-\infty}^{\infty} e^{-x^2} dx = \sqrt{\pi}$",
        r"$\int 2x \, dx = x^2 + C$",
        r"$\sum_{i=1}^{M} i = \frac{M(M+1)}{2}$",
        r"$\prod_{k=1}^{5} k = 120$",
        r"$\sum_{n=0}^{\infty} \frac{1}{n!} = e$",
        r"$\lim_{n \to \infty} (1 + 1/n)^n = e$",
        r"$\lim_{x \to 0^-} \frac{|x|}{x} = -1$",
        r"$\left[ x^2 \right]_1^3 = 8$",
    ],
)
def test_it_agrees_with_what_is_right(monkeypatch, text):
    heard, testimony = [], witness.testimony
    monkeypatch.setattr(witness, "testimony", lambda *arguments: heard.append(testimony(*arguments)) or heard[-1])
    assert last(text).judgement.holds
    assert heard[-1] is witness.Assent.AGREES


@pytest.mark.parametrize(
    "text",
    [
        "2 dB + 1 Np = 10.69 dB",
        "10 dBi - 5 dBd = 2.85 dB",
        "sin(0.25 rev) = 1",
        "2 MB = 2048 kB",
        "ceil(3.2 km) = 4 km",
        "1 year = 8760 h",
        "sqrt(x) = a - 9\nx = (a - 9)^2",
    ],
)
def test_it_objects_to_no_convention_that_it_does_not_know(text):
    assert last(text).judgement.holds
