"""A reader for each format. A new format is a module here and a line in `READERS`."""

import os
from collections.abc import Callable
from dataclasses import dataclass

from derive.documents.formats import latex, markdown, notebook, text
from derive.documents.markup import Markup


@dataclass(frozen=True)
class Reader:
    """`extract` takes the text out of a file, and `mark_up` finds its structure.

    Where that text is not the file's own, `extract` also gives the line of the file that holds each of its lines.
    """

    extract: Callable[[bytes | str], tuple[str, list[int]]]
    mark_up: Callable[[str], Markup]


MARKDOWN = Reader(text.extract, markdown.mark_up)
LATEX = Reader(text.extract, latex.mark_up)
READERS = {
    ".md": MARKDOWN,
    ".markdown": MARKDOWN,
    ".qmd": MARKDOWN,
    ".rmd": MARKDOWN,
    ".tex": LATEX,
    ".txt": Reader(text.extract, text.mark_up),
    ".ipynb": Reader(notebook.extract, markdown.mark_up),
}


def reader_for(path: str, content: bytes | str) -> Reader:
    """By the ending of the name, or else by the look of the text."""
    known = READERS.get(os.path.splitext(path)[1].lower())
    return known or (LATEX if latex.is_latex(text.extract(content)[0]) else MARKDOWN)
