"""Jupyter notebooks, of which the Markdown cells are read, and the code cells that only render their text."""

import json
import re
from itertools import islice

from derive.documents.files import decode, tidy
from derive.documents.prose import BREAK
from derive.errors import InputError
from derive.language import Reason

_SOURCE = re.compile(r'"source"\s*:\s*')
_STRING = re.compile(r'"(?:[^"\\]|\\.)*+"')
_RENDERED = ("%%latex", "%%markdown")


def extract(content: bytes | str) -> tuple[str, list[int]]:
    """The text of the cells, and for each of its lines the line of the file that holds it."""
    text = content if isinstance(content, str) else decode(content)
    lines: list[str] = []
    places: list[int] = []
    at, line = 0, 1
    for is_markdown, strings in _cells(text):
        source = ""
        starts: list[int] = []
        for string, found in zip(strings, _offsets(text, at, strings), strict=True):
            at, line = found, line + text.count("\n", at, found)
            tidied = tidy(string)
            is_fresh = not starts or source.endswith("\n")
            starts += [line] * (is_fresh + tidied.removesuffix("\n").count("\n")) if tidied else []
            source += tidied
        if source and (is_markdown or source.startswith(_RENDERED)):
            rows = source.removesuffix("\n").split("\n")
            lines += [*(rows if is_markdown else ["", *rows[1:]]), "", BREAK]
            places += [*starts, line, line]
    return "\n".join(lines), places


def _offsets(text: str, at: int, strings: list[str]) -> list[int]:
    """Where the file has the strings of the next source that consists of them."""
    for key in _SOURCE.finditer(text, at) if strings else ():
        found = list(islice(_STRING.finditer(text, key.end()), len(strings)))
        if [json.loads(each[0]) for each in found] == strings:
            return [each.start() for each in found]
    return [at] * len(strings)


def _cells(text: str) -> list[tuple[bool, list[str]]]:
    """Whether each cell is Markdown, and the strings of its source."""
    try:
        sources = [(cell["cell_type"] == "markdown", cell.get("source", "")) for cell in json.loads(text)["cells"]]
        cells = [(is_markdown, [each] if isinstance(each, str) else list(each)) for is_markdown, each in sources]
    except (ValueError, KeyError, TypeError, RecursionError):  # It is no JSON, or JSON of another shape.
        raise InputError(Reason("documents.not_notebook")) from None
    if not all(isinstance(string, str) for _, cell in cells for string in cell):
        raise InputError(Reason("documents.not_notebook"))
    return cells
