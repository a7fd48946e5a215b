"""The last resort for an integral or a series that cannot be enclosed: mpmath's value, marked as not certified."""

from itertools import pairwise

from flint import acb, arb

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.balls.arb import UNKNOWN, disc, precision
from derive.numeric.balls.ballframe import BallFrame
from derive.numeric.exports.mpframe import MpFrame, own_context, to_ball
from derive.numeric.graphs.graph import INFINITY, MINUS_INFINITY, REPEATED, Node, walk

_MAX_BITS = 400
_RAYS = {INFINITY: 1, MINUS_INFINITY: -1}
_FAR = (*range(5, 24), *range(24, 65, 4))  # powers of two, beyond what an extrapolation can be relied on to see
_WAVES = ("sin", "cos", "tan", "sinc", "besselj", "bessely", "si", "ci", "floor")


def estimate(frame: BallFrame, node: Node) -> acb:
    """The value at two precisions, whose difference stands in for the error."""
    if frame.outer or not frame.may_estimate:
        return UNKNOWN
    if any(_may_surprise(frame, node, way) for end, way in _RAYS.items() if end in node.args[1:]):
        raise EvaluationError(Reason("balls.diverges", operation=REPEATED[node.op]))
    bits = min(frame.bits, _MAX_BITS)
    rough = to_ball(MpFrame(own_context(bits * 3 // 4), frame).value(node))
    fine = to_ball(MpFrame(own_context(bits), frame).value(node)) if rough.is_finite() else rough
    error = (rough - fine).abs_upper() + fine.abs_upper() / arb(2) ** bits
    if not error < fine.abs_upper() / 10**6:
        raise EvaluationError(Reason("balls.diverges", operation=REPEATED[node.op]))
    frame.doubts.append((node, Reason("balls.estimate", operation=REPEATED[node.op])))
    return fine + (disc(error).real if fine.imag.is_zero() else disc(error))


def _may_surprise(frame: BallFrame, node: Node, way: int) -> bool:
    """Whether some part of the term turns round far out, as |k - 500| or k!/10**(9*k) does."""
    (x,), term = node.bound, node.args[0]
    parts = [each for each in walk(term, lambda each: not each.bound) if x in each.free] + [x * term]

    def is_steady(part: Node) -> bool:
        return not any(x in each.free and (each.bound or each.op in _WAVES) for each in walk(part))

    with precision(_MAX_BITS):
        frames = [frame.at({x: way * acb(2) ** power}) for power in _FAR]
        for part in filter(is_steady, parts):
            steps = list(pairwise(abs(each.value(part)) for each in frames))
            if any(a < b for a, b in steps) and any(a > b for a, b in steps):
                return True
    return False
