"""Sums and products of balls."""

from flint import acb, arb

from derive.errors import EvaluationError
from derive.numeric.arb import UNKNOWN
from derive.numeric.ballframe import BallFrame, Demand
from derive.numeric.estimates import estimate
from derive.numeric.graph import INFINITY, MINUS_INFINITY, Node, replace
from derive.numeric.orders import order

MAX_TERMS = 10**6
_MAX_HEAD = 2**14


def series(frame: BallFrame, node: Node) -> acb:
    limits = node.args[1:]
    ends = [frame.whole(end, f"a limit of a {node.op}") for end in limits if end not in (INFINITY, MINUS_INFINITY)]
    known = [end for end in ends if end is not None]
    if len(known) < len(ends):
        return UNKNOWN
    if len(known) == 2:
        return _finite(frame, node, *known)
    is_plain = node.op == "sum" and limits[1] is INFINITY and known and frame.demand is not Demand.ANALYTIC
    value = _with_tail(frame, node, known[0]) if is_plain else UNKNOWN
    return value if value.is_finite() else estimate(frame, node)


def _finite(frame: BallFrame, node: Node, first: int, last: int) -> acb:
    if abs(last - first) > MAX_TERMS:
        raise EvaluationError(f"a {node.op} of more than {MAX_TERMS:,} terms is too long to evaluate")
    is_product = node.op == "product"
    if last < first - 1:  # sympy takes the terms strictly between reversed limits, negated or inverted.
        value = _finite(frame, node, last + 1, first - 1)
        return 1 / value if is_product else -value
    value = acb(int(is_product))
    for k in range(first, last + 1):
        frame.deadline.check()
        term = frame.at({node.bound[0]: acb(k)}).value(node.args[0])
        if not term.is_finite():
            return UNKNOWN
        value = value * term if is_product else value + term
    return value


def _with_tail(frame: BallFrame, node: Node, first: int) -> acb:
    """A sum whose terms fall fast enough for a bound on all but the first few thousand to do."""
    (index,), last = node.bound, max(first, 0) + 16
    inverted = replace(node.args[0], {index: 1 / index})
    head = _finite(frame, node, first, last)
    while last < first + _MAX_HEAD and head.is_finite():
        bound = order(frame, inverted, index, (1 / arb(last)).upper())
        if bound and bound.power > 1:
            tail = bound.factor * (arb(last) ** (1 - bound.power) / (bound.power - 1)).union(0)
            if tail.abs_upper() < head.abs_upper() / arb(2) ** frame.bits + head.rad():
                return head + tail
        if last > _MAX_HEAD // 16 and not (bound and bound.power > 4):
            break
        head, last = head + _finite(frame, node, last + 1, 2 * last), 2 * last
    return UNKNOWN
