"""The language files. Each has a table `cues` of word lists, and may have tables of phrases."""

import os
import re
from functools import cache
from typing import TypeAlias

ENGLISH = "en"
_FOLDER = os.path.dirname(__file__)

Table: TypeAlias = dict[str, "str | list[str] | Table"]


def languages() -> list[str]:
    return sorted(name.removesuffix(".toml") for name in os.listdir(_FOLDER) if name.endswith(".toml"))


@cache
def table(language: str, title: str) -> Table:
    """Each table is parsed when it is first needed, since a short command words only a few phrases."""
    import tomllib

    return tomllib.loads(_sections(language).get(title, ""))


def tables(language: str) -> dict[str, Table]:
    return {title: table(language, title) for title in _sections(language)}


@cache
def _sections(language: str) -> dict[str, str]:
    if language not in languages():
        return {}
    with open(os.path.join(_FOLDER, f"{language}.toml"), encoding="utf-8") as file:
        _, *parts = re.split(r"(?m)^\[(\w+)\]$", file.read())
    return dict(zip(parts[::2], parts[1::2], strict=True))


@cache
def cue_words(cue: str) -> frozenset[str]:
    """The words of every language for one cue, since a document does not say which it is written in."""
    lists = [table(language, "cues").get(cue) for language in languages()]
    if not any(lists):
        raise KeyError(f"no language has the cue {cue}")
    return frozenset(word for words in lists if isinstance(words, list) for word in words)


def cue_pattern(cue: str) -> str:
    """A regular expression for any word of a cue. In a word, `*` stands for any ending and a space for any gap."""
    return pattern_of(cue_words(cue))


@cache
def pattern_of(words: frozenset[str]) -> str:
    longest_first = sorted(words, key=lambda word: (-len(word), word))
    spelt = (re.escape(word).replace(r"\*", r"\w*").replace(r"\ ", r"\s+") for word in longest_first)
    return f"(?:{'|'.join(spelt)})"
