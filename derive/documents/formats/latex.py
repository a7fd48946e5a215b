"""LaTeX: comments and code to skip, sections, problems and items."""

import re
from collections.abc import Iterator

from derive.documents.blocks import PROBLEM, Boundary, Heading, Item, Problem
from derive.documents.definitions import groups
from derive.documents.formats.tabular import tables
from derive.documents.markup import SAME_PROBLEM, Markup, arguments_end, blanked, without_definitions, without_settings
from derive.language import cue_pattern
from derive.notation.tokens.glyphs import as_signs

_IS_LATEX = re.compile(
    r"""^\s*\\(documentclass|usepackage|(sub)*section\b|begin\{(document|itemize|enumerate)\}
              |(input|include|subfile)\{)""",
    re.VERBOSE | re.MULTILINE,
)
_NOT_TEXT = "verbatim|Verbatim|lstlisting|minted|comment|tikzpicture|circuitikz|picture|pgfpicture|axis|filecontents"
_HIDDEN = re.compile(
    rf"""\\\\ | \\% | (?P<hidden> %[^\n]* | \\verb\*?(?P<mark>[^a-z\s])[^\n]*?(?P=mark)
      | \\begin\{{(?P<name>(?:{_NOT_TEXT})\*?)\}} .*? (?:\\end\{{(?P=name)\}}|\Z)
      | \\iffalse\b .*? (?:\\fi\b|\Z) | \\makeatletter .*? (?:\\makeatother|(?=\\begin\{{document\}}|\\section)|\Z)
      | \\end\{{document\}} .* )""",
    re.VERBOSE | re.DOTALL,
)
_LEVELS = {"part": 0, "chapter": 0, "section": 1, "subsection": 2, "subsubsection": 3}
_BOUNDARY = re.compile(
    rf"""\\(?P<heading>{"|".join(_LEVELS)})\*?\s*(?=[\[{{]) | \\(?P<item>item)\b
       | \\(?:begin\{{)?(?:{cue_pattern("problem")}|{cue_pattern("problem_command")})\b""",
    re.VERBOSE | re.IGNORECASE,
)
_STYLING = re.compile(r"\\color(\[\w+\])?\{[^{}]*\}|\\[A-Za-z]+")


def is_latex(text: str) -> bool:
    return bool(_IS_LATEX.search(text)) and "```" not in text


def unread_spans(text: str) -> list[tuple[int, int]]:
    """Comments, code, drawings, and all from `\\end{document}` on."""
    return [found.span() for found in _HIDDEN.finditer(text) if found["hidden"]]


def mark_up(text: str) -> Markup:
    typeset, definitions = without_definitions(blanked(text, unread_spans(text)))
    visible = without_settings(typeset)
    boundaries = tuple(_boundaries(visible))
    visible = blanked(visible, [(each.start, each.end) for each in boundaries if isinstance(each, Heading)])
    return Markup(as_signs(visible, "latex"), boundaries, tuple(tables(typeset)), definitions, has_prices=False)


def _boundaries(visible: str) -> Iterator[Boundary]:
    for found in _BOUNDARY.finditer(visible):
        if found["heading"]:
            end = arguments_end(visible, found.end())
            title = "".join(visible[start:stop] for start, stop in groups(visible, found.end(), 1))
            continues = bool(SAME_PROBLEM.match(_STYLING.sub("", visible[found.end() : end])))
            yield Heading(
                found.start(), end, _LEVELS.get(found["heading"], PROBLEM), " ".join(title.split()), continues
            )
        elif found["item"]:
            yield Item(*found.span())
        else:
            yield Problem(found.start(), found.end() + visible.startswith("}", found.end()))
