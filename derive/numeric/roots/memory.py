"""Searches already made. A verdict asks for the same root at several precisions, but it need be found only once."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

from derive.numeric.balls.ballframe import BallFrame
from derive.numeric.graphs.graph import Node
from derive.numeric.graphs.lowering import lower

T = TypeVar("T")

_CAPACITY = 4096
_found: dict[Hashable, Any] = {}


def remembered(key: Hashable, search: Callable[[], T]) -> T:
    found: T | None = _found.get(key)
    if found is None:
        if len(_found) >= _CAPACITY:
            _found.clear()
        found = _found[key] = search()
    return found


def remembered_at(frame: BallFrame, node: Node, detail: Hashable, search: Callable[[], T]) -> T:
    """The search's result for this node at the frame's point. Inside an integral or an equation it is made afresh."""
    if frame.outer or not all(x.data in frame.point for x in node.free):
        return search()
    values = frozenset((x, lower(frame.point[x.data])) for x in node.free)
    return search() if any(value.free for _, value in values) else remembered((node, detail, values), search)
