"""A chain of sides as it stands in its document, with the outcomes of its links so far."""

from dataclasses import dataclass, field

from derive.checking.links import Outcome
from derive.checking.scope import Scope
from derive.reading.chains import Side
from derive.reading.cues import Cues
from derive.reading.scanner import Token


@dataclass
class Chain:
    """`signs[n]` stands on `lines[n]`, between `sides[n]` and `sides[n + 1]`."""

    sides: list[Side]
    signs: list[Token]
    lines: list[int]
    scope: Scope
    identities: bool = False
    before: "Chain | None" = None  # the chain above it
    arrow: str = ""  # the ⇒ that introduces it
    cues: Cues = field(default_factory=Cues)
    inline: bool = False  # It stands in a sentence.
    doubtful: bool = False  # It may have been read only in part.
    qualified: bool = False  # It holds under a condition, or is one of a list.
    outcomes: dict[int, Outcome] = field(default_factory=dict)

    @property
    def goes_on(self) -> bool:
        """Whether it reads as the next line of the same working."""
        return self.cues.follows or self.cues.concludes
