"""Find the formulas of a document, and the places where a new section or problem begins."""

import re
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

from derive.documents.cues import Cues, cues
from derive.documents.markup import ITEM, Boundary, Markup
from derive.documents.prose import Passage, Piece, passages
from derive.documents.statements import Statement, split_statements
from derive.documents.trailing import leaves_unit_behind
from derive.notation.limits import DEEPEST_NESTING, LONGEST_FORMULA, Unreadable
from derive.notation.tokens.glyphs import FILLER
from derive.notation.tokens.normalising import normalise, variants_in
from derive.notation.tokens.numerals import mend_commas
from derive.notation.tokens.scanner import SPACE, WIDE, Token, expand, scan

_ENVIRONMENTS = "equation|align|alignat|aligned|flalign|gather|multline|eqnarray|displaymath|math|dmath|IEEEeqnarray"
_OPENING = re.compile(rf"\\\\|\\\$|\$\$?|\\[(\[]|\\begin\s*\{{((?:{_ENVIRONMENTS})\*?)\}}")
_INLINE_END = re.compile(r"\\.|[{}$]|\n\s*\n", re.DOTALL)
_LONE_MACRO = re.compile(r"(?<![^\s&$\[])(\\[A-Za-z]+)[\s~&]*+[$=]")
_COMMAND_BEFORE = re.compile(r"\\[A-Za-z]+\s*\{\s*$")
_CLOSING = re.compile(r"\s*\}")
_CLAIM = re.compile(r"[=≈≅≃]|\\(?:approx|cong|simeq)")


@dataclass
class Formula:
    """The statements of one formula, or the `error` that kept it from being split.

    `in_prose` marks one that was picked out of a sentence without delimiters, and `doubtful` one where the sentence
    may hold a part of it ("half of").
    """

    start: int
    end: int
    statements: list[Statement] = field(default_factory=list)
    error: Unreadable | None = None
    cues: Cues = field(default_factory=Cues)
    inline: bool = False
    in_prose: bool = False
    doubtful: bool = False


@dataclass
class Section:
    """What stands between one heading or numbered problem and the next."""

    start: int
    level: int
    contents: list[Passage | Boundary] = field(default_factory=list)


class Document:
    """`text` has `\\n` for line ends. `syntax` is markdown, latex or text; by default the text decides."""

    def __init__(self, text: str, syntax: str = "") -> None:
        self.text = text
        self._line_starts = [0, *(found.end() for found in re.finditer("\n", text))]
        self._markup = Markup(text, syntax)
        self._both_forms = variants_in(text)
        self._has_decimal_commas = len(re.findall(r"(?<![\d,(])\d+,\d+(?![\d,)])", text)) > 4
        # A macro from a preamble that we lack is a symbol if the document sets it alone or gives it a value.
        self.symbol_macros = frozenset(_LONE_MACRO.findall(self._markup.visible))

    def sections(self, start: int, stop: int) -> list[Section]:
        """Those that start between two offsets, after the earlier ones that they lie in."""
        around: list[Section] = []
        for section in self._sections:
            if section.start < start:
                around = [*(outer for outer in around if outer.level < section.level), section]
        own = [section for section in self._sections if start <= section.start < stop]
        return [*(outer for outer in around if outer.level < own[0].level), *own] if own else []

    def contents(self, section: Section) -> Iterator[Formula | Boundary]:
        last = section.start
        for each in section.contents:
            if isinstance(each, Boundary):
                yield each
            elif formula := self._formula(each):
                formula.cues = cues(self._markup.visible, last, each.start, each.end)
                last = each.end
                yield formula

    def place(self, offset: int) -> tuple[int, int]:
        """The line and the column."""
        line = bisect(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    @cached_property
    def _sections(self) -> list[Section]:
        found: list[Passage | Boundary] = [*passages(self._markup.visible, list(self._delimited()))]
        sections = [Section(0, -1)]
        for each in sorted([*self._markup.boundaries, *found], key=lambda each: each.start):
            if isinstance(each, Boundary) and each.level != ITEM:
                sections.append(Section(each.start, each.level))
            sections[-1].contents.append(each)
        return sections

    def _formula(self, passage: Passage) -> Formula | None:
        text = self._markup.visible
        formula = Formula(passage.start, passage.end, in_prose=passage.in_prose, doubtful=passage.doubtful)
        formula.inline = passage.inline
        try:
            if passage.end - passage.start > LONGEST_FORMULA:
                raise Unreadable(f"a formula may have at most {LONGEST_FORMULA} characters", passage.start)
            raw: list[Token] = []
            for piece in passage.pieces:
                gap = WIDE if piece.apart else SPACE if raw and text[piece.outer_start - 1] in " \t~" else 0
                raw += scan(text, piece.start, piece.end, tex=piece.tex, gap=gap)
            expanded = expand(raw, self._markup.macros_at(passage.start))
            mended = mend_commas(expanded) if self._has_decimal_commas else expanded
            formula.doubtful |= mended != expanded
            tokens = normalise(mended, both_forms=self._both_forms)
            if passage.label and tokens and tokens[-1].kind == "number":
                kind = "word" if any(token.text == passage.label for token in tokens) else "text"
                tokens.append(Token(kind, passage.label, passage.end, passage.end, SPACE, tex=False))
            formula.doubtful |= leaves_unit_behind(text, passage.end)
            formula.statements = split_statements(tokens)
        except Unreadable as error:
            formula.error = error
            return formula if self.claim_signs(formula) else None
        return formula

    def quote(self, start: int, end: int) -> str:
        """The text between two offsets, widened until its braces pair up."""
        text = self.text
        while self._markup.visible.startswith(FILLER, end):
            end += 1
        for _ in range(DEEPEST_NESTING):
            depths = list(
                accumulate((letter == "{") - (letter == "}") for letter in re.sub(r"\\.", "", text[start:end]))
            )
            opening = _COMMAND_BEFORE.search(text, max(0, start - 30), start)
            closing = _CLOSING.match(text, end)
            if closing and (depths[-1:] > [0] or opening):
                end = closing.end()
            elif opening and min(depths, default=0) < 0:
                start = opening.start()
            else:
                break
        return text[start:end]

    def claim_signs(self, formula: Formula) -> list[re.Match[str]]:
        return list(_CLAIM.finditer(self._markup.visible, formula.start, formula.end))

    def _delimited(self) -> Iterator[Piece]:
        text, at = self._markup.visible, 0
        unclosed: set[str] = set()
        while opening := _OPENING.search(text, at):
            mark, at = opening[0], opening.end()
            if mark in ("\\\\", "\\$") or mark in unclosed:
                continue
            closing = f"\\end{{{opening[1]}}}" if opening[1] else {"\\(": "\\)", "\\[": "\\]"}.get(mark, mark)
            end = self._inline_end(at) if mark == "$" else text.find(closing, at)
            if end < 0:
                unclosed |= {mark} - {"$"}
                continue
            start, at = at, end + len(closing)
            inner = (opening.start(), at) if opening[1] else (start, end)
            yield Piece(*inner, opening.start(), at, tex=True, display=mark not in ("$", "\\("))

    def _inline_end(self, start: int) -> int:
        """The dollar that closes an inline formula, or -1 where the one before `start` is money."""
        text, depth = self._markup.visible, 0
        for found in _INLINE_END.finditer(text, start, start + 2 * LONGEST_FORMULA):
            depth += (found[0] == "{") - (found[0] == "}")
            if found[0].startswith("\n"):
                break
            if found[0] == "$" and (depth <= 0 or "\\text" not in text[start : found.start()]):
                is_price = text[found.end() : found.end() + 1].isdigit() and text[start].isdigit()
                return -1 if is_price and self._markup.syntax != "latex" else found.start()
        return -1
