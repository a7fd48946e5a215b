"""What the words before and after a formula say of it, in each language."""

from dataclasses import replace

import pytest

from derive.documents.blocks import Formula
from derive.documents.cues import Cues
from derive.documents.document import Document
from derive.documents.leads import Lead
from derive.documents.opening import manuscript_of


def last_formula(text):
    document = Document(manuscript_of(text, "a.md"))
    return list(document.contents(document.sections(0, len(text))[-1]))[-1]


@pytest.mark.parametrize(
    ("cues", "spellings"),
    [
        (Cues(follows=True), [",", "\n\n"]),
        (Cues(infers=True), ["and so", "Hence,", "donc", "somit", "deci", "więc", "откуда"]),
        (Cues(is_alternative=True), ["or", "ou", "oder", "sau", "lub", "или"]),
        (Cues(supposes=True), ["Suppose we get", "It is doubled, so", "Then a second load has"]),
        (Cues(value="2,5"), ["At 2,5 GHz", "bei 2,5 GHz", "dla 2,5 GHz", "при 2,5 ГГц"]),
        (Cues(), ["The load is", "It is lower,", "The second-order term is", "Let us compute", "Suppose that. Take"]),
    ],
)
def test_the_words_between_two_formulas(cues, spellings):
    found = [last_formula(f"$a = 1$ {words} $b = 2$").cues for words in spellings]
    assert [replace(each, lead=Lead.NEUTRAL, is_drawn=False, is_last=False) for each in found] == [cues] * len(
        spellings
    )


@pytest.mark.parametrize(
    ("lead", "spellings"),
    [
        (Lead.CONCLUDED, ["and so", "donc", "das ergibt", "rezultă", "получаем", "Let us compute"]),
        (Lead.WORKED, ["which simplifies to", "From (2) and (5),", "Umgestellt:", "Dividing both sides,"]),
        (Lead.OTHER_CASE, ["Let", "Suppose we get", "Neglecting the loss,", "Im Fall"]),
        (Lead.QUALIFIED, ["at 2 GHz", "For the sphere we get"]),
        (Lead.NEUTRAL, ["The load is", "Suppose that. Ohm's law reads"]),
    ],
)
def test_how_a_sentence_leads_to_its_formula(lead, spellings):
    assert [last_formula(f"$a = 1$ {words} $b = 2$").cues.lead for words in spellings] == [lead] * len(spellings)


@pytest.mark.parametrize("word", ["when", "pour", "wenn", "dacă", "gdy", "если", "para"])
def test_a_condition_after_a_formula(word):
    document = Document(manuscript_of(f"$y = 0$ {word} $x = 1$"))
    assert [formula.cues.conditional for formula in document.contents(*document.sections(0, 1))] == [True, False]


@pytest.mark.parametrize(("text", "doubtful"), [("half of 2*4 = 4", True), ("we find 2*4 = 8", False)])
def test_words_may_hold_a_part_of_the_formula(text, doubtful):
    assert last_formula(text).doubtful is doubtful


def intents(text):
    document = Document(manuscript_of(text))
    found = [block.cues for block in document.blocks() if isinstance(block, Formula)][-1]
    return {name for name in ("is_rejected", "is_rounded_on_purpose", "is_convention") if getattr(found, name)}


@pytest.mark.parametrize(
    "text",
    [
        "Then\n$$3 = 8,$$\nwhich is clearly impossible.",
        "\\begin{align} 0 &= 4 \\end{align}\nThis is a contradiction.",
        "So $0 = 4$. Hence the system has no solution.",
        "$2 + 2 = 5$ is not true.",
        "$$0 = 3 \\quad \\text{(false)}$$",
        "A common mistake is to write $(a+b)^2 = a^2 + b^2$.",
        "**Wrong:** 1/2 + 1/3 = 2/5",
        "1/2 + 1/3 = 2/5 ✗",
        "❌ 1/2 + 1/3 = 2/5",
        "Suppose that $1 = 2$.",
        "Is 7 * 8 = 54?",
        "$3 + 4 \\overset{?}{=} 8$",
        "$0 = 1$, ein Widerspruch.",
        "$0 = 1$, ce qui est absurde.",
        "$0 = 1$, lo cual es imposible.",
        "$0 = 1$, il che è assurdo.",
        "$0 = 1$, sprzeczność.",
        "$0 = 1$, ceea ce este fals.",
        "$0 = 1$, что невозможно.",
    ],
)
def test_a_rejected_formula(text):
    assert intents(text) == {"is_rejected"}


@pytest.mark.parametrize(
    "text",
    ["We need 50/8 = 7 vans.", "50/8 = 6 (rounded down)", "To the nearest ten, 47 + 38 = 90.", "Aufgerundet: 9/2 = 5"],
)
def test_a_result_that_is_rounded_on_purpose(text):
    assert intents(text) == {"is_rounded_on_purpose"}


@pytest.mark.parametrize(
    "text",
    [
        "On this map 1 cm = 5 km.",
        "Take $\\pi = 22/7$.",
        "In Boolean algebra $1 + 1 = 1$.",
        "Working modulo 5, we have $3 + 4 = 2$.",
        "He ruled 1990-1998 = 8 years.",
        "Im Maßstab gilt 1 cm = 2 m.",
    ],
)
def test_a_convention(text):
    assert intents(text) == {"is_convention"}


@pytest.mark.parametrize(
    "text",
    [
        "Suppose R = 5 Ω. Then I = 10/5 = 3 A",
        "Suppose $I = 10/5 = 3$.",
        "If he has 3 bags, he has 3 * 4 = 13 apples.",
        "A common mistake is to add, but the area is 3 * 4 = 13.",
        "There are 20 - 4 = 15 wrong answers.",
        "So 20 - 4 = 15. False positives are rare.",
        "$3 \\cdot 4 = 13$\n\nWrong: the sum.",
        "$D = 4 - 12 = -9$, so there is no solution.",
        "$4 - 12 = -9 < 0$, which is impossible.",
        "What is the loss at $f' = 4$ GHz, if $2x + 3 = 7$?",
        "We need 3 * 4 = 13 eggs.",
        "3 * 4 = 13. Rounded, that is ten.",
        "On this map the road is 3 * 5 = 16 km long.",
        "He ruled 1990-1998 = 5 years.",
        "The logic board draws 2 + 3 = 6 A.",
    ],
)
def test_words_that_excuse_nothing(text):
    assert intents(text) == set()
