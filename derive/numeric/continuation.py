"""A function of a real variable, rewritten to be analytic near the real axis: |f|² becomes f(x)·f̄(x)."""

from functools import lru_cache

from derive.numeric.functions import FUNCTIONS
from derive.numeric.graph import IMAGINARY, ZERO, Node, make, rewrite, whole


@lru_cache(maxsize=512)
def continued(function: Node, x: Node) -> Node:
    """Equal to the function for real x, wherever no branch cut is touched."""

    def rule(node: Node) -> Node:
        z = node.args[0] if node.args else node
        match node.op:
            case "real":
                return z
            case "conjugate":
                return _mirrored(z, x)
            case "re":
                return (z + _mirrored(z, x)) / 2
            case "im":
                return (z - _mirrored(z, x)) / (2 * IMAGINARY)
            case "abs":
                return make("sqrt", z * _mirrored(z, x))
            case "sign":
                return z / rule(make("abs", z))
            case "arg":
                return make("log", rule(make("sign", z))) / IMAGINARY
            case "max":
                return make("where", make("positive", z - node.args[1]), *node.args)
            case "pow" if z.op == "sqrt" and (n := whole(node.args[1])) and n % 2 == 0:
                return z.args[0] ** (n // 2)
        return node

    return rewrite(function, [x], rule)


@lru_cache(maxsize=8192)
def _mirrored(node: Node, x: Node) -> Node:
    """The conjugate for real x. Off its cut, a function of the conjugate is the conjugate of the function."""
    if node is x or node.op == "number":
        return node
    if x not in node.free:
        return make("conjugate", node)
    if node.op in ("where", "sum", "product") or (node.op in FUNCTIONS and node.op != "lambertw"):
        return node.with_args(_mirrored(arg, x) for arg in node.args)
    return ZERO / ZERO
