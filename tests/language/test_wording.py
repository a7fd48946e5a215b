import pickle
import re

import pytest

from derive.errors import DeriveError, InputError, unknown_name
from derive.language import Reason, cue_pattern, cue_words, words

ENGLISH = """
[joints]
comma = ", "
or = " or "

[cues]
so = ["so", "so that", "i.e."]

[sample]
plain = "nothing to fill"
value = "{name} is {value:.3g} of {total:,}"
because = "{cause}, so it fails"
listed = "take {items}"
either = "take {items:or}"
roots = { one = "one root", other = "{count} roots" }
"""
POLISH = """
[joints]
or = " lub "

[cues]
so = ["więc", "wynik*"]
only_here = ["stąd"]

[sample]
plain = "nic"
either = "weź {items:or}"
"""
PLAIN = Reason("sample.plain")


@pytest.fixture
def sample_languages(tmp_path, monkeypatch):
    (tmp_path / "en.toml").write_text(ENGLISH, encoding="utf-8")
    (tmp_path / "pl.toml").write_text(POLISH, encoding="utf-8")
    monkeypatch.setattr(words, "_FOLDER", str(tmp_path))
    _forget_the_files()
    yield
    _forget_the_files()


def _forget_the_files():
    for each in vars(words).values():
        if hasattr(each, "cache_clear"):
            each.cache_clear()


@pytest.mark.parametrize(
    ("reason", "english", "polish"),
    [
        (PLAIN, "nothing to fill", "nic"),
        (Reason("sample.value", name="x", value=1 / 3, total=1000), "x is 0.333 of 1,000", "x is 0.333 of 1,000"),
        (Reason("sample.because", cause=PLAIN), "nothing to fill, so it fails", "nic, so it fails"),
        (Reason("sample.listed", items=("a", 2, PLAIN)), "take a, 2, nothing to fill", "take a, 2, nic"),
        (Reason("sample.either", items=("a", "b", "c")), "take a or b or c", "weź a lub b lub c"),
        (Reason("sample.either", items=(("a", "b"), "c")), "take a, b or c", "weź a, b lub c"),
        (Reason("sample.either", items=("a",)), "take a", "weź a"),
        (Reason("sample.roots", count=1), "one root", "one root"),
        (Reason("sample.roots", count=0), "0 roots", "0 roots"),
        (Reason("sample.roots", count=2), "2 roots", "2 roots"),
    ],
)
def test_a_reason_is_worded_in_its_language_or_else_in_english(sample_languages, reason, english, polish):
    assert (str(reason), f"{reason}", reason.worded("pl")) == (english, english, polish)


def test_a_language_with_no_file_is_english(sample_languages):
    assert PLAIN.worded("xx") == "nothing to fill"


@pytest.mark.parametrize("text", [r"\frac{1}{2}", "{cause}", "{0.real}", "{{", "}", "%s"])
def test_braces_in_a_detail_stay_text(sample_languages, text):
    inner = Reason("sample.listed", items=(text,))
    assert str(Reason("sample.because", cause=inner)) == f"take {text}, so it fails"


@pytest.mark.parametrize("reason", [Reason("sample.because"), Reason("sample.missing"), Reason("missing.plain")])
def test_a_missing_phrase_or_detail_is_not_passed_over(sample_languages, reason):
    with pytest.raises(KeyError):
        str(reason)


def test_reasons_are_values():
    def made(cause):
        return Reason("sample.because", cause=Reason("sample.listed", items=(cause, 1.5)))

    assert pickle.loads(pickle.dumps(made("a"))) == made("a") != made("b")
    assert len({made("a"), made("a"), made("b")}) == 2


def test_an_error_keeps_its_reason_between_processes():
    error = unknown_name(Reason("networks.node"), "b3", ["a", "b2"])
    copy = pickle.loads(pickle.dumps(error))
    assert (type(copy), copy.reason) == (InputError, error.reason)
    assert str(copy) == "unknown node 'b3'; did you mean 'b2'?"


def test_the_words_of_an_author_are_a_reason_too():
    assert str(DeriveError("needs {a} > 0").reason) == "needs {a} > 0"


def test_a_cue_has_the_words_of_every_language(sample_languages):
    assert cue_words("so") == {"so", "so that", "i.e.", "więc", "wynik*"}
    assert cue_words("only_here") == {"stąd"}
    with pytest.raises(KeyError, match="misspelt"):
        cue_words("misspelt")


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("so x", "so"),
        ("so that x", "so that"),
        ("so\n  that x", "so\n  that"),
        ("wynik x", "wynik"),
        ("wynikają x", "wynikają"),
        ("i.e. x", "i.e."),
        ("idea x", None),
        ("so", None),
    ],
)
def test_a_pattern_takes_the_longest_cue_with_any_ending_and_gap(sample_languages, text, found):
    match = re.match(cue_pattern("so") + r"(?=\s)", text)
    assert (match and match[0]) == found
