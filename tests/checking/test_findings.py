"""What a finding tells the writer."""

import pytest

from derive import check


def refuted(text):
    [link] = [link for link in check(text).links if link.verdict == "refuted"]
    return link


def test_a_finding_has_the_place_the_text_the_true_value_and_the_lines_used():
    report = check("r = 2 mm\nR = 7 mm\n\nZ = 60 ohm * ln(R/r) = 32.6 ohm", path="coax.txt")
    assert str(report).splitlines() == [
        "coax.txt:4:22: refuted: the left side is 75.166 Ω, not 32.6 Ω",  # 60 ln 3.5 = 75.1658
        "    60 ohm * ln(R/r) = 32.6 ohm",
        "    hint: ln and log10 were mixed up",
        "    uses line: 1, 2",
        "coax.txt: 1 refuted, 3 given; 1 of 2 steps checked",
    ]


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("3 - 8 = 5", "sign"),
        ("7 * 3 = 42", "factor of 2"),
        ("2*pi*50 = 50", "2π"),
        ("12 V / 4.7 kΩ = 2.55 A", "prefix"),
        ("tan(30°) = -6.405", "degrees"),
        ("ln(1000) = 3", "log10"),
        ("10*log10(100) = 40 dB", "20·log"),
        ("sqrt(30*30 + 40*40) = 2500", "root is missing"),
        ("13^2 = 13", "square is missing"),
        ("29 * 17 = 439", "swapped"),
    ],
)
def test_the_hint_names_the_slip(text, hint):
    assert hint in refuted(text).judgement.hint


def test_decibels_are_not_blamed_where_there_are_none():
    assert "log" not in refuted("7 * 3 = 42").judgement.hint


def test_one_mistyped_side_is_told_from_two_slips():
    hints = [link.judgement.hint for link in check("6 * 7 = 40 + 3 = 42").links]
    assert "between them alone" in hints[1]
    assert "between them alone" not in check("6 * 7 = 40 + 3 = 44").links[1].judgement.hint


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (r"$\log 1000 = 3$", "log is to base 10"),
        (r"$\log e^2 = 2$", "log is natural"),
        ("250 * 50 = 12,500", "a comma marks thousands"),
        ("25 / 2 = 12,500", "a comma is a decimal mark"),
        (r"$\sqrt{a^2 b} = a\sqrt{b}$", "a, b positive"),
    ],
)
def test_the_reading_that_was_taken_is_said(text, said):
    [link] = check(text).links
    assert link.judgement.holds
    assert said in link.judgement.assumes


def test_a_false_identity_has_a_true_witness():
    judgement = refuted("y = (a + b)^2 = a^2 + b^2").judgement
    a, b = (float(judgement.witness[name]) for name in "ab")
    assert list(map(float, judgement.values)) == [(a + b) ** 2, a**2 + b**2]


def test_what_cannot_be_read_says_where_and_the_rest_is_checked():
    first, second = check("$2 \\weird 3 = 5$\n\n$1 + 1 = 3$").links
    assert (first.verdict, second.verdict) == ("unreadable", "refuted")
    assert first.judgement.message == "unknown command \\weird, at line 1, column 4"


@pytest.mark.parametrize("text", ["", "Only words.", "x = 2"])
def test_a_document_without_claims_says_so(text):
    assert check(text).summary.startswith("no claims found")


def test_control_characters_do_not_reach_the_terminal():
    assert "\x1b" not in str(check("$1 \x1b[2J + 1 = 3$"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (r"$2 \cdot \SI{3}{\milli\metre} = \SI{7}{\milli\metre}$", "the left side is 6 mm, not 7 mm"),
        (r"$2 \cdot \SI{3}{\kilo\ohm} = \SI{7}{\kilo\ohm}$", "the left side is 6 kΩ, not 7 kΩ"),
        (r"$x = 2 \pm 1 \Rightarrow x = 4$", "the equation before it gives x = 3 or 1"),
    ],
)
def test_a_message_has_unit_symbols_and_every_root(text, message):
    assert check(text).links[-1].judgement.message == message


def test_a_finding_quotes_the_markup_as_it_was_written():
    link = refuted("2 &times; 10<sup>3</sup> ohm = 20&nbsp;k&Omega;")
    assert (link.left, link.right, link.column) == ("2 &times; 10<sup>3</sup> ohm", "20&nbsp;k&Omega;", 30)
