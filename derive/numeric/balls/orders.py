"""How large a function can be as t falls to 0, for the tails of integrals and sums that no ball can cover."""

from contextlib import suppress
from math import factorial
from typing import NamedTuple

from flint import acb, arb

from derive.numeric.balls.arb import disc
from derive.numeric.balls.ballframe import BallFrame, Demand
from derive.numeric.graphs.derivatives import derivative
from derive.numeric.graphs.functions import FUNCTIONS
from derive.numeric.graphs.graph import ONE, ZERO, Node, make, replace, whole

_MAX_VANISHING = 4
_STEEPEST = 300  # the power that stands in for an exponential decay
_LOG_ORDER = arb(1) / 16
_BOUNDED_ON_REALS = {"sin": 1, "cos": 1, "tanh": 1, "erf": 1, "sinc": 1, "sign": 1, "atan": 2, "erfc": 2, "si": 2}


class Order(NamedTuple):
    """The function lies in t**power * factor, for all t in the range."""

    power: arb
    factor: acb


class _Unbounded(Exception):
    pass


def order(frame: BallFrame, function: Node, t: Node, width: arb) -> Order | None:
    """A bound for 0 < t ≤ width ≤ 1, if one is found."""
    try:
        return _Orders(frame, t, width).of(function)
    except _Unbounded:
        return None


def is_never_zero(frame: BallFrame, function: Node, t: Node, width: arb) -> bool:
    """Whether the function is shown to have no zero in 0 < t ≤ width ≤ 1."""
    return order(frame, ONE / function, t, width) is not None


class _Orders:
    def __init__(self, frame: BallFrame, t: Node, width: arb) -> None:
        self._frame, self._t, self._width = frame, t, width
        self._over = frame.at({t: acb(width.union(0))}, demand=Demand.CONTINUOUS)
        self._origin = frame.at({t: acb(0)})
        self._done = {t: Order(arb(1), acb(1))}

    def of(self, node: Node) -> Order:
        if node not in self._done:
            self._frame.deadline.check()
            self._done[node] = self._find(node)
        if not self._done[node].factor.is_finite():
            raise _Unbounded
        return self._done[node]

    def _find(self, node: Node) -> Order:
        plain = self._over.value(node)
        if self._t not in node.free or (plain.is_finite() and not plain.contains(0)):
            return Order(arb(0), plain)
        if plain.is_finite() and node.op not in ("mul", "div", "pow") and (taylor := self._by_taylor(node)):
            return taylor
        with suppress(_Unbounded):
            return self._by_structure(node)
        return Order(arb(0), plain)

    def _by_taylor(self, node: Node) -> Order | None:
        for k in range(_MAX_VANISHING + 1):
            remainder, start = self._over.value(node), self._origin.value(node)
            if not remainder.is_finite():
                return None
            if k == _MAX_VANISHING or not (
                start.is_zero() or (start.contains(0) and self._frame.vanishes(replace(node, {self._t: ZERO})))
            ):
                break
            node = derivative(node, self._t)
        return Order(arb(k), remainder / factorial(k)) if k else None

    def _by_structure(self, node: Node) -> Order:
        args = node.args
        match node.op:
            case "mul":
                return _product(*map(self.of, args))
            case "div":
                return _product(self.of(args[0]), self._reciprocal(args[1]))
            case "add" | "sub":
                terms = [self.of(arg) for arg in args]
                least = min(term.power.lower() for term in terms)
                if all(term.power == terms[0].power for term in terms):
                    least = terms[0].power
                return Order(least, FUNCTIONS[node.op].ball(*(self._scaled(term, least) for term in terms)))
            case "pow" if self._t in args[1].free:
                return self.of(make("exp", args[1] * make("log", args[0])))
            case "pow" | "sqrt":
                exponent = self._frame.value(args[1]) if node.op == "pow" else acb(0.5)
                if not exponent.imag.is_zero():
                    raise _Unbounded
                power, factor = self._reciprocal(args[0]) if (whole(args[-1]) or 0) < 0 else self.of(args[0])
                exponent = -exponent if (whole(args[-1]) or 0) < 0 else exponent
                return Order(power * exponent.real, FUNCTIONS["pow"].ball(factor, exponent))
            case "abs" | "re" | "im" | "conjugate":
                power, factor = self.of(args[0])
                return Order(power, FUNCTIONS[node.op].ball(factor))
            case "besselj" | "bessely":
                return self._bessel(node)
        if node.op not in FUNCTIONS or len(args) > 1:
            raise _Unbounded
        return self._function(node.op, self.of(args[0]))

    def _bessel(self, node: Node) -> Order:
        """Below 0.8, both J(z)/z**n and Y(z)·z**n are monotonic, so they lie between their values at the ends."""
        n, (power, factor) = self._over.value(node.args[0]), self.of(node.args[1])
        top = acb((factor.real * self._width**power).upper())
        if not (power > 0 and factor.imag.is_zero() and factor.real > 0 and top.real < 0.8 and n.imag.is_zero()):
            raise _Unbounded
        if node.op == "bessely" and n.is_zero():  # |Y0(z)| < |log z| + 1
            bound = self._function("log", Order(power, factor))
            return Order(bound.power, acb(arb(0, (abs(bound.factor) + 1).upper())))
        if not n.real >= (node.op == "bessely"):
            raise _Unbounded
        limit, rise = (2**-n / (n + 1).gamma(), n) if node.op == "besselj" else (-(2**n) * n.gamma() / arb.pi(), -n)
        return Order(power * rise.real, factor**rise * limit.union(FUNCTIONS[node.op].ball(n, top) / top**rise))

    def _function(self, op: str, argument: Order) -> Order:
        power, factor = argument
        if op == "log":  # |t**e log t| < 1/e
            return Order(-_LOG_ORDER, factor.log() * self._span(_LOG_ORDER) + power * arb(0, 1) / _LOG_ORDER)
        if power >= 0:
            return Order(arb(0), FUNCTIONS[op].ball(self._scaled(argument, arb(0))))
        if op in _BOUNDED_ON_REALS and factor.imag.is_zero():
            return Order(arb(0), acb(arb(0, _BOUNDED_ON_REALS[op])))
        if op == "exp" and power < 0 and factor.real < 0:
            # exp(-c t**p) / t**q rises with t as long as q ≤ -p c t**p.
            exponent = factor.real.upper() * self._width**power
            decay = min((power * exponent).lower(), arb(_STEEPEST))
            size = disc(exponent.exp() / self._width**decay)
            return Order(decay, acb(size.real) if factor.imag.is_zero() else size)
        if op == "exp" and factor.real.is_zero():
            return Order(arb(0), disc(arb(1)))
        raise _Unbounded

    def _reciprocal(self, node: Node) -> Order:
        """1/node, also where the node itself grows faster than any power."""
        with suppress(_Unbounded):
            power, factor = self.of(node)
            if not factor.contains(0):
                return Order(-power, 1 / factor)
        args = node.args
        match node.op:
            case "exp":
                return self.of(make("exp", -args[0]))
            case "log":
                power, factor = self.of(args[0])
                nearest = factor.log() + power * self._width.log()
                if nearest.imag.is_zero() and power * nearest.real < 0:  # The logarithm only grows from there.
                    return Order(arb(0), (1 / nearest).union(0))
            case "sinh" | "cosh":
                both = make("sub" if node.op == "sinh" else "add", make("exp", args[0]), make("exp", -args[0]))
                return _product(Order(arb(0), acb(2)), self._reciprocal(both))
            case "mul":
                return _product(*map(self._reciprocal, args))
            case "div":
                return _product(self._reciprocal(args[0]), self.of(args[1]))
            case "pow":
                return self.of(args[0] ** (-n if (n := whole(args[1])) else -args[1]))
            case "add" | "sub":
                for leader in args:
                    with suppress(_Unbounded):
                        ratios = node.with_args(ONE if arg is leader else arg / leader for arg in args)
                        power, factor = self.of(ratios)
                        if not factor.contains(0):
                            return _product(self._reciprocal(leader), Order(-power, 1 / factor))
        raise _Unbounded

    def _scaled(self, term: Order, power: arb) -> acb:
        """The factor that the term has with a power no greater than its own."""
        return term.factor if term.power == power else term.factor * self._span((term.power - power).lower())

    def _span(self, power: arb) -> arb:
        return (self._width**power if power > 0 else arb(1)).union(0)


def _product(*orders: Order) -> Order:
    return Order(sum(each.power for each in orders), FUNCTIONS["mul"].ball(*(each.factor for each in orders)))
