"""Markdown: code, comments and HTML to skip, headings, numbered problems, lists and pipe tables."""

import re
from bisect import bisect
from collections.abc import Iterator
from itertools import accumulate, pairwise

from markdown_it import MarkdownIt

from derive.documents.blocks import Boundary, Heading, Item, Problem, Row, Table
from derive.documents.markup import SAME_PROBLEM, Markup, blanked, cell_between, without_definitions, without_settings
from derive.language import cue_pattern
from derive.notation.tokens.glyphs import as_signs

_HIDDEN = re.compile(
    r"""<!--(?:(?!<!--).)*?--> | <(?P<tag>code|pre|script|style)\b(?:(?!<(?P=tag)).)*?</(?P=tag)>
      | (?P<ticks>`{1,3})[^`\n]+(?P=ticks)
      | </?(?:a|b|i|p|br|hr|em|img|div|span|strong|table|tr|td|th|li|ul|ol|center|font|details|summary)
        (?:\s+\w+=[^<>]*)?/?>
      | \]\([^()\s]*[/.\#][a-z][^()\s]*\) | https?://\S+ | \A---\n(?:\w+:[^\n]*\n)(?:[^\n]+\n)*?---\n""",
    re.VERBOSE | re.DOTALL,
)
_COMMENT = re.compile(r"(?m)^[ \t]*%.*")
_UNDERLINED = re.compile(r"(?m)^([^\W\d_][^=\n]*)\n(={3,}|-{3,})[ \t]*$")
_NUMBERED = re.compile(
    rf"""^[ \t>*_-]*(?: (?:{cue_pattern("problem")}|{cue_pattern("problem_before_number")})
                       [ \t]*(?:№|\#|{cue_pattern("number_sign")})?[ \t]*(?P<named>\d+(?:\.\d+)*)
       | (?P<number>\(?\d{{1,3}}(?:[.)]|(?:\.\d{{1,3}})+\.?(?=[*_ \t]+(?-i:[A-ZĂÂÎȘȚА-Я]\w*[ ,]+[^\W\d_]))))
         [*_]*[ \t]+(?=\S) )""",
    re.VERBOSE | re.MULTILINE | re.IGNORECASE,
)
_WORKING = re.compile(
    rf"^[ \t#>*_]*(?:{cue_pattern('problem')}[ \t]*\d|{cue_pattern('steps')}\b)", re.IGNORECASE | re.MULTILINE
)
_BULLET = re.compile(r"(?m)^[ \t>]*[-+*•][ \t]+(?=[^\s*-])")
_RULE = re.compile(r"(?m)^(?=.*\|)[ \t]*+\|?(?:[ \t]*+:?-++:?[ \t]*+(?:\||$))++[ \t]*+$")
_BAR = re.compile(r"\\.|\$(?!\s)[^$]{1,200}(?<!\s)\$(?!\d)|\|")


def mark_up(text: str, *, indents_code: bool = True) -> Markup:
    visible, headings = _blocks(text, indents_code)
    for hidden in (_HIDDEN, _COMMENT):
        visible = blanked(visible, [found.span() for found in hidden.finditer(visible)])
    for found in _UNDERLINED.finditer(visible):
        headings.append(Heading(*found.span(), 1 if found[2][0] == "=" else 2, found[1].strip()))
    marks = {mark.start: mark for mark in (*_bullets(visible), *_numbered(visible, headings))}
    tables = tuple(_tables(text, visible))
    visible, definitions = without_definitions(visible)
    visible = as_signs(without_settings(visible), "markdown")
    return Markup(visible, (*headings, *marks.values()), tables, definitions, has_prices=True)


def _blocks(text: str, indents_code: bool) -> tuple[str, list[Heading]]:
    """The text without its code and with `$$` for the fences of a formula, and the headings that open with `#`."""
    starts = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
    blocks = MarkdownIt("commonmark").disable(["inline", "lheading", "html_block", "reference"]).parse(text)
    hidden, displays, headings = [], [], []
    for index, block in enumerate(blocks):
        start, end = (starts[line] for line in block.map or (0, 0))
        if block.type == "fence" and block.info.strip() in ("math", "latex", "tex") and "$" not in block.content:
            displays += [text.find(block.markup, start), text.rfind(block.markup, start, end)]
            hidden += [(start, text.find("\n", start)), (displays[-1], end)]
        elif block.type == "fence":
            hidden.append((start, end))
        elif block.type == "code_block":
            # An indented block is code, unless it holds LaTeX or the whole text is indented.
            if indents_code and not re.search(r"[$\\]", block.content) and text[:start].strip():
                hidden.append((start, end))
        elif block.type == "heading_open":
            continues = bool(SAME_PROBLEM.match(text, start, end))
            headings.append(Heading(start, end - 1, int(block.tag[1]), blocks[index + 1].content, continues))
    visible = blanked(text, hidden)
    if not displays:
        return visible, headings
    letters = list(visible)
    for at in displays:
        letters[at : at + 2] = "$$"
    return "".join(letters), headings


def _bullets(visible: str) -> Iterator[Boundary]:
    return (Item(*found.span(), continues=True) for found in _BULLET.finditer(visible))


def _numbered(visible: str, headings: list[Heading]) -> Iterator[Boundary]:
    """`1.` counts the steps of a problem or a solution. Elsewhere it may count problems, as `Problem 1` does."""
    sections = sorted(heading.start for heading in headings if not heading.continues)
    openings = [found.start() for found in _WORKING.finditer(visible)]
    for found in _NUMBERED.finditer(visible):
        number, start = found["number"] or "", found.start()
        if re.fullmatch(r"\(?\d+[.)]", number):
            is_step = number.startswith("(") or _latest(openings, start) >= max(0, _latest(sections, start))
            yield Item(*found.span(), continues=is_step)
        else:
            yield Problem(*found.span(), found["named"] or number.strip("(."))


def _latest(offsets: list[int], before: int) -> int:
    index = bisect(offsets, before)
    return offsets[index - 1] if index else -1


def _tables(text: str, visible: str) -> Iterator[Table]:
    """A table is a line with bars, a rule such as `|---|--:|`, and the lines with bars below it."""
    end = 0
    for rule in _RULE.finditer(visible):
        if rule.start() <= end:
            continue
        start = visible.rfind("\n", 0, rule.start() - 1) + 1
        header = _row(text, visible, start, rule.start() - 1)
        if len(header) != len(re.findall("-+", rule[0])):
            continue
        rows, end = [], rule.end()
        while row := _row(text, visible, end + 1, stop := _line_end(visible, end + 1)):
            rows.append(row)
            end = stop
        yield Table(start, end, (header,), tuple(rows))


def _row(text: str, visible: str, start: int, end: int) -> Row:
    """The bars of `$|z|$` part no cells, and those at the ends of the line may be left out."""
    bars = [found.start() for found in _BAR.finditer(visible, start, end) if found[0] == "|"]
    if not bars:
        return ()
    cells = [cell_between(text, left + 1, right) for left, right in pairwise([start - 1, *bars, end])]
    return tuple(cells[not cells[0].text : len(cells) - (not cells[-1].text)])


def _line_end(text: str, at: int) -> int:
    end = text.find("\n", at)
    return end if end >= 0 else len(text)
