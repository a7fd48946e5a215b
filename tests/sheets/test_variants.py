import re
from math import sqrt

import pytest

import derive
from derive.errors import InputError
from derive.sheets.variants import draw_variants


@derive.derivation(title="A right triangle")
def triangle(d):
    """Find the other side."""
    c = d.given("c", "5 cm", "hypotenuse")
    a = d.given("a", "4.5 cm", "one side")
    n = d.given("n", "1", "index of air")
    d.result("b", n * (c**2 - a**2) ** 0.5, "the other side")


def drawn(count, seed, **settings):
    return [data.typed for data in draw_variants(derive.load(triangle).ledger, count, seed, settings, None)]


def test_variants_are_different_round_and_valid():
    variants = drawn(30, 7)
    sides = [(float(each["c"].removesuffix(" cm")), float(each["a"].removesuffix(" cm"))) for each in variants]
    assert len(set(sides)) == 30
    assert all(c >= a and round(c, 1) == c and round(a, 1) == a for c, a in sides)
    assert {each["n"] for each in variants} == {"1"}


def test_the_seed_decides_and_more_students_change_nobody_s_data():
    assert drawn(5, 1) == drawn(8, 1)[:5] != drawn(5, 2)


def test_a_set_input_stays():
    assert {each["c"] for each in drawn(5, 1, c="9 cm")} == {"9 cm"}


def test_too_few_different_data_is_an_error():
    with pytest.raises(InputError, match="no input that could vary"):
        drawn(2, 1, c="9 cm", a="1 cm", n="1")

    @derive.derivation
    def dice(d):
        d.result("twice", 2 * d.given("n", "3", kind="integer", between=(1, 5)))

    with pytest.raises(InputError, match="only 3 different"):
        draw_variants(derive.load(dice).ledger, 4, 0, {}, None)


def test_inputs_of_one_unit_keep_their_order():
    @derive.derivation
    def guide(d):
        d.result("area", d.given("a", "2.2 cm") * d.given("b", "20 mm"))

    variants = [
        {str(k): v for k, v in each.point.items()} for each in draw_variants(derive.load(guide).ledger, 20, 0, {}, None)
    ]
    assert all(each["a"] > each["b"] for each in variants)


def test_solutions_belong_to_the_problems_and_problems_give_nothing_away(cli, tmp_path):
    assert cli("sheet", "quarter-wave-bandwidth", "--variants", 3, "--seed", 4, "-o", tmp_path / "quiz.tex")[0] == 0
    problems, solutions = ((tmp_path / name).read_text() for name in ("quiz.tex", "quiz-solutions.tex"))
    assert "boxed" not in problems
    assert problems.count("Variant") == solutions.count("Variant") == 3
    feeds, loads = (re.findall(rf"\$Z_\{{{index}\}} = ([\d.]+)", problems) for index in "0L")
    answers = re.findall(r"boxed\{([\d.]+)\\,\\si\{\\ohm", solutions)
    expected = [sqrt(float(feed) * float(load)) for feed, load in zip(feeds, loads, strict=True)]
    assert list(map(float, answers)) == pytest.approx(expected, rel=1e-4)
    assert len(answers) == 3
