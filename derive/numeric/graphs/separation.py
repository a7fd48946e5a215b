"""Taking out of an inner integral what does not depend on its variable, so that a field's energy costs three
single integrals rather than one triple.
"""

from itertools import product as combinations
from math import prod

from derive.numeric.graphs.graph import ONE, Node, make, product, total, whole

Terms = list[tuple[Node, Node]]  # each a factor free of the variable, and one that holds it

_MAX_TERMS = 64


def separated(integral: Node, outer: frozenset[Node]) -> Node:
    """The integral as a sum of products, if that frees it from all the `outer` variables."""
    (x,), (integrand, *limits) = integral.bound, integral.args
    gathered: dict[Node, list[Node]] = {}
    for outside, inside in _terms(integrand, x, outer):
        gathered.setdefault(inside, []).append(outside)
    if any(inside.free & outer for inside in gathered):
        return integral
    return total(product([total(each), integral.with_args([inside, *limits])]) for inside, each in gathered.items())


def _terms(node: Node, x: Node, outer: frozenset[Node]) -> Terms:
    if x not in node.free:
        return [(node, ONE)]
    whole_node = [(ONE, node)]
    if not node.free & outer:
        return whole_node
    if node.op == "pow" and (n := whole(node.args[1])) and n % 2 == 0 and node.args[0].op == "abs":
        (z,) = node.args[0].args
        if len(_terms(z, x, outer)) > 1:
            return _terms((make("re", z) ** 2 + make("im", z) ** 2) ** (n // 2), x, outer)
    if node.op not in ("add", "sub", "mul", "div", "pow", "abs", "conjugate", "re", "im"):
        return whole_node
    parts = [_terms(arg, x, outer) for arg in node.args]
    match node.op:
        case "add":
            return [term for part in parts for term in part]
        case "sub":
            return parts[0] + [(-outside, inside) for outside, inside in parts[1]]
        case "mul":
            return _expanded(parts) or whole_node
        case "div" if len(parts[1]) == 1:
            return [(outside / parts[1][0][0], inside / parts[1][0][1]) for outside, inside in parts[0]]
        case "pow" if (n := whole(node.args[1])) is not None:
            if len(parts[0]) == 1:
                return [(outside**n, inside**n) for outside, inside in parts[0]]
            return (0 < n < 7 and _expanded([parts[0]] * n)) or whole_node
        case "re" | "im":
            first, second = ("re", "im") if node.op == "re" else ("im", "re")
            return [(make(first, outside), make("re", inside)) for outside, inside in parts[0]] + [
                (make(second, -outside if node.op == "re" else outside), make("im", inside))
                for outside, inside in parts[0]
            ]
        case "conjugate" | "abs" if node.op == "conjugate" or len(parts[0]) == 1:
            return [(make(node.op, outside), make(node.op, inside)) for outside, inside in parts[0]]
    return whole_node


def _expanded(parts: list[Terms]) -> Terms:
    if prod(map(len, parts)) > _MAX_TERMS:
        return []
    return [(product(a for a, _ in terms), product(b for _, b in terms)) for terms in combinations(*parts)]
