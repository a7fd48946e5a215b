"""LaTeX: comments and code to skip, sections, problems and items."""

import re
from bisect import bisect
from collections.abc import Iterator

from derive.documents.blocks import PROBLEM, Boundary, Heading, Item, Problem
from derive.documents.definitions import Definition, definitions, group_end, groups
from derive.documents.delimiters import delimited
from derive.documents.formats.tabular import tables
from derive.documents.markup import SAME_PROBLEM, Markup, arguments_end, blanked, without_definitions, without_settings
from derive.documents.skipping import Skipped, working_in
from derive.language import cue_pattern
from derive.notation.tokens.glyphs import as_signs
from derive.notation.vocabulary import words

_IS_LATEX = re.compile(
    r"""^\s*\\(documentclass|usepackage|(sub)*section\b|begin\{(document|itemize|enumerate)\}
              |(input|include|subfile)\{)""",
    re.VERBOSE | re.MULTILINE,
)
_NOT_TEXT = "verbatim|Verbatim|lstlisting|minted|comment|tikzpicture|circuitikz|picture|pgfpicture|axis|filecontents"
_HIDDEN = re.compile(
    rf"""\\\\ | \\% | (?P<hidden> %[^\n]* | \\verb\*?(?P<mark>[^a-z\s])[^\n]*?(?P=mark)
      | \\begin\{{(?P<name>(?:{_NOT_TEXT})\*?)\}} .*? (?:\\end\{{(?P=name)\}}|\Z)
      | \\makeatletter .*? (?:\\makeatother|(?=\\begin\{{document\}}|\\section)|\Z)
      | \\end\{{document\}} .* )""",
    re.VERBOSE | re.DOTALL,
)
_CONDITIONAL = re.compile(
    r"""\\(?: \\ | newif\s*\\if(?P<declared>[A-Za-z]+) | if(?P<test>[A-Za-z]*)
           | let\s*\\if(?P<copy>[A-Za-z]+)\s*=?\s*\\if(?P<original>[A-Za-z]+)
           | (?P<part>else|fi)(?![A-Za-z]) | (?P<switch>[A-Za-z]+?)(?P<state>true|false)(?![A-Za-z]) )""",
    re.VERBOSE,
)
_TESTS = {"", *words("x num dim odd case cat defined csname mmode hmode vmode inner void eof pdf xetex luatex")}
_DATUM = re.compile(r"(?<=[{\s])(?:\$|\\\()[^$=\s]{1,20} ?= ?(?:\\SI\{)?\d(?!.*\}\s*\{[^{}]*$)")
_STRUCK = re.compile(r"\\(?:sout|xout|st|[bx]?cancel)\s*(?=\{)")
_LEVELS = {"part": 0, "chapter": 0, "section": 1, "subsection": 2, "subsubsection": 3}
_BOUNDARY = re.compile(
    rf"""\\(?P<heading>{"|".join(_LEVELS)})\*?\s*(?=[\[{{])
       | \\(?P<item>(?:item|task|subproblem)\b|begin\{{solution\}}(?=\[\(?(?:[a-h]|[iv]+)\)))
       | \\(?P<list>begin|end)\{{(?:enumerate|itemize|description|tasks)\*?\}}(?P<resumed>\[[^\]]*resume)?
       | \\(?:begin\{{|(?:textbf|underline|paragraph\*?)\{{(?=\w+[ ~]*(?:[\d:.]|\}})))?
         (?:{cue_pattern("problem")}|{cue_pattern("problem_command")})\b""",
    re.VERBOSE | re.IGNORECASE,
)
_STYLING = re.compile(r"\\color(\[\w+\])?\{[^{}]*\}|\\[A-Za-z]+")


def is_latex(text: str) -> bool:
    return bool(_IS_LATEX.search(text)) and "```" not in text


def unread_spans(text: str) -> list[tuple[int, int]]:
    """Comments, code, drawings, the branches that TeX skips, and all from `\\end{document}` on."""
    hidden = [found.span() for found in _HIDDEN.finditer(text) if found["hidden"]]
    return sorted([*hidden, *_skipped_branches(blanked(text, hidden))]) if "\\if" in text else hidden


def _skipped_branches(text: str) -> Iterator[tuple[int, int]]:
    """Of `\\iftrue`, `\\iffalse` and the switches of `\\newif`, with those commands. Of other tests both are read."""
    switches: dict[str, bool | None] = {"true": True, "false": False}
    opened: list[bool | None] = []  # whether the present branch of each open test is taken
    macros = [(each.start, each.end) for each in definitions(text)]
    start = 0
    for found in _CONDITIONAL.finditer(text):
        was_skipping, is_known = False in opened, False
        if found["declared"]:
            switches[found["declared"]] = False
        elif found["copy"]:
            switches[found["copy"]] = switches.get(found["original"])
        elif found["switch"] in switches and not was_skipping:
            is_later = any(first <= found.start() < last for first, last in macros)
            switches[found["switch"]] = None if is_later else found["state"] == "true"
        elif found["test"] is not None and (found["test"] in switches or found["test"] in _TESTS):
            opened.append(switches.get(found["test"]))
            is_known = opened[-1] is not None
        elif found["part"] and opened:
            is_taken = opened.pop()
            is_known = is_taken is not None
            if found["part"] == "else":
                opened.append(not is_taken if is_known else None)
        if not was_skipping:
            start = found.start()
        if is_known and False not in opened:
            yield start, found.end()
    if False in opened:
        yield start, len(text)


def _within_formulas(found: tuple[Definition, ...], text: str) -> tuple[Definition, ...]:
    """In LaTeX a formula is a group, which a redefinition does not outlast."""
    if len({each.name for each in found}) == len(found):
        return found
    formulas = list(delimited(text, has_prices=False))
    scoped = []
    for each in found:
        index = bisect(formulas, each.start, key=lambda formula: formula.start)
        end = formulas[index - 1].end if index else 0
        scoped.append(each._replace(until=min(end, each.until or end)) if each.start < end else each)
    return tuple(scoped)


def _struck_out(text: str) -> Iterator[tuple[int, int]]:
    """Whole formulas that are struck out. What is struck within a formula is left to its reader."""
    for found in _STRUCK.finditer(text):
        end = group_end(text, found.end())
        if re.search(r"\$|\\[(\[]|^[^_]+=.", text[found.end() + 1 : end - 1]):
            yield found.start(), end


def mark_up(text: str) -> Markup:
    unread = unread_spans(text)
    typeset, macros = without_definitions(blanked(text, unread))
    visible = without_settings(blanked(typeset, _struck_out(typeset)))
    comments = ((start, end) for start, end in unread if text[start] == "%")
    skips = tuple(working_in(text, comments, Skipped.COMMENT))
    macros = _within_formulas(macros, visible)
    boundaries = tuple(_boundaries(visible))
    visible = blanked(
        visible, [span for each in boundaries if isinstance(each, Heading) for span in _title(each, visible)]
    )
    return Markup(as_signs(visible, "latex"), boundaries, tuple(tables(typeset)), macros, has_prices=False, skips=skips)


def _title(heading: Heading, visible: str) -> list[tuple[int, int]]:
    """All of it but the data, such as the `$U = 12$ V` of "Results at $U = 12$ V"."""
    found = _DATUM.search(visible, heading.start, heading.end - 1)
    return [(heading.start, found.start()), (heading.end - 1, heading.end)] if found else [(heading.start, heading.end)]


def _boundaries(visible: str) -> Iterator[Boundary]:
    lists, list_end, is_first = 0, 0, False
    for found in _BOUNDARY.finditer(visible):
        if found["list"]:
            is_first = found["list"] == "begin" and not found["resumed"]
            lists, list_end = (lists + 1, list_end) if found["list"] == "begin" else (max(0, lists - 1), found.end())
        elif found["heading"]:
            end = arguments_end(visible, found.end())
            title = "".join(visible[start:stop] for start, stop in groups(visible, found.end(), 1))
            continues = bool(SAME_PROBLEM.match(_STYLING.sub("", visible[found.end() : end])))
            yield Heading(
                found.start(), end, _LEVELS.get(found["heading"], PROBLEM), " ".join(title.split()), continues
            )
        elif found["item"]:
            yield Item(*found.span(), depth=max(0, lists - 1), lead_in=list_end if is_first else None)
            is_first = False
        else:
            yield Problem(found.start(), found.end() + visible.startswith("}", found.end()))
