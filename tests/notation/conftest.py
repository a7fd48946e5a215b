from dataclasses import fields

import pytest

from derive.notation.chains import read_sides
from derive.notation.grammar.cursor import Context
from derive.notation.tokens.normalising import normalise
from derive.notation.tokens.scanner import scan
from derive.notation.tree import Constant, Measure, Name, Node, Number


@pytest.fixture
def side():
    """Reads a text as one side. It is TeX if it has a backslash or a brace."""

    def read(text, **known):
        tokens = normalise(scan(text, 0, len(text), tex="\\" in text or "{" in text))
        return read_sides([tokens], Context(**known))[0]

    return read


@pytest.fixture
def shape():
    """Writes a tree as `Class(field field ...)`. A constant has a # before it, and an empty field is left out."""

    def written(part):
        if isinstance(part, Number | Name | Constant):
            return "#" * isinstance(part, Constant) + part.text
        if isinstance(part, Measure):
            return f"Measure({written(part.value)} {part.text})"
        if isinstance(part, tuple):
            return " ".join(f"[{written(each)}]" if isinstance(each, tuple) else written(each) for each in part)
        if not isinstance(part, Node):
            return str(part)
        values = {field.name: getattr(part, field.name) for field in fields(part) if field.name != "span"}
        inside = (name if value is True else written(value) for name, value in values.items() if value)
        return f"{type(part).__name__}({' '.join(inside)})"

    return written
