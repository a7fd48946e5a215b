"""Rigorous enclosures of exact expressions."""

from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType
from typing import Any

from flint import acb
from sympy import Expr, Symbol

from derive.budget import Deadline
from derive.numeric.arb import UNKNOWN, precision
from derive.numeric.ballframe import BallFrame
from derive.numeric.graph import Node
from derive.numeric.lowering import lower

__all__ = ["enclose", "enclose_all", "precision"]

Point = Mapping[Symbol, Expr]
NOWHERE: Point = MappingProxyType({})
DEFAULT_SECONDS = 60.0


def enclose(expr: Any, point: Point = NOWHERE, bits: int = 128, deadline: Deadline | None = None) -> acb:
    """A ball that holds the value; not a finite one if this precision cannot tell, or there is a pole."""
    return enclose_all([expr], point, bits, deadline)[0]


def enclose_all(
    exprs: Iterable[Any], point: Point = NOWHERE, bits: int = 128, deadline: Deadline | None = None
) -> list[acb]:
    """`enclose` for several expressions, computing what they share once."""
    with precision(bits):
        frame = Balls(point, deadline or Deadline(DEFAULT_SECONDS))
        values = [(frame.value(node), node) for node in map(lower, exprs)]
        return [UNKNOWN if frame.doubt(node) else value for value, node in values]


class Balls(BallFrame):
    """The ball frame that knows every operation."""

    controls: Mapping[str, Callable[[BallFrame, Node], acb]] = {**BallFrame.controls}
