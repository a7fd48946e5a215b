"""The LaTeX commands that ask for another file, and the part of each file that TeX would read."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from derive.documents.blocks import Place
from derive.documents.definitions import Definition, groups
from derive.documents.formats.latex import unread_spans
from derive.documents.manuscript import Lines
from derive.documents.markup import blanked, without_definitions


class Way(Enum):
    INPUT = auto()
    INCLUDE = auto()
    INCLUDE_ONLY = auto()
    IF_EXISTS = auto()
    SUBFILE = auto()
    IMPORT = auto()
    SUBIMPORT = auto()
    PACKAGE = auto()


_WAYS = {
    "input": Way.INPUT,
    "include": Way.INCLUDE,
    "includeonly": Way.INCLUDE_ONLY,
    "InputIfFileExists": Way.IF_EXISTS,
    **dict.fromkeys(("subfile", "subfileinclude"), Way.SUBFILE),
    **dict.fromkeys(("import", "inputfrom", "includefrom"), Way.IMPORT),
    **dict.fromkeys(("subimport", "subinputfrom", "subincludefrom"), Way.SUBIMPORT),
    **dict.fromkeys(("usepackage", "RequirePackage"), Way.PACKAGE),
}
_ARGUMENTS = {Way.IMPORT: 2, Way.SUBIMPORT: 2, Way.IF_EXISTS: 3}
_COMMAND = re.compile(
    rf"""\\(?P<name>{"|".join(_WAYS)})(?![A-Za-z@])\*? | \\\\ | \\(?:string|noexpand)\\
      | \\(?:lstinline(?:\[[^\]\n]{{0,200}}\])?|mintinline\{{\w+\}}|detokenize)
        (?:\{{[^}}\n]{{0,500}}|(?P<mark>[^\w\s{{]).{{0,500}}?(?P=mark))""",
    re.VERBOSE,
)
_BARE_NAME = re.compile(r'[ \t]+("[^"\n]+"|(?:[^\s{}\\$]|\\(?!relax\b)[A-Za-z]+(?=/))+)')
_ENVIRONMENT = re.compile(r"\\(?:re)?newenvironment\b\*?")
_END_INPUT = re.compile(r"\\endinput(?![A-Za-z@])(?!\s*\\(?:fi|else)\b).*")  # One under a condition guards a reload.
_BEGIN, _END = "\\begin{document}", "\\end{document}"


@dataclass(frozen=True)
class Request:
    """One command, with the spans of its arguments."""

    start: int
    end: int
    way: Way
    arguments: tuple[tuple[int, int], ...]


class TexFile:
    """One file. `text` is what a document takes from it, at the file's own offsets, and `span` the part to take.

    An included file is rid of its comments here, so that one at its end cannot swallow the text after the command.
    """

    def __init__(self, path: str, text: str, *, is_main: bool = False, is_package: bool = False) -> None:
        if is_package:
            text = text.replace("\\makeatletter", " " * len("\\makeatletter"))
        unread = unread_spans(text)
        read = blanked(text, unread)
        run, self._definitions = without_definitions(read)
        bodies = [span for found in _ENVIRONMENT.finditer(run) for span in groups(run, found.end(), 3)]
        self._run = blanked(run, bodies)
        self._lines = Lines(text)
        self.path, self.is_package = path, is_package
        self.text = text if is_main else self._macros_of(read) if is_package else read
        cut = _END_INPUT.search(self._run)
        self._stop = cut.end() if cut else len(text)
        has_end = any(text.startswith(_END, start) for start, _ in unread[-1:]) and not cut
        self.ends_document = has_end and _BEGIN not in self._run

    def _macros_of(self, text: str) -> str:
        """All but the definitions is code, and so are those that use TeX's internals, whose names have an @."""
        kept = [each for each in self._definitions if "@" not in text[each.start : each.end + 1]]
        edges = [0, *(edge for each in kept for edge in (each.start, each.end)), len(text)]
        return blanked(text, zip(edges[::2], edges[1::2], strict=True))

    def span(self, way: Way) -> tuple[int, int]:
        """Without the blanks at its ends, and without the preamble of a subfile."""
        start = self._run.find(_BEGIN) + len(_BEGIN) if way is Way.SUBFILE and _BEGIN in self._run else 0
        if self.is_package:
            return start, self._stop
        part = self.text[start : self._stop]
        return start + len(part) - len(part.lstrip()), start + len(part.rstrip())

    def place(self, offset: int) -> Place:
        return Place(self.path, *self._lines.position(offset))

    def definitions_in(self, start: int, stop: int) -> tuple[Definition, ...]:
        first, last = (bisect_left(self._definitions, at, key=lambda each: each.start) for at in (start, stop))
        return self._definitions[first:last]

    def argument(self, span: tuple[int, int]) -> str:
        return self._run[slice(*span)].strip()

    def requests(self, start: int, stop: int) -> Iterator[Request]:
        while found := _COMMAND.search(self._run, start, stop):
            start = found.end()
            if not found["name"]:
                continue
            way = _WAYS[found["name"]]
            count = _ARGUMENTS.get(way, 1)
            arguments = tuple(groups(self._run, start, count))
            if len(arguments) == count:
                start = arguments[-1][1] + 1
            elif way is Way.INPUT and (bare := _BARE_NAME.match(self._run, start)):
                arguments, start = (bare.span(1),), bare.end()
            else:
                continue
            if "#" not in self.argument(arguments[0]):  # That is a definition, of a form that we do not know.
                yield Request(found.start(), start, way, arguments)
