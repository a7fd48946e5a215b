"""Whether a function of one real variable is positive, by covering the line with balls."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

from flint import acb, arb
from sympy import Expr, Symbol

from derive.errors import EvaluationError
from derive.numeric.balls.arb import precision
from derive.numeric.balls.ballframe import BallFrame, Demand
from derive.numeric.balls.enclosures import Point, ball_frame
from derive.numeric.balls.orders import order
from derive.numeric.graphs.derivatives import derivative
from derive.numeric.graphs.graph import Node, replace, variable
from derive.numeric.graphs.lowering import lower
from derive.runtime.budget import Deadline

_BITS = 192
_FARTHEST = 1e150
_NARROW, _NARROWEST = 1e-7, 1e-14


@dataclass
class Covering:
    """It is `positive` throughout, or `negative` at a place, or it `touches` zero at one, or nothing is known."""

    positive: bool = False
    negative: float | None = None
    touches: float | None = None


class _Piece(NamedTuple):
    """The numbers of one sign whose size lies between two bounds, which may be 0 and infinity."""

    sign: int
    near: float
    far: float

    @property
    def middle(self) -> float:
        if not self.near or self.far > _FARTHEST:
            return self.near * self.near * 4 or self.far * self.far / 4
        return float((self.near * self.far) ** 0.5 if self.far > 4 * self.near else (self.near + self.far) / 2)

    def halves(self) -> Iterator["_Piece"]:
        yield from (self._replace(far=self.middle), self._replace(near=self.middle))


def cover(gap: Expr, x: Symbol, excuses: Sequence[Expr], point: Point, pieces: int, deadline: Deadline) -> Covering:
    """Where one of the `excuses` is positive, the gap need not be. First all pieces in turn, then the deepest dips."""
    with precision(_BITS):
        line = _Line(ball_frame(point, _BITS, deadline), variable(x), lower(gap), list(map(lower, excuses)))
        signs = [sign for sign, excluded in ((1, x.is_nonpositive), (-1, x.is_nonnegative)) if not excluded]
        waiting = sorted((0.0, _Piece(sign, *ends)) for sign in signs for ends in ((0.0, 1.0), (1.0, inf)))
        found = Covering(positive=bool(x.is_nonzero) or line.is_settled(acb(0)))
        for count in range(pieces):
            deadline.check()
            if not waiting:
                return found
            if count == pieces // 2:
                waiting = sorted((line.dip(piece), piece) for _, piece in waiting)
            _, piece = heappop(waiting)
            if line.settles(piece):
                continue
            place, width = piece.sign * piece.middle, piece.far - piece.near
            if not 1 / _FARTHEST < piece.middle < _FARTHEST or width < _NARROWEST * piece.near:
                found.positive = False
                continue
            if line.is_inside(acb(place)) and line.value(acb(place)).real < 0:
                return Covering(negative=place)
            if width < _NARROW * piece.near and line.dip(piece) < _NARROW and found.touches is None:
                found.touches = place
            for half in piece.halves():
                heappush(waiting, (count if count < pieces // 2 else line.dip(half), half))
        return Covering(touches=found.touches)


class _Line:
    def __init__(self, frame: BallFrame, x: Node, function: Node, excuses: list[Node]) -> None:
        self._frame, self._x, self._function, self._excuses = frame, x, function, excuses

    def value(self, ball: acb, node: Node | None = None, demand: Demand = Demand.BOUNDED) -> acb:
        return self._frame.at({self._x: ball}, demand=demand).value(node or self._function)

    def is_inside(self, ball: acb) -> bool:
        return all(self.value(ball, each).real < 0 for each in self._excuses)

    def is_settled(self, ball: acb) -> bool:
        return any(_is_positive(self.value(ball, each)) for each in (*self._excuses, self._function))

    def dip(self, piece: _Piece) -> float:
        """The value in its middle, relative to the values close by."""
        if not 1 / _FARTHEST < piece.middle < _FARTHEST:
            return inf
        places = [acb(piece.sign * piece.middle * factor) for factor in (1, 0.97, 1.03)]
        here, *beside = (self.value(each).real for each in places)
        ratio = here / beside[0].min(beside[1])
        is_known = ratio.is_finite() and all(each > 0 for each in beside) and self.is_inside(places[0])
        return float(ratio) if is_known and any(map(self.is_inside, places[1:])) else inf

    def settles(self, piece: _Piece) -> bool:
        x = self._x
        if not piece.near or piece.far > _FARTHEST:
            moved, width = (piece.sign / x, 1 / arb(piece.near)) if piece.near else (piece.sign * x, arb(piece.far))
            nodes = (replace(each, {x: moved}) for each in (*self._excuses, self._function))
            with suppress(EvaluationError):
                bounds = (order(self._frame, each, x, width.upper()) for each in nodes)
                return any(bound and _is_positive(bound.factor) for bound in bounds)
            return False
        ball = acb(arb(piece.near).union(arb(piece.far)) * piece.sign)
        return self.is_settled(ball) or _is_positive(self._centred(ball, self._function, 2))

    def _centred(self, ball: acb, node: Node, terms: int) -> acb:
        """Taylor's form, which overestimates far less near a minimum."""
        plain = self.value(ball, node, Demand.CONTINUOUS)
        if terms and plain.is_finite():
            with suppress(EvaluationError):
                slope = self._centred(ball, derivative(node, self._x), terms - 1)
                taylor = self.value(ball.mid(), node) + slope * (ball - ball.mid())
                return taylor if taylor.is_finite() and taylor.rad() < plain.rad() else plain
        return plain


def _is_positive(value: acb) -> bool:
    return bool(value.imag.is_zero() and value.real > 0)
