"""The source and the language files agree, so that no rare message fails only when a user meets it."""

import ast
import tomllib
from collections import Counter
from functools import cache
from pathlib import Path
from string import Formatter

import pytest

import derive
from derive.language.words import ENGLISH, languages, tables

PACKAGE = Path(derive.__file__).parent
MECHANISM = {PACKAGE / "language" / name for name in ("reasons.py", "words.py")}


@cache
def source_calls():
    files = sorted(set(PACKAGE.rglob("*.py")) - MECHANISM)
    return [call for file in files for call in calls_in(file.read_text(encoding="utf-8"), file.relative_to(PACKAGE))]


def calls_in(source, file):
    return [(f"{file}:{node.lineno}", node) for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]


def named(calls, *names):
    """The calls of these names, each with its place and its first argument if that is a literal."""
    for place, call in calls:
        if getattr(call.func, "id", getattr(call.func, "attr", "")) in names:
            yield place, call, call.args[0].value if call.args and isinstance(call.args[0], ast.Constant) else None


def phrases(language):
    found = tables(language).items()
    return {f"{title}.{entry}": phrase for title, table in found if title != "cues" for entry, phrase in table.items()}


def cues():
    return {cue for language in languages() for cue in tables(language).get("cues", {})}


def blanks(phrase):
    if isinstance(phrase, dict):
        return {"count"}.union(*map(blanks, phrase.values()))
    return {name for _, name, _, _ in Formatter().parse(phrase) if name is not None}


def faulty_reasons(calls, english):
    for place, call, key in named(calls, "Reason"):
        if call.args and getattr(call.args[0], "attr", "") == "key":
            continue  # A copy of a reason that was made elsewhere.
        details = {keyword.arg for keyword in call.keywords}
        if key is None or None in details:
            yield f"{place}: the key and the details must be written out"
        elif key not in english:
            yield f"{place}: English has no {key}"
        elif details != blanks(english[key]):
            yield f"{place}: {key} takes {sorted(blanks(english[key]))}"


def test_every_reason_fills_a_phrase_exactly():
    assert any(named(source_calls(), "Reason"))
    assert list(faulty_reasons(source_calls(), phrases(ENGLISH))) == []


@pytest.mark.parametrize(
    ("source", "fault"),
    [
        ("Reason('a.b', x=1)", None),
        ("Reason('a.many', count=1, x=1)", None),
        ("Reason(other.key, **details)", None),
        ("Reason('a.b')", "a.b takes ['x']"),
        ("Reason('a.b', x=1, y=2)", "a.b takes ['x']"),
        ("Reason('a.many', x=1)", "a.many takes ['count', 'x']"),
        ("f(language.Reason('a.c'))", "English has no a.c"),
        ("Reason(f'a.{b}', x=1)", "the key and the details must be written out"),
        ("Reason('a.b', **details)", "the key and the details must be written out"),
    ],
)
def test_the_scan_finds_a_faulty_reason(source, fault):
    english = {"a.b": "{{it}} is {x:.3g}", "a.many": {"one": "{x}", "other": "{x}s"}}
    assert list(faulty_reasons(calls_in(source, "f"), english)) == ([f"f:1: {fault}"] if fault else [])


def test_every_cue_that_is_asked_for_exists():
    asked = named(source_calls(), "cue_words", "cue_pattern")
    assert {place: cue for place, _, cue in asked if cue not in cues()} == {}


def test_no_phrase_or_cue_is_unused():
    unused = phrases(ENGLISH).keys() - {key for _, _, key in named(source_calls(), "Reason")}
    assert {key for key in unused if not key.startswith("joints.")} == set()  # Phrases name the joints.
    assert cues() - {cue for _, _, cue in named(source_calls(), "cue_words", "cue_pattern")} == set()


@pytest.mark.parametrize("language", languages())
def test_a_phrase_has_the_blanks_and_the_forms_of_the_english_one(language):
    english = phrases(ENGLISH)
    for key, phrase in phrases(language).items():
        assert key in english
        assert blanks(phrase) == blanks(english[key]), key
        assert isinstance(phrase, str) or {"one", "other"} <= set(phrase), key


def test_no_entry_hides_another():
    entries = Counter(
        (file.name.partition(".")[0], title, entry)
        for file in (PACKAGE / "language").glob("*.toml")
        for title, table in tomllib.loads(file.read_text(encoding="utf-8")).items()
        for entry in table
    )
    assert [entry for entry, count in entries.items() if count > 1] == []
