"""One root for each of many parameter values.

Balls that cover a whole group of parameters show that one bracket holds the n-th root for all of them. Newton's
method then runs on the arrays. A group with no common bracket is halved.
"""

import numpy as np
from flint import acb, arb
from numpy.typing import NDArray

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.balls.arb import precision
from derive.numeric.balls.ballframe import BallFrame, Unsettled
from derive.numeric.balls.enclosures import DEFAULT_SECONDS, Point, ball_frame
from derive.numeric.exports.kernels import Doubles
from derive.numeric.graphs.frames import Frame
from derive.numeric.graphs.graph import Node
from derive.numeric.roots.search import ROOT_NUMBER, Equation
from derive.runtime.budget import Deadline

_BITS = 64
_FREE_STEPS, _MAX_STEPS = 8, 120
_LAST_STEP = 1e-9  # relative: the error after it is about its square


def roots(frame: Frame[Doubles], node: Node, point: Point, parameters: dict[Node, Doubles]) -> Doubles:
    """nan where there is no root, or none that a double can be sure of."""
    balls = ball_frame(point, _BITS, Deadline(DEFAULT_SECONDS))
    out = np.full(len(next(iter(parameters.values()))), np.nan)
    groups = [np.flatnonzero(np.isfinite(sum(parameters.values())))]
    while groups:
        rows = groups.pop()
        group = {x: values[rows] for x, values in parameters.items()}
        try:
            if len(rows):
                out[rows] = _solve(frame.at(group), balls, node, group)
        except Unsettled:
            groups += [rows[half] for half in _halves(group)]
        except EvaluationError:
            continue
    return out


def _solve(frame: Frame[Doubles], balls: BallFrame, node: Node, group: dict[Node, Doubles]) -> Doubles:
    (x,), (residual, low, high, index) = node.bound, node.args
    balls.deadline = Deadline(DEFAULT_SECONDS)
    with precision(_BITS):
        hull = balls.at({each: acb(_hull(values.real), _hull(values.imag)) for each, values in group.items()})
        n = hull.whole(index, ROOT_NUMBER)
        if not n:
            raise Unsettled(Reason("balls.index_unknown", index=ROOT_NUMBER))
        equation = Equation(hull, residual, x)
        zero = equation.nth(low, high, n)
        ends = float(zero.ball.lower()), float(zero.ball.upper())
        is_imaginary = zero.slope.real.contains(0)
        is_rising = (zero.slope.imag if is_imaginary else zero.slope.real) > 0

    guess = np.full(len(next(iter(group.values()))), sum(ends) / 2)
    below, above = np.array(ends)
    for count in range(_MAX_STEPS):
        here = frame.at({x: guess})
        value, slope = (here.value(each) for each in (equation.function, equation.slope))
        value, slope = (value.imag, slope.imag) if is_imaginary else (value.real, slope.real)
        step = value / slope
        better = guess - step
        is_done = np.abs(step) <= _LAST_STEP * np.abs(better)
        if is_done.all():
            break
        if count < _FREE_STEPS:
            guess = better.clip(*ends)
        else:
            is_past = (value > 0) == is_rising
            below, above = np.where(is_past, below, guess), np.where(is_past, guess, above)
            guess = np.where(is_done | ((below < better) & (better < above)), better, (below + above) / 2)
    return np.where(is_done, better, np.nan)


def _hull(values: Doubles) -> arb:
    return arb(float(values.min())).union(arb(float(values.max())))


def _halves(group: dict[Node, Doubles]) -> list[NDArray[np.bool]]:
    """Masks that split the group across its widest parameter; none if all its members are alike."""
    parts = [part for values in group.values() for part in (values.real, values.imag) if np.ptp(part)]
    if not parts:
        return []
    widest = max(parts, key=lambda part: np.ptp(part) / abs(part).max())
    low, high = widest.min(), widest.max()
    middle = np.sqrt(low) * np.sqrt(high) if low > 0 else low / 2 + high / 2
    first = widest <= middle if low <= middle < high else widest == low
    return [first, ~first]
