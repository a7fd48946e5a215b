"""Notation with two readings. The reader asks a `Reading` at each fork, and the checker tries the other ways."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum, auto

from derive.language import Reason

_MOST_READINGS = 16


class Said(Enum):
    """When the way taken at a fork is worth saying."""

    IF_UNUSUAL = auto()
    IF_UNCHECKED = auto()  # Also by a calculator, which has no other side to bear the reading out.
    ALWAYS = auto()


@dataclass
class Reading:
    """The usual way at every fork but the `departures`. `forks` maps each way taken to the one passed by."""

    departures: frozenset[Reason] = frozenset()
    forks: dict[Reason, Reason] = field(default_factory=dict)
    remarks: dict[Reason, None] = field(default_factory=dict)
    _said: dict[Reason, Said] = field(default_factory=dict)

    def choose(self, one: Reason, other: Reason, *, first: bool = True, said: Said = Said.IF_UNUSUAL) -> bool:
        """Whether to read it the `one` way, which is the usual way if `first`."""
        usual, unusual = (one, other) if first else (other, one)
        taken, passed = (unusual, usual) if self.departures and unusual in self.departures else (usual, unusual)
        self.forks[taken] = passed
        if said is not Said.IF_UNUSUAL:
            self._said[taken] = said
        return taken is one

    def assume(self, way: Reason) -> None:
        """Take a way that is always said, and may be the only one."""
        self.forks.setdefault(way, way)
        self._said[way] = Said.ALWAYS

    def remark(self, convention: Reason) -> None:
        """Note a convention that was followed, which is no fork but may surprise."""
        self.remarks[convention] = None

    def slips(self, slip: Reason) -> bool:
        """Whether to repeat a writer's likely mistake, to see if it explains a wrong number."""
        return bool(self.departures) and slip in self.departures

    def follows(self, convention: Reason) -> bool:
        """Whether a convention was stated that is no fork, so that the checker never tries it by itself."""
        return self.slips(convention)

    def retrace(self, other: "Reading") -> None:
        """Take the ways that another reading took, without reading the text again."""
        self.forks.update(other.forks)
        self._said.update(other._said)

    @property
    def assumptions(self) -> tuple[Reason, ...]:
        """What a verdict under this reading rests on: the departures taken, and the ways that are always said."""
        return tuple(way for way in self.forks if way in self.departures or self._said.get(way) is Said.ALWAYS)

    @property
    def notes(self) -> tuple[Reason, ...]:
        """What a calculator says of its reading."""
        return tuple(way for way in self.forks if way in self._said)


def readings() -> Iterator[Reading]:
    """The usual reading, then the others by their distance from it. Use each before asking for the next."""
    queue: list[frozenset[Reason]] = [frozenset()]
    for departures in queue:
        reading = Reading(departures)
        yield reading
        for taken, passed in reading.forks.items():
            further = departures | {passed}
            if taken not in (*departures, passed) and further not in queue and len(queue) < _MOST_READINGS:
                queue.append(further)
