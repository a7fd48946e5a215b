"""Telling a pole from a value that only passes through one, as 1/tan(π/2) does, and from no value at all."""

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.balls.ballframe import BallFrame
from derive.numeric.graphs.factors import quotient
from derive.numeric.graphs.graph import CONTROLS, INFINITY, ONE, ZERO, Node, make, walk

POLE = ONE / ZERO

# Where the last argument makes a function infinite; tan, gamma and K are cleared as quotients instead.
_SINGULAR_AT = {
    "log": (0,),
    "atanh": (1, -1),
    "atan": (1j, -1j),
    "bessely": (0,),
    "besselk": (0,),
    "ci": (0,),
    "ei": (0,),
}
_UNBOUNDED = ("log", "sqrt", "acosh", "asinh")


def cleared(frame: BallFrame, top: Node) -> Node:
    """`POLE`, or a form of the node that does not divide by the exact zeros that the frame has found."""
    marked: dict[Node, Node] = {}
    for node in walk(top, lambda each: each.op not in CONTROLS and not frame.value(each).is_finite()):
        if frame.value(node).is_finite():
            marked[node] = node
        elif node in frame.exact.choices:
            choice = cleared(frame, frame.exact.choices[node])
            marked[node] = _infinite(node) if choice is POLE else choice
        elif node.op in CONTROLS:
            marked[node] = node
        else:
            marked[node] = _marked(frame, node.with_args(marked[arg] for arg in node.args))
    return _resolved(frame, marked[top])


def _infinite(node: Node) -> Node:
    """One over a zero of the node's own, which cancels against no other."""
    return ONE / make("nought", data=node)


def _marked(frame: BallFrame, node: Node) -> Node:
    if node is INFINITY:
        return _infinite(node)
    if node.op in ("add", "sub", "mul", "div", "pow", "abs") or not node.args:
        return node
    arguments = [_resolved(frame, arg) for arg in node.args]
    if arguments[-1] is POLE:
        return _infinite(node) if node.op in _UNBOUNDED else node
    is_singular = any(frame.value(arguments[-1]) == place for place in _SINGULAR_AT.get(node.op, ()))
    if is_singular or (node.op == "zeta" and frame.value(arguments[0]) == 1):
        return _infinite(node)
    return node.with_args(arguments)


def _resolved(frame: BallFrame, node: Node) -> Node:
    if frame.value(node).is_finite():
        return node
    parts = quotient(node, None, frame.phase)
    above, below = frame.value(parts.above), frame.value(parts.below)
    if below.is_zero() and above.is_zero():
        raise EvaluationError(Reason("balls.indeterminate"))
    is_pole = below.is_zero() and above.is_finite() and not above.contains(0)
    return POLE if is_pole else parts.above / parts.below
