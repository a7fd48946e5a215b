"""The equations that the words before a formula cite, by their label or their number."""

import re
from collections.abc import Iterator

from derive.documents.blocks import Formula
from derive.documents.document import Document
from derive.documents.leads import written_before
from derive.notation.chains import read_sides
from derive.notation.grammar.cursor import Context
from derive.working.chains import Chain

_CITATION = re.compile(
    r"\\(?:eq|auto|[cC])?ref\{([^{}]+)\}|\{eq\}`([^`]+)`|@(eq-[\w-]+)|(?<=\s)\((\d+(?:\.\d+)?[a-z]?)\)"
)
_BESIDE = 60  # characters between a formula and its label
_MOST_CITED = 3
_MOST_ROWS = 4


def cited_chains(document: Document, start: int, context: Context) -> tuple[Chain, ...]:
    """Of the formula at an offset. They are read by themselves, however far back they stand."""
    names = dict.fromkeys("".join(groups) for groups in _CITATION.findall(written_before(document.text, start)))
    marks = filter(None, (_mark_of(name, document.text, start) for name in list(names)[:_MOST_CITED]))
    return tuple(chain for mark in marks for chain in _chains_at(document, mark, context))


def _mark_of(name: str, text: str, before: int) -> int:
    """Where the last equation of that name has its label; else 0."""
    own = re.escape(name)
    marks = re.compile(rf"\\(?:label|tag)\{{{own}\}}|:label: *{own}\s|#{own}\}}|\({own}\)[ \t]*(?:\$|\\\]|\\\\|\n)")
    at = before
    while (at := text.rfind(name, 0, at)) >= 0:
        if marks.search(text, max(0, at - 8), at + len(name) + 8):
            return at
    return 0


def _chains_at(document: Document, mark: int, context: Context) -> Iterator[Chain]:
    def distance(formula: Formula) -> int:
        return max(formula.start - mark, mark - formula.end, 0)

    blocks = (block for section in document.sections_around(mark, mark) for block in document.contents(section))
    near = (each for each in blocks if isinstance(each, Formula) and not each.inline and distance(each) <= _BESIDE)
    if not (formula := min(near, key=distance, default=None)):
        return
    rows = [each for each in formula.statements if each.claims and all(each.sides)]
    for row in sorted(rows, key=lambda each: abs(each.signs[0].start - mark))[:_MOST_ROWS]:
        sides, doubtful = tuple(read_sides(row.sides, context)), formula.doubtful or row.cut
        yield Chain(sides, tuple(row.signs), (None,) * len(row.signs), cues=formula.cues, doubtful=doubtful)
