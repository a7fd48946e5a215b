"""Export to mpmath."""

from collections.abc import Callable, Sequence
from contextlib import suppress

import mpmath
from flint import acb, arb
from sympy import Expr, MatrixBase, Symbol

from derive.errors import EvaluationError
from derive.numeric.balls.arb import UNKNOWN, precision
from derive.numeric.balls.ballframe import BallFrame
from derive.numeric.balls.enclosures import DEFAULT_SECONDS, NOWHERE, Point, ball_frame
from derive.numeric.exports.arguments import exact_number
from derive.numeric.exports.export import Conditions, Export, Safeguard
from derive.numeric.exports.mpframe import MpFrame, from_ball, own_context, to_ball
from derive.numeric.graphs.functions import MpNumber
from derive.numeric.graphs.graph import Node
from derive.runtime.budget import Deadline

_GUARD_BITS = 40


def to_mpmath(
    expr: Expr | MatrixBase,
    arguments: Sequence[Symbol],
    point: Point = NOWHERE,
    conditions: Conditions = (),
    safeguards: Sequence[Safeguard] = (),
) -> Callable[..., MpNumber | mpmath.matrix]:
    """A function of the arguments that is right to the precision that `mpmath.mp` has when it is called."""
    export = Export.of(expr, arguments, point, conditions)

    def function(*values: object, **named: object) -> MpNumber | mpmath.matrix:
        exact = [exact_number(value) for value in export.bind(values, named)]
        export.check(exact)
        for safeguard in safeguards:
            export.ask(safeguard, exact, mpmath.mp.dps)
        guide = ball_frame(
            export.at(exact), mpmath.mp.prec + _GUARD_BITS, Deadline(DEFAULT_SECONDS + mpmath.mp.prec / 50)
        )
        entries = [_entry(export, entry, exact, guide) for entry in export.entries]
        if not export.shape:
            return entries[0]
        columns = export.shape[1]
        return mpmath.matrix([entries[k : k + columns] for k in range(0, len(entries), columns)])

    return function


def _entry(export: Export, entry: Node, values: list[Expr], guide: BallFrame) -> MpNumber:
    """mpmath's own value, unless a ball shows that cancellation, a pole or a jump has spoilt it."""
    bits = mpmath.mp.prec
    ball = UNKNOWN
    with suppress(EvaluationError):  # It comes again below, with the arguments named.
        ball = guide.value(entry)
    if ball.is_finite() and ball.rel_accuracy_bits() > bits + 4:
        value = MpFrame(own_context(guide.bits), guide).value(entry)
        with precision(guide.bits):
            if abs(to_ball(value) - ball) <= ball.abs_lower() / arb(2) ** (bits + 4):
                return from_ball(mpmath.mp, _without_noise(to_ball(value), ball))
    number = export.certify(entry, values, mpmath.mp.dps + 4)
    return mpmath.inf if number.pole else from_ball(mpmath.mp, _without_noise(number.ball, number.ball))


def _without_noise(value: acb, ball: acb) -> acb:
    return acb(0 if ball.real.contains(0) else value.real, 0 if ball.imag.contains(0) else value.imag)
