"""Two sides said to be equal, under one reading of their notation."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from sympy.core.function import AppliedUndef

from derive.checking.scope import Fact
from derive.notation.choices import Reading
from derive.notation.meaning.operations import Quantity
from derive.notation.meaning.values import DEFINABLE, Meaning
from derive.notation.tree import Apply, Name, Node, Number
from derive.proof.verdict import Judgement, Verdict
from derive.quantities.spellings import Unit

ROUNDING_GAP = 0.05


@dataclass(frozen=True)
class Claim:
    """`units` are those that the whole chain uses. `upper_signs` picks the sign of ± on each side."""

    left: Node
    right: Node
    reading: Reading
    approximate: bool = False
    facts: Mapping[Node, Fact] = field(default_factory=dict)
    units: Mapping[Unit, str] = field(default_factory=dict)
    identities: bool = False
    upper_signs: tuple[bool, bool] = (True, True)

    @cached_property
    def meaning(self) -> Meaning:
        return Meaning(self.reading, self.facts, self.identities)

    @cached_property
    def values(self) -> tuple[Quantity, Quantity]:
        return self._values(self.meaning)

    def _values(self, meaning: Meaning) -> tuple[Quantity, Quantity]:
        meaning.upper_signs = self.upper_signs[0]
        left = meaning.value(self.left)
        meaning.upper_signs = self.upper_signs[1]
        return left, meaning.value(self.right)

    def nudged(self, number: Number, by: Fraction) -> tuple[Quantity, Quantity]:
        return self._values(Meaning(self.reading, self.facts, self.identities, nudge=(number, by)))

    def slipping(self, slip: str) -> "Claim":
        return replace(self, reading=Reading(self.reading.departures | {slip}))

    def turned(self) -> "Claim":
        return replace(self, left=self.right, right=self.left, upper_signs=self.upper_signs[::-1])

    @property
    def used(self) -> list[Fact]:
        return [self.facts[key] for key in self.meaning.used]

    @property
    def is_numeric(self) -> bool:
        return not any(value.is_symbolic for value in self.values)

    @property
    def is_comparable(self) -> bool:
        """Whether one side, with its definitions put in, has no symbol that the other lacks. It builds no formula."""
        left, right = (free_names(side, self.facts, self.reading) for side in (self.left, self.right))
        return left <= right or right <= left

    @property
    def has_same_symbols(self) -> bool:
        return free_names(self.left, self.facts, self.reading) == free_names(self.right, self.facts, self.reading)

    def meets(self, *functions: str) -> bool:
        """Whether the left side, or a definition that it needs, has one of these functions or constants."""
        trees = [self.left, *(fact.side.usual for fact in self.used if fact.side.usual)]
        return any(node.text in functions and node.kind != "name" for tree in trees for node in tree.walk())


def free_names(tree: Node, facts: Mapping[Node, Fact], reading: Reading) -> frozenset[str]:
    names: set[str] = set()
    bound: set[str] = set()
    pending, opened = [tree], set()
    while pending:
        node = pending.pop()
        keys = [node] if isinstance(node, DEFINABLE) and facts else []
        if node.kind in ("name", "apply"):
            keys += [
                Name(each) if node.kind == "name" else Apply(each, ()) for each in (node.text.rstrip("'"), node.text)
            ]
        if key := next((key for key in keys if key in facts), None):
            pending += [] if key in opened else [facts[key].tree(reading)]
            pending += node.args if key != node else ()
            opened.add(key)
            bound.update(facts[key].parameters)
        elif node.kind in ("name", "indexed"):
            names.add(node.text)
        else:
            pending += node.args
            bound.update(
                each.text for each in node.args[1:2] if node.kind in ("integral", "sum", "product", "limit", "at")
            )
    return frozenset(names - bound)


def unknowns(expression: Any) -> frozenset[str]:
    """The names of the free symbols and of the functions that are not defined."""
    functions = {f"{call.func}()" for call in expression.atoms(AppliedUndef)}
    return frozenset({symbol.name for symbol in expression.free_symbols} | functions)


def doubted(mismatch: Judgement, reason: str) -> Judgement:
    """A refutation taken back. It keeps its values, so that the writer still sees them."""
    return replace(mismatch, verdict=Verdict.UNDECIDED, reason=f"{mismatch.message}, but {reason}")


def listed(names: frozenset[str]) -> str:
    ordered = sorted(name.removesuffix("()") for name in names)
    return ", ".join(ordered[:6]) + " and more" * (len(ordered) > 6)
