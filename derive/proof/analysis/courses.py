"""How a quantity goes along a sequence that tends to a point."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import sympy as sp
from flint import acb, arb

from derive.errors import EvaluationError, OutOfTime
from derive.numeric.balls.enclosures import enclose_all, precision
from derive.proof.edges import CIRCULAR, STAIRS, is_costly, parts
from derive.proof.refuting.sampling import Point
from derive.runtime.budget import Deadline

_LADDERS = ((30, 60, 120), (6, 12, 24), (1, 2, 3))


class Trend(Enum):
    VANISHES = auto()
    CREEPS = auto()  # It falls, but too slowly to say that it falls to zero.
    STAYS = auto()
    UNKNOWN = auto()


@dataclass(frozen=True)
class Course:
    """How a quantity goes as a small number shrinks: like its power `order`, up to the `last` value tried."""

    trend: Trend
    order: float | None = None
    last: sp.Expr = sp.S.Zero


def approach(point: sp.Expr, way: int, small: sp.Expr) -> sp.Expr:
    """A value that tends to the point, from above if `way` is 1, as `small` falls to zero."""
    return sp.sign(point) / small if point.is_infinite else point + way * small


def course(quantity: sp.Expr, small: sp.Symbol, point: Point, deadline: Deadline) -> Course:
    # Beside a constant such as 10**200, the trend sets in only later.
    sizes = (max(each.p.bit_length(), each.q.bit_length()) for each in parts(quantity) if each.is_Rational)
    delay = min(max(0, max(sizes, default=0) // 3 - 20), 1000)
    # At powers of ten, cos(2*pi/h) and (-1)**(1/h) would stand still.
    inverted = [part.args[0] for part in parts(quantity) if isinstance(part, (*CIRCULAR, *STAIRS, sp.exp))]
    inverted += [part.exp for part in parts(quantity) if part.is_Pow and not part.base.is_positive]
    may_spin = any(each.is_Pow and each.base == small and each.exp.is_negative for z in inverted for each in parts(z))
    skew = sp.Rational(1009, 1013) if may_spin else sp.S.One
    for ladder in ([power + delay for power in each] for each in _LADDERS[is_costly(quantity) :]):
        steps = [skew / 10**power for power in ladder]
        bits = 200 + 40 * ladder[-1]
        try:
            share = deadline.share(0.3)
            balls = [enclose_all([quantity], point | {small: step}, bits, share)[0] for step in steps]
        except (EvaluationError, OutOfTime):
            deadline.check()
            continue
        if all(ball.is_finite() for ball in balls):
            with precision(64):
                trend, order = trend_of(balls, ladder)
            if trend is not Trend.UNKNOWN:
                return Course(trend, order, steps[-1])
    return Course(Trend.UNKNOWN)


def trend_of(balls: Sequence[acb], ladder: Sequence[int]) -> tuple[Trend, float | None]:
    first, second, third = map(abs, balls)
    if balls[-1].contains(0):
        return Trend.VANISHES if third < arb(10) ** -(2 * ladder[-1]) else Trend.UNKNOWN, None
    if not second > 0:
        return Trend.UNKNOWN, None
    order = float((second / third).log() / acb(10).log().real) / (ladder[2] - ladder[1])
    if order > 0.08 and second < first and ladder[0] > 1:
        return Trend.VANISHES, order
    if third < 0.99 * second < 0.98 * first:
        # By Aitken's rule, a third of what is left at least must still be to fall.
        levels_off = 3 * (second - third) ** 2 < third * (first - 2 * second + third)
        return Trend.UNKNOWN if levels_off else Trend.CREEPS, order
    settled = third > 0.999 * second and (third < 1.001 * second or second > first)
    return Trend.STAYS if settled and ladder[0] > 1 else Trend.UNKNOWN, order


def one_sided_limit(expression: sp.Expr, small: sp.Symbol) -> sp.Expr | None:
    found = sp.limit(expression, small, 0, "+")
    return None if found.has(sp.Limit, sp.AccumBounds, sp.nan, sp.zoo) else found
