"""The last resort for an integral or a series that cannot be enclosed: mpmath's value, marked as not certified."""

from flint import acb, arb

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.balls.arb import UNKNOWN, disc
from derive.numeric.balls.ballframe import BallFrame
from derive.numeric.exports.mpframe import MpFrame, own_context, to_ball
from derive.numeric.graphs.graph import REPEATED, Node

_MAX_BITS = 400


def estimate(frame: BallFrame, node: Node) -> acb:
    """The value at two precisions, whose difference stands in for the error."""
    if frame.outer or not frame.may_estimate:
        return UNKNOWN
    bits = min(frame.bits, _MAX_BITS)
    rough = to_ball(MpFrame(own_context(bits * 3 // 4), frame).value(node))
    fine = to_ball(MpFrame(own_context(bits), frame).value(node)) if rough.is_finite() else rough
    error = (rough - fine).abs_upper() + fine.abs_upper() / arb(2) ** bits
    if not error < fine.abs_upper() / 10**6:
        raise EvaluationError(Reason("balls.diverges", operation=REPEATED[node.op]))
    frame.doubts.append((node, Reason("balls.estimate", operation=REPEATED[node.op])))
    return fine + (disc(error).real if fine.imag.is_zero() else disc(error))
