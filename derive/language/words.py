"""The language files. Each has a table `cues` of word lists, and may have tables of phrases."""

import os
import re
from functools import cache
from typing import TypeAlias

ENGLISH = "en"
_FOLDER = os.path.dirname(__file__)

Table: TypeAlias = dict[str, "str | list[str] | Table"]


def languages() -> list[str]:
    return sorted({name.partition(".")[0] for name in os.listdir(_FOLDER) if name.endswith(".toml")})


@cache
def tables(language: str) -> dict[str, Table]:
    import tomllib  # A run that words nothing does not wait for it.

    found: dict[str, Table] = {}
    for name in sorted(os.listdir(_FOLDER)):
        if name.endswith(".toml") and name.partition(".")[0] == language:
            with open(os.path.join(_FOLDER, name), "rb") as file:
                for title, table in tomllib.load(file).items():
                    found.setdefault(title, {}).update(table)
    return found


@cache
def cue_words(cue: str) -> frozenset[str]:
    """The words of every language for one cue, since a document does not say which it is written in."""
    lists = [tables(language).get("cues", {}).get(cue) for language in languages()]
    if not any(lists):
        raise KeyError(f"no language has the cue {cue}")
    return frozenset(word for words in lists if isinstance(words, list) for word in words)


def cue_pattern(cue: str) -> str:
    """A regular expression for any word of a cue. In a word, `*` stands for any ending and a space for any gap."""
    words = sorted(cue_words(cue), key=lambda word: (-len(word), word))
    spelt = (re.escape(word).replace(r"\*", r"\w*").replace(r"\ ", r"\s+") for word in words)
    return f"(?:{'|'.join(spelt)})"
