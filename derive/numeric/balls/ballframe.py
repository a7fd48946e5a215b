"""Running a graph in ball arithmetic."""

from collections.abc import Callable, Mapping
from enum import IntEnum
from typing import Self, TypeAlias

from flint import acb, arb, ctx
from sympy import Expr, Rational, Symbol

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.balls.arb import UNKNOWN, is_integer, precision, rational, short
from derive.numeric.balls.exact import Exact
from derive.numeric.graphs.factors import Phase
from derive.numeric.graphs.frames import Frame
from derive.numeric.graphs.functions import ENTIRE_IF_WHOLE, FUNCTIONS
from derive.numeric.graphs.graph import Node, number, replace, walk
from derive.numeric.graphs.lowering import lower
from derive.runtime.budget import Deadline


class Demand(IntEnum):
    """What a finite result shows about the function on the balls of a frame's variables."""

    BOUNDED = 0
    CONTINUOUS = 1
    ANALYTIC = 2


class Unsettled(Exception):
    """A search that this precision cannot finish."""

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason)
        self.reason = reason


class BallFrame(Frame[acb]):
    """Enclosures at one precision. Whatever is made from a value that is not finite is not finite."""

    def __init__(
        self,
        controls: "Mapping[str, Control]",
        point: Mapping[Symbol, Expr],
        bits: int,
        deadline: Deadline,
        exact: Exact | None = None,
        may_estimate: bool = False,
    ) -> None:
        super().__init__()
        self._controls = controls
        self.bits = bits
        self.may_estimate = may_estimate
        self.exact = exact or Exact(point, None, deadline)
        self.point = point
        self.deadline = deadline
        self.demand = Demand.BOUNDED
        self.doubts: list[tuple[Node, Reason]] = []  # values that rest on something unproved, and what that is
        self.obstacles: list[Reason] = []  # why a search gave up

    def at(self, values: Mapping[Node, acb], **changes: object) -> Self:
        """An inner frame, at the precision now in force."""
        return super().at(values, bits=ctx.prec, **changes)

    def value(self, top: Node) -> acb:
        if top in self.values:
            return self.values[top]
        with precision(self.bits):
            return super().value(top)

    def phase(self, node: Node) -> Phase:
        try:
            value = self.value(node)
        except EvaluationError:
            return None  # It may lie in a branch that is never taken.
        return 0 if value.imag.is_zero() else 1 if value.real.is_zero() else None

    def vanishes(self, node: Node) -> bool:
        """Whether exact arithmetic shows the value to be zero."""
        if self.outer is None:
            return self.exact.part_equals(node, False, Rational(0), True)
        indices = {x: self.values[x] for x in self.variables or () if is_integer(self.values[x])}
        return self.outer.vanishes(replace(node, {x: number(int(n.unique_fmpz())) for x, n in indices.items()}))

    def choose(self, node: Node, choice: Node) -> acb:
        """The value of a node that is known to equal another here."""
        if self.outer is None:
            self.exact.choices[node] = choice
        return self.value(choice)

    def doubt(self, top: Node) -> Reason | None:
        """Why the ball of this node is only an estimate; None if it is an enclosure."""
        doubts = dict(self.doubts)
        return next((doubts[node] for node in walk(top) if node in doubts), None) if doubts else None

    def whole(self, node: Node, what: Reason) -> int | None:
        """The value of an index, or None if the ball is too wide to tell."""
        value = self.value(node)
        if not value.is_finite() or not value.rad() < 1e-9:
            return None
        if not value.contains_integer():
            raise EvaluationError(Reason("balls.not_whole", index=what, value=short(value)))
        return int(value.unique_fmpz())

    def compute(self, node: Node) -> acb:
        function = FUNCTIONS.get(node.op)
        if function is None:
            self.deadline.check()
            count = len(self.doubts)
            value = self._controls[node.op](self, node)
            if len(self.doubts) > count:  # Its work may have used nodes that are no part of it.
                self.doubts.append((node, self.doubts[-1][1]))
            return value
        values = self.values
        args = [values[arg] for arg in node.args]
        if not all(map(acb.is_finite, args)):
            return UNKNOWN
        if self.demand and not _is_regular(node.op, args, self.demand):
            return UNKNOWN
        if function.steps and self.demand:
            value = function.ball(acb(args[0].real) if self.demand is Demand.ANALYTIC else args[0])
            return value if value.is_exact() else UNKNOWN
        value = function.ball(*args)
        if function.cut and not value.imag.is_zero() and _stays_real(node.op, args):
            return acb(value.real)
        return value

    def _number(self, node: Node) -> acb:
        value: Rational = node.data
        return rational(value.p, value.q)

    def _symbol(self, node: Node) -> acb:
        if node.data not in self.point:
            raise EvaluationError(Reason("balls.no_value", symbol=str(node.data)))
        given = self.point[node.data]
        return rational(given.p, given.q) if getattr(given, "is_Rational", False) else self.value(lower(given))

    def _where(self, node: Node) -> acb:
        condition, then, otherwise = node.args
        truth = self.value(condition)
        if truth.is_exact() and truth.is_finite():
            return self.choose(node, otherwise if truth.is_zero() else then)
        try:
            a, b = self.value(then), self.value(otherwise)
        except EvaluationError:
            return UNKNOWN
        if a.is_finite() and a == b:
            return a
        return a.union(b) if truth.is_finite() and a.is_finite() and b.is_finite() else UNKNOWN


Control: TypeAlias = Callable[[BallFrame, Node], acb]  # computes an operation that is no row of FUNCTIONS
BASIC_CONTROLS: dict[str, Control] = {
    "number": BallFrame._number,
    "symbol": BallFrame._symbol,
    "where": BallFrame._where,
}


def _stays_real(op: str, args: list[acb]) -> bool:
    """Off its cut a function of real arguments is real, which Arb does not always notice."""
    if op == "lambertw" or not all(arg.imag.is_zero() for arg in args):
        return False
    return _is_regular(op, args, Demand.ANALYTIC)


def _is_regular(op: str, args: list[acb], demand: Demand) -> bool:
    """Whether the balls keep clear of the function's branch cut. Running along the cut is continuous."""
    cut = FUNCTIONS[op].cut
    if op == "sign":
        return not args[0].contains(0)
    if cut is None or (op in ENTIRE_IF_WHOLE and is_integer(args[ENTIRE_IF_WHOLE[op]])):
        return True
    if op in ("ellipf", "ellipeinc") and not (args[1] * args[0].sin() ** 2).real < 1:
        return False
    z = args[0] if op == "pow" else args[-1]
    along, across = (z.imag, z.real) if cut.imaginary else (z.real, z.imag)
    if not across.contains(0) or (demand is Demand.CONTINUOUS and across.is_zero()):
        return True
    return bool(arb(cut.low) < along < arb(cut.high))
