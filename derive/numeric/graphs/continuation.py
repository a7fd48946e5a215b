"""A function of a real variable, rewritten to be analytic near the real axis: |f|² becomes f(x)·f̄(x)."""

from collections.abc import Callable
from functools import cache, lru_cache

from derive.numeric.graphs.factors import Phase
from derive.numeric.graphs.functions import FUNCTIONS
from derive.numeric.graphs.graph import IMAGINARY, ZERO, Node, make, rewrite, walk, whole


def continued(function: Node, x: Node, phase: Callable[[Node], Phase]) -> Node:
    """Equal to the function for real x, wherever no branch cut is touched. `phase` tells of parts free of x."""
    return _continued(function, x, frozenset(node for node in _constants(function, x) if phase(node) == 0))


@lru_cache(maxsize=512)
def _constants(function: Node, x: Node) -> list[Node]:
    return [node for node in walk(function, lambda each: x in each.free) if x not in node.free]


@lru_cache(maxsize=512)
def _continued(function: Node, x: Node, real: frozenset[Node]) -> Node:
    @cache
    def mirrored(node: Node) -> Node:
        """Off its cut, a function of the conjugate is the conjugate of the function."""
        if node is x or node in real or node.op == "number":
            return node
        if x not in node.free:
            return make("conjugate", node)
        if node.op in ("where", "sum", "product") or (node.op in FUNCTIONS and node.op != "lambertw"):
            return node.with_args(map(mirrored, node.args))
        return ZERO / ZERO

    def rule(node: Node) -> Node:
        z = node.args[0] if node.args else node
        match node.op:
            case "real":
                return z
            case "conjugate":
                return mirrored(z)
            case "re":
                return (z + mirrored(z)) / 2
            case "im":
                return (z - mirrored(z)) / (2 * IMAGINARY)
            case "abs" if mirrored(z) is z:
                return make("where", make("positive", z), z, -z)
            case "abs":
                return make("sqrt", z * mirrored(z))
            case "sign":
                return z / rule(make("abs", z))
            case "arg":
                return make("log", rule(make("sign", z))) / IMAGINARY
            case "max":
                return make("where", make("positive", z - node.args[1]), *node.args)
            case "pow" if (n := whole(node.args[1])) and n % 2 == 0:
                if z.op == "sqrt":
                    return z.args[0] ** (n // 2)
                if z.op == "where" and z.args[2] is -z.args[1]:
                    return z.args[1] ** n
        return node

    return rewrite(function, [x], rule)
