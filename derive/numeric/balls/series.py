"""Sums and products of balls."""

from flint import acb, arb

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.balls.arb import UNKNOWN, disc, is_integer
from derive.numeric.balls.ballframe import BallFrame, Demand
from derive.numeric.balls.estimates import estimate
from derive.numeric.balls.orders import order
from derive.numeric.graphs.continuation import continued
from derive.numeric.graphs.derivatives import derivative
from derive.numeric.graphs.factors import without_poles
from derive.numeric.graphs.graph import (
    INFINITY,
    MINUS_INFINITY,
    ONE,
    ZERO,
    Node,
    number,
    product,
    replace,
    rewrite,
    walk,
    whole,
)

MAX_TERMS = 10**6
_MAX_HEAD = 2**14
_LIMITS = {"sum": Reason("balls.limit_of_sum"), "product": Reason("balls.limit_of_product")}


def series(frame: BallFrame, node: Node) -> acb:
    limits = node.args[1:]
    ends = [frame.whole(end, _LIMITS[node.op]) for end in limits if end not in (INFINITY, MINUS_INFINITY)]
    known = [end for end in ends if end is not None]
    if len(known) < len(ends):
        return UNKNOWN
    if limits[0] is INFINITY or limits[1] is MINUS_INFINITY:
        return UNKNOWN
    if len(known) == 2:
        return _finite(frame, node, *known)
    value = _infinite(frame, node, known) if node.op == "sum" and frame.demand is not Demand.ANALYTIC else UNKNOWN
    return value if value.is_finite() else estimate(frame, node)


def _infinite(frame: BallFrame, node: Node, known: list[int]) -> acb:
    (index,), (term, low, high) = node.bound, node.args
    rays = [(term, known[0] if known else 0)] if high is INFINITY else []
    if low is MINUS_INFINITY:
        rays.append((replace(term, {index: -index}), -known[0] if known else 1))
    value = acb(0)
    for each, first in rays:
        ray = node.with_args([each, ZERO, INFINITY])
        methods = (_as_zeta, _with_expanded_tail, _with_geometric_tail, _with_bounded_tail)
        value += next((part for method in methods if (part := method(frame, ray, first)).is_finite()), UNKNOWN)
    return value


def _finite(frame: BallFrame, node: Node, first: int, last: int) -> acb:
    """As in books, and unlike in sympy, a range that ends below its start has no terms."""
    is_product = node.op == "product"
    if last - first > MAX_TERMS:
        raise EvaluationError(
            Reason("balls.long_product", most=MAX_TERMS) if is_product else Reason("balls.long_sum", most=MAX_TERMS)
        )
    value = acb(int(is_product))
    for k in range(first, last + 1):
        frame.deadline.check()
        term = frame.at({node.bound[0]: acb(k)}).value(node.args[0])
        if not term.is_finite():
            return UNKNOWN
        value = value * term if is_product else value + term
    return value


def _as_zeta(frame: BallFrame, node: Node, first: int) -> acb:
    """A sum of a constant times a power of the index."""
    (index,), term = node.bound, node.args[0]

    def power(part: Node) -> acb:
        args = part.args
        match part.op:
            case _ if index not in part.free or part is index:
                return acb(int(part is index))
            case "mul":
                return sum(map(power, args))
            case "div":
                return power(args[0]) - power(args[1])
            case "sqrt" if args[0] is index:
                return acb(0.5)
            case "pow" if index not in args[1].free and (args[0] is index or whole(args[1])):
                return power(args[0]) * frame.value(args[1])
        return UNKNOWN

    if first < 1 or not (s := -power(term)).real > 1 or not abs(s) < MAX_TERMS:
        return UNKNOWN
    return _finite(frame, node, 1, 1) * s.zeta(first)


def _with_geometric_tail(frame: BallFrame, node: Node, first: int) -> acb:
    """A sum in which, from some term on, each is at most a fixed fraction of the one before."""
    (index,), last = node.bound, max(first, 0) + 16
    ratio = replace(term_ratio(frame, node.args[0], index), {index: 1 / index})

    def largest_ratio(start: int) -> arb:
        bound = order(frame, ratio, index, (1 / arb(start)).upper())
        return (abs(bound.factor) / arb(start) ** bound.power).upper() if bound and bound.power >= 0 else arb(1)

    if not largest_ratio(last + _MAX_HEAD) ** _MAX_HEAD < arb(2) ** -frame.bits:
        return UNKNOWN
    head = _finite(frame, node, first, last)
    while last < first + 2 * _MAX_HEAD and head.is_finite():
        if (fraction := largest_ratio(last)) < 1:
            size = _finite(frame, node, last, last).abs_upper() / (1 - fraction)
            if size <= head.abs_upper() / arb(2) ** frame.bits + head.rad():
                steps = frame.at({index: acb((1 / arb(last)).union(0))}).value(without_poles(ratio, index, frame.phase))
                return head + (disc(size).real if head.imag.is_zero() and steps.imag.is_zero() else disc(size))
        head, last = head + _finite(frame, node, last + 1, 2 * last), 2 * last
    return UNKNOWN


def term_ratio(frame: BallFrame, term: Node, index: Node) -> Node:
    """The next term over this one, with factorials and powers cancelled."""

    def ratio(node: Node) -> Node:
        return term_ratio(frame, node, index)

    def step(node: Node) -> Node | None:
        """How much it grows with the index, if it is linear."""
        is_plain = all(each.op in ("add", "sub", "mul", "div", "symbol") for each in walk(node) if index in each.free)
        return slope if is_plain and index not in (slope := derivative(node, index)).free else None

    args = term.args
    match term.op:
        case _ if index not in term.free:
            return ONE
        case "mul":
            return product(map(ratio, args))
        case "div":
            return ratio(args[0]) / ratio(args[1])
        case "pow" if whole(args[1]) is not None:
            return ratio(args[0]) ** args[1]
        case "pow" | "exp" if index not in args[0].free or term.op == "exp":
            if rise := step(args[-1]):
                return term.with_args([*args[:-1], rise])
        case "gamma" if (rise := step(args[0])) and is_integer(count := frame.value(rise)) and 0 < count.real < 20:
            return product(args[0] + k for k in range(int(count.unique_fmpz())))
    return replace(term, {index: index + 1}) / term


def _with_bounded_tail(frame: BallFrame, node: Node, first: int) -> acb:
    """A sum whose terms fall fast enough for a bound on all but the first few thousand to do."""
    (index,), last = node.bound, max(first, 0) + 16
    inverted = replace(node.args[0], {index: 1 / index})
    head = _finite(frame, node, first, last)
    while last < first + _MAX_HEAD and head.is_finite():
        bound = order(frame, inverted, index, (1 / arb(last)).upper())
        if bound and bound.power > 1:
            tail = bound.factor * (arb(last) ** (1 - bound.power) / (bound.power - 1)).union(0)
            if tail.abs_upper() < head.abs_upper() / arb(2) ** frame.bits + head.rad():
                return head + tail
        if last > _MAX_HEAD // 16 and not (bound and bound.power > 4):
            break
        head, last = head + _finite(frame, node, last + 1, 2 * last), 2 * last
    return UNKNOWN


def _with_expanded_tail(frame: BallFrame, node: Node, first: int) -> acb:
    """A sum whose terms, taken in pairs, are a power series in t = 1/m: its tail is a sum of zeta functions."""
    (t,), term = node.bound, node.args[0]
    even, odd = (replace(_of_parity(frame, term, t, k), {t: 2 / t + k}) for k in (0, 1))
    single, pair = (without_poles(each, t, frame.phase) for each in (even, even + odd))
    analytic = continued(pair, t, frame.phase)
    for start in (2**k for k in range(6, 17) if 2**k > first):
        radius = arb(16) / start
        size = frame.at({t: disc(radius)}, demand=Demand.ANALYTIC).value(analytic).abs_upper()
        if size.is_finite():
            break
    else:
        return UNKNOWN
    falls, pair_falls = (order(frame, each, t, radius) for each in (single, pair))
    if not (falls and falls.power > 0 and pair_falls and pair_falls.power > 1):
        return UNKNOWN
    # Samples on the circle |t| = 1/start give each coefficient times start**-k, to within size/16**count.
    count = frame.bits // 4 + 16
    samples = [frame.at({t: (acb(2 * k) / count).exp_pi_i() / start}).value(analytic) for k in range(count)]
    tail = disc(4 * size * (start + 1) / arb(16) ** count)
    for k, coefficient in list(enumerate(acb.dft(samples)))[2:]:
        frame.deadline.check()
        tail += coefficient / count * acb(k).zeta(start) * acb(start) ** k
    is_real = frame.at({t: acb(arb(0, radius))}).value(pair).imag.is_zero()
    return _finite(frame, node, first, 2 * start - 1) + (acb(tail.real) if is_real else tail)


def _of_parity(frame: BallFrame, term: Node, index: Node, parity: int) -> Node:
    """The term for an even or an odd index, with each (-1)**n a constant."""

    def rule(node: Node) -> Node:
        if node.op != "pow" or whole(node.args[0]) != -1:
            return node
        slope = derivative(node.args[1], index)
        is_periodic = index not in slope.free and is_integer(frame.value(slope))
        return replace(node, {index: number(parity)}) if is_periodic else node

    return rewrite(term, [index], rule)
