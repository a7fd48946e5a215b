"""One document of any format: its sections, their blocks, and the place in a file of each offset."""

import re
from bisect import bisect, bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise, takewhile

from derive.documents.alternatives import further_values
from derive.documents.blocks import ITEM, Block, Boundary, Formula, Gap, Inclusion, Place, Prose, Table
from derive.documents.chains import split_chains
from derive.documents.congruences import with_moduli, with_signs_settled
from derive.documents.cues import Cues, cues
from derive.documents.definitions import macros_of
from derive.documents.delimiters import delimited
from derive.documents.habits import Habits
from derive.documents.manuscript import Lines, Manuscript, Stretch
from derive.documents.pairs import with_pairs
from derive.documents.prose import HOLE, Passage, Piece, passages
from derive.documents.sentences import Sentences
from derive.documents.skipping import Skipped
from derive.documents.stacks import stack_tokens, with_stacks
from derive.documents.styling import unstyled
from derive.documents.trailing import leaves_unit_behind
from derive.documents.usage import Usage, symbol_macros
from derive.language import Reason
from derive.notation.limits import DEEPEST_NESTING, LONGEST_FORMULA, Unreadable
from derive.notation.tokens.glyphs import FILLER
from derive.notation.tokens.normalising import normalise, variants_in
from derive.notation.tokens.numerals import mend_commas
from derive.notation.tokens.scanner import SPACE, WIDE, Token, scan
from derive.notation.tokens.siunitx import SETTINGS
from derive.runtime.faults import internal_error

RECALL = 4000  # characters for which a formula of another section may still be meant
_COMMAND_BEFORE = re.compile(r"\\[A-Za-z]+\s*\{\s*$")
_CLOSING = re.compile(r"\s*\}")
_CLAIM = re.compile(r"[=≈≅≃]|\\(?:approx|cong|simeq)")
_PARAGRAPH = re.compile(r"\S.*(?:\n[ \t]*\S.*)*")
_LAYOUT = re.compile(r"\\(?:begin|end)\s*\{[^{}]*\}|\\[A-Za-z]+")


@dataclass(frozen=True)
class Section:
    """What stands between one heading or numbered problem and the next. Its formulas are not yet tokenised."""

    start: int
    end: int
    level: int
    parts: tuple[Passage | Boundary | Table | Inclusion | Gap, ...]


class Document:
    """Every offset counts in `text`, which has the included files in place."""

    def __init__(self, manuscript: Manuscript) -> None:
        self.manuscript = manuscript
        self.text = text = manuscript.text
        self._lines = Lines(text)
        self._markup = manuscript.reader.mark_up(text)
        self.visible = self._markup.visible
        self._macros = macros_of(self._markup.definitions)
        self._blocks: dict[tuple[int, int], list[Block]] = {}
        self._both_forms = variants_in(text)
        self._has_decimal_commas = len(re.findall(r"(?<![\d,(])\d+,\d+(?![\d,)])", text)) > 4
        self._usage = Usage(self.visible)
        self._habits = Habits(self.visible)
        self.symbol_macros = symbol_macros(self.visible)

    def sections(self, start: int, stop: int) -> list[Section]:
        """Those that start between two offsets, after those near enough to bear on them, and all that they lie in."""
        if not any(start <= section.start < stop for section in self._sections):
            return []
        own = [section for section in self._sections if start - RECALL < section.end and section.start < stop]
        around: list[Section] = []
        for section in self._sections:
            if section.start < own[0].start:
                around = [*(outer for outer in around if outer.level < section.level), section]
        return [*(outer for outer in around if outer.level < own[0].level), *own]

    def sections_around(self, start: int, stop: int) -> list[Section]:
        """Those that have text between two offsets."""
        first, last = (bisect(self._sections, at, key=lambda section: section.start) for at in (start, stop))
        return self._sections[max(0, first - 1) : last]

    def contents(self, section: Section) -> Iterator[Formula | Table | Boundary | Gap]:
        """The blocks that bear on the working: formulas, tables, and what ends or hides a part of a problem."""
        for block in self._marked(section):
            if isinstance(block, Formula | Table | Gap) or (isinstance(block, Boundary) and not block.continues):
                yield block

    def blocks(self) -> Iterator[Block]:
        """Every block, in reading order."""
        at = 0
        for section in self._sections:
            outer = {each.start: each.pieces for each in section.parts if isinstance(each, Passage)}
            for block in self._marked(section):
                start, end = block.start, block.start if isinstance(block, Inclusion) else block.end
                if isinstance(block, Formula):
                    start, end = outer[start][0].outer_start, outer[start][-1].outer_end
                yield from self._prose(at, start)
                yield block
                at = max(at, end)
        yield from self._prose(at, len(self.text))

    def skips(self, start: int, stop: int) -> list[tuple[Place, Skipped]]:
        """What is not read between two offsets, though it may hold working."""
        return [(self.place(skip.start), skip.kind) for skip in self._markup.skips if start <= skip.start < stop]

    @cached_property
    def sentences(self) -> Sentences:
        return Sentences(self._markup.visible, self._delimited, lambda piece: self._tokens(Passage((piece,)))[0])

    def tokens_in(self, start: int, end: int) -> list[Token]:
        """Of a short stretch such as a cell, with its formulas and without its styling. A ? if it is unreadable."""
        first, stop = (bisect_left(self._delimited, at, key=lambda piece: piece.outer_start) for at in (start, end))
        try:
            pieces = tuple(unstyled(self._markup.visible, start, end, self._delimited[first:stop]))
            return self._tokens(Passage(pieces))[0] if pieces else []
        except Unreadable:
            return [Token("sign", "?", start, end)]

    @cached_property
    def formulas(self) -> list[Formula]:
        """Those of all sections."""
        return [block for section in self._sections for block in self._marked(section) if isinstance(block, Formula)]

    def place(self, offset: int) -> Place:
        start, (file, first_line, first_column) = self._stretch_at(offset)
        line, column = self._lines.position(offset)
        below = line - self._lines.position(start)[0]
        return Place(file, first_line + below, column if below else first_column + offset - start)

    def line_start(self, offset: int) -> int:
        """Two offsets have the same one only if they stand on one line of one file."""
        return max(offset + 1 - self._lines.position(offset)[1], self._stretch_at(offset).start)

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

    def _stretch_at(self, offset: int) -> Stretch:
        stretches = self.manuscript.stretches
        return stretches[bisect(stretches, offset, key=lambda stretch: stretch.start) - 1]

    @cached_property
    def _delimited(self) -> list[Piece]:
        return with_stacks(self.visible, list(delimited(self.visible, has_prices=self._markup.has_prices)))

    @cached_property
    def _sections(self) -> list[Section]:
        markup, manuscript = self._markup, self.manuscript
        found = passages(markup.visible, self._delimited)
        parts: list[Passage | Boundary | Table | Inclusion | Gap]
        parts = [*manuscript.inclusions, *markup.boundaries, *markup.tables, *manuscript.gaps, *found]
        parts.sort(key=lambda part: part.start)
        openings = [(0, 0, -1)]
        for index, part in enumerate(parts):
            if isinstance(part, Boundary) and part.level != ITEM and not part.continues:
                openings.append((index, part.start, part.level))
        return [
            Section(start, end, level, tuple(parts[first:stop]))
            for (first, start, level), (stop, end, _) in pairwise([*openings, (len(parts), len(self.text), -1)])
        ]

    def _marked(self, section: Section) -> list[Block]:
        """All its blocks but the prose."""
        if (key := (section.start, section.end)) not in self._blocks:
            self._blocks[key] = list(self._read(section))
        return self._blocks[key]

    def _read(self, section: Section) -> Iterator[Block]:
        last = section.start
        for part in section.parts:
            if not isinstance(part, Passage):
                yield part
                continue
            formula = self._formula(part, cues(self._markup.visible, last, part.start, part.end))
            if not formula.error or self.claim_signs(formula):
                last = part.end
                yield formula

    def _prose(self, start: int, end: int) -> Iterator[Prose]:
        for found in _PARAGRAPH.finditer(self._markup.visible, start, end):
            text = found[0].rstrip()
            if any(map(str.isalnum, _LAYOUT.sub("", text))):
                yield Prose(found.start(), found.start() + len(text), " ".join(text.replace(FILLER, "").split()))

    def _formula(self, passage: Passage, around: Cues) -> Formula:
        if doubt := self._habits.doubt(passage.start, passage.end, in_prose=passage.in_prose):
            around = replace(around, doubt=doubt)
        formula = Formula(passage.start, passage.end, (), None, around, passage.inline, passage.in_prose)
        try:
            tokens, is_mended = self._tokens(passage)
            is_signal = any(token.text == "t" for token in takewhile(lambda each: each.text != "=", reversed(tokens)))
            is_cut = leaves_unit_behind(self._markup.visible, passage.end, is_signal=is_signal)
            doubtful = passage.doubtful or is_mended or is_cut
            chains = list(map(with_signs_settled, with_pairs(split_chains(with_moduli(tokens)), tokens)))
            if chains and any(token.text in ("±", "∓") for side in chains[-1].sides[:-1] for token in side):
                chains[-1].listed += [self.tokens_in(*span) for span in further_values(self.visible, passage.end)]
            return replace(formula, statements=tuple(chains), doubtful=doubtful)
        except Unreadable as error:
            return replace(formula, error=error)
        except Exception as error:
            return replace(formula, error=Unreadable(internal_error(error)), is_internal_error=True)

    def _tokens(self, passage: Passage) -> tuple[list[Token], bool]:
        """Also whether a comma was taken for a decimal one."""
        text, gaps = self._markup.visible, self.manuscript.gaps
        if passage.end - passage.start > LONGEST_FORMULA:
            raise Unreadable(Reason("documents.formula_too_long", characters=LONGEST_FORMULA), passage.start)
        index = bisect_left(gaps, passage.start, key=lambda gap: gap.start)
        if index < len(gaps) and gaps[index].start < passage.end:
            raise Unreadable(gaps[index].reason, gaps[index].start)
        raw: list[Token] = []
        for piece in passage.pieces:
            gap = WIDE if piece.apart else SPACE if raw and text[piece.outer_start - 1] in f" \t~{HOLE}" else 0
            raw += (
                stack_tokens(text, piece)
                if piece.is_stack
                else scan(text, piece.start, piece.end, tex=piece.tex, gap=gap)
            )
        expanded = self._macros.expand(raw)
        mended = mend_commas(expanded) if self._has_decimal_commas else expanded
        settings = self._macros.meaning(SETTINGS, passage.start)
        options = (settings and settings.body) or ()
        tokens = normalise(mended, both_forms=self._both_forms, settings=options, inferred=self._usage.meaning)
        if passage.label and tokens and tokens[-1].kind == "number":
            kind = "word" if any(token.text == passage.label for token in tokens) else "text"
            tokens.append(Token(kind, passage.label, passage.end, passage.end, SPACE, tex=False))
        return tokens, mended != expanded
