"""What surrounds the formulas: comments, code, headings, numbered problems and macro definitions."""

import re
from bisect import bisect
from dataclasses import dataclass
from itertools import accumulate

from markdown_it import MarkdownIt

from derive.documents.definitions import definitions, group_end
from derive.notation.tokens.glyphs import as_signs
from derive.notation.tokens.packages import MACROS
from derive.notation.tokens.scanner import Macro

_IS_LATEX = re.compile(r"^\s*\\(documentclass|usepackage|(sub)*section\b|begin\{(document|itemize|enumerate)\})", re.M)
_NOT_TEXT = "verbatim|Verbatim|lstlisting|minted|comment|tikzpicture|circuitikz|picture|pgfpicture|axis|filecontents"
_LATEX_HIDDEN = re.compile(
    rf"""\\\\ | \\% | (?P<hidden> %[^\n]* | \\verb\*?(?P<mark>[^a-z\s])[^\n]*?(?P=mark)
      | \\begin\{{(?P<name>(?:{_NOT_TEXT})\*?)\}} .*? (?:\\end\{{(?P=name)\}}|\Z)
      | \\iffalse\b .*? (?:\\fi\b|\Z) | \\makeatletter .*? (?:\\makeatother|(?=\\begin\{{document\}}|\\section)|\Z)
      | \\end\{{document\}} .* )""",
    re.VERBOSE | re.DOTALL,
)
_SETTINGS = re.compile(
    r"""\\(?:documentclass|usepackage|includegraphics|url|href|label|ref|cite|input|lstinline|texttt
        |(?!(?:over|under|side|sub|sup|empty)set)[a-z]*set(?:up)?
        |set(?:length|counter|list)|geometry|(?:re)?newenvironment|definecolor|tikz|pgf\w*|(?:Declare|declare)\w*)\b\*?
      | \\begin\{(?!equation|align|gather|multline|eqnarray|split|array|cases|\w*matrix)\w+\*?\}(?=\[)""",
    re.VERBOSE,
)
_MARKDOWN_HIDDEN = re.compile(
    r"""<!--(?:(?!<!--).)*?--> | <(?P<tag>code|pre|script|style)\b(?:(?!<(?P=tag)).)*?</(?P=tag)>
      | (?P<ticks>`{1,3})[^`\n]+(?P=ticks)
      | </?(?:a|b|i|p|br|hr|em|img|div|span|strong|table|tr|td|th|li|ul|ol|center|font|details|summary)
        (?:\s+\w+=[^<>]*)?/?>
      | \]\([^()\s]*[/.\#][a-z][^()\s]*\) | https?://\S+ | \A---\n(?:\w+:[^\n]*\n)(?:[^\n]+\n)*?---\n""",
    re.VERBOSE | re.DOTALL,
)

_LEVELS = {"part": 0, "chapter": 0, "section": 1, "subsection": 2, "subsubsection": 3}
PROBLEM, ITEM = 7, 8
_PROBLEM_WORDS = (
    "problem|task|exercise|example|question|exercice|exemple|problème|aufgabe|beispiel|übung|zadanie|przykład"
    "|problema|exemplul?|ejercicio|ejemplo|esercizio|задача|пример|упражнение|задание"
)
_LATEX_BOUNDARY = re.compile(
    rf"\\({'|'.join(_LEVELS)})\*?\s*(?=[\[{{])|\\(?:begin\{{)?(?:{_PROBLEM_WORDS}|ex|exo)\b|\\(item)\b", re.I
)
_NUMBERED = re.compile(
    rf"""^[ \t>*_-]*(?: (?:{_PROBLEM_WORDS}|Q|ex\.?)[ \t]*(?:№|\#|no\.)?[ \t]*\d
       | (?P<number>\(?\d{{1,3}}(?:[.)]|(?:\.\d{{1,3}})+\.?(?=[*_ \t]+(?-i:[A-ZĂÂÎȘȚА-Я]\w*[ ,]+[^\W\d_]))))
         [*_]*[ \t]+\S )""",
    re.VERBOSE | re.MULTILINE | re.IGNORECASE,
)
_SAME_PROBLEM = re.compile(
    r"""\W*(?: (?:final\s+)?(?:solution|answer|result|working|calculation|check|verification|conclusion|data|given|find
                 |lösung|gegeben|gesucht|rezolvare|soluți|dane|szukane|rozwiązanie|дано|найти|решение|ответ)\w*\b(?!\s*\d)
             | step\b )""",
    re.VERBOSE | re.IGNORECASE,
)
_STYLING = re.compile(r"\\color(\[\w+\])?\{[^{}]*\}|\\[A-Za-z]+")
_WORKING = re.compile(rf"^[ \t#>*_]*(?:(?:{_PROBLEM_WORDS})[ \t]*\d|steps\b)", re.IGNORECASE | re.MULTILINE)


@dataclass(frozen=True)
class Boundary:
    """The start of a section (levels 0 to 6), of a numbered `PROBLEM`, or of an `ITEM` of a list."""

    start: int
    level: int


class Markup:
    """`visible` is the text with everything that holds no working blanked out, so that offsets stay true."""

    def __init__(self, text: str, syntax: str) -> None:
        self.syntax = syntax or ("latex" if _IS_LATEX.search(text) and "```" not in text else "markdown")
        self.visible = text
        self.boundaries: list[Boundary] = []
        self._definitions: list[tuple[int, str, Macro]] = []
        self._macros = dict(MACROS)
        self._defined = 0
        if self.syntax == "latex":
            self._hide([found.span() for found in _LATEX_HIDDEN.finditer(text) if found["hidden"]])
        else:
            self._markdown()
        self._read_macros()
        self._hide([(found.start(), self._arguments_end(found.end())) for found in _SETTINGS.finditer(self.visible)])
        if self.syntax == "latex":
            self._latex_boundaries()
        self.visible = as_signs(self.visible, self.syntax)

    def macros_at(self, offset: int) -> dict[str, Macro]:
        """The macros in force at an offset."""
        reached = bisect(self._definitions, offset, key=lambda definition: definition[0])
        if reached < self._defined:
            self._macros, self._defined = dict(MACROS), 0
        self._macros.update({name: macro for _, name, macro in self._definitions[self._defined : reached]})
        self._defined = reached
        return self._macros

    def _hide(self, spans: list[tuple[int, int]]) -> None:
        parts, at = [], 0
        for start, end in sorted(spans):
            start = max(start, at)
            parts += [self.visible[at:start], re.sub(r"[^\n]", " ", self.visible[start:end])]
            at = max(at, end)
        self.visible = "".join([*parts, self.visible[at:]])

    def _markdown(self) -> None:
        text = self.visible
        starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
        blocks = MarkdownIt("commonmark").disable(["inline", "lheading", "html_block", "reference"]).parse(text)
        hidden, displays = [], []
        for block in blocks:
            start, end = (starts[line] for line in block.map or (0, 0))
            if block.type == "fence" and block.info.strip() in ("math", "latex", "tex") and "$" not in block.content:
                displays += [text.find(block.markup, start), text.rfind(block.markup, start, end)]
                hidden += [(start, text.find("\n", start)), (displays[-1], end)]
            elif block.type == "fence" or (block.type == "code_block" and self._is_code(block.content, start)):
                hidden.append((start, end))
            elif block.type == "heading_open" and not _SAME_PROBLEM.match(text, start, end):
                self.boundaries.append(Boundary(start, int(block.tag[1])))
        self._hide(hidden)
        if displays:
            letters = list(self.visible)
            for at in displays:
                letters[at : at + 2] = "$$"
            self.visible = "".join(letters)
        self._hide([found.span() for found in _MARKDOWN_HIDDEN.finditer(self.visible)])
        self._hide([found.span() for found in re.finditer(r"(?m)^[ \t]*%.*", self.visible)])
        underlined = re.finditer(r"(?m)^[^\W\d_][^=\n]*\n(={3,}|-{3,})[ \t]*$", self.visible)
        self.boundaries += [Boundary(found.start(), 1 if found[1][0] == "=" else 2) for found in underlined]
        self._numbered()

    def _numbered(self) -> None:
        """`1.` counts the steps of a problem or a solution. Elsewhere it may count problems, as `Problem 1` does."""
        headings = sorted(boundary.start for boundary in self.boundaries)
        openings = [found.start() for found in _WORKING.finditer(self.visible)]
        for found in _NUMBERED.finditer(self.visible):
            number, start = found["number"] or "", found.start()
            if not re.fullmatch(r"\(?\d+[.)]", number):
                self.boundaries.append(Boundary(start, PROBLEM))
            elif not number.startswith("(") and _latest(openings, start) < max(0, _latest(headings, start)):
                self.boundaries.append(Boundary(start, ITEM))

    def _is_code(self, content: str, start: int) -> bool:
        """An indented block is code, unless it holds LaTeX or the whole text is indented."""
        return self.syntax == "markdown" and not re.search(r"[$\\]", content) and bool(self.visible[:start].strip())

    def _latex_boundaries(self) -> None:
        titles = []
        for found in _LATEX_BOUNDARY.finditer(self.visible):
            end = self._arguments_end(found.end()) if found[1] else found.end()
            titles += [(found.start(), end)] if found[1] else []
            if not _SAME_PROBLEM.match(_STYLING.sub("", self.visible[found.end() : end])):
                self.boundaries.append(Boundary(found.start(), ITEM if found[2] else _LEVELS.get(found[1], PROBLEM)))
        self._hide(titles)

    def _read_macros(self) -> None:
        found = list(definitions(self.visible))
        self._definitions = [(start, name, macro) for start, _, name, macro in found if macro]
        self._hide([(start, end) for start, end, _, _ in found])

    def _arguments_end(self, at: int) -> int:
        """The end of a command's options and its first argument."""
        if self.visible.startswith("[", at):
            at = group_end(self.visible, at)
        return group_end(self.visible, at) if self.visible.startswith("{", at) else at


def _latest(offsets: list[int], before: int) -> int:
    index = bisect(offsets, before)
    return offsets[index - 1] if index else -1
