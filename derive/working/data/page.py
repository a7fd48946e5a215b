"""The chains of a section in their order, with the words between them."""

import re
from bisect import bisect
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

from derive.documents.blocks import Item
from derive.documents.document import Section
from derive.language import cue_pattern
from derive.notation.tree import Expr, Measure, Number, Span, name_of
from derive.working.chains import Chain
from derive.working.data.elsewhere import Elsewhere
from derive.working.data.surroundings import (
    REACH,
    Surroundings,
    doubted_constants,
    measure_at,
    measures_start,
    numbers_in,
    told_values,
    unused_measures,
    words_in,
)
from derive.working.forms import key_of, names_in, nodes_of
from derive.working.premises import Fact, Facts
from derive.working.printed import printed
from derive.working.statements import Statement

SENTENCE_END = re.compile(r"[.!?]\s+[A-ZА-Я]")
_MARKUP = re.compile(r"\\(?:begin|end|label|tag)\{[^{}]*\}|\\[A-Za-z]+|[$&{}*]|\\.")
_NEARBY = 40  # chains


class Page:
    def __init__(self, statements: Sequence[Statement], elsewhere: Elsewhere, section: Section) -> None:
        self.elsewhere, self.document, self.section = elsewhere, elsewhere.document, section
        # A chain that goes on over several rows is taken at its longest.
        self.chains = list({each.chain.at: each.chain for each in statements}.values())
        self._places = {chain.at: place for place, chain in enumerate(self.chains)}
        self._numbers: dict[Chain, list[Fraction]] = {}
        self._measures: dict[int, Fact | None] = {}

    def place(self, statement: Statement) -> int:
        return self._places[statement.chain.at]

    @cached_property
    def told(self) -> list[tuple[Expr, Fact]]:
        return list(told_values(self.document, Span(self.section.start, self.section.end)))

    @cached_property
    def _starts(self) -> list[int]:
        """Where a measure may stand in the words."""
        spans = [side.span for chain in self.chains for side in chain.sides if side.tokens]
        words = words_in(self.document, Span(self.section.start, self.section.end), spans)
        return [self.section.start + each for each in measures_start(words)]

    def measures(self, at: int) -> list[Fact]:
        """The numbers with units in the words before an offset."""
        starts = self._starts[bisect(self._starts, at - REACH) : bisect(self._starts, at)][-_NEARBY:]
        self._measures |= {each: measure_at(self.document, each) for each in starts if each not in self._measures}
        return list(filter(None, map(self._measures.get, starts)))

    def goes_on(self, start: int, stop: int, *, may_be_next_part: bool = False) -> bool:
        """Whether the data at one offset still hold at another: no part begins between, and nothing is changed."""
        items = (each for each in self.section.parts if isinstance(each, Item) and not each.continues)
        is_parted = start < self.section.start or (not may_be_next_part and any(start < x.start < stop for x in items))
        return not (is_parted or self.speaks_of_change(start, stop))

    def speaks_of_change(self, start: int, stop: int) -> bool:
        change = rf"(?i)\b(?:{cue_pattern('change_stem')}|{cue_pattern('supposing')}\b)"
        return bool(re.compile(change).search(self.document.visible, start, stop))

    def words_before(self, place: int) -> str:
        """Those since the last chain."""
        if not place:
            return ""
        first, second = self.chains[place - 1 : place + 1]
        ends = [side.span.end for side in first.sides if side.tokens] or [first.at]
        starts = [side.span.start for side in second.sides if side.tokens] or [second.at]
        return _MARKUP.sub(" ", self.document.visible[max(ends) : min(starts)])

    def around(
        self, statement: Statement, missing: frozenset[str], recalled: Facts, *, may_assume: bool
    ) -> Surroundings:
        """Of a formula whose `missing` names may be `recalled` or constants, or take the numbers in their places."""
        at, place, premises = statement.sign.start, self.place(statement), statement.premises
        doubted = doubted_constants(self.document, at, missing)
        if not may_assume:
            return Surroundings(doubted=doubted, recalled=recalled)
        before, after = self.chains[max(0, place - _NEARBY) : place], self.chains[place : place + _NEARBY]
        spans = [side.span for chain in (*before, after[0]) for side in chain.sides if side.tokens]
        words = words_in(self.document, Span(max(self.section.start, at - REACH), at), spans)
        known = set(map(name_of, premises.facts))
        equations = (chain for line in premises.lines for chain in line.chains if not key_of(chain.trees[0]))
        given = (*(each.side.usual for each in self.measures(at)), *(tree for each in before for tree in each.trees))
        return Surroundings(
            numbers_in(words),
            frozenset(number for chain in before for number in self._numbers_of(chain)),
            doubted,
            frozenset(name for each in equations if len(names := names_in(*each.trees) - known) == 1 for name in names),
            unused_measures(words, (number for chain in (*before, *after) for number in self._numbers_of(chain))),
            tuple(node for node in nodes_of(*given) if isinstance(node, Measure) and node.unit and printed(node)),
            recalled,
            frozenset(name_of(key) for key, fact in recalled.items() if fact.at >= self.section.start),
        )

    def _numbers_of(self, chain: Chain) -> list[Fraction]:
        if chain not in self._numbers:
            self._numbers[chain] = [node.value for node in nodes_of(*chain.trees) if isinstance(node, Number)]
        return self._numbers[chain]
