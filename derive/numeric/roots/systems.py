"""The only zero of a small real system in a box, by Krawczyk's test on ever smaller boxes."""

from collections import deque

from flint import acb, arb, arb_mat, ctx

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.balls.arb import TRUE, UNKNOWN, precision, short
from derive.numeric.balls.ballframe import BallFrame, Demand
from derive.numeric.graphs.derivatives import derivative
from derive.numeric.graphs.graph import Node, make
from derive.numeric.roots.memory import Memory
from derive.numeric.roots.search import between

Box = list[arb]

_SEARCH_BITS = 96
_MAX_BOXES = 6000
_NEWTON_STARTS = 20
_found = Memory[tuple[bool, list[Box]]]()


def coordinate(frame: BallFrame, node: Node) -> acb:
    frame.value(node.args[0])
    return frame.values.setdefault(node, UNKNOWN)


def system(frame: BallFrame, node: Node) -> acb:
    """Solve, leaving the coordinates in the frame."""
    size = len(node.bound)
    ends = [frame.value(end) for end in node.args[size:]]
    if not all(end.is_finite() and end.imag.contains(0) for end in ends) or frame.demand is Demand.ANALYTIC:
        frame.obstacles.append(Reason("roots.system_needs_ranges"))
        return UNKNOWN
    search = _Search(frame, node, [(low.real, high.real) for low, high in zip(ends[::2], ends[1::2], strict=True)])
    bits = min(frame.bits, _SEARCH_BITS)
    with precision(bits):
        is_complete, zeros = _found.recall_at(frame, node, bits, lambda: (search.run(), search.zeros))
    if len(zeros) > 1:
        first, second = (tuple(map(short, zero)) for zero in zeros[:2])
        raise EvaluationError(Reason("roots.system_several", first=first, second=second))
    if not zeros:
        spans = tuple(map(between, ends[::2], ends[1::2]))
        if is_complete:
            raise EvaluationError(Reason("roots.system_none", spans=spans))
        frame.obstacles.append(Reason("roots.system_none_found", spans=spans))
        return UNKNOWN
    if not is_complete:
        frame.doubts.append((node, Reason("roots.assumed_no_other")))
    for k, value in enumerate(search.contract(zeros[0], frame.bits)):
        frame.values[make("coordinate", node, data=k)] = acb(value)
    return TRUE


class _Search:
    def __init__(self, frame: BallFrame, node: Node, ranges: list[tuple[arb, arb]]) -> None:
        self._frame, self._unknowns, self._ranges = frame, node.bound, ranges
        self._residuals = node.args[: len(ranges)]
        self._jacobian = [[derivative(residual, x) for x in node.bound] for residual in self._residuals]
        self._settled: list[Box] = []  # Each holds just one zero.
        self._on_edge = False
        self.zeros: list[Box] = []

    def _at(self, box: Box) -> BallFrame:
        return self._frame.at(dict(zip(self._unknowns, map(acb, box), strict=True)), demand=Demand.CONTINUOUS)

    def run(self) -> bool:
        """Find the zeros, and tell whether these are all."""
        if any(low >= high for low, high in self._ranges):
            return True
        pending = deque([([low.union(high) for low, high in self._ranges], 0)])
        for _ in range(_MAX_BOXES // 20 if self._frame.outer else _MAX_BOXES):
            if not pending or len(self.zeros) > 1:
                return not self._on_edge
            self._frame.deadline.check()
            box, depth = pending.popleft()
            if not self._settle(box):
                k = depth % len(box)
                halves = (box[k].lower().union(box[k].mid()), box[k].mid().union(box[k].upper()))
                pending.extend(([*box[:k], half, *box[k + 1 :]], depth + 1) for half in halves)
        for box, _ in list(pending)[:: max(1, len(pending) // _NEWTON_STARTS)]:
            self._guess([side.mid() for side in box])
        return False

    def _settle(self, box: Box) -> bool:
        """Whether every zero in the box is accounted for."""
        over = self._at(box)
        values = [over.value(residual) for residual in self._residuals]
        if any(value.is_finite() and not value.contains(0) for value in values):
            return True
        if any(_inside(box, settled) for settled in self._settled):
            return True
        wider = [arb(side.mid(), side.rad() * 1.125) for side in box]  # A zero may lie on the edge.
        image = self._krawczyk(wider)
        if image is None:
            return False
        if not all(map(arb.overlaps, image, box)):
            return True
        return _inside(image, wider) and self._record(wider, self.contract(image, ctx.prec))

    def _record(self, box: Box, zero: Box) -> bool:
        if not any(_inside(zero, settled) for settled in self._settled):
            if any(all(map(arb.overlaps, zero, other)) for other in self.zeros):
                return False
            there, sides = self._at(zero), list(zip(zero, self._ranges, strict=True))
            if all(there.value(residual).contains(0) for residual in self._residuals):
                if all(low < x < high for x, (low, high) in sides):
                    self.zeros.append(zero)
                elif not any(x <= low or x >= high for x, (low, high) in sides):
                    self._on_edge = True
        self._settled.append(box)
        return True

    def _guess(self, point: Box) -> None:
        """Plain Newton steps, and the rigorous test where they end."""
        for _ in range(30):
            self._frame.deadline.check()
            image = self._krawczyk(point)
            if image is None:
                return
            point = [side.mid() for side in image]
        spans = (high - low for low, high in self._ranges)
        self._settle([arb(x, (abs(x) / 2**30 + span / 2**60).upper()) for x, span in zip(point, spans, strict=True)])

    def _krawczyk(self, box: Box) -> Box | None:
        """A box that holds every zero of this one. If it lies inside, there is exactly one."""
        middle = [side.mid() for side in box]
        over, centre = self._at(box), self._at(middle)
        slopes = [[over.value(entry) for entry in row] for row in self._jacobian]
        values = [centre.value(residual) for residual in self._residuals]
        continuous = [over.value(residual) for residual in self._residuals]
        if not all(value.is_finite() for row in (*slopes, values, continuous) for value in row):
            return None
        jacobian = arb_mat([[entry.real for entry in row] for row in slopes])
        try:
            inverse = jacobian.mid().inv().mid()
        except ZeroDivisionError:
            return None
        offsets = arb_mat([[side - side.mid()] for side in box])
        remainder = (arb_mat(len(box), len(box), 1) - inverse * jacobian) * offsets
        moves = remainder - inverse * arb_mat([[value.real] for value in values])
        return [x + move for x, move in zip(middle, moves.entries(), strict=True)]

    def contract(self, box: Box, bits: int) -> Box:
        working = min(bits, _SEARCH_BITS)
        floors = [abs(side).upper() / arb(2) ** (2 * bits) for side in box]
        while True:
            self._frame.deadline.check()
            with precision(working):
                image = self._krawczyk(box) or box
                before, box = box, list(map(arb.intersection, box, image))
            shrank = any(
                floor < new.rad() < old.rad() * 0.95 for old, new, floor in zip(before, box, floors, strict=True)
            )
            accuracy = min(side.rel_accuracy_bits() for side in box)
            if working == bits and (not shrank or accuracy > bits - 16):
                return box
            if not shrank or 2 * accuracy > working:
                working = min(bits, 2 * working)


def _inside(inner: Box, outer: Box) -> bool:
    return all(map(arb.contains_interior, outer, inner))
