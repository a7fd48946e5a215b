"""The further values that "or" adds to a formula with ± in it, though they stand outside that formula."""

import re
from collections.abc import Iterator
from functools import cache

from derive.language import cue_pattern


@cache
def _value() -> re.Pattern[str]:
    """It ends its clause, unlike the 2 of "or 2 more"."""
    value, word = r"\$[^$=\n]{1,60}\$|\\\([^=\n]{1,60}?\\\)|[-−]?\d+(?:[./]\d+)?", cue_pattern("or")
    return re.compile(rf"(?:\$|\\\))?,?[ ~]+{word}[ ~]+({value})(?=[ \t]*(?:[.,;](?!\d)|\n|\Z|{word}\b))")


def further_values(text: str, end: int) -> Iterator[tuple[int, int]]:
    """Their spans, after the formula that ends at an offset."""
    while found := _value().match(text, end):
        yield found.span(1)
        end = found.end()
