"""A stretch of text without the commands and marks that only style it."""

import re
from collections.abc import Iterator

from derive.documents.definitions import group_end
from derive.documents.prose import Piece

_STYLE = re.compile(
    r"""(?P<opens> (?:\\(?:text(?:bf|it|sf|tt)|emph|underline|makecell|thead|shortstack|textcolor\{\w+\})(?:\[\w+\])?\s*
                     |(?<![^\s&{])) \{ )
      | \\(?:bf(?:series)?|it|centering|boldmath|small|newline|cellcolor(?:\[\w+\])?\{[^{}]*\})(?![a-z])
      | \\\\ | </?[a-z]{1,6}[ ]?/?> | (?<![\w)])(?:\*+|__)(?=[^\s*]) | (?<=[^\s*])(?:\*+|__)(?![\w(*]) | [~`]""",
    re.VERBOSE,
)


def unstyled(text: str, start: int, end: int, formulas: list[Piece]) -> Iterator[Piece]:
    """The `formulas` between two offsets, and the rest in pieces."""
    cuts = [(piece.outer_start, piece.outer_end, piece) for piece in formulas]
    marks = []
    for found in _STYLE.finditer(text, start, end):
        if not any(first <= found.start() < last for first, last, _ in cuts):
            closing = group_end(text, found.end() - 1) if found["opens"] else 0
            marks += [found.span(), (closing - 1, closing)] if found.end() < closing <= end else [found.span()]
    for first, last, piece in sorted([*cuts, *((*mark, None) for mark in marks), (end, end, None)], key=lambda x: x[0]):
        if text[start:first].strip():
            yield Piece(start, first, start, first)
        yield from [piece] if piece else []
        start = max(start, last)
