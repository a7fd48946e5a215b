"""A chain of sides as it stands in its document, with the outcomes of its links so far."""

from dataclasses import dataclass, field
from functools import cached_property

from derive.checking.links import Outcome
from derive.checking.scope import Scope
from derive.documents.cues import Cues
from derive.notation.chains import Side
from derive.notation.tokens.scanner import Token
from derive.notation.tree import Measure
from derive.notation.vocabulary import CLAIMS
from derive.quantities.spellings import Unit


@dataclass
class Chain:
    """`signs[n]` stands on `lines[n]`, between `sides[n]` and `sides[n + 1]`."""

    sides: list[Side]
    signs: list[Token]
    lines: list[int]
    scope: Scope
    identities: bool = False
    before: "Chain | None" = None  # the chain above it
    beside: list["Chain"] = field(default_factory=list)  # those before it on its line, as in `x = 1 or x = 3`
    arrow: str = ""  # the ⇒ that introduces it
    cues: Cues = field(default_factory=Cues)
    inline: bool = False  # It stands in a sentence.
    doubtful: bool = False  # It may have been read only in part.
    qualified: bool = False  # It holds under a condition, or is one of a list.
    listed: list[Side] = field(default_factory=list)  # the 3 of `x = 2, 3`
    outcomes: dict[int, Outcome] = field(default_factory=dict)

    @cached_property
    def is_lone(self) -> bool:
        """Whether it has one link only, which may then be an equation and no identity."""
        return sum(sign.text in CLAIMS for sign in self.signs) == 1

    @cached_property
    def units(self) -> dict[Unit, str]:
        nodes = (node for side in self.sides if side.usual for node in side.usual.walk())
        return {node.unit: node.text for node in nodes if isinstance(node, Measure) and node.unit}

    @property
    def goes_on(self) -> bool:
        """Whether it reads as the next line of the same working."""
        return self.cues.follows or self.cues.concludes
