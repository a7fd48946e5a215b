"""Running a graph, in whatever arithmetic a back end has."""

from collections.abc import Mapping
from typing import Generic, Self, TypeVar

from derive.numeric.graphs.graph import Node, schedule

V = TypeVar("V")


class Frame(Generic[V]):
    """The values of nodes at one value of each variable.

    An integral or a root makes an inner frame for each value of its own variable. What does not depend on that
    variable is left to the outer frame, and so is computed once.
    """

    def __init__(self) -> None:
        self.values: dict[Node, V] = {}
        self.variables: frozenset[Node] | None = None
        self.outer: Self | None = None

    def at(self, values: Mapping[Node, V], **changes: object) -> Self:
        """An inner frame in which these variables have these values."""
        inner = object.__new__(type(self))
        inner.__dict__.update(self.__dict__, values=dict(values), variables=frozenset(values), outer=self, **changes)
        return inner

    def value(self, top: Node) -> V:
        values = self.values
        if top not in values:
            operands, steps = schedule(top, self.variables)
            if self.outer:
                for node in operands:
                    values[node] = self.outer.value(node)
            for node in steps:
                if node not in values:
                    values[node] = self.compute(node)
        return values[top]

    def compute(self, node: Node) -> V:
        """The value of a node whose arguments, unless it is a control, are already in `values`."""
        raise NotImplementedError
