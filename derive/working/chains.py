"""A chain of sides as it stands in its document."""

from dataclasses import dataclass, field
from functools import cached_property

from derive.documents.cues import Cues
from derive.documents.leads import Lead
from derive.notation.chains import Side
from derive.notation.tokens.scanner import Token
from derive.notation.tree import Expr, Measure
from derive.notation.vocabulary import CLAIMS
from derive.quantities.spellings import Unit
from derive.working.forms import is_number, key_of, nodes_of
from derive.working.printed import printed


@dataclass(frozen=True, eq=False)
class Chain:
    """`signs[n]` stands between `sides[n]` and `sides[n + 1]`. `numbers[n]` is that of its statement, if it has one."""

    sides: tuple[Side, ...]
    signs: tuple[Token, ...] = ()
    numbers: tuple[int | None, ...] = ()
    arrow: str = ""  # the ⇒ that introduces it
    cues: Cues = field(default_factory=Cues)
    inline: bool = False  # It stands in a sentence.
    doubtful: bool = False  # It may have been read only in part.
    qualified: bool = False  # It holds under a condition, or is one of a list.
    listed: tuple[Side, ...] = ()  # the 3 of `x = 2, 3`
    has_range_only: bool = False  # What qualifies it is a range, which is among its premises.
    lead: Lead = Lead.NEUTRAL
    is_further_root: bool = False  # the `x = 3` of `⇒ x = 2 or x = 3`

    @cached_property
    def trees(self) -> tuple[Expr | None, ...]:
        """The sides under their usual reading."""
        return tuple(side.usual for side in self.sides)

    @cached_property
    def is_lone(self) -> bool:
        """Whether it has one link only, which may then be an equation and no identity."""
        return sum(sign.text in CLAIMS for sign in self.signs) == 1

    @cached_property
    def units(self) -> dict[Unit, str]:
        return {node.unit: node.text for node in nodes_of(*self.trees) if isinstance(node, Measure) and node.unit}

    @property
    def at(self) -> int:
        """The offset of its first sign, which stays the same as it goes on over more rows."""
        return self.signs[0].start

    @cached_property
    def is_datum(self) -> bool:
        """Whether it gives a name a printed value."""
        return key_of(self.trees[0]) is not None and printed(self.trees[-1]) is not None and len(self.sides) > 1

    @property
    def is_value(self) -> bool:
        """Whether it gives a name numbers in any form, such as ±3 or 1 - √2."""
        return key_of(self.trees[0]) is not None and is_number(self.trees[-1]) and len(self.sides) > 1
