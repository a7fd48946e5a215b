"""Signal-flow graphs and Mason's rule.

A graph maps each branch, a pair (from, to) of node names, to its gain. A node is the sum of what flows into it.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from sympy import Add, Expr, ImmutableMatrix, Mul

from derive.errors import InputError, unknown_name
from derive.language import Reason
from derive.model.formulas.literals import expression

Graph = Mapping[tuple[str, str], Expr]
Route = tuple[str, ...]


def branches(S: ImmutableMatrix, incoming: Sequence[str], outgoing: Sequence[str]) -> dict[tuple[str, str], Expr]:
    """The graph of b = S a, with these names for the waves a and b. Join graphs with `|`, through shared names."""
    if S.shape != (len(outgoing), len(incoming)):
        raise InputError(Reason("networks.wave_count", ports=S.rows))
    return {(a, b): S[i, k] for k, a in enumerate(incoming) for i, b in enumerate(outgoing) if S[i, k] != 0}


def paths(graph: Graph, source: str, sink: str) -> list[Route]:
    """The routes from `source` to `sink` that pass no node twice."""
    nodes = _nodes(graph)
    for name in (source, sink):
        if name not in nodes:
            raise unknown_name(Reason("networks.node"), name, nodes)
    return [route for route in _routes(graph, (source,)) if route[-1] == sink]


def loops(graph: Graph) -> list[Route]:
    """The closed routes that pass no node twice, each given once and with its first node repeated at the end."""
    return [
        (*route, start)
        for start in _nodes(graph)
        for route in _routes(graph, (start,))
        if (route[-1], start) in graph and start == min(route)
    ]


def gain(graph: Graph, route: Route) -> Expr:
    """The product of the gains along a route."""
    return Mul(*(expression(graph[branch]) for branch in pairwise(route)))


def determinant(graph: Graph, without: Route = ()) -> Expr:
    """Δ = 1 - Σ L_i + Σ L_i L_k - …, over the sets of loops that touch neither each other nor the nodes `without`."""

    def terms(candidates: list[Route], taken: set[str]) -> Iterator[Expr]:
        yield expression(1)
        for index, loop in enumerate(candidates):
            if taken.isdisjoint(loop):
                yield from (-gain(graph, loop) * rest for rest in terms(candidates[index + 1 :], taken.union(loop)))

    return Add(*terms(loops(graph), set(without)))


def transfer(graph: Graph, source: str, sink: str) -> Expr:
    """Mason's rule, Σ P_k Δ_k/Δ: the wave at `sink` when a unit wave is fed into `source`.

    P_k is the gain of a path, and Δ_k the determinant without its nodes. The work grows quickly with the number of
    loops; for a large network use `networks.terminate`.
    """
    forward = Add(*(gain(graph, path) * determinant(graph, path) for path in paths(graph, source, sink)))
    if (Delta := determinant(graph)).is_zero:
        raise InputError(Reason("networks.oscillates"))
    return forward / Delta


def _nodes(graph: Graph) -> list[str]:
    return sorted({node for branch in graph for node in branch})


def _routes(graph: Graph, start: Route) -> Iterator[Route]:
    yield start
    for here, there in graph:
        if here == start[-1] and there not in start:
            yield from _routes(graph, (*start, there))
