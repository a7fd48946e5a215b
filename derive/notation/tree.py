"""Expression trees. Two trees are equal when they are written alike, wherever they stand."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from derive.quantities.spellings import Unit


@dataclass(frozen=True)
class Node:
    """One construct. The kinds, with their `args`:

    - `name`, `constant`: none; `text` is the name
    - `+`, `*`, `∥`: the operands, with × in `text` if it may be a cross product;
      `/`, `^`, `∠`: two; `-`, `±`, `∓`, `()`: one
    - `call`: the arguments of the known function `text`
    - `apply`: the arguments of the writer's own function `text`
    - `indexed`: a bracket with the subscript `text`; `side`: a number approached from the side in `text`
    - `derivative`: body, variable, order; `integral`, `sum`, `product`: body, variable and any bounds
    - `limit`: body, variable, point, with the side in `text`; `at`: body, variable (or `ANY`), one or two points
    - `matrix`: its `row` nodes
    - `opaque`: notation that has a form but no value here, such as a contour integral; `text` says what it is
    """

    kind: str
    args: tuple["Node", ...] = ()
    text: str = ""

    def walk(self) -> Iterator["Node"]:
        stack = [self]
        while stack:
            node = stack.pop()
            yield node
            stack += reversed(node.args)

    @property
    def bare(self) -> "Node":
        """Without the brackets around it."""
        return self.args[0].bare if self.kind == "()" else self


@dataclass(frozen=True)
class Number(Node):
    """A written number; `place` is the worth of its last digit."""

    value: Fraction = Fraction(0)
    place: Fraction = Fraction(1)
    decimals: int = 0

    @property
    def figures(self) -> int:
        return len(str(int(self.value / self.place)))

    def scaled(self, factor: Fraction) -> "Number":
        return replace(self, value=self.value * factor, place=self.place * factor)


@dataclass(frozen=True)
class Measure(Node):
    """Its one argument times the unit that `text` spells. `unit` is None for a word that is no known unit."""

    unit: Unit | None = None
    guessed: bool = False  # Its bare letters could be symbols instead.


@dataclass(frozen=True)
class Exact(Node):
    """A value that was computed, not read."""

    value: Any = None


ONE = Number("number", text="1", value=Fraction(1))
ANY = Node("constant", text="?")


def product(factors: list[Node]) -> Node:
    return factors[0] if len(factors) == 1 else Node("*", tuple(factors))


def call(function: str, *arguments: Node) -> Node:
    return Node("call", arguments, function)


def opaque(what: str, *parts: Node) -> Node:
    return Node("opaque", parts, what)
