import os
import pickle
import re
import subprocess
import sys
from dataclasses import FrozenInstanceError
from fractions import Fraction
from typing import get_args

import pytest

from derive.notation.latex import to_latex
from derive.notation.tree import Entry, Exact, Expr, Name, Node, Opaque, Span, Sum

TABLE = r"""
2.50 ⟶ 2.50
3×10⁸ ⟶ 3*10^8
0xFF ⟶ 255
1011_2 ⟶ 11
0.1\overline{6} ⟶ Quotient(1 6)
2 1/2 ⟶ Brackets(Sum(2 Quotient(1 2)))
Z0 ⟶ Z_0
V_{in}^+ ⟶ V_in^+
\Delta x' ⟶ Δx'
2\pi j ⟶ Product(2 #π #j)
a - b + c ⟶ Sum(a Signed(- b) c)
a ± b ⟶ Sum(a Signed(± b))
-x^2 ⟶ Signed(- Power(x 2))
a*-b ⟶ Product(a Signed(- b))
a/b*c ⟶ Product(Quotient(a b) c)
a × b ⟶ Product(a b cross)
3:15 ⟶ Quotient(3 15 colon)
\frac12 ⟶ Quotient(1 2)
{a \over b}c ⟶ Product(Quotient(a b) c)
2^3^2 ⟶ Power(2 Power(3 2))
\pi^ab ⟶ Product(Power(#π a) b)
I^2_{a} ⟶ Power(I_a 2)
R_1 ∥ R_2 + R_3 ⟶ Sum(Parallel(R_1 R_2) R_3)
5∠30° ⟶ Polar(5 Measure(30 °))
(a + b) c ⟶ Product(Brackets(Sum(a b)) c)
3 mm ⟶ Measure(3 mm)
-10 dBm ⟶ Measure(Signed(- 10) dBm)
2\pi\,\mathrm{rad/s} ⟶ Measure(Product(2 #π) rad/s)
12\,\text{apples} ⟶ Measure(12 apples)
1 h 30 min ⟶ Brackets(Sum(Measure(1 h) Measure(30 min)))
\sin^2 x ⟶ Power(Call(sin x) 2)
\tan^{-1} x ⟶ Call(atan x)
\sin x\cos x ⟶ Product(Call(sin x) Call(cos x))
\log_2 8 ⟶ Call(log 8 2)
\sqrt[3]{8} ⟶ Call(root 8 3)
max(1,2) ⟶ Call(max 1 2)
|z^*| ⟶ Call(abs Call(conj z))
⌊x⌋ ⟶ Call(floor x)
\binom{n}{k} n! ⟶ Product(Call(binomial n k) Call(factorial n))
f(x, y) ⟶ Apply(f x y)
(V/I)_{max} ⟶ Indexed(Brackets(Quotient(V I)) max)
0^{+} ⟶ OneSided(0 +)
\frac{d^2y}{dx^2} ⟶ Derivative(y x 2)
dy/dx ⟶ Derivative(y x 1)
(x^2)' ⟶ Derivative(Brackets(Power(x 2)) #? 1)
diff(y, x, 2, t) ⟶ Derivative(Derivative(y x 2) t 1)
\int_0^1 x\,dx ⟶ Integral(Product(x 1) x 0 1)
\int dx\, x ⟶ Integral(x x)
integrate(x, x) ⟶ Integral(x x)
\sum_{k=1}^n k ⟶ Series(k k 1 n)
\prod_{k=1}^n k ⟶ Series(k k 1 n is_product)
\lim_{x\to0^+} x ⟶ Limit(x x 0 +)
x^2|_{x=3} ⟶ Evaluated(Power(x 2) x 3)
[2x]_0^1 ⟶ Evaluated(Brackets(Product(2 x)) #? 0 1)
[[1, 2], [3, 4]] ⟶ Matrix([1 2] [3 4])
(1, 2, 3) ⟶ Vector(1 2 3)
\begin{cases}1&x<0\\2&x≥0\end{cases} ⟶ Cases(1 2 Call(or Call(and Call(< x 0))) Call(or Call(and Call(≥ x 0))))
(2\hat i + \hat j) ⟶ Brackets(Sum(Product(2 Axis(î x)) Axis(ĵ y)))
\begin{vmatrix}a&b\\c&p\end{vmatrix} ⟶ Call(det Matrix([a b] [c p]))
\oint x\,dx ⟶ Opaque(an integral over a region or a path Product(x 1) x)
1 + … ⟶ Sum(1 Opaque(what '…' stands for))
(a, b) ⟶ Opaque(a list or a vector a b)
"""
TREES = dict(line.split(" ⟶ ") for line in TABLE.strip().splitlines())


@pytest.mark.parametrize("text", TREES)
def test_a_text_is_read_as_its_tree(text, side, shape):
    assert shape(side(text).usual) == TREES[text]


def test_the_table_has_every_class_that_is_read(side):
    met = {type(node) for text in TREES for node in side(text).usual.walk()}
    assert met | {Exact, Entry} == set(get_args(Expr)) == set(Node.__subclasses__())


@pytest.mark.parametrize(
    ("text", "value", "place", "figures"),
    [("2.50", "2.5", "0.01", 3), ("3.0×10⁸", "3e8", "1e7", 2), ("0,012", "0.012", "0.001", 2), ("1 200", 1200, 1, 4)],
)
def test_a_number_keeps_its_printed_digits(text, value, place, figures, side):
    number = side(text).usual
    assert (number.value, number.place, number.figures) == (Fraction(value), Fraction(place), figures)


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("a - 2*(b + c)", ["a", "- 2*(b + c)", "2*(b + c)", "2", "(b + c)", "b + c", "b", "c"]),
        (r"\frac{xy}{z}", ["xy", "x", "y", "z"]),
        (r"\frac12", ["1", "2"]),
        (r"{a}b + \sin\omega t", ["{a}b", "a", "b", r"\sin\omega t", r"\omega t", r"\omega", "t"]),
        ("-10 dBm", ["-10", "10"]),
        ("2 pi rad", ["2 pi", "2", "pi"]),
        ("3×10^8 / x_1^2", ["3×10^8", "x_1^2", "x_1", "2"]),
        ("max(10,2)", ["10", "2"]),
        (r"\left(x\right)'", [r"\left(x\right)", "x", "", ""]),
        (r"\int_0^1 x\,dx", [r"x\,dx", "x", "", "x", "0", "1"]),
    ],
)
def test_a_node_spans_its_own_text(text, parts, side):
    assert [text[slice(*node.span)] for node in side(text).usual.walk()] == [text, *parts]


@pytest.mark.parametrize("text", TREES)
def test_spans_nest(text, side):
    read = side(text)
    assert read.usual.span == read.span
    for node in read.usual.walk():
        assert all(node.span.start <= child.span.start <= child.span.end <= node.span.end for child in node.children)


def test_a_tree_is_a_key_wherever_it_stands(side):
    here, there = side("a + b").usual, side("((a+b))").usual.bare
    assert (here.span, there.span) == (Span(0, 5), Span(2, 5))
    assert {here: "found"}[there] == {here: "found"}[Sum((Name("a"), Name("b")))] == "found"
    assert here != side("a b").usual
    with pytest.raises(FrozenInstanceError):
        here.terms = ()


def test_trees_are_keys_in_another_process_too(side):
    spans = {tree: tree.span for tree in {side(text).usual for text in (*TREES, "x")}}
    program = """
import pickle, sys
from derive.notation.tree import Name
spans = pickle.load(sys.stdin.buffer)
print(len(spans), Name("x") in spans, all(tree.span == span for tree, span in spans.items()))
"""
    environment = os.environ | {"PYTHONHASHSEED": "7", "PYTHONPATH": os.pathsep.join(sys.path)}
    output = subprocess.check_output([sys.executable, "-c", program], input=pickle.dumps(spans), env=environment)
    assert output.decode().split() == [str(len(spans)), "True", "True"]


PRINTABLE = r"""
2.50 ; 3×10⁸ ; Z0 ; \hat x_1' ; a - b ± c ; -x^2 ; a/b*c ; a × b
2^3^2 ; R_1 ∥ R_2 ; 5∠θ ; (a + b) c ; -10 dBm ; 9.8 m/s^2 ; \log_2 8 ; \sqrt[3]{8}
|z^*| ; ⌊x⌋ ; \binom{n}{k} n! ; f(x, y) ; (V+I)_{max} ; \sum_{k=1}^n k ; \prod_{k=1}^n k
\lim_{x\to0^+} x ; x^2|_{x=3} ; [[1, 2], [3, 4]]
"""


@pytest.mark.parametrize("text", re.split(" ; |\n", PRINTABLE.strip()))
def test_latex_reads_back_as_the_same_tree(text, side, shape):
    tree = side(text).usual
    assert shape(side(to_latex(tree) + r"\!").usual) == shape(tree)


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("(a+b)/(c)", r"\frac{a+b}{c}"),
        ("a*-b", r"a\,\left(-b\right)"),
        ("2*3 kΩ", r"2\cdot 3\,\mathrm{k\Omega }"),
        ("diff(y, x, 2)", r"\frac{d^{2}}{d{x}^{2}}y"),
        ("integrate(x+1, x, 0, 1)", r"\int_{0}^{1} \left(x+1\right)\,dx"),
    ],
)
def test_latex_has_the_brackets_that_it_needs(text, latex, side):
    assert to_latex(side(text).usual) == latex


def test_what_a_tree_does_not_keep_whole_has_no_latex(side):
    assert isinstance(side(r"\oint x\,dx").usual, Opaque)
    assert to_latex(side(r"\oint x\,dx").usual) == to_latex(side(r"x_{\input{secret}}").usual) == ""


@pytest.mark.parametrize(
    ("text", "at", "message"),
    [
        ("2 +", 3, "the formula ends where a value is expected"),
        ("2 + * 3", 4, "'*' stands where a value is expected"),
        ("2 + 3)", 5, "')' stands where an operator is expected"),
        ("1 + (2", 4, "this '(' is never closed"),
        (r"1 + \foo", 4, r"unknown command \foo"),
        ("12 34", 3, "two numbers stand side by side"),
        ("5!!", 2, "a double factorial is not read"),
        ("1 + sin(1, 2)", 4, "sin cannot take 2 arguments"),
        ("atan2(1)", 0, "atan2 cannot take 1 argument"),
        ("diff(x, 2)", 0, "the second argument of diff must be a variable"),
        (r"2\ln^{-1} x", 1, "ln^-1 may be an inverse or a reciprocal"),
        (r"\frac{d}{dxy}z", 9, "'y' stands where '}' is expected"),
        ("[[1, 2], [3]]", 0, "a matrix needs rows of one length, and at most 12 each way"),
        ("1 + 1e999999", 4, "the power of ten is beyond ±100000"),
        ("(" * 70 + "1" + ")" * 70, 62, "a formula may nest at most 40 deep"),
    ],
)
def test_an_unreadable_side_says_where_and_why(text, at, message, side):
    read = side(text)
    error = pickle.loads(pickle.dumps(read.error))
    assert (read.usual, error.at, str(error.reason)) == (None, at, message)
