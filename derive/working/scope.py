"""What earlier lines have fixed, for as long as their section or problem lasts."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import inf

from derive.documents.blocks import ITEM, PROBLEM
from derive.documents.document import RECALL
from derive.notation.tree import Expr, name_of
from derive.working.forms import nodes_of
from derive.working.lines import Line
from derive.working.premises import Fact, Premises, Range
from derive.working.ranging import Stated

_MOST_FACTS = 300
_MOST_RANGES = 40
MOST_LINES = 24
_CASE_LENGTH = 3


@dataclass
class _Known:
    facts: dict[Expr, Fact] = field(default_factory=dict)
    lines: tuple[Line, ...] = ()
    ranges: tuple[Stated, ...] = ()

    def copy(self, *, firm: bool) -> "_Known":
        if firm:
            return replace(self, facts=dict(self.facts))
        facts = {key: replace(fact, firm=False) for key, fact in self.facts.items()}
        return _Known(facts, (), tuple(each.doubted() for each in self.ranges))


class Scope:
    def __init__(self) -> None:
        self._known = _Known()
        self._outer: list[tuple[int, _Known]] = []
        self._cases: dict[Expr, tuple[int, Fact, Fact | None]] = {}
        self._former: dict[Expr, Fact] = {}
        self._past: tuple[Line, ...] = ()
        self.is_same_problem = False  # No numbered problem has begun since the last line.

    @property
    def facts(self) -> dict[Expr, Fact]:
        return self._known.facts

    @property
    def lines(self) -> tuple[Line, ...]:
        return self._known.lines

    def premises(self, at: int) -> Premises:
        """All that holds at this offset. Later lines do not change it."""
        ranges = tuple(each.at(at) for each in self._known.ranges if at < each.end)
        if any(fact.at < at - RECALL for fact in self._former.values()):
            self._former = {key: fact for key, fact in self._former.items() if fact.at >= at - RECALL}
        cases = (each for each in self._known.ranges if each.is_case and each.sure_until)
        provisos = tuple((range(each.start, each.range.at), each.range) for each in cases if each.start < each.range.at)
        while self._past and self._past[0].cases[-1][-1].at < at - RECALL:
            self._past = self._past[1:]
        return Premises(dict(self.facts), self._known.lines, ranges, self._former, past=self._past, provisos=provisos)

    def begin(self, level: int, lead_in: int | None = None) -> None:
        """Forget the section or problem that ends here. The parts of one question may still share their data.

        The levels from `ITEM` on are those of lists within lists. A new list keeps what was stated since its `lead_in`.
        """
        self.advance(_CASE_LENGTH + 1)
        self.is_same_problem &= level != PROBLEM
        formulas = {key: fact for key, fact in self.facts.items() if fact.firm and not fact.is_datum}
        self._former = self._former | formulas
        while self._outer and self._outer[-1][0] > level >= ITEM:
            self._outer.pop()
        if self._outer and self._outer[-1][0] == level >= ITEM:
            self._leave_item(self._outer[-1][1], inf if lead_in is None else lead_in)
            if lead_in is None:
                return
            self._outer.pop()
        while self._outer and self._outer[-1][0] >= level:
            self._known = self._outer.pop()[1]
        is_first_heading = level < PROBLEM and not self._outer
        self._outer.append((level, _Known() if is_first_heading else self._known))
        self._known = _Known() if is_first_heading else self._known.copy(firm=level >= PROBLEM)

    def _leave_item(self, stem: _Known, end: float) -> None:
        """Go back to what the words before its list stated, and keep what stands after its `end`."""
        known = self._known
        later = (line for line in known.lines if line.chains[0].signs and line.chains[0].at >= end)
        known.lines = (*stem.lines, *(line for line in later if line not in stem.lines))
        known.ranges = (*stem.ranges, *(each for each in known.ranges if each.start >= end and each not in stem.ranges))
        known.facts = {
            key: fact if stem.facts.get(key) is fact or fact.at >= end else replace(fact, firm=False)
            for key, fact in known.facts.items()
        }

    def define(self, key: Expr, fact: Fact) -> None:
        """A new value for a name puts in doubt the formulas that were written for its old one."""
        if fact.is_datum and not fact.solved:
            ranges = self._known.ranges
            self._known.ranges = tuple(each.doubted() if name_of(key) in each.range.names else each for each in ranges)
        if key in self._former:
            self._former = {other: each for other, each in self._former.items() if other != key}
        old = self.facts.pop(key, None)
        if old and old.side.usual != fact.side.usual:
            for other, each in self.facts.items():
                if each.firm and key in nodes_of(each.side.usual):
                    self.facts[other] = replace(each, firm=False)
        # An equation solved for another of its symbols no longer defines the first, or the two would go in a circle.
        for other in set(nodes_of(fact.side.usual)) & set(self.facts):
            if key in nodes_of(self.facts[other].side.usual):
                del self.facts[other]
        self.facts[key] = fact
        if len(self.facts) > _MOST_FACTS:
            del self.facts[next(iter(self.facts))]

    def cases_of(self, names: frozenset[str], at: int) -> tuple[Range, ...]:
        """The ranges of these names for which a formula at this offset is stated."""
        ranges = (each.at(at) for each in self._known.ranges if at < each.end)
        return tuple(each for each in ranges if each.is_claimed and each.firm and each.names & names)

    def has_sole_proviso(self, at: int) -> bool:
        """Whether a range is all that follows the formula at this offset."""
        return any(each.is_sole_proviso and each.start <= at < each.range.at for each in self._known.ranges)

    def limit(self, group: Sequence[Stated]) -> None:
        """Ranges that were stated together. They may end earlier ones of the same names."""
        earlier = (each.after(group) for each in self._known.ranges if group[0].start < each.end)
        self._known.ranges = (*filter(None, earlier), *group)[-_MOST_RANGES:]

    def suppose(self, key: Expr, fact: Fact) -> None:
        """A special case, such as "for α = 0", which lasts for a few formulas only."""
        self.doubt(key)
        self._cases[key] = (_CASE_LENGTH, fact, self._cases[key][2] if key in self._cases else self.facts.get(key))
        self.facts[key] = fact

    def advance(self, formulas: int = 1) -> None:
        """Count more formulas, and end the special cases that have had their turn."""
        cases, self._cases = self._cases, {}
        for key, (left, fact, before) in cases.items():
            if key not in self.facts or self.facts[key].side is not fact.side:
                continue
            if left >= formulas:
                self._cases[key] = (left - formulas, fact, before)
            elif before:
                self.facts[key] = before
            else:
                del self.facts[key]

    def doubt(self, *keys: Expr) -> None:
        for key in keys:
            if key in self.facts:
                self.facts[key] = replace(self.facts[key], firm=False)

    def resume(self, line: Line) -> None:
        """A line that a heading or an item has ended is worked on after all."""
        if line not in self.lines:
            self._known.lines = (*self.lines, line)

    def state(self, line: Line) -> None:
        self._known.lines = (*self._known.lines[-MOST_LINES:], line)
        self.is_same_problem = True
        self._past = self._past if line.is_data and line.chains[0].is_lone else (*self._past[-MOST_LINES:], line)
