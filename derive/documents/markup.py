"""What a reader makes of a text, and the work that all readers share."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from derive.documents.blocks import Boundary, Cell, Table
from derive.documents.definitions import Definition, definitions, group_end
from derive.documents.skipping import Skip
from derive.language import cue_pattern

_SETTINGS = re.compile(
    r"""\\(?:documentclass|usepackage|includegraphics|url|href|label|ref|cite|input|lstinline|texttt
        |(?!(?:over|under|side|sub|sup|empty)set|set\b)[a-z]*set(?:up)?
        |set(?:length|counter|list)|geometry|(?:re)?newenvironment|definecolor|csvreader|tikz|pgf\w*|(?:Declare|declare)\w*)\b\*?
      | \\(?:lstdefine\w+|newtcolorbox|tcbuselibrary)\{\w+\}(?=[{\[]) | \\(?:Qcircuit|xymatrix)[^{}$]{0,60}(?=\{)
      | \\begin\{(?!equation|align|gather|multline|eqnarray|split|array|cases|\w*[mM]atrix)\w+\*?\}(?=\[)""",
    re.VERBOSE,
)
# The title of a part of a problem, such as "Solution" or "Step 2".
SAME_PROBLEM = re.compile(
    rf"\W*(?:{cue_pattern('part_of_problem')}\b(?!\s*\d)|{cue_pattern('step')}\b"
    rf"|{cue_pattern('eigenvector')}[\s*_:]*(?:$|\}}))",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Markup:
    """`visible` is the text with everything that holds no working blanked out, so that offsets stay true."""

    visible: str
    boundaries: tuple[Boundary, ...]
    tables: tuple[Table, ...]
    definitions: tuple[Definition, ...]
    has_prices: bool  # A dollar sign may be money.
    skips: tuple[Skip, ...] = ()


def blanked(text: str, spans: Iterable[tuple[int, int]]) -> str:
    """With blanks for all but the line ends in these spans."""
    parts, at = [], 0
    for start, end in sorted(spans):
        start = max(start, at)
        parts += [text[at:start], re.sub(r"[^\n]", " ", text[start:end])]
        at = max(at, end)
    return "".join([*parts, text[at:]])


def without_definitions(text: str) -> tuple[str, tuple[Definition, ...]]:
    found = tuple(definitions(text))
    return blanked(text, [(each.start, each.end) for each in found]), found


def without_settings(text: str) -> str:
    """Without the commands whose arguments are names and options, in which an `=` claims nothing."""
    return blanked(text, [(found.start(), arguments_end(text, found.end())) for found in _SETTINGS.finditer(text)])


def arguments_end(text: str, at: int) -> int:
    """The end of a command's options and its first argument."""
    if text.startswith("[", at):
        at = group_end(text, at)
    return group_end(text, at) if text.startswith("{", at) else at


def cell_between(text: str, start: int, end: int) -> Cell:
    """Without the blanks around it."""
    content = text[start:end].lstrip()
    return Cell(end - len(content), end - len(content) + len(content.rstrip()), content.rstrip())
