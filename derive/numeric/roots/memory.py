"""Searches already made. A verdict asks for the same root at several precisions, but it need be found only once."""

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from derive.numeric.balls.ballframe import BallFrame
from derive.numeric.graphs.graph import Node
from derive.numeric.graphs.lowering import lower

T = TypeVar("T")

_CAPACITY = 4096


class Memory(Generic[T]):
    """The outcomes of one kind of search."""

    def __init__(self) -> None:
        self._found: dict[Hashable, T] = {}

    def recall(self, key: Hashable, search: Callable[[], T]) -> T:
        found = self._found.get(key)
        if found is None:
            if len(self._found) >= _CAPACITY:
                self._found.clear()
            found = self._found[key] = search()
        return found

    def recall_at(self, frame: BallFrame, node: Node, detail: Hashable, search: Callable[[], T]) -> T:
        """The outcome for this node at the frame's point. Inside an integral or an equation it is made afresh."""
        if frame.outer or not all(x.data in frame.point for x in node.free):
            return search()
        values = frozenset((x, lower(frame.point[x.data])) for x in node.free)
        return search() if any(value.free for _, value in values) else self.recall((node, detail, values), search)
