"""Rigorous enclosures of exact expressions."""

from collections.abc import Iterable, Mapping
from types import MappingProxyType

from flint import acb
from sympy import Expr, Symbol

from derive.numeric.balls.arb import UNKNOWN, precision
from derive.numeric.balls.ballframe import BASIC_CONTROLS, BallFrame, Control
from derive.numeric.balls.families import lowest
from derive.numeric.balls.integrals import integral
from derive.numeric.balls.series import series
from derive.numeric.graphs.lowering import lower
from derive.numeric.roots.search import root
from derive.numeric.roots.systems import coordinate, system
from derive.numeric.roots.zeros import bessel_zero, polynomial_root
from derive.runtime.budget import Deadline

__all__ = ["enclose", "enclose_all", "precision"]

Point = Mapping[Symbol, Expr]
NOWHERE: Point = MappingProxyType({})
DEFAULT_SECONDS = 60.0
EVERY_CONTROL: dict[str, Control] = {
    **BASIC_CONTROLS,
    "root": root,
    "polynomial_root": polynomial_root,
    "bessel_zero": bessel_zero,
    "system": system,
    "coordinate": coordinate,
    "lowest": lowest,
    "integral": integral,
    "sum": series,
    "product": series,
}


def ball_frame(point: Point, bits: int, deadline: Deadline) -> BallFrame:
    """A frame that knows every operation."""
    return BallFrame(EVERY_CONTROL, point, bits, deadline)


def enclose(expr: Expr, point: Point = NOWHERE, bits: int = 128, deadline: Deadline | None = None) -> acb:
    """A ball that holds the value; not a finite one if this precision cannot tell, or there is a pole."""
    return enclose_all([expr], point, bits, deadline)[0]


def enclose_all(
    exprs: Iterable[Expr], point: Point = NOWHERE, bits: int = 128, deadline: Deadline | None = None
) -> list[acb]:
    """`enclose` for several expressions, computing what they share once."""
    frame = ball_frame(point, bits, deadline or Deadline(DEFAULT_SECONDS))
    values = [(frame.value(node), node) for node in map(lower, exprs)]
    return [UNKNOWN if frame.doubt(node) else value for value, node in values]
