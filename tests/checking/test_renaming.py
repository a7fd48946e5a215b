"""Renaming a plain variable changes no verdict. `derive.notation.letters` has the letters that are not plain."""

import re
from random import Random

import pytest

from derive import check
from tests.checking.documents import EXAMPLES

PLAIN = "abqrwxyzQXYZ"
PAGES = [
    "2{0} = 6 ⇒ {0} = 3\n{0} + 1 = 5",
    "2{0} = 6\n{0} = 3\n{0} + 1 = 5",
    "2{0} = 6 ⇒ {0} = 3\n{1} = 4{0} = 13",
    "3{0} + 5 = 20\n3{0} = 25",
    "${0}^2 - 5{0} + 6 = 0 \\Rightarrow {0} = 2$ or ${0} = 4$",
    "${0}^2 - 5{0} + 6 = 0 \\Rightarrow {0}_1 = 2, {0}_2 = 3$",
    "${0}^2 {1} = 4 {2} \\Rightarrow {0}^2 = 4{2}/{1}$",
    "${0}^2 = 2 {1} {2} \\Rightarrow {0} = \\sqrt{{{1} {2}}}$",
    "${0}({0} - {1}) = 0 \\Rightarrow {0} - {1} = 0$",
    "${0} = {1}^2$\n${0}' = 2{1}$",
    "${0} = {1}^2$\n$\\frac{{d{0}}}{{d{1}}} = 3{1}$",
    "${0} = \\int_0^1 {1}^2 \\, d{1} = 1/2$",
    "${0} = \\sqrt{{{1}^2 {2}}} = {1} \\sqrt{{{2}}}$",
    "{0} = 2, {1} = 50 ohm\n{2} = {0}*{1} = 100 V",
    "{0} + {1} = 10\n{0} - {1} = 2\n⇒ {0} = 7",
]


def verdicts(text, identities=False):
    return [(link.verdict, link.needs_attention) for link in check(text, identities=identities).links]


@pytest.mark.parametrize("page", PAGES)
def test_a_page_in_any_letters(page):
    random = Random(page)
    expected = verdicts(page.format("x", "y", "z"))
    for _ in range(8):
        letters = random.sample(PLAIN, 3)
        assert verdicts(page.format(*letters)) == expected, letters


def renamings():
    """A third of the examples in which x stands alone, and not as a sign for times, a tick or a part of a word."""
    for example in (each for each in EXAMPLES if Random(each.text).random() < 1 / 3):
        if re.search(r"nabla|coordinates|\\hat|matrix|array|div|\(x, ?y", example.text):
            continue  # Its x is a coordinate, or the first unknown of a system.
        if re.search(r"'|″|D[\s^[]|\\mathcal|X\(|\(t\)|\\dot", example.text):
            continue  # Its x is the variable that a prime or D leaves unsaid, or a function of time.
        if "$" in example.text and re.search(r"\bx\b", re.sub(r"\$+[^$]*\$+", "", example.text)):
            continue  # Its x stands bare in the prose, where another letter may be a word.
        words = re.findall(r"\\?[A-Za-z]+", example.text)
        holders = {word for word in words if "x" in word and word[0] != "\\"}
        if holders and holders <= {"x", "dx"} and not re.search(r"[\d)}] ?x ?[\d(.]|0x|\[x\]", example.text):
            yield example


@pytest.mark.parametrize("example", list(renamings()), ids=lambda example: example.title[:60])
def test_an_example_with_another_letter_for_x(example):
    unused = [letter for letter in PLAIN if letter not in re.sub(r"\\[A-Za-z]+", "", example.text)]
    letter = Random(example.text).choice(unused)
    renamed = re.sub(r"\\\\|\\[A-Za-z]+|x", lambda found: letter if found[0] == "x" else found[0], example.text)
    assert verdicts(renamed, example.identities) == verdicts(example.text, example.identities), renamed
