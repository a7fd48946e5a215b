"""The last resort for an integral or a series that cannot be enclosed: mpmath's value, marked as not certified."""

from flint import acb, arb

from derive.numeric.arb import UNKNOWN, disc
from derive.numeric.ballframe import BallFrame
from derive.numeric.graph import Node
from derive.numeric.mpframe import MpFrame, own_context, to_ball

_MAX_BITS = 400


def estimate(frame: BallFrame, node: Node) -> acb:
    """The value at two precisions, whose difference stands in for the error."""
    bits = min(frame.bits, _MAX_BITS)
    rough, fine = (to_ball(MpFrame(own_context(each), frame).value(node)) for each in (bits * 3 // 4, bits))
    error = (rough - fine).abs_upper() + fine.abs_upper() / arb(2) ** bits
    if not error < fine.abs_upper() / 10**6:
        frame.obstacles.append(f"the {node.op} may not converge, or has a singularity that cannot be handled")
        return UNKNOWN
    frame.doubts[node] = f"the {node.op} is an estimate, with no bound on its error"
    return fine + (disc(error).real if fine.imag.is_zero() else disc(error))
