"""The earlier equations that can tie the unknowns of a line together, chosen by their names alone."""

from collections import Counter
from collections.abc import Sequence

from derive.checking.claims.steps.relations import Premise

_MOST_EQUATIONS = 6
_MOST_CANCELLING = 3


def bearing(equations: Sequence[Premise], asked: frozenset[str], known: frozenset[str]) -> list[Premise]:
    """The nearest ones that outnumber the names to be eliminated, or else a few in which such a name may cancel."""
    linked = _linked(equations, asked, known)
    hidden = [each.names - known - asked for each in linked]
    owners: dict[str, int] = {}
    chosen: set[int] = set()
    ties = 0
    for index in range(len(linked)):
        group: set[int] = set()
        if _is_matched(index, hidden, owners, group):
            continue
        if any(linked[each].names & asked for each in group) and len(chosen | group) <= _MOST_EQUATIONS:
            chosen |= group
            ties += 1
        if ties > len(asked):
            break
    if chosen:
        return [linked[index] for index in sorted(chosen)]
    near = _linked(equations[: _MOST_CANCELLING + 1], asked, known)[:_MOST_CANCELLING]
    return (
        near
        if len(frozenset().union(*(each.names for each in near)) - known - asked) <= len(near) + (len(near) > 2)
        else []
    )


def _is_matched(index: int, hidden: list[frozenset[str]], owners: dict[str, int], group: set[int]) -> bool:
    """Give the equation a name of its own to be solved for. If there is none, the `group` has one equation to spare."""
    group.add(index)
    for name in sorted(hidden[index], key=lambda each: (each in owners, each)):
        if name not in owners or (owners[name] not in group and _is_matched(owners[name], hidden, owners, group)):
            owners[name] = index
            return True
    return False


def _linked(equations: Sequence[Premise], asked: frozenset[str], known: frozenset[str]) -> list[Premise]:
    """One with an unknown that no other has can always be met, and one that shares none says nothing."""
    kept = [each for each in equations if each.names - known]
    while True:
        counts = Counter(name for each in kept for name in each.names - known - asked)
        tied = [each for each in kept if all(counts[name] != 1 for name in each.names)]
        if len(tied) == len(kept):
            break
        kept = tied
    reached = set(asked)
    while more := [each for each in kept if each.names & reached and not each.names - known <= reached]:
        reached.update(*(each.names - known for each in more))
    return [each for each in kept if each.names & reached]
