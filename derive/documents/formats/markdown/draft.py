"""A text on its way to what a reader of the page sees."""

import re

from derive.documents.prose import HOLE
from derive.documents.skipping import Skip, Skipped, working_in


class Draft:
    """Every change keeps the length, so that offsets stay true. Of two that overlap, the one that starts first wins."""

    def __init__(self, text: str) -> None:
        self.text = self._visible = text
        self.skips: list[Skip] = []
        self._changes: list[tuple[int, str]] = []

    @property
    def visible(self) -> str:
        parts, at = [], 0
        for start, letters in sorted(self._changes, key=lambda change: change[0]):
            parts += [self._visible[at:start], letters[max(0, at - start) :]]
            at = max(at, start + len(letters))
        self._visible, self._changes = "".join([*parts, self._visible[at:]]), []
        return self._visible

    def put(self, start: int, letters: str) -> None:
        self._changes.append((start, letters))

    def blank(self, start: int, end: int) -> None:
        self.put(start, re.sub(r"[^\n]", " ", self.text[start:end]))

    def close_up(self, start: int, end: int) -> None:
        """Unlike blanks, this leaves no gap that would part a formula."""
        self.put(start, re.sub(r"[^\n]", HOLE, self.text[start:end]))

    def skip(self, start: int, end: int, kind: Skipped) -> None:
        """Leave out code or a comment, and note it if it seems to hold working."""
        self.skips += working_in(self.text, [(start, end)], kind)
        self.close_up(start, end)
