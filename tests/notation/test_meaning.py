from fractions import Fraction

import pytest
import sympy as sp

from derive.errors import EvaluationError
from derive.notation.choices import Reading
from derive.notation.limits import Unreadable
from derive.notation.meaning import sums
from derive.notation.meaning.functions import LOGS_SWAPPED, RADIANS_AS_DEGREES
from derive.notation.meaning.operations import DEGREES_AS_RADIANS, UNITS_IGNORED, NoValue, UnlikeDimensions
from derive.notation.meaning.values import PI_IS_ROUNDED, POINT_GROUPS, Meaning
from derive.notation.tree import Apply, Entry, Exact, Name, Sum

x = sp.Symbol("x")


class Definition:
    def __init__(self, side, *parameters):
        self.tree, self.parameters = side.tree, parameters

    def result(self, reading):
        return None


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("0.1 + 0.2", sp.Rational(3, 10), ""),
        ("12 V / 4 kΩ", sp.Rational(3, 1000), "A"),
        ("6 Ω ∥ 3 Ω", 2, "ohm"),
        ("2∠90°", 2 * sp.I, ""),
        ("sqrt(4 m^2)", 2, "m"),
        ("10 dBm + 20 dB", 0, "W"),  # in decibels above a watt
        ("1 h 30 min", 5400, "s"),
        ("(1 + j)^2", 2 * sp.I, ""),
        ("7 mod 4", 3, ""),
        (r"\frac{d}{dx} x^3", 3 * x**2, ""),
        ("(x^2)'", 2 * x, ""),
        (r"\int_0^2 x\,dx", 2, ""),
        (r"\sum_{k=1}^4 k", 10, ""),
        (r"\prod_{k=1}^4 k", 24, ""),
        (r"\lim_{x\to0^-} \frac{1}{x}", -sp.oo, ""),
        ("[x^2]_1^3", 8, ""),
        ("det([[1, 2], [3, 4]])", -2, ""),
        ("[[1, 0, 0]] × [[0, 1, 0]]", sp.Matrix([[0, 0, 1]]), ""),
    ],
)
def test_a_tree_has_an_exact_value_in_si_units(text, value, unit, side):
    quantity = Meaning(Reading()).value(side(text).usual)
    assert quantity.expr.doit().expand() == value
    assert (quantity.dimension.unit if quantity.dimension else "") == unit


def test_definitions_are_put_in_and_noted(side):
    known = {Name("a"): Definition(side("3")), Apply("f", ()): Definition(side("a t^2"), "t")}
    meaning = Meaning(Reading(), known | {Name("b"): Definition(side("4"))})
    assert meaning.value(side("f(2) + f'(x)").usual).expr == 12 + 6 * x
    assert set(meaning.used) == set(known)


def test_a_double_sign_has_two_values(side):
    tree = side("5 ± 2 ∓ 1").usual
    assert [Meaning(Reading(), upper_signs=upper).value(tree).expr for upper in (True, False)] == [6, 4]


def test_a_nudge_moves_a_number_but_no_whole_exponent(side):
    tree = side("2^2").usual
    assert Meaning(Reading(), nudge=(tree.base, Fraction(1))).value(tree).expr == 9


def test_nodes_that_are_made_have_values(side):
    tree = Sum((Entry(side("2 [[1, 2], [3, 4]]").usual, 2), Exact(sp.pi)))
    assert Meaning(Reading()).value(tree).expr == 6 + sp.pi


@pytest.mark.parametrize(
    ("slip", "text", "value"),
    [
        (DEGREES_AS_RADIANS, "sin 30°", sp.sin(30)),
        (RADIANS_AS_DEGREES, "atan 1", 45),
        (LOGS_SWAPPED, "ln 100", 2),
        (UNITS_IGNORED, "3 km", 3),
        (PI_IS_ROUNDED, "100π", 314),
        (POINT_GROUPS, "1.200", 1200),
    ],
)
def test_a_reading_can_repeat_a_slip(slip, text, value, side):
    assert Meaning(Reading(frozenset({slip}))).value(side(text).usual).expr == value


@pytest.mark.parametrize(
    ("text", "error", "message"),
    [
        ("2 kg + 3 Hz", UnlikeDimensions, "it adds unlike dimensions, kg and Hz"),
        (r"\oint x\,dx", NoValue, "it has an integral over a region or a path, which cannot be evaluated"),
        ("1 + …", NoValue, "it needs what '…' stands for"),
        ("dy/dx", NoValue, "it needs to know how y depends on x"),
        ("1 + [[1, 2]]", NoValue, "it adds matrices of unlike shapes, or a number to a matrix"),
        ("gcd(1.5, 3)", NoValue, "gcd needs whole numbers"),
        ("9^9^9", Unreadable, "a value is beyond the limit of 10^±100000"),
        ("30000!", Unreadable, "a function's argument is beyond the limit of 20000"),
    ],
)
def test_a_tree_without_a_value_says_why(text, error, message, side):
    with pytest.raises(error) as raised:
        Meaning(Reading()).value(side(text).usual)
    assert str(raised.value.reason) == message


def test_a_failure_of_sympy_is_worded_but_one_of_our_own_is_not_hidden(side, monkeypatch):
    tree = side("1 + 2").usual
    monkeypatch.setattr(sums, "_total", lambda terms: sp.ones(2, 3).det())
    with pytest.raises(EvaluationError, match="the algebra failed on it"):
        Meaning(Reading()).value(tree)
    monkeypatch.setattr(sums, "_total", lambda terms: terms.misspelt)
    with pytest.raises(AttributeError):
        Meaning(Reading()).value(tree)
