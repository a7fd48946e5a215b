"""Limits: sympy's answers, believed only where the values along a sequence bear them out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import islice

import sympy as sp
from flint import acb, arb

from derive.errors import EvaluationError, OutOfTime
from derive.language import Reason
from derive.numeric.balls.enclosures import enclose_all, precision
from derive.numeric.named import Named, substitute
from derive.proof.analysis.closed_forms import Calculus
from derive.proof.domain import Domain
from derive.proof.edges import CIRCULAR, STAIRS, holds_any, is_costly, parts
from derive.proof.outside import ask_sympy, with_signs
from derive.proof.prover.signs import sign_of
from derive.proof.refuting.sampling import Point, Sampler
from derive.proof.verdict import Proof, assumption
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
    # At powers of ten, cos(2*pi/h) would stand still.
    inverted = (part.args[0] for part in parts(quantity) if isinstance(part, (*CIRCULAR, *STAIRS, sp.exp)))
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
                trend, order = _read(balls, ladder)
            if trend is not Trend.UNKNOWN:
                return Course(trend, order, steps[-1])
    return Course(Trend.UNKNOWN)


def _read(balls: Sequence[acb], ladder: Sequence[int]) -> tuple[Trend, float | None]:
    first, second, third = map(abs, balls)
    if balls[-1].contains(0):
        return Trend.VANISHES if third < arb(10) ** -(2 * ladder[-1]) else Trend.UNKNOWN, None
    if not second > 0:
        return Trend.UNKNOWN, None
    order = float((second / third).log() / acb(10).log().real) / (ladder[2] - ladder[1])
    if order > 0.08 and second < first and ladder[0] > 1:
        return Trend.VANISHES, order
    if third < 0.99 * second < 0.98 * first:
        return Trend.CREEPS, order
    settled = third > 0.999 * second and (third < 1.001 * second or second > first)
    return Trend.STAYS if settled and ladder[0] > 1 else Trend.UNKNOWN, order


def one_sided_limit(expression: sp.Expr, small: sp.Symbol) -> sp.Expr | None:
    found = sp.limit(expression, small, 0, "+")
    return None if found.has(sp.Limit, sp.AccumBounds, sp.nan, sp.zoo) else found


class NoLimit(Exception):
    """A limit that could not be found, or not checked."""

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason)
        self.reason = reason


def proof_of_limits(*expressions: sp.Basic) -> Proof:
    """Whose word `without_limits` takes for these, to be given to `Judgement.resting_on`."""
    return Proof.SYMPY if any(holds_any(each, sp.Limit) for each in expressions) else Proof.PROVER


def without_limits(
    expression: sp.Basic, domain: Domain, deadline: Deadline, assumes: list[Reason] | None = None
) -> sp.Basic:
    """`assumes` gains the special values of the other symbols at which a limit is different."""
    if not holds_any(expression, sp.Limit):
        return expression
    if isinstance(expression, Named):
        return without_limits(expression.meaning, domain, deadline, assumes)
    if not isinstance(expression, sp.Limit):
        return expression.func(*(without_limits(each, domain, deadline, assumes) for each in expression.args))
    values = list(_sides(expression, domain, deadline, [] if assumes is None else assumes))
    return values[0] if all(value == values[0] for value in values) else sp.nan


def _sides(limit: sp.Limit, domain: Domain, deadline: Deadline, assumes: list[Reason]) -> Iterator[sp.Expr]:
    body, x, point, direction = limit.args
    body, small = without_limits(body, domain, deadline, assumes), sp.Dummy("h", positive=True)
    others = Domain(tuple(each for each in domain.conditions if x not in each.free_symbols), domain.typical)
    calculus = Calculus(deadline.share(0.4))
    if holds_any(body, sp.Sum, sp.Product) and x.is_integer:
        closed = calculus.worked_out(body, others)
        body = body if calculus.needs_samples else closed
    for way in [1] if point.is_infinite else {"+": [1], "-": [-1]}.get(str(direction), [1, -1]):
        moved = substitute(body, {x: approach(point, way, small)})
        plain = calculus.worked_out(moved, others) if moved.has(sp.Derivative) else moved
        signed, meanings = with_signs(plain, small, lambda part: sign_of(part, others, deadline))
        value = ask_sympy(one_sided_limit, small, signed, small, deadline=deadline)
        value = None if value is None else value.xreplace(meanings)
        if value is None or (value.has(sp.oo, -sp.oo) and value not in (sp.oo, -sp.oo)):
            raise NoLimit(Reason("limit.not_found", limit=str(limit)))
        gap = 1 / moved + 1 - sp.sign(moved) * sp.sign(value) if value.is_infinite else moved - value
        sampler = Sampler([limit], domain, deadline)
        points = list(islice(sampler.points(), 8))
        trends = {course(gap, small, each, deadline).trend for each in points}
        if Trend.STAYS in trends or trends <= {Trend.UNKNOWN}:
            raise NoLimit(Reason("limit.not_borne_out", limit=str(limit), value=str(value)))
        for corner in islice(sampler.corners(points[0], between=False), 12):
            special = [symbol for symbol in corner if corner[symbol] != points[0][symbol] and symbol != x]
            if special and course(gap, small, corner, deadline).trend is Trend.STAYS:
                assumes.append(assumption(f"{special[0]} ≠ {corner[special[0]]}"))
        yield value
