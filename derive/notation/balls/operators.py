"""The ball of a derivative, an integral, a sum, a limit or a value between ends."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Protocol, assert_never

from flint import acb

from derive.notation.balls import calculus
from derive.notation.balls.arithmetic import Ball, NoOpinion, scalar
from derive.notation.letters import VARIABLES
from derive.notation.tree import (
    ANY,
    Calculus,
    Constant,
    Derivative,
    Evaluated,
    Expr,
    Integral,
    Limit,
    Name,
    Series,
    name_of,
    without_minus,
)

INFINITY = Constant("∞")


class Evaluator(Protocol):
    """What gives values to the parts of an operator."""

    must_be_analytic: bool

    def scalar(self, tree: Expr) -> acb: ...
    def count(self, tree: Expr) -> int: ...
    def binding(self, names: dict[str, Ball], tree: Expr) -> Ball: ...
    def is_defined(self, key: Expr) -> bool: ...


@dataclass(frozen=True)
class Operators:
    balls: Evaluator

    def value(self, tree: Calculus) -> Ball:
        variable = self._variable(tree)

        def body(x: acb) -> acb:
            return scalar(self.balls.binding({name_of(variable): x}, tree.body))

        if self.balls.must_be_analytic and not isinstance(tree, Series | Evaluated):
            raise NoOpinion
        match tree:
            case Derivative():
                return calculus.derivative(body, self.balls.scalar(variable), self.balls.count(tree.order))
            case Integral():
                return self._integral(body, tree.bounds)
            case Series():
                last = None if _infinite_side(tree.high) == 1 else self.balls.count(tree.high)
                return calculus.series(body, self.balls.count(tree.low), last, is_product=tree.is_product)
            case Limit():
                return self._limit(body, tree.point, {"+": (1,), "-": (-1,)}.get(tree.side, (1, -1)))
            case Evaluated():
                ends = [
                    self._limit(body, x, ()) if _infinite_side(x) else body(self.balls.scalar(x)) for x in tree.points
                ]
                return ends[1] - ends[0] if ends[1:] else ends[0]
            case _:
                assert_never(tree)

    def _variable(self, tree: Calculus) -> Expr:
        if tree.variable != ANY and isinstance(tree.variable, Name | Constant):
            return tree.variable
        names = {node for node in tree.body.walk() if isinstance(node, Name)}
        likely = names if len(names) == 1 else {name for name in names if name.text in VARIABLES}
        if tree.variable != ANY or len(likely) != 1 or any(map(self.balls.is_defined, names)):
            raise NoOpinion
        return likely.pop()

    def _limit(self, body: Callable[[acb], acb], point: Expr, sides: tuple[int, ...]) -> acb:
        if side := _infinite_side(point):
            return calculus.limit(body, None, (side,))
        return calculus.limit(body, partial(self.balls.scalar, point), sides)

    def _integral(self, body: Callable[[acb], acb], bounds: tuple[Expr, ...]) -> acb:
        def integrand(x: acb, must_be_analytic: bool) -> acb:
            self.balls.must_be_analytic = must_be_analytic
            value = body(x)
            self.balls.must_be_analytic = False
            return value

        if not bounds:
            raise NoOpinion
        sides = list(map(_infinite_side, bounds))
        low, high = (acb(0) if side else self.balls.scalar(end) for side, end in zip(sides, bounds, strict=True))
        if not any(sides):
            return calculus.integral(integrand, low, high)
        up, down = (calculus.tail(integrand, low + high, side) if side else acb(0) for side in sides[::-1])
        return up - down


def _infinite_side(tree: Expr) -> int:
    """1 for ∞, -1 for -∞, and else 0."""
    return 1 if tree.bare == INFINITY else -1 if without_minus(tree.bare) == INFINITY else 0
