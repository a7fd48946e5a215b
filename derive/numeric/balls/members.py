"""Which members of some families have the k-th lowest value."""

from derive.errors import EvaluationError
from derive.numeric.balls.ballframe import Unsettled
from derive.numeric.balls.enclosures import DEFAULT_SECONDS, NOWHERE, Point, ball_frame, precision
from derive.numeric.balls.families import Member, attaining
from derive.numeric.graphs.lowering import lower
from derive.numeric.nodes import NthLowest
from derive.runtime.budget import Deadline


def lowest_member(node: NthLowest, point: Point = NOWHERE) -> list[Member]:
    """The members that attain the value, in order, each as its family's place (from 0) and its indices."""
    deadline = Deadline(DEFAULT_SECONDS)
    for bits in (128, 2048):
        frame = ball_frame(point, bits, deadline)
        try:
            with precision(bits):
                return attaining(frame, lower(node))
        except Unsettled as error:
            obstacle = error.reason
    raise EvaluationError(obstacle)
