"""The blocks of Markdown: front matter, code, fenced formulas, directives, and headings that open with `#`."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import accumulate

from markdown_it import MarkdownIt
from markdown_it.token import Token

from derive.documents.blocks import Boundary, Heading, Problem
from derive.documents.formats.markdown.draft import Draft
from derive.documents.markup import SAME_PROBLEM
from derive.documents.skipping import Skip, Skipped

_DEEPEST = 10  # directives within directives
_FRONT_MATTER = re.compile(
    r"""\s*+ (?: ---[ ]*\n (?:\#.*\n)*+ [\w"'.-]+[ ]?:.*\n (?:(?:[ \t\#].*|-[ ].*|[\w"'][^:\n]*:.*)?\n)*+ (?:---|\.\.\.)
             | \+\+\+[ ]*\n [\w-]+[ ]?=.*\n (?:(?!\+\+\+).*\n)*+ \+\+\+ ) [ ]*(?=\n|\Z)""",
    re.VERBOSE,
)
_MATHS = re.compile(r"(?:\{\.?math\b[^{}]*\}|math\b|(?:katex|latex|tex)$)", re.IGNORECASE)
# Directives whose body is Markdown. Any other name in braces is a language, as in `{r}`.
_PROSE = re.compile(
    r"""ad-\w+ | \{ (?: admonition|attention|caution|danger|error|hint|important|note|seealso|tip|warning|todo
        | dropdown|toggle|margin|sidebar|aside|topic|card|grid[\w-]*|tab[\w-]*|list-table|figure|div|container|only
        | epigraph|blockquote|pull-quote|highlights|compound|glossary|exercise[\w-]*|solution[\w-]*
        | prf:\w+|proof(?::\w+)?|theorem|lemma|corollary|proposition|definition|example|remark|block2?|asis
        | =(?:la)?tex ) (?![\w-]) [^{}]* \}""",
    re.VERBOSE,
)
_INCLUDING = re.compile(r"\{(?:include|embed)\}")
_EXERCISE = re.compile(r"\{\s*(?:exercise(?:-start)?[},\s]|(?:prf:)?example[},\s]|\#ex[rm]-|\.exercise|\.example)")
_OPTIONS = re.compile(r"[ \t>]*---\n(?:.*\n){0,30}?[ \t>]*---\n|(?:[ \t>]*:[\w-]+:(?:[ \t].*)?\n)*")
_COLON_LEAF = re.compile(
    r"(?m)^[ \t>]*(:{3,})[ ]?\{(?:math|code[\w-]*|sourcecode|mermaid|raw|include|embed)\}.*\n"
    r"(?:(?![ \t>]*:::).*\n)*+[ \t>]*(:{3,})"
)
_COLON_FENCE = re.compile(r"(?m)^[ \t>]*(:{3,}[ ]*(\{.*\}|[\w-]*)[ :]*).*\n?")
# What is indented below these is their text: an admonition of MkDocs, a footnote, a definition, a div.
_HOLDS_INDENTED = re.compile(r"""[ \t]*(?:!!!|\?\?\?|===[ ]"|\[\^[^\]]+\]:|[:~][ ]|:::|<\w)""")


def read_blocks(draft: Draft, start: int, end: int, *, indents_code: bool) -> list[Boundary]:
    if front := _FRONT_MATTER.match(draft.text, start, end):
        draft.blank(start, front.end())
        start = front.end()
    text = _COLON_LEAF.sub(_with_tildes, draft.text[start:end])
    starts = [min(at, end) for at in accumulate((len(line) + 1 for line in text.split("\n")), initial=start)]
    return list(_Blocks(draft, starts, indents_code).read(text, 0, 0))


def _with_tildes(fence: re.Match[str]) -> str:
    """CommonMark knows no fence of colons."""
    inside = fence.string[fence.start() : fence.start(2)]
    return inside.replace(fence[1], "~" * len(fence[1]), 1) + "~" * len(fence[2])


@cache
def _parser() -> MarkdownIt:
    return MarkdownIt("commonmark").disable(["inline", "lheading", "html_block", "reference"])


class _Blocks:
    def __init__(self, draft: Draft, starts: list[int], indents_code: bool) -> None:
        self.draft, self.starts, self.indents_code = draft, starts, indents_code

    def read(self, source: str, first_line: int, depth: int) -> Iterator[Boundary]:
        """`source` is the text from that line on, without the indent of the blocks around it."""
        text, blocks, before = self.draft.text, _parser().parse(source), -1
        for index, block in enumerate(blocks):
            if not block.map:
                continue
            first, stop = (first_line + line for line in block.map)
            start, end = self.starts[first], self.starts[stop]
            if block.type == "fence":
                yield from self._fence(block, first, stop, depth)
            elif block.type == "code_block":
                # An indented block is code, unless it holds LaTeX or the whole text is indented.
                is_text = before < 0 or _HOLDS_INDENTED.match(text, before) or re.search(r"[$\\]", block.content)
                if self.indents_code and not is_text:
                    self.draft.skip(start, end, Skipped.CODE)
            elif block.type == "heading_open":
                continues = bool(SAME_PROBLEM.match(text, start, end))
                end -= text[end - 1] == "\n"
                yield Heading(start, end, int(block.tag[1]), blocks[index + 1].content, continues)
            elif block.type == "inline" and ":::" in block.content:
                yield from self._colon_fences(start, end)
            before = start

    def _fence(self, block: Token, first: int, stop: int, depth: int) -> Iterator[Boundary]:
        draft, info = self.draft, block.info.strip()
        text, end = draft.text, self.starts[stop]
        opening = _fence_in(text, self.starts[first], end)
        is_closed = stop - first - 2 == block.content.count("\n") and stop - first > 1
        closing = _fence_in(text, self.starts[stop - 1], end) if is_closed else end
        maths = _MATHS.match(info) if is_closed and ("$" not in block.content or "math" in info) else None
        name = maths or (_PROSE.match(info) if depth < _DEEPEST else None)
        if not name:
            draft.skip(self.starts[first], end, Skipped.CODE)
            draft.skips += [Skip(opening, Skipped.INCLUSION)] if _INCLUDING.match(info) else []
            return
        title = text.find(name[0], opening) + len(name[0])
        body = self._without_options(self.starts[first + 1], closing)
        if maths and not text[body:closing].lstrip().startswith("$"):
            draft.put(opening, "$$")
            draft.put(closing, "$$")
            # A blank line parts the equations of a directive.
            for gap in re.compile(r"(?<=\S)\n\n(?=\s*[^\s`~:])").finditer(text, body, closing):
                draft.put(gap.start(), "\\\\" if info.startswith("{") else gap[0])
        draft.blank(opening, title)
        draft.blank(closing, end)
        if not maths:
            yield from [Problem(opening, title)] if _EXERCISE.match(info) else []
            options = text.count("\n", self.starts[first + 1], body)
            yield from self.read(block.content.split("\n", options)[-1], first + 1 + options, depth + 1)

    def _colon_fences(self, start: int, end: int) -> Iterator[Boundary]:
        """Their body is Markdown, and has been read as such."""
        for fence in _COLON_FENCE.finditer(self.draft.text, start, end):
            self.draft.blank(*fence.span(1))
            if fence[2]:
                self._without_options(fence.end(), end)
            if _EXERCISE.match(fence[2]):
                yield Problem(*fence.span(1))

    def _without_options(self, start: int, end: int) -> int:
        """Where the body of a directive starts."""
        options = _OPTIONS.match(self.draft.text, start, max(start, end))
        body = options.end() if options else start
        self.draft.blank(start, body)
        return body


def _fence_in(text: str, start: int, end: int) -> int:
    found = re.compile("```|~~~|:::").search(text, start, end)
    return found.start() if found else start
