"""What earlier lines have fixed, for as long as their section or problem lasts."""

from dataclasses import dataclass, field, replace

from derive.documents.blocks import ITEM, PROBLEM
from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.grammar.cursor import Context
from derive.notation.tree import Node

_MOST_FACTS = 300
_MOST_RELATIONS = 30
_CASE_LENGTH = 3


@dataclass(frozen=True)
class Fact:
    """A value or a definition. One that is not `firm` may be out of date, so it can confirm but never refute.

    `working` holds the sides that a printed result came from: the numbers, then the formula.
    """

    side: Side
    line: int
    parameters: tuple[str, ...] = ()
    working: tuple[Side, ...] = ()
    firm: bool = True

    @property
    def is_datum(self) -> bool:
        return self.side.usual is not None and all(node.kind != "name" for node in self.side.usual.walk())

    def tree(self, reading: Reading) -> Node:
        if not self.working or reading.choose(
            Reason("errors.verbatim", text="earlier results are as printed"),
            Reason("errors.verbatim", text="earlier results are as worked out"),
        ):
            return self.side.tree(reading)
        by_numbers = len(self.working) == 1 or reading.choose(
            Reason("errors.verbatim", text="results come from numbers"),
            Reason("errors.verbatim", text="results come from formulas"),
        )
        return self.working[0 if by_numbers else -1].tree(reading)


@dataclass
class _Known:
    facts: dict[Node, Fact] = field(default_factory=dict)
    relations: list[frozenset[str]] = field(default_factory=list)

    def copy(self, *, firm: bool) -> "_Known":
        facts = dict(self.facts) if firm else {key: replace(fact, firm=False) for key, fact in self.facts.items()}
        return _Known(facts, list(self.relations))


class Scope:
    def __init__(self) -> None:
        self._known = _Known()
        self._outer: list[tuple[int, _Known]] = []
        self._cases: dict[Node, tuple[int, Fact, Fact | None]] = {}

    @property
    def facts(self) -> dict[Node, Fact]:
        return self._known.facts

    def begin(self, level: int) -> None:
        """Forget the section or problem that ends here. The parts of one question may still share their data."""
        self.advance(_CASE_LENGTH + 1)
        if level == ITEM and self._outer and self._outer[-1][0] == ITEM:
            before = self._outer[-1][1].facts
            self._known.facts = {
                key: fact if before.get(key) is fact else replace(fact, firm=False) for key, fact in self.facts.items()
            }
            return
        while self._outer and self._outer[-1][0] >= level:
            self._known = self._outer.pop()[1]
        is_first_heading = level < PROBLEM and not self._outer
        self._outer.append((level, _Known() if is_first_heading else self._known))
        self._known = _Known() if is_first_heading else self._known.copy(firm=level >= PROBLEM)

    def define(self, key: Node, fact: Fact) -> None:
        """A new value for a name puts in doubt the formulas that were written for its old one."""
        old = self.facts.pop(key, None)
        if old and old.side.usual != fact.side.usual:
            for other, each in self.facts.items():
                if each.firm and each.side.usual and key in each.side.usual.walk():
                    self.facts[other] = replace(each, firm=False)
        # An equation solved for another of its symbols no longer defines the first, or the two would go in a circle.
        for other in set(fact.side.usual.walk() if fact.side.usual else ()) & set(self.facts):
            if (tree := self.facts[other].side.usual) and key in tree.walk():
                del self.facts[other]
        self.facts[key] = fact
        if len(self.facts) > _MOST_FACTS:
            del self.facts[next(iter(self.facts))]

    def suppose(self, key: Node, fact: Fact) -> None:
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

    def doubt(self, key: Node) -> None:
        if key in self.facts:
            self.facts[key] = replace(self.facts[key], firm=False)

    def relate(self, names: frozenset[str]) -> None:
        """Note an equation that ties these symbols together."""
        self._known.relations = [*self._known.relations[-_MOST_RELATIONS:], names]

    def ties(self, names: frozenset[str]) -> int:
        """How many stated equations tie several of these symbols together."""
        return sum(len(relation) > 1 and relation <= names for relation in self._known.relations)

    def context(self, *, identities: bool, symbol_macros: frozenset[str]) -> Context:
        values = frozenset(key.text for key in self.facts if key.kind == "name")
        functions = frozenset(key.text for key in self.facts if key.kind == "apply" and not key.args)
        return Context(identities, values, functions, symbol_macros)
