"""The k-th lowest value among families whose members rise with each index, such as a cavity's modes."""

from collections.abc import Iterator

from flint import acb, arb

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.balls.arb import UNKNOWN, short
from derive.numeric.balls.ballframe import BallFrame, Demand, Unsettled
from derive.numeric.graphs.graph import Node, number, replace

Member = tuple[int, tuple[int, ...]]  # the family's place in the list, and the indices

_RANK = Reason("families.rank")
_FIRST_INDEX = Reason("families.first_index")


def lowest(frame: BallFrame, node: Node) -> acb:
    if frame.demand is Demand.ANALYTIC:
        return UNKNOWN
    try:
        return frame.choose(node, formula(node, attaining(frame, node)[0]))
    except Unsettled as obstacle:
        frame.obstacles.append(obstacle.reason)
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
    rank = _whole(frame, node.args[0], _RANK)
    if rank < 1:
        raise EvaluationError(Reason("families.bad_rank", rank=rank))
    firsts = [
        (k, tuple(_whole(frame, start, _FIRST_INDEX) for start in family.args[1:]))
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
                raise EvaluationError(Reason("families.not_rising", first=str(member[1]), second=str(following[1])))

    seen: set[Member] = set()
    waiting: set[Member] = set()
    newcomers = firsts
    for count in range(rank):
        frame.deadline.check()
        for member in sorted(set(newcomers) - seen):
            admit(member)
        if not waiting:
            raise EvaluationError(Reason("families.too_few", count=count, rank=rank))
        least = min(sorted(waiting), key=lambda member: value(member).mid())
        group = sorted(member for member in waiting if not value(member) > value(least))
        if not all(member == least or frame.vanishes(formulas[member] - formulas[least]) for member in group):
            raise Unsettled(Reason("families.too_close", value=short(value(least))))
        waiting -= set(group)
        newcomers = [following for member in group for following in successors(member)]
    return group


def _whole(frame: BallFrame, node: Node, what: Reason) -> int:
    value = frame.whole(node, what)
    if value is None:
        raise Unsettled(Reason("balls.index_unknown", index=what))
    return value


def _real_value(frame: BallFrame, node: Node) -> arb:
    value = frame.value(node)
    if not value.is_finite():
        raise Unsettled(Reason("families.not_finite"))
    if not value.imag.contains(0):
        raise EvaluationError(Reason("families.not_real", value=short(value)))
    return value.real
