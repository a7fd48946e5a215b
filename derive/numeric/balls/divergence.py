"""Showing that an integral or a sum has no value, by a bound from below on what it adds up."""

from flint import acb, arb
from sympy import Expr, Symbol

from derive.numeric.balls.arb import precision
from derive.numeric.balls.ballframe import BallFrame
from derive.numeric.balls.enclosures import ball_frame
from derive.numeric.balls.orders import order
from derive.numeric.balls.series import term_ratio
from derive.numeric.graphs.graph import ONE, Node, replace, variable, walk
from derive.numeric.graphs.lowering import lower
from derive.runtime.budget import Deadline

_BITS = 128
_WIDTHS = [arb(0.5**shift) for shift in (4, 12, 40, 100)]
_UNBROKEN = {"symbol", "add", "sub", "mul", "div", "pow", "sqrt", "exp", "log", "sinh", "cosh"}


def integral_diverges(integrand: Expr, t: Symbol, deadline: Deadline) -> bool:
    """Whether the integral is shown to be unbounded as its lower limit falls to 0."""
    with precision(_BITS):
        return _is_unbounded(ball_frame({}, _BITS, deadline), lower(integrand), variable(t))


def sum_diverges(term: Expr, k: Symbol, deadline: Deadline) -> bool:
    """Whether the sum up to infinity is shown to have no limit."""
    frame, index, node = ball_frame({}, _BITS, deadline), variable(k), lower(term)
    with precision(_BITS):
        inverted, ratio = (replace(each, {index: 1 / index}) for each in (node, term_ratio(frame, node, index)))
        for width in _WIDTHS:
            if (bound := order(frame, ONE / inverted, index, width)) and bound.power >= 0:
                return True
            bound = order(frame, ratio, index, width)
            if bound and bound.power <= 0 and abs(bound.factor) * width**bound.power > 1:
                last = frame.at({index: acb(1 / width)}).value(node)
                return bool(last.is_finite() and not last.contains(0))
        return _is_unbounded(frame, inverted / index**2, index)


def _is_unbounded(frame: BallFrame, function: Node, t: Node) -> bool:
    """Whether it keeps its direction and is at least a multiple of 1/t."""
    is_unbroken = all(node.op in _UNBROKEN for node in walk(function) if t in node.free)
    for width in _WIDTHS:
        bound, inverse = (order(frame, each, t, width) for each in (function, ONE / function))
        if bound and bound.power <= -1 and not bound.factor.contains(0):
            return True
        if inverse and inverse.power >= 1 and is_unbroken:
            sample = frame.at({t: acb(width.union(width / 2))}).value(function)
            if sample.is_finite() and sample.imag.is_zero():
                return True
    return False
