"""The few equations among many that a line may have been worked out from, chosen by their names alone."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

Names = frozenset[str]

_LARGEST_SET = 4
_MOST_SETS = 5
_WIDTH = 12  # sets of one size that are grown further
_WAYS_TO_GO_ON = 3


class Outline(NamedTuple):
    """The `names` of an equation, and those that are `repeated` in it and so may be divided out."""

    names: Names
    repeated: Names


def small_sets(equations: Sequence[Outline], asked: Names, known: Names) -> Iterator[tuple[int, ...]]:
    """By their indices, the likeliest first. Each has all the `asked` names, and any other twice, so that it can go.

    A `known` name needs no second equation. No set has more equations than it takes to tie the asked names once.
    """
    found: list[frozenset[int]] = []
    level = [frozenset({index}) for index, each in enumerate(equations) if len(each.names & asked) > (len(asked) > 2)]
    for size in range(1, _LARGEST_SET + 1):
        larger: dict[frozenset[int], int] = {}
        for chosen in level:
            counts = Counter(name for index in chosen for name in equations[index].names)
            hidden = counts.keys() - asked
            loose = {name for name in hidden - known if counts[name] == 1}
            lacking = asked - counts.keys()
            if size > len(hidden) + 1 or any(each < chosen for each in found):
                continue
            if not lacking and all(any(name in equations[index].repeated for index in chosen) for name in loose):
                yield tuple(sorted(chosen))
                found += [chosen]
                if len(found) == _MOST_SETS:
                    return
            wanted = loose | lacking
            left_over = {
                chosen | {index}: len(wanted - each.names) + len(each.names - asked - known - hidden)
                for index, each in enumerate(equations)
                if each.names & wanted and index not in chosen
            }
            larger |= dict(sorted(left_over.items(), key=lambda each: each[1])[:_WAYS_TO_GO_ON])
        hopeful = (each for each, count in larger.items() if count <= 2 * (_LARGEST_SET - size) - 1)
        level = sorted(hopeful, key=lambda each: (larger[each], sum(each)))[:_WIDTH]
