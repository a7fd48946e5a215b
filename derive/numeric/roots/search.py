"""The n-th zero of a real function, enclosed and shown to be the n-th.

The range is cut into pieces that provably hold no zero, or one at which the function is monotonic. Interval Newton
steps then shrink the wanted piece, doubling the precision as they go.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, pairwise
from typing import NamedTuple

from flint import acb, arb, ctx

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.balls.arb import UNKNOWN, precision, short
from derive.numeric.balls.ballframe import BallFrame, Demand, Unsettled
from derive.numeric.balls.orders import is_never_zero
from derive.numeric.graphs.derivatives import derivative
from derive.numeric.graphs.factors import quotient
from derive.numeric.graphs.graph import INFINITY, MINUS_INFINITY, ZERO, Node, replace
from derive.numeric.roots.memory import Memory

_SEARCH_BITS, _MAX_SEARCH_BITS = 96, 512
_MAX_SPLITS = 50_000
_MAX_ORDER = 4  # of the derivatives in a Taylor form
_MAX_END_ORDER = 6
_SLIVER_BITS = 40
_FARTHEST = arb(2) ** 200
_SPLITS = (0.4921875, 0.59375, 0.34375)  # Off centre, since zeros like round numbers.
ROOT_NUMBER = Reason("roots.number")


class Zero(NamedTuple):
    """A ball that holds one zero, and the function's slope throughout it."""

    ball: arb
    slope: acb


_found = Memory[tuple[Zero, Reason | None]]()


class NoSuchRoot(EvaluationError):
    """The whole range was searched, and it has too few roots."""


def root(frame: BallFrame, node: Node) -> acb:
    residual, low, high, index = node.args
    n = frame.whole(index, ROOT_NUMBER)
    if n == 0:
        raise EvaluationError(Reason("roots.bad_number"))
    if n is None or frame.demand is Demand.ANALYTIC:
        return UNKNOWN
    equation = Equation(frame, residual, *node.bound)

    def search() -> tuple[Zero, Reason | None]:
        if frame.bits > _SEARCH_BITS and not frame.outer:
            with suppress(Unsettled), precision(_SEARCH_BITS):
                return equation.nth(low, high, n), equation.doubt
        with precision(min(frame.bits, _SEARCH_BITS if frame.outer else _MAX_SEARCH_BITS)):
            return equation.nth(low, high, n), equation.doubt

    try:
        zero, doubt = _found.recall_at(frame, node, equation.function, search)
    except Unsettled as obstacle:
        if frame.bits >= _MAX_SEARCH_BITS and not frame.outer:  # More precision would make the same search.
            raise EvaluationError(obstacle.reason) from None
        frame.obstacles.append(obstacle.reason)
        return UNKNOWN
    if doubt:
        frame.doubts.append((node, doubt))
    return acb(equation.refine(zero))


def between(low: arb | acb, high: arb | acb) -> Reason:
    return Reason("roots.between", low=short(low), high=short(high))


class Equation:
    """residual(x) = 0 for real x, the other symbols having their values in the frame."""

    def __init__(self, frame: BallFrame, residual: Node, x: Node) -> None:
        self._frame, self._residual, self._x = frame, residual, x
        self._parts = quotient(residual, frozenset([x]), frame.phase)
        self.function = self._parts.zeros
        self.slope = derivative(self.function, x)
        self._sliver: arb | None = None  # the neighbourhood of an end that could not be searched
        self.doubt: Reason | None = None

    def _at(self, x: arb, demand: Demand = Demand.CONTINUOUS) -> BallFrame:
        return self._frame.at({self._x: acb(x)}, demand=demand)

    def nth(self, low: Node, high: Node, n: int) -> Zero:
        """The n-th zero, counted down from `high` if n is negative."""
        self.doubt = None
        ends = [self._end(low), self._end(high)]
        if ends[0] >= ends[1]:
            raise EvaluationError(Reason("roots.empty_range", span=between(*ends)))
        if not ends[0] < ends[1]:
            raise Unsettled(Reason("roots.ends_too_close"))
        stations = self._stations(low, high, 1) if n > 0 else self._stations(high, low, -1)
        found = list(islice(self.zeros(stations), abs(n)))
        if len(found) < abs(n):
            raise (EvaluationError if self.doubt else NoSuchRoot)(self._shortage(len(found), n, ends))
        if self._sliver is not None and self._sliver.overlaps(found[0].ball):
            raise EvaluationError(Reason("roots.crowded", span=between(*ends)))
        return found[-1]

    def _shortage(self, count: int, n: int, ends: list[arb]) -> Reason:
        span = between(*ends)
        reason = (
            Reason("roots.too_few", count=count, span=span, number=abs(n)) if count else Reason("roots.none", span=span)
        )
        if not ends[1 if n > 0 else 0].is_finite():
            reason = Reason("roots.searched_to", shortage=reason, farthest=short(_FARTHEST, 1))
        return Reason("roots.with_doubt", shortage=reason, doubt=self.doubt) if self.doubt else reason

    def _end(self, end: Node) -> arb:
        if end in (INFINITY, MINUS_INFINITY):
            return arb.pos_inf() if end is INFINITY else arb.neg_inf()
        value = self._frame.value(end)
        if not value.is_finite():
            raise Unsettled(Reason("roots.end_not_finite"))
        if not value.imag.contains(0):
            raise EvaluationError(Reason("roots.end_not_real", value=short(value)))
        return value.real

    def _stations(self, start: Node, stop: Node, way: int) -> Iterator[arb]:
        """Points from just inside one end to just inside the other, which matters only if the search gets there."""
        first, last = self._end(start), self._end(stop)
        sizes = [abs(end).upper() for end in (first, last) if end.is_finite()]
        reach = abs(last - first).lower() / 4 if len(sizes) == 2 else max([arb(1), *sizes]) / 4
        yield (here := self._step_inside(start, way, reach))
        if last.is_finite():
            yield (_inner_bound(last, -way) - way * reach).mid()
            yield self._step_inside(stop, -way, reach)
        while not last.is_finite() and abs(here) < _FARTHEST:
            reach = 2 * reach + abs(here) / 2
            yield (here := (here + way * reach).mid())

    def _step_inside(self, end: Node, way: int, reach: arb) -> arb:
        """A point within reach of an end of the range, with no zero between the two."""
        if end in (INFINITY, MINUS_INFINITY):
            mirrored = Equation(self._frame, replace(self._residual, {self._x: 1 / self._x}), self._x)
            edge = (1 / mirrored._step_inside(ZERO, -way, 1 / (16 * reach))).mid()
            if mirrored.doubt:
                self._sliver = edge.union(edge / 1000)
                self.doubt = Reason("roots.assumed_none_beyond", place=short(edge))
            return edge
        edge = self._end(end)
        leading = self._leading_derivative(end)
        for shift in range(0, _SLIVER_BITS if leading is None else ctx.prec, 4):
            inside = (_inner_bound(edge, way) + way * reach / 2 ** (shift + 1)).mid()
            gap = edge.union(inside)
            if _excludes_zero(self._at(gap, Demand.BOUNDED).value(self.function)):
                return inside
            if leading is not None and leading is not self.function:
                near = self._at(gap)
                if near.value(self.function).is_finite() and _excludes_zero(near.value(leading)):
                    return inside
            if leading is None and self._clears_singular_end(end, way, abs(inside - edge).upper()):
                return inside
        if leading is not None:
            raise Unsettled(Reason("roots.at_end", end=short(edge)))
        self._sliver = edge.union(edge + 1000 * (inside - edge))
        self.doubt = Reason("roots.assumed_none_near", distance=short(abs(inside - edge), 2), place=short(edge))
        return inside

    def _clears_singular_end(self, end: Node, way: int, width: arb) -> bool:
        offset = self._x if way > 0 else -self._x
        shifted = replace(self.function, {self._x: offset if end is ZERO else end + offset})
        return bool(width <= 1) and is_never_zero(self._frame, shifted, self._x, width)

    def _leading_derivative(self, end: Node) -> Node | None:
        """The first derivative not proved to vanish at the end; None if the function is singular there."""
        function = self.function
        there = self._at(self._end(end), Demand.BOUNDED)
        if end.op == "root" and replace(end.args[0], {end.bound[0]: self._x}) is self._residual:
            function = self.slope
        for _ in range(_MAX_END_ORDER):
            value = there.value(function)
            if not value.is_finite():
                return None
            if not value.contains(0) or not (
                value.is_zero() or self._frame.vanishes(replace(function, {self._x: end}))
            ):
                return function
            function = derivative(function, self._x)
        return None

    def zeros(self, stations: Iterable[arb]) -> Iterator[Zero]:
        """The zeros in order along exact points, of which the first and the last are no zeros."""
        unfinished: tuple[arb, acb] | None = None  # a monotonic stretch whose last point has no certain sign
        for start, stop, slope in self._pieces(stations):
            if unfinished:
                if slope is None or (slope := slope.union(unfinished[1])).contains(0):
                    raise Unsettled(Reason("roots.multiple", place=short(start)))
                start = unfinished[0]
            if slope is None:
                continue
            before, after = (_along(self._at(x).value(self.function), slope) for x in (start, stop))
            unfinished = (start, slope) if before.contains(0) or after.contains(0) else None
            if not unfinished and (before < 0) != (after < 0):
                zero = self._newton(Zero(start.union(stop), slope), ctx.prec)
                if self._is_root(zero.ball):
                    yield zero
        if unfinished:
            raise Unsettled(Reason("roots.near_end", place=short(unfinished[0])))

    def _pieces(self, stations: Iterable[arb]) -> Iterator[tuple[arb, arb, acb | None]]:
        """Pieces in order, each with a slope that is nowhere zero, or with None if it holds no zero."""
        # With wide balls for its parameters a search may be hopeless, and the caller can narrow them.
        allowance = _MAX_SPLITS // 200 if self._frame.outer else _MAX_SPLITS
        for ends in pairwise(stations):
            pending, splits = [(*ends, 0)], 0
            while pending:
                a, b, depth = pending.pop()
                self._frame.deadline.check()
                if splits > allowance:
                    raise Unsettled(Reason("roots.no_headway", place=short(a)))
                piece = a.union(b)
                is_settled, slope = self._survey(piece, min(_MAX_ORDER, splits // 64))
                if is_settled:
                    yield a, b, slope
                elif depth < 4 * ctx.prec and piece.rel_accuracy_bits() < ctx.prec * 0.6:
                    middle, splits = self._split_point(a, b), splits + (depth > 8)
                    pending += [(middle, b, depth + 1), (a, middle, depth + 1)]
                elif self._at(piece).value(self.function).is_finite():
                    raise Unsettled(Reason("roots.multiple", place=short(a)))
                else:
                    self.doubt = Reason("roots.assumed_jump", place=short(a))
                    yield a, b, None

    def _survey(self, piece: arb, order: int) -> tuple[bool, acb | None]:
        """Whether the piece is shown free of zeros, or else monotonic with the slope given."""
        over = self._at(piece)
        value = over.value(self.function)
        if not value.is_finite():
            return _excludes_zero(self._at(piece, Demand.BOUNDED).value(self.function)), None
        if not value.contains(0):
            return True, None
        slope = over.value(self.slope)
        if _excludes_zero(slope):
            return True, slope
        centre, offset = self._at(piece.mid()), piece - piece.mid()

        def centred(function: Node, terms: int) -> acb:
            """Taylor's form, which overestimates far less near a cluster of zeros."""
            plain = over.value(function)
            if not terms or not plain.is_finite():
                return plain
            taylor = centre.value(function) + centred(derivative(function, self._x), terms - 1) * offset
            return taylor if taylor.is_finite() and taylor.rad() < plain.rad() else plain

        slope = centred(self.slope, order)
        if _excludes_zero(centre.value(self.function) + slope * offset):
            return True, None
        return _excludes_zero(slope), slope

    def _split_point(self, a: arb, b: arb) -> arb:
        """Where neither the value nor the slope has a sign, no splitting would help."""
        for fraction in _SPLITS:
            middle = (a + (b - a) * fraction).mid()
            there = self._at(middle, Demand.BOUNDED)
            if _excludes_zero(there.value(self.function)) or _excludes_zero(there.value(self.slope)):
                return middle
        raise Unsettled(Reason("roots.multiple_or_no_value", place=short(middle)))

    def _is_root(self, zero: arb) -> bool:
        """Whether the residual itself vanishes where one part of its numerator does."""
        there = self._at(zero)
        value = there.value(self.function)
        if not value.contains(0):
            return False
        if not _excludes_zero(there.value(self._parts.guard)):
            raise Unsettled(Reason("roots.indeterminate", place=short(zero)))
        if value.imag.is_zero() or value.real.is_zero():
            return True
        # Real, but computed by way of complex numbers: it must change sign.
        margin = 2**20 * zero.rad() + abs(zero).upper() / 2 ** (ctx.prec // 2)
        left, right, across = (
            self._at(x).value(self._residual) for x in (zero - margin, zero + margin, zero + arb(0, 2 * margin))
        )
        if across.is_finite() and left.real * right.real < 0 and left.imag.contains(0) and right.imag.contains(0):
            return True
        raise Unsettled(Reason("roots.touches", place=short(zero)))

    def refine(self, zero: Zero) -> arb:
        return self._newton(zero, self._frame.bits).ball

    def _newton(self, zero: Zero, bits: int) -> Zero:
        ball, slope = zero
        floor = abs(ball).upper() / arb(2) ** (2 * bits)  # A zero at 0 never gains a relative digit.
        working = 0
        while ball.rad() > floor and ball.rel_accuracy_bits() < bits - 12:
            self._frame.deadline.check()
            accuracy = ball.rel_accuracy_bits()
            working = max(working, _rung(bits, accuracy))
            with precision(min(working, max(accuracy + 64, working // 2))):
                tighter = self._at(ball).value(self.slope)
            if tighter.is_finite() and not _along(tighter, slope).contains(0):
                slope = acb(0, tighter.imag) if slope.real.contains(0) else tighter
            with precision(working):
                step = _along(self._at(ball.mid()).value(self.function), slope) / _along(slope, slope)
                before, ball = ball, ball.intersection(ball.mid() - step) if step.is_finite() else ball
            if not ball.rad() < before.rad() * 0.75 or 2 * accuracy > bits + 64:
                if working == bits:
                    break
                working = min(bits, 2 * working)
        return Zero(ball, slope)


def _rung(bits: int, accuracy: int) -> int:
    """The precision of the next step: `bits` halved until one step from this accuracy can reach it."""
    while bits > 2 * max(accuracy, _SEARCH_BITS):
        bits = bits // 2 + 32
    return bits


def _inner_bound(end: arb, way: int) -> arb:
    return end.upper() if way > 0 else end.lower()


def _excludes_zero(value: acb) -> bool:
    return bool(value.is_finite() and not value.contains(0))


def _along(value: acb, slope: acb) -> arb:
    """The part of the value, real or imaginary, that the slope shows to be monotonic."""
    return value.imag if slope.real.contains(0) else value.real
