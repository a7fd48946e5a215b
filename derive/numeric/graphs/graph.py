"""Expressions as graphs of primitive operations, the form that every back end evaluates.

Equal nodes are one object, so a common subexpression is computed once and a chain of definitions never swells.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, lru_cache
from typing import TypeAlias
from weakref import WeakValueDictionary

from sympy import Basic, Dummy, Integer, Rational, Symbol

from derive.language import Reason

# These choose when, and at which values of their own variables, their arguments are evaluated.
CONTROLS = frozenset({"where", "sum", "product", "integral", "root", "system", "coordinate", "lowest", "bessel_zero"})
# What a message calls the operations that run over a range.
REPEATED = {"integral": Reason("graphs.integral"), "sum": Reason("graphs.sum"), "product": Reason("graphs.product")}

Data: TypeAlias = "Basic | Node | int | None"


class Node:
    """`op` applied to `args`. A leaf keeps its number or symbol in `data`; `bound` are an operation's own variables."""

    __slots__ = ("__weakref__", "args", "bound", "data", "free", "op")

    def __init__(self, op: str, args: tuple["Node", ...], data: Data, bound: tuple["Node", ...]) -> None:
        self.op, self.args, self.data, self.bound = op, args, data, bound
        self.free: frozenset[Node] = frozenset([self] if op == "symbol" else ()).union(*(arg.free for arg in args))
        self.free -= set(bound)

    def with_args(self, args: Iterable["Node"]) -> "Node":
        return make(self.op, *args, data=self.data, bound=self.bound)

    def __add__(self, other: "Node | int") -> "Node":
        return make("add", self, other)

    def __radd__(self, other: int) -> "Node":
        return make("add", other, self)

    def __sub__(self, other: "Node | int") -> "Node":
        return make("sub", self, other)

    def __rsub__(self, other: int) -> "Node":
        return make("sub", other, self)

    def __mul__(self, other: "Node | int") -> "Node":
        return make("mul", self, other)

    def __rmul__(self, other: int) -> "Node":
        return make("mul", other, self)

    def __truediv__(self, other: "Node | int") -> "Node":
        return make("div", self, other)

    def __rtruediv__(self, other: int) -> "Node":
        return make("div", other, self)

    def __pow__(self, other: "Node | int") -> "Node":
        return make("pow", self, other)

    def __neg__(self) -> "Node":
        return make("mul", -1, self)


_nodes: WeakValueDictionary[tuple[str, tuple[Node, ...], Data, tuple[Node, ...]], Node] = WeakValueDictionary()


def make(op: str, *args: Node | int, data: Data = None, bound: tuple[Node, ...] = ()) -> Node:
    """The one node with this operation and these arguments."""
    key = (op, tuple(arg if isinstance(arg, Node) else number(arg) for arg in args), data, bound)
    return _nodes.get(key) or _nodes.setdefault(key, Node(*key))


def number(value: int | Rational) -> Node:
    return make("number", data=Rational(value))


def variable(symbol: Symbol) -> Node:
    return make("symbol", data=symbol)


_depths: dict[Node, int] = {}


@cache
def bound_variable(depth: int, place: int) -> Node:
    """A variable for an integral or an equation that depends on no other of this depth or more.

    Naming it by its depth makes a root or an integral the same node wherever it is written.
    """
    x = variable(Dummy(f"x{depth}_{place}"))
    _depths[x] = depth
    return x


def depth_of(x: Node) -> int:
    """0 for the variable of a free symbol."""
    return _depths.get(x, 0)


ZERO, ONE = number(0), number(1)
PI, IMAGINARY, INFINITY = make("pi"), make("i"), make("infinity")
MINUS_INFINITY = -INFINITY


def total(terms: Iterable[Node]) -> Node:
    kept = [term for term in terms if term is not ZERO]
    return make("add", *kept) if len(kept) > 1 else kept[0] if kept else ZERO


def product(factors: Iterable[Node]) -> Node:
    kept = [factor for factor in factors if factor is not ONE]
    return make("mul", *kept) if len(kept) > 1 else kept[0] if kept else ONE


def whole(node: Node) -> int | None:
    """The node's value if it is a literal integer."""
    return int(node.data) if isinstance(node.data, Integer) else None


def walk(top: Node, enter: Callable[[Node], bool] = lambda _: True) -> Iterator[Node]:
    """Each node once, after its arguments. The arguments of a node that fails `enter` are left out."""
    seen: set[Node] = set()
    stack = [(top, False)]
    while stack:
        node, ready = stack.pop()
        if ready:
            yield node
        elif node not in seen:
            seen.add(node)
            stack.append((node, True))
            if enter(node):
                stack.extend((arg, False) for arg in reversed(node.args))


def rewrite(top: Node, variables: Iterable[Node], rule: Callable[[Node], Node]) -> Node:
    """Apply `rule`, from the leaves up, to the nodes that depend on the variables."""
    varying = frozenset(variables)
    done: dict[Node, Node] = {}
    for node in walk(top, lambda each: bool(each.free & varying)):
        done[node] = rule(node.with_args(done[arg] for arg in node.args)) if node.free & varying else node
    return done[top]


def replace(top: Node, values: Mapping[Node, Node]) -> Node:
    """Put nodes for free variables."""
    done: dict[Node, Node] = {}
    for node in walk(top, lambda each: not each.free.isdisjoint(values)):
        if node.free.isdisjoint(values) or node in values:
            done[node] = values.get(node, node)
        else:
            done[node] = node.with_args(done[arg] for arg in node.args)
    return done[top]


@lru_cache(maxsize=8192)
def schedule(top: Node, variables: frozenset[Node] | None) -> tuple[tuple[Node, ...], tuple[Node, ...]]:
    """The operands that do not depend on the variables, and the straight-line program that makes `top` of them."""

    def varies(node: Node) -> bool:
        return variables is None or bool(node.free & variables)

    nodes = list(walk(top, lambda node: varies(node) and node.op not in CONTROLS))
    return tuple(node for node in nodes if not varies(node)), tuple(node for node in nodes if varies(node))
