"""Each fork with both its ways: the usual tree or value, the other way in English, and what that way gives."""

import pytest
from sympy import Abs, Derivative, Function, I, Rational, Symbol, besselj, cbrt, log, sign, sin

from derive.language.words import ENGLISH, tables
from derive.notation.choices import Reading, readings
from derive.notation.grammar.cursor import ONE_OPERAND
from derive.notation.meaning.values import Meaning
from derive.notation.tree import Name

TABLE = r"""
3.10^8 ⟶ 3*10^8 ⟶ the point in a.10^n is decimal ⟶ Power(3.10 8)
0.(3) ⟶ Quotient(1 3) ⟶ the digits in brackets do not recur ⟶ Product(0 Brackets(3))
1.23(4) ⟶ 1.23 ⟶ 1.23(4) is a product ⟶ Product(1.23 Brackets(4))
4k7 ⟶ 4.7e3 ⟶ the k of 4k7 is a symbol ⟶ Product(4 k_7)
{ab}^2 ⟶ Power(Product(a b) 2) ⟶ TeX's braces are not seen ⟶ Product(a Power(b 2))
\sum_{k=1}^n k + 1 ⟶ Sum(Series(k k 1 n) 1) ⟶ ∑ takes the whole sum ⟶ Series(Sum(k 1) k 1 n)
2\frac12 ⟶ Brackets(Sum(2 Quotient(1 2))) ⟶ a number multiplies a fraction ⟶ Product(2 Quotient(1 2))
(1,2) ⟶ Vector(1 2) ⟶ (a,b) is a number ⟶ Brackets(1,2)
1/2π ⟶ Quotient(1 Product(2 #π)) ⟶ a/bc is (a/b)c ⟶ Product(Quotient(1 2) #π)
1/2 x ⟶ Product(Quotient(1 2) x) ⟶ a/bc is a/(bc) ⟶ Quotient(1 Product(2 x))
a + x|_{x=0} ⟶ Sum(a Evaluated(x x 0)) ⟶ a bar takes the whole sum ⟶ Evaluated(Sum(a x) x 0)
a + b \bmod 3 ⟶ Call(mod Sum(a b) 3) ⟶ mod takes one term ⟶ Sum(a Call(mod b 3))
\lim_{x\to0} x + a ⟶ Sum(Limit(x x 0) a) ⟶ lim takes the whole sum ⟶ Limit(Sum(x a) x 0)
\frac{d}{dx}(x)y ⟶ Derivative(Product(Brackets(x) y) x 1)
    ⟶ d/dx takes its bracket only ⟶ Product(Derivative(Brackets(x) x 1) y)
5! ⟶ Call(factorial 5) ⟶ ! ends the sentence ⟶ 5
30^0 ⟶ Power(30 0) ⟶ ^0 is a degree sign ⟶ Measure(30 °)
v^T ⟶ Call(transpose v) ⟶ ^T is a power ⟶ Power(v T)
5∠30 ⟶ Polar(5 Measure(30 °)) ⟶ the angle is in radians ⟶ Polar(5 30)
1 + ab ⟶ Sum(1 ab) ⟶ a short word is a product ⟶ Sum(1 Product(a b))
e*3 mm ⟶ Product(e Measure(3 mm)) ⟶ e is Euler's number ⟶ Product(#e Measure(3 mm))
x + i ⟶ Sum(x i) ⟶ i is the imaginary unit ⟶ Sum(x #i)
a(x + 1) ⟶ Product(a Brackets(Sum(x 1))) ⟶ a is a function ⟶ Apply(a Sum(x 1))
\ln(1+x)^2 ⟶ Power(Call(ln Sum(1 x)) 2) ⟶ a power raises the argument ⟶ Call(ln Power(Brackets(Sum(1 x)) 2))
\sin(a+b)t ⟶ Product(Call(sin Sum(a b)) t)
    ⟶ the argument runs past its bracket ⟶ Call(sin Product(Brackets(Sum(a b)) t))
\sin\pi/2 ⟶ Call(sin Quotient(#π 2)) ⟶ the argument ends at · or / ⟶ Quotient(Call(sin #π) 2)
\tan\beta l ⟶ Call(tan Product(β l)) ⟶ the argument is the first factor ⟶ Product(Call(tan β) l)
log(8,2) ⟶ Call(log 8 2) ⟶ log has a decimal comma ⟶ Call(log 8,2)
4.7k ⟶ Product(4.7 k) ⟶ a lone k, M or μ is a prefix ⟶ 4.7*10^3
3m ⟶ Measure(3 m) ⟶ letters after a number are symbols ⟶ Product(3 m)
2\,\mathrm{J/kg\cdot K} ⟶ Measure(2 J/kg/K) ⟶ a unit after / and · multiplies ⟶ Measure(2 J/kg*K)
2 ms^-1 ⟶ Measure(2 m*s^-1) ⟶ ms is millisecond ⟶ Measure(2 ms^-1)
"""
TREES = [line.split(" ⟶ ") for line in TABLE.replace("\n    ", " ").strip().splitlines()]

x = Symbol("x")
VALUES = [
    ("12,500", Rational(25, 2), "a comma marks thousands", 12500),
    ("sin 30", Rational(1, 2), "the angle is in radians", sin(30)),
    ("log 100", 2, "log is natural", log(100)),
    ("ln(2 km)", log(2000), "the logarithm drops its unit", log(2)),
    ("sinc(2)", sin(2) / 2, "sinc x is sin(πx)/(πx)", 0),
    ("(-8)^(1/3)", -2, "an odd root is principal", 2 * (-1) ** Rational(1, 3)),
    ("cbrt(x)", cbrt(x), "an odd root is real", sign(x) * cbrt(Abs(x))),
    ("Γ(5)", Function("Γ")(5), "Γ is Euler's", 24),
    ("J_0(x)", besselj(0, x), "J_0 is any function", Function("J_0")(x)),
    ("20 °C", Rational("293.15"), "°C is a difference of temperatures", 20),
    ("1000 gal", Rational("3.785411784"), "a gallon is the imperial gallon", Rational("4.54609")),
    ("1 year", 31_557_600, "a year has 365 days", 31_536_000),
    ("1 MB", 8_000_000, "a kilobyte is 1024 bytes", 8_388_608),
    ("1 lb", Rational("0.45359237"), "lb is a force", Rational("4.4482216152605")),
    ("1 kcal", 4184, "a calorie is 4.1868 J", Rational("4186.8")),
    ("80 - 25 %", Rational("79.75"), "the percentage is of the term before it", 60),
    ("3 + 4 cm", Rational("0.07"), "bare terms are in SI units", Rational("3.04")),
    ("y'", Derivative(x**3, x), "a prime marks another quantity", Symbol("y'")),
    ("j G", 20 * I, "a datum in dB stands for its ratio", 100 * I),
]


class Datum:
    parameters = ()

    def __init__(self, side):
        self.tree = side.tree

    def result(self, reading):
        return None


def outcomes(work):
    """What each reading gives, by the English of its departures; and the keys of the ways that were met."""
    found, met = {}, set()
    for reading in readings():
        found["; ".join(sorted(map(str, reading.departures)))] = work(reading)
        met |= {way.key for fork in reading.forks.items() for way in fork}
    return found, met


@pytest.fixture
def values(side):
    def of(text):
        read, known = side(text), {Name("G"): Datum(side("20 dB")), Name("y"): Datum(side("x^3"))}
        return outcomes(lambda reading: Meaning(reading, known).value(read.tree(reading)).expr)

    return of


@pytest.mark.parametrize(("text", "usual", "way", "other"), TREES, ids=[row[0] for row in TREES])
def test_a_fork_gives_two_trees(text, usual, way, other, side, shape):
    found, _ = outcomes(side(text).tree)
    assert (shape(found[""]), shape(found[way])) == (usual, other)


@pytest.mark.parametrize(("text", "usual", "way", "other"), VALUES, ids=[row[0] for row in VALUES])
def test_a_fork_gives_two_values(text, usual, way, other, values):
    found, _ = values(text)
    assert (found[""], found[way]) == (usual, other)


def test_a_fork_may_lie_beyond_another(values):
    found, _ = values("G")
    assert found["a datum in dB stands for its ratio; the datum is a ratio of amplitudes"] == 10


def test_the_tables_meet_every_way(side, values):
    met = [outcomes(side(text).tree)[1] for text, *_ in TREES] + [values(text)[1] for text, *_ in VALUES]
    assert {ONE_OPERAND.key}.union(*met) == {f"ways.{entry}" for entry in tables(ENGLISH)["ways"]}


def test_some_usual_ways_are_said_and_every_unusual_one(side):
    read = side(r"1/2\pi + \tan\beta l + v^T")
    usual = Reading()
    read.tree(usual)
    assert list(map(str, usual.assumptions)) == ["a/bc is a/(bc)"]
    assert list(map(str, usual.notes)) == ["a/bc is a/(bc)", "the argument is the whole product"]
    unusual = Reading(frozenset(way for way in usual.forks.values() if str(way) == "^T is a power"))
    read.tree(unusual)
    assert list(map(str, unusual.assumptions)) == ["a/bc is a/(bc)", "^T is a power"]


def test_readings_come_by_their_distance_and_are_bounded(side):
    read, distances = side(r"1/2\pi + v^T + 30^0 + 3.10^8 + 2\frac12"), []
    for reading in readings():
        read.tree(reading)
        distances.append(len(reading.departures))
    assert distances == [0] + [1] * 5 + [2] * 10
