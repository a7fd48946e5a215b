"""Two sides said to be equal, under one reading of their notation."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

from derive.checking.claims.region import Region
from derive.language import Detail, Reason
from derive.notation.choices import Reading
from derive.notation.meaning.operations import Quantity
from derive.notation.meaning.values import Meaning
from derive.notation.tree import Call, Constant, Expr, Number
from derive.quantities.spellings import Unit
from derive.working.forms import nodes_of
from derive.working.premises import Fact, Facts, Range, free_names

LEFT, RIGHT = Reason("claims.left_side"), Reason("claims.right_side")


@dataclass(frozen=True)
class Claim:
    """`units` are those that the whole chain uses. `upper_signs` picks the sign of ± on each side.

    `subject` is what a finding calls the left side.
    """

    left: Expr
    right: Expr
    reading: Reading
    approximate: bool = False
    facts: Facts = field(default_factory=dict)
    units: Mapping[Unit, str] = field(default_factory=dict)
    identities: bool = False
    upper_signs: tuple[bool, bool] = (True, True)
    subject: Detail = LEFT
    is_formal: bool = False  # The derivative of an unknown is one more unknown.
    ranges: tuple[Range, ...] = ()
    is_to_nearest: bool = False  # Its result is said to be rounded, and so may not be cut off.
    whole: tuple[Expr, ...] = ()  # the vectors that the sides are components of

    @cached_property
    def region(self) -> Region:
        return Region.of(self.ranges, self.facts, identities=self.identities)

    @cached_property
    def meaning(self) -> Meaning:
        return Meaning(self.reading, self.facts, self.identities, is_formal=self.is_formal, about=self._about)

    @property
    def _about(self) -> tuple[Expr, ...]:
        return self.whole or (self.left, self.right)

    @cached_property
    def values(self) -> tuple[Quantity, Quantity]:
        return self._values(self.meaning)

    def _values(self, meaning: Meaning) -> tuple[Quantity, Quantity]:
        meaning.upper_signs = self.upper_signs[0]
        left = meaning.value(self.left)
        meaning.upper_signs = self.upper_signs[1]
        return left, meaning.value(self.right)

    def nudged(self, number: Number, by: Fraction) -> tuple[Quantity, Quantity]:
        return self._values(Meaning(self.reading, self.facts, self.identities, nudge=(number, by), about=self._about))

    def slipping(self, slip: Reason) -> "Claim":
        return replace(self, reading=Reading(self.reading.departures | {slip}))

    def turned(self) -> "Claim":
        return replace(self, left=self.right, right=self.left, upper_signs=self.upper_signs[::-1], subject=RIGHT)

    @property
    def used(self) -> tuple[Fact, ...]:
        return tuple(self.facts[key] for key in self.meaning.used) if self.values else ()

    @property
    def is_numeric(self) -> bool:
        return not any(value.is_symbolic for value in self.values)

    @cached_property
    def names(self) -> tuple[frozenset[str], frozenset[str]]:
        """Those that are left on each side once the facts are put in. It builds no formula."""
        return free_names(self.left, self.facts, self.reading), free_names(self.right, self.facts, self.reading)

    @property
    def is_comparable(self) -> bool:
        """Whether one side has no symbol that the other lacks."""
        left, right = self.names
        return left <= right or right <= left

    @property
    def misreads_letter(self) -> bool:
        """Whether it takes an i or a j that has a range for the imaginary unit."""
        ranged = {Constant(name) for each in self.ranges if each.firm for name in each.names & {"i", "j"}}
        return bool(ranged) and not ranged.isdisjoint(nodes_of(self.left, self.right))

    def meets(self, *functions: str) -> bool:
        """Whether the left side, or a definition that it needs, has one of these functions or constants."""
        nodes = nodes_of(self.left, *(fact.side.usual for fact in self.used))
        return any(
            (node.function if isinstance(node, Call) else node.text) in functions
            for node in nodes
            if isinstance(node, Call | Constant)
        )
