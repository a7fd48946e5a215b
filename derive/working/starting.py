"""Conditions on the solution of a differential equation that are given in words, or as a limit."""

import re
from collections.abc import Iterator
from functools import cache

from derive.documents.document import Document, Section
from derive.language import cue_pattern
from derive.working.premises import Declaration, Nature, Start

_GAP = r"(?:[\s$]|\\[(),; ])*"
_NUMBER = r"[-−]?\d+(?:\.\d+|/[1-9]\d*)?"
_ALONE = rf"(?={_GAP}(?:[.,;:](?!\d)|\n|\Z|(?<=\s)[^\W\d_]{{2}}))"  # no part of a formula, and without a short unit
_NAME = r"(?<![\w\\'])([^\W\d_])"
_ARROW = rf"(?:\\to|\\rightarrow|→|->){_GAP}"  # A search that opens with a gap is slow on a long blank stretch.
_TENDS = _GAP + _ARROW
_INFINITY = r"([-−]?)\+?(?:\\infty|∞)"
_LIMIT = re.compile(rf"{_NAME}(?:\(\w\))?{_TENDS}({_NUMBER}){_GAP}[^\W\d_]+{_GAP}\w{_TENDS}{_INFINITY}")
_POINT = re.compile(rf"\({_GAP}({_NUMBER}){_GAP}(?:, ?|[;|]){_GAP}({_NUMBER}){_GAP}\)")


@cache
def _cue() -> re.Pattern[str]:
    cues = cue_pattern("initially"), cue_pattern("through"), cue_pattern("at_rest"), cue_pattern("other_condition")
    return re.compile(rf"\b(?:{'|'.join(cues)})\b|{_ARROW}{_INFINITY}(?!\}})|\\lim_\S+ ?\S* ?\w(?:\(\w\))? *=")


def conditions_in_words(document: Document, section: Section) -> Iterator[Declaration]:
    """One for each, and one without a `start` for a sentence that has some which cannot be read."""
    for first, end, _ in document.sentences.having(_cue(), section.start, section.end):
        for start in list(_starts(document.visible[first:end])) or [None]:
            yield Declaration(frozenset(), Nature.CONDITION, range(first, section.end), start=start)


def _starts(sentence: str) -> Iterator[Start | None]:
    def said(pattern: str) -> re.Match[str] | None:
        return re.search(rf"\b{pattern}", sentence, re.IGNORECASE)

    yield from (Start(name, value, f"{sign}∞") for name, value, sign in _LIMIT.findall(sentence))
    if through := said(rf"{cue_pattern('through')}\b"):
        points = _POINT.findall(sentence, through.end())
        points += [("0", "0")] * bool(said(rf"{cue_pattern('origin')}\b"))
        yield from (Start("y", value, place) for place, value in points)
        yield from [None] * (not points)
    if is_at_rest := said(rf"{cue_pattern('at_rest')}\b"):
        yield Start("", "0", "0")
    if said(rf"{cue_pattern('initially')}\b"):
        stated = (
            rf"{_NAME}{_GAP}(?:=|{cue_pattern('has_value')}(?: {cue_pattern('initially')})?){_GAP}({_NUMBER}){_ALONE}"
        )
        yield from [Start(name, value, "0") for name, value in re.findall(stated, sentence)]
        yield from [None] * (not is_at_rest)
    yield from [None] * bool(said(rf"{cue_pattern('other_condition')}\b"))
