"""The k-th lowest value among families whose members rise with each index, such as a cavity's modes."""

from collections.abc import Iterator

from flint import acb, arb

from derive.errors import EvaluationError
from derive.numeric.balls.arb import UNKNOWN, short
from derive.numeric.balls.ballframe import BallFrame, Demand, Unsettled
from derive.numeric.graphs.graph import Node, number, replace

Member = tuple[int, tuple[int, ...]]  # the family's place in the list, and the indices


def lowest(frame: BallFrame, node: Node) -> acb:
    if frame.demand is Demand.ANALYTIC:
        return UNKNOWN
    try:
        return frame.choose(node, formula(node, attaining(frame, node)[0]))
    except Unsettled as obstacle:
        frame.obstacles.append(str(obstacle))
        return UNKNOWN


def formula(node: Node, member: Member) -> Node:
    family = node.args[1 + member[0]]
    return replace(family.args[0], dict(zip(family.bound, map(number, member[1]), strict=True)))


def successors(member: Member) -> Iterator[Member]:
    family, indices = member
    for k, index in enumerate(indices):
        yield family, (*indices[:k], index + 1, *indices[k + 1 :])


def attaining(frame: BallFrame, node: Node) -> list[Member]:
    """The members whose value is the k-th lowest. Two count as one value only if exact arithmetic says so."""
    rank = _whole(frame, node.args[0], "the rank of a lowest value")
    if rank < 1:
        raise EvaluationError(f"lowest values are counted from 1, not from {rank}")
    firsts = [
        (k, tuple(_whole(frame, start, "a first index") for start in family.args[1:]))
        for k, family in enumerate(node.args[1:])
    ]
    formulas: dict[Member, Node] = {}

    def value(member: Member) -> arb:
        if member not in formulas:
            formulas[member] = formula(node, member)
        return _real_value(frame, formulas[member])

    def admit(member: Member) -> None:
        seen.add(member)
        waiting.add(member)
        for following in successors(member):
            if value(following) <= value(member):
                raise EvaluationError(f"a family does not rise from the indices {member[1]} to {following[1]}")

    seen: set[Member] = set()
    waiting: set[Member] = set()
    newcomers = firsts
    for count in range(rank):
        frame.deadline.check()
        for member in sorted(set(newcomers) - seen):
            admit(member)
        if not waiting:
            raise EvaluationError(f"there are only {count} distinct values, so none is number {rank}")
        least = min(sorted(waiting), key=lambda member: value(member).mid())
        group = sorted(member for member in waiting if not value(member) > value(least))
        if not all(member == least or frame.vanishes(formulas[member] - formulas[least]) for member in group):
            raise Unsettled(f"two values near {short(value(least))} can be neither told apart nor shown equal")
        waiting -= set(group)
        newcomers = [following for member in group for following in successors(member)]
    return group


def _whole(frame: BallFrame, node: Node, what: str) -> int:
    value = frame.whole(node, what)
    if value is None:
        raise Unsettled(f"{what} is not known")
    return value


def _real_value(frame: BallFrame, node: Node) -> arb:
    value = frame.value(node)
    if not value.is_finite():
        raise Unsettled("a member of a family has no finite value")
    if not value.imag.contains(0):
        raise EvaluationError(f"values that are not real, such as {short(value)}, have no order")
    return value.real
