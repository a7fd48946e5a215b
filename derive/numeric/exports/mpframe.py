"""Running a graph in mpmath. Balls tell which root or which mode is meant; mpmath computes it."""

import threading
from collections.abc import Callable, Sequence
from functools import reduce

import mpmath
from flint import acb, arb, fmpz
from mpmath.ctx_mp import MPContext
from sympy import CRootOf, Rational

from derive.errors import EvaluationError
from derive.numeric.balls.arb import precision
from derive.numeric.balls.ballframe import BallFrame, Unsettled
from derive.numeric.balls.families import attaining, formula
from derive.numeric.graphs.derivatives import derivative
from derive.numeric.graphs.factors import quotient
from derive.numeric.graphs.frames import Frame
from derive.numeric.graphs.functions import FUNCTIONS, MpNumber
from derive.numeric.graphs.graph import Node, make
from derive.numeric.graphs.lowering import lower
from derive.runtime.faults import is_from_algebra

_local = threading.local()


def own_context(bits: int) -> MPContext:
    """This thread's own mpmath, so that the caller's precision is never touched."""
    if not hasattr(_local, "context"):
        _local.context = MPContext()
    _local.context.prec = bits
    return _local.context


def from_ball(mp: MPContext, ball: acb) -> MpNumber:
    """The midpoint, rounded to the context's precision."""
    if not ball.is_finite():
        return mp.nan
    re, im = (mp.mpf(tuple(map(int, part.mid().man_exp()))) for part in (ball.real, ball.imag))
    return mp.mpc(re, im) if im else re


def to_ball(value: MpNumber) -> acb:
    if not mpmath.isfinite(value):
        return acb(arb.nan())
    parts = (part._mpf_ for part in (value.real, value.imag))
    return acb(*(arb((fmpz(int(-man if sign else man)), fmpz(exp))) for sign, man, exp, _ in parts))


class MpFrame(Frame[MpNumber]):
    def __init__(self, mp: MPContext, guide: BallFrame) -> None:
        super().__init__()
        self.mp = mp
        self.guide = guide

    def compute(self, node: Node) -> MpNumber:
        function = FUNCTIONS.get(node.op)
        if function is None:
            self.guide.deadline.check()
            return getattr(self, f"_{node.op}")(node)
        args = [self.values[arg] for arg in node.args]
        try:
            how = function.mpmath
            value = getattr(self.mp, how)(*args) if isinstance(how, str) else how(self.mp, *args)
        except (ZeroDivisionError, ValueError, self.mp.NoConvergence) as error:
            if not is_from_algebra(error):
                raise
            return self.mp.nan
        return value if value.imag else value.real

    def _guide(self) -> BallFrame:
        if self.outer is None:
            return self.guide
        with precision(self.guide.bits):
            return self.outer._guide().at({x: to_ball(self.values[x]) for x in self.variables or ()})

    def _number(self, node: Node) -> MpNumber:
        value: Rational = node.data
        return self.mp.mpf(value.p) / value.q

    def _symbol(self, node: Node) -> MpNumber:
        return self.value(lower(self.guide.point[node.data]))

    def _where(self, node: Node) -> MpNumber:
        truth = self.value(node.args[0])
        return truth if self.mp.isnan(truth) else self.value(node.args[1 if truth else 2])

    def _function(self, node: Node) -> Callable[[MpNumber], MpNumber]:
        def call(x: MpNumber) -> MpNumber:
            self.guide.deadline.check()
            return self.at({node.bound[0]: self.mp.convert(x)}).value(node.args[0])

        return call

    def _limits(self, node: Node) -> list[MpNumber]:
        return [self.value(limit) for limit in node.args[1:]]

    def _integral(self, node: Node) -> MpNumber:
        function, prec = self._function(node), self.mp.prec

        def finite(x: MpNumber) -> MpNumber:  # A node of the rule may round onto a singular end.
            value = function(x)
            return value if self.mp.isfinite(value) or x not in limits else 0

        # mpmath's own error estimate misses a singularity inside the range; a second subdivision does not.
        low, high = limits = self._limits(node)
        inner = [end if self.mp.isfinite(end) else other + self.mp.sign(end) for end, other in (limits, limits[::-1])]
        middle = self.mp.mpf(0.375) if self.mp.isinf(low) and self.mp.isinf(high) else (5 * inner[0] + 3 * inner[1]) / 8
        value, check = self.mp.quad(finite, limits), self.mp.quad(finite, [low, middle, high])
        return value if abs(value - check) <= abs(value) / 2 ** min(prec // 3, 40) else self.mp.nan

    def _sum(self, node: Node) -> MpNumber:
        limits = self._limits(node)
        if all(map(self.mp.isfinite, limits)):
            return self.mp.fsum(self._terms(node))
        return self._limit(self.mp.nsum, node)

    def _product(self, node: Node) -> MpNumber:
        if all(map(self.mp.isfinite, self._limits(node))):
            return reduce(lambda a, b: a * b, self._terms(node), self.mp.one)
        return self._limit(self.mp.nprod, node)

    def _terms(self, node: Node) -> list[MpNumber]:
        first, last = (int(self.mp.nint(limit)) for limit in self._limits(node))
        return list(map(self._function(node), range(first, last + 1)))

    def _limit(self, extrapolate: Callable[..., MpNumber], node: Node) -> MpNumber:
        """mpmath would also give a divergent series a value, so the terms must be seen to die away."""
        function, limits = self._function(node), self._limits(node)
        neutral = int(node.op == "product")
        for way in (int(self.mp.sign(limit)) for limit in limits if self.mp.isinf(limit)):
            near, far = ([function(way * (n + k)) - neutral for k in range(12)] for n in (10**3, 10**6))
            largest, net = max(map(abs, far)), abs(sum(far)) * 10**3
            if not (largest <= max(map(abs, near)) / 2 and net <= abs(sum(near)) * 0.9 + largest * self.mp.eps**0.5):
                return self.mp.nan
        try:
            return extrapolate(function, limits, strict=True)
        except self.mp.NoConvergence:
            return self.mp.nan

    def _root(self, node: Node) -> MpNumber:
        guide, (x,) = self._guide(), node.bound
        f = quotient(node.args[0], frozenset([x]), guide.phase).zeros
        return self._polish([f], [x], [guide.value(node)])[0]

    def _coordinate(self, node: Node) -> MpNumber:
        guide, system = self._guide(), node.args[0]
        coordinates = [make("coordinate", system, data=k) for k in range(len(system.bound))]
        zero = self._polish(system.args[: len(coordinates)], system.bound, list(map(guide.value, coordinates)))
        self.values.update(zip(coordinates, zero, strict=True))
        return self.values[node]

    def _polish(self, residuals: Sequence[Node], unknowns: Sequence[Node], guesses: list[acb]) -> list[MpNumber]:
        """Newton's method, from the first digits of the enclosures."""
        mp = self.mp
        with mp.workprec(53):
            point = [from_ball(mp, guess) for guess in guesses]
        for _ in range(mp.prec.bit_length() - 3 if all(map(mp.isfinite, point)) else 0):
            here = self.at(dict(zip(unknowns, point, strict=True)))
            jacobian = mp.matrix([[here.value(derivative(f, x)) for x in unknowns] for f in residuals])
            try:
                steps = mp.lu_solve(jacobian, [here.value(f) for f in residuals])
            except ZeroDivisionError:
                return [mp.nan] * len(point)
            point = [x - step.real for x, step in zip(point, steps, strict=True)]
        return point

    def _bessel_zero(self, node: Node) -> MpNumber:
        order, index = map(self.value, node.args)
        return self.mp.besseljzero(order, int(self.mp.nint(index)) + bool(node.data and not order), node.data)

    def _polynomial_root(self, node: Node) -> MpNumber:
        exact: CRootOf = node.data
        coefficients = [self.value(lower(each)) for each in exact.poly.all_coeffs()]
        guess = from_ball(self.mp, self.guide.value(node))
        return min(self.mp.polyroots(coefficients, 500, extraprec=self.mp.prec), key=lambda root: abs(root - guess))

    def _lowest(self, node: Node) -> MpNumber:
        guide = self._guide()
        try:
            with precision(guide.bits):
                member = attaining(guide, node)[0]
        except Unsettled as obstacle:
            raise EvaluationError(obstacle.reason) from None
        return self.value(formula(node, member))
