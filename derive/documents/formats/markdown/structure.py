"""The headings, numbered problems, lists and pipe tables of Markdown."""

import re
from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise

from derive.documents.blocks import Boundary, Heading, Item, Problem, Row, Table
from derive.documents.formats.markdown.draft import Draft
from derive.documents.markup import SAME_PROBLEM, cell_between
from derive.documents.prose import BREAK
from derive.language import cue_pattern

# Older renderers ask for no blank after the marks. One mark before a lone word is a tag.
_TIGHT = re.compile(rf"(?m)^(#{{2,6}}(?=[^\W_])|#(?=[A-ZА-Я]\w+ |(?i:{cue_pattern('problem')})))(.*)")
_UNDERLINED = re.compile(r"(?m)^([^\W\d_][^=\n]*)\n(={3,}|-{3,})[ \t]*$")
_NUMBERED = re.compile(
    rf"""^[ \t>*_-]*(?: [(\[]?(?:{cue_pattern("problem")}|{cue_pattern("problem_before_number")})
                       [ \t]*(?:№|\#|{cue_pattern("number_sign")})?[ \t]*(?P<named>\d+(?:\.\d+)*)
       | (?P<number>\#\.|\(?\d{{1,3}}(?:[.)]|(?:\.\d{{1,3}})+\.?(?=[*_ \t]+(?-i:[A-ZĂÂÎȘȚА-Я]\w*[ ,]+[^\W\d_]))))
         [*_]*[ \t]+(?=\S) )""",
    re.VERBOSE | re.MULTILINE | re.IGNORECASE,
)
# "**Example:**" opens a problem without a number, and "(14.21) A mass …" one without the word.
_TITLED = re.compile(
    rf"(?m)^[ \t>*_]*(?:(?i:{cue_pattern('problem')})(?:[*_]*:|\.?[*_]{{2}})|\(\d+\.\d+\)(?=[*_ ]+[A-Z]\w* ))[*_]*"
)
_WORKING = re.compile(
    rf"^[ \t#>*_]*(?:{cue_pattern('problem')}[ \t]*\d|{cue_pattern('steps')}\b)", re.IGNORECASE | re.MULTILINE
)
_PARAGRAPH = re.compile(r"\n\n(?=[*_]*[^\W\d_])")
_BULLET = re.compile(r"(?m)^[ \t>]*[-+*•][ \t]+(?=[^\s*-])")
_RULE = re.compile(r"(?m)^(?=.*\|)[ \t>]*+\|?(?:[ \t]*+:?-++:?[ \t]*+(?:\||$))++[ \t]*+$")
_BAR = re.compile(r"(?<!\\)\|")


def boundaries(visible: str, words: str, known: list[Boundary]) -> tuple[Boundary, ...]:
    """The `known` ones and the rest. `words` has a mask over each formula, whose rows are no items."""
    headings = [*(each for each in known if isinstance(each, Heading)), *_headings(visible, words)]
    marks = {mark.start: mark for mark in (*_bullets(words), *_numbered(words, headings))}
    return (*headings, *(each for each in known if not isinstance(each, Heading)), *marks.values())


def _headings(visible: str, words: str) -> Iterator[Heading]:
    for found in _UNDERLINED.finditer(words):
        yield Heading(*found.span(), 1 if found[2][0] == "=" else 2, visible[slice(*found.span(1))].strip())
    for found in _TIGHT.finditer(words):
        title = visible[slice(*found.span(2))].strip("# ")
        yield Heading(*found.span(), len(found[1]), title, bool(SAME_PROBLEM.match(title)))


def _bullets(visible: str) -> Iterator[Boundary]:
    return (Item(*found.span(), continues=True) for found in _BULLET.finditer(visible))


def _numbered(visible: str, headings: list[Heading]) -> Iterator[Boundary]:
    """`1.` counts the steps of a problem or a solution. Elsewhere it may count problems, as `Problem 1` does."""
    sections = sorted(heading.start for heading in headings if not heading.continues)
    openings = [found.start() for found in _WORKING.finditer(visible)]
    yield from (Problem(*found.span()) for found in _TITLED.finditer(visible))
    last, last_end = (0, ""), 0
    for found in _NUMBERED.finditer(visible):
        number, start = found["number"] or "", found.start()
        if re.fullmatch(r"\(?\d+[.)]|#\.", number):
            is_step = number.startswith("(") or _latest(openings, start) >= max(0, _latest(sections, start))
            depth = (len(found[0]) - len(found[0].lstrip(" \t"))) // 3 + found[0].count("\t", 0, 3)
            is_first = number.strip("(.)") == "1" and (depth, "1") != last  # Some number every item 1.
            paragraphs = [each.end() for each in _PARAGRAPH.finditer(visible, last_end, start)] if is_first else []
            last, last_end = (depth, number.strip("(.)")), found.end()
            yield Item(*found.span(), is_step, depth, [start, *paragraphs][-1] if is_first else None)
        else:
            yield Problem(*found.span(), found["named"] or number.strip("(."))


def _latest(offsets: list[int], before: int) -> int:
    index = bisect(offsets, before)
    return offsets[index - 1] if index else -1


def read_tables(draft: Draft, words: str) -> tuple[Table, ...]:
    """A table is a line with bars, a rule such as `|---|--:|`, and the lines with bars below it."""
    tables, end = [], 0
    for rule in _RULE.finditer(words):
        if rule.start() <= end:
            continue
        start = words.rfind("\n", 0, rule.start() - 1) + 1
        header = _row(draft.text, words, start, rule.start() - 1)
        if len(header) != len(re.findall("-+", rule[0])):
            continue
        rows, end = [], rule.end()
        while row := _row(draft.text, words, end + 1, stop := _line_end(words, end + 1)):
            rows.append(row)
            end = stop
        tables.append(Table(start, end, (header,), tuple(rows)))
        for bar in _BAR.finditer(words, start, end):
            draft.put(bar.start(), BREAK)
    return tuple(tables)


def _row(text: str, words: str, start: int, end: int) -> Row:
    """The bars at the ends of the line may be left out."""
    bars = [found.start() for found in _BAR.finditer(words, start, end)]
    if not bars:
        return ()
    cells = [cell_between(text, left + 1, right) for left, right in pairwise([start - 1, *bars, end])]
    return tuple(cells[not cells[0].text.strip("> ") : len(cells) - (not cells[-1].text)])


def _line_end(text: str, at: int) -> int:
    end = text.find("\n", at)
    return end if end >= 0 else len(text)
