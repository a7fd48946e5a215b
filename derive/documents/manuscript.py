"""All the text of a document, with the files that it includes in place. It is plain data, for workers to share."""

import re
from bisect import bisect
from dataclasses import dataclass
from typing import NamedTuple

from derive.documents.blocks import Gap, Inclusion, Place
from derive.documents.formats import Reader


class Stretch(NamedTuple):
    """From the offset `start` on, the text is that of a file from `place` on."""

    start: int
    place: Place


@dataclass(frozen=True)
class Manuscript:
    """`text` has `\\n` for line ends, and `path` names the main file."""

    path: str
    text: str
    reader: Reader
    stretches: tuple[Stretch, ...]
    inclusions: tuple[Inclusion, ...] = ()
    gaps: tuple[Gap, ...] = ()


class Lines:
    """The lines of a text."""

    def __init__(self, text: str) -> None:
        self.starts = [0, *(found.end() for found in re.finditer("\n", text))]

    def position(self, offset: int) -> tuple[int, int]:
        """The line and the column."""
        line = bisect(self.starts, offset)
        return line, offset - self.starts[line - 1] + 1
