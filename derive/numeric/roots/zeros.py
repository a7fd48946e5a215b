"""Zeros that are known by their number: those of Bessel functions and of polynomials."""

import numbers

from flint import acb, arb, ctx, fmpq, fmpq_poly
from sympy import CRootOf, Dummy

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.balls.arb import UNKNOWN, precision, short
from derive.numeric.balls.ballframe import BallFrame, Unsettled
from derive.numeric.balls.special import bessel
from derive.numeric.graphs.derivatives import derivative
from derive.numeric.graphs.graph import Node, make, variable
from derive.numeric.roots.memory import Memory
from derive.numeric.roots.search import Equation

_MAX_ORDER, _MAX_INDEX = 2000, 100_000
_ORDER, _X = variable(Dummy("order")), variable(Dummy("x"))
_J = make("besselj", _ORDER, _X)
_found = Memory[acb]()
_NUMBER = Reason("roots.bessel_number")


def bessel_zero(frame: BallFrame, node: Node) -> acb:
    order, n = frame.value(node.args[0]), frame.whole(node.args[1], _NUMBER)
    if n is None or not order.is_finite():
        return UNKNOWN
    if not 1 <= n <= _MAX_INDEX or order.real < 0 or order.real > _MAX_ORDER or not order.imag.contains(0):
        raise EvaluationError(
            Reason("roots.bessel_range", most_order=_MAX_ORDER, most_number=_MAX_INDEX, order=short(order), number=n)
        )
    of_slope = bool(node.data)
    if of_slope and order.is_zero():
        order, of_slope = acb(1), False
    if not order.imag.is_zero() or not (order.real > 0 or order.is_zero()):
        return UNKNOWN
    key = (order.real.mid().fmpq(), order.real.rad().fmpq(), n, of_slope, frame.bits)
    try:
        return _found.recall(key, lambda: _find(frame.at({_ORDER: order}), order, n, of_slope))
    except Unsettled:
        return UNKNOWN


def _find(frame: BallFrame, order: acb, n: int, of_slope: bool) -> acb:
    plain = Equation(frame, _J, _X)
    equation = Equation(frame, derivative(_J, _X), _X) if of_slope else plain
    with precision(64):
        ends = _bracket(frame, order, n)
        if of_slope:  # The zeros of J' lie above the order, one before each zero of J.
            before = next(plain.zeros(_bracket(frame, order, n - 1))).ball.mid() if n > 1 else order.real.lower()
            ends = before, next(plain.zeros(ends)).ball.mid()
        zero = next(equation.zeros(ends))
    return acb(equation.refine(zero))


def _bracket(frame: BallFrame, order: acb, n: int) -> tuple[arb, arb]:
    """The zeros of J lie above the order and over 3 apart, so a step of 3 passes at most one."""
    here, sign = order.real.lower(), 1
    while True:
        frame.deadline.check()
        there = (here + 3).lower()
        value = bessel("j", order, acb(there)).real * sign
        if value.contains(0):
            raise Unsettled(Reason("roots.multiple_or_no_value", place=short(there)))
        if value < 0:
            sign, n = -sign, n - 1
            if n == 0:
                return here, there
        here = there


def polynomial_root(frame: BallFrame, node: Node) -> acb:
    """Arb's enclosure of the one root that lies in sympy's isolating box."""
    root: CRootOf = node.data
    coefficients = [fmpq(each.p, each.q) for each in reversed(root.poly.all_coeffs())]
    candidates = [value for value, _ in fmpq_poly(coefficients).complex_roots()]
    box = root._get_interval()
    for _ in range(ctx.prec):
        frame.deadline.check()
        sides = [(box.a, box.b)] if root.is_real else [(box.ax, box.bx), (box.ay, box.by)]
        ball = acb(*(_fraction(low).union(_fraction(high)) for low, high in sides))
        inside = [value for value in candidates if value.overlaps(ball)]
        if len(inside) == 1:
            return acb(0, inside[0].imag) if root.is_imaginary else inside[0]
        box = box.refine()
    return UNKNOWN


def _fraction(value: numbers.Rational) -> arb:
    return arb(fmpq(int(value.numerator), int(value.denominator)))
