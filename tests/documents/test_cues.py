"""What the words before and after a formula say of it, in each language."""

import pytest

from derive.documents.cues import Cues
from derive.documents.document import Document
from derive.documents.opening import manuscript_of


def last_formula(text):
    document = Document(manuscript_of(text, "a.md"))
    return list(document.contents(document.sections(0, len(text))[-1]))[-1]


@pytest.mark.parametrize(
    ("cues", "spellings"),
    [
        (Cues(follows=True), [",", "\n\n"]),
        (Cues(infers=True, concludes=True), ["and so", "Hence,", "donc", "somit", "deci", "więc", "откуда"]),
        (Cues(is_alternative=True), ["or", "ou", "oder", "sau", "lub", "или"]),
        (Cues(concludes=True), ["which simplifies to", "das ergibt", "rezultă", "получаем"]),
        (Cues(supposes=True), ["Suppose we get", "It is doubled, so", "Then a second load has"]),
        (Cues(value="2,5"), ["At 2,5 GHz", "bei 2,5 GHz", "dla 2,5 GHz", "при 2,5 ГГц"]),
        (Cues(), ["The load is", "It is lower,", "The second-order term is", "Let us compute", "Suppose that. Take"]),
    ],
)
def test_the_words_between_two_formulas(cues, spellings):
    assert [last_formula(f"$a = 1$ {words} $b = 2$").cues for words in spellings] == [cues] * len(spellings)


@pytest.mark.parametrize("word", ["when", "pour", "wenn", "dacă", "gdy", "если", "para"])
def test_a_condition_after_a_formula(word):
    document = Document(manuscript_of(f"$y = 0$ {word} $x = 1$"))
    assert [formula.cues.conditional for formula in document.contents(*document.sections(0, 1))] == [True, False]


@pytest.mark.parametrize(("text", "doubtful"), [("half of 2*4 = 4", True), ("we find 2*4 = 8", False)])
def test_words_may_hold_a_part_of_the_formula(text, doubtful):
    assert last_formula(text).doubtful is doubtful
