"""Jupyter notebooks, of which the Markdown cells are read."""

import json

from derive.documents.files import decode, tidy
from derive.errors import InputError
from derive.language import Reason


def extract(content: bytes | str) -> tuple[str, list[int]]:
    """The text of the cells, and for each of its lines the line of the file that holds it."""
    text = content if isinstance(content, str) else decode(content)
    lines: list[str] = []
    places: list[int] = []
    at, line = 0, 1
    for cell in _markdown_cells(text):
        for string in cell:
            spellings = (text.find(json.dumps(string, ensure_ascii=escaped), at) for escaped in (False, True))
            found = next((place for place in spellings if place >= 0), at)
            at, line = found, line + text.count("\n", at, found)
            rows = tidy(string).removesuffix("\n").split("\n")
            lines += rows
            places += [line] * len(rows)
        lines.append("")
        places.append(line)
    return "\n".join(lines), places


def _markdown_cells(text: str) -> list[list[str]]:
    try:
        sources = [cell["source"] for cell in json.loads(text)["cells"] if cell["cell_type"] == "markdown"]
        cells = [[source] if isinstance(source, str) else list(source) for source in sources]
    except (ValueError, KeyError, TypeError, RecursionError):  # It is no JSON, or JSON of another shape.
        raise InputError(Reason("documents.not_notebook")) from None
    if not all(isinstance(string, str) for cell in cells for string in cell):
        raise InputError(Reason("documents.not_notebook"))
    return cells
