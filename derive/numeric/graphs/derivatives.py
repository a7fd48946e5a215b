"""Derivatives of graphs, along a real variable."""

from functools import lru_cache

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.graphs.functions import FUNCTIONS
from derive.numeric.graphs.graph import (
    INFINITY,
    MINUS_INFINITY,
    ONE,
    ZERO,
    Node,
    make,
    product,
    replace,
    total,
    walk,
    whole,
)

_JUMPING = ("where", "floor", "sign", "positive", "nonnegative")


@lru_cache(maxsize=65536)
def derivative(node: Node, x: Node) -> Node:
    if x not in node.free:
        return ZERO
    if node is x:
        return ONE
    if node.op == "root":
        (unknown,), residual = node.bound, node.args[0]
        return replace(-derivative(residual, x) / derivative(residual, unknown), {unknown: node})
    if node.op == "coordinate":
        return _coordinate_slope(node, x)
    args, slopes = node.args, [derivative(arg, x) for arg in node.args]
    match node.op:
        case "add":
            return total(slopes)
        case "sub":
            return slopes[0] if slopes[1] is ZERO else slopes[0] - slopes[1]
        case "mul":
            return total(_times(slope, *args[:k], *args[k + 1 :]) for k, slope in enumerate(slopes))
        case "div" if slopes[1] is ZERO:
            return slopes[0] / args[1]
        case "pow" if (n := whole(args[1])) is not None:
            return _times(slopes[0], args[1], args[0] if n == 2 else args[0] ** (n - 1))
        case "re" | "im" | "conjugate" | "real":
            return node.with_args(slopes)
        case "abs":
            return make("re", make("conjugate", args[0]) * slopes[0]) / node
        case "arg":
            return make("im", slopes[0] / args[0])
        case "sign":
            return derivative(args[0] / make("abs", args[0]), x)
        case "where":
            return node.with_args([args[0], *slopes[1:]])
        case "sum" if x not in args[1].free | args[2].free:
            return _under_the_sign(node, slopes[0])
        case "product" if x not in args[1].free | args[2].free:
            return node * make("sum", slopes[0] / args[0], *args[1:], bound=node.bound)
        case "integral":
            return _integral_slope(node, slopes, x)
    partials = FUNCTIONS[node.op].slopes if node.op in FUNCTIONS else ()
    terms = []
    for k, slope in enumerate(slopes):
        if slope is not ZERO:
            partial = partials[k] if partials else None
            if partial is None:
                raise EvaluationError(Reason("graphs.no_derivative", function=node.op, place=k + 1))
            terms.append(_times(slope, partial(*args)))
    return total(terms)


def _times(*factors: Node) -> Node:
    return ZERO if ZERO in factors else product(factors)


def _under_the_sign(node: Node, slope: Node) -> Node:
    """The terms of a divergent sum may have slopes that converge, so the sum itself must have a value too."""
    inside = node.with_args([slope, *node.args[1:]])
    return inside + make("mul", ZERO, node) if {INFINITY, MINUS_INFINITY} & {*node.args[1:]} else inside


def _integral_slope(node: Node, slopes: list[Node], x: Node) -> Node:
    """Leibniz's rule."""
    (t,), (integrand, low, high) = node.bound, node.args
    switches = (each.args[0] for each in walk(integrand) if each.op in _JUMPING)
    if any({t, x} <= each.free for each in switches):
        raise EvaluationError(Reason("graphs.moving_jump"))
    inside = ZERO if slopes[0] is ZERO else _under_the_sign(node, slopes[0])
    ends = [
        _times(sign, slope, replace(integrand, {t: end}))
        for sign, slope, end in ((-ONE, slopes[1], low), (ONE, slopes[2], high))
        if end not in (INFINITY, MINUS_INFINITY)
    ]
    return total([inside, *ends])


def _coordinate_slope(node: Node, x: Node) -> Node:
    """The implicit function theorem, by Cramer's rule."""
    system = node.args[0]
    unknowns = system.bound
    residuals = system.args[: len(unknowns)]
    moved = [x if k == node.data else unknown for k, unknown in enumerate(unknowns)]
    above, below = (
        _determinant([[derivative(residual, column) for column in columns] for residual in residuals])
        for columns in (moved, unknowns)
    )
    return replace(-above / below, {each: make("coordinate", system, data=k) for k, each in enumerate(unknowns)})


def _determinant(rows: list[list[Node]]) -> Node:
    if len(rows) == 1:
        return rows[0][0]
    return total(
        _times(-ONE if k % 2 else ONE, row[0], _determinant([other[1:] for other in rows[:k] + rows[k + 1 :]]))
        for k, row in enumerate(rows)
    )
