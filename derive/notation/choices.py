"""Notation with two readings. The reader asks a `Reading` at each fork, and the checker tries the other ways."""

from collections.abc import Iterator
from dataclasses import dataclass, field

_MOST_READINGS = 16


@dataclass
class Reading:
    """The usual way at every fork but the `departures`. `forks` maps each way taken to the one passed by."""

    departures: frozenset[str] = frozenset()
    forks: dict[str, str] = field(default_factory=dict)

    def choose(self, one: str, other: str, *, first: bool = True) -> bool:
        """Whether to read it the `one` way, which is the usual way if `first`."""
        usual, unusual = (one, other) if first else (other, one)
        taken, passed = (unusual, usual) if unusual in self.departures else (usual, unusual)
        self.forks[taken] = passed
        return taken == one

    def slips(self, slip: str) -> bool:
        """Whether to repeat a writer's likely mistake, to see if it explains a wrong number."""
        return slip in self.departures


def readings() -> Iterator[Reading]:
    """The usual reading, then the others by their distance from it. Use each before asking for the next."""
    queue: list[frozenset[str]] = [frozenset()]
    for departures in queue:
        reading = Reading(departures)
        yield reading
        for taken, passed in reading.forks.items():
            further = departures | {passed}
            if taken not in departures and further not in queue and len(queue) < _MOST_READINGS:
                queue.append(further)
