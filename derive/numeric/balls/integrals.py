"""Definite integrals by Arb's Gauss-Legendre rule, with a bound for the tail at a singular or infinite end."""

from flint import acb, arb, ctx
from sympy import Rational

from derive.numeric.balls.arb import UNKNOWN
from derive.numeric.balls.ballframe import BallFrame, Demand
from derive.numeric.balls.estimates import estimate
from derive.numeric.balls.orders import order
from derive.numeric.graphs.continuation import continued
from derive.numeric.graphs.factors import without_poles
from derive.numeric.graphs.graph import INFINITY, MINUS_INFINITY, ONE, ZERO, Node, make, number, replace

_PROBES = (0.0625, 0.203125, 0.34375, 0.484375, 0.59375, 0.765625, 0.921875)
_GUARD_BITS = 16
_SHIFTS = sorted(range(-160, 161, 4), key=abs)
_INFINITE = {INFINITY: 1, MINUS_INFINITY: -1}


def integral(frame: BallFrame, node: Node) -> acb:
    (x,), (integrand, low, high) = node.bound, node.args
    ends = [frame.value(end) for end in (low, high) if end not in _INFINITE]
    if not all(map(acb.is_finite, ends)):
        return UNKNOWN
    if frame.demand is Demand.ANALYTIC:
        return _bound(frame, continued(integrand, x, frame.phase), x, *ends) if len(ends) == 2 else UNKNOWN
    if all(end.imag.is_zero() for end in ends):
        value = _real_path(frame, integrand, x, low, high)
    elif len(ends) == 2:
        value = _real_path(frame, replace(integrand, {x: low + x * (high - low)}) * (high - low), x, ZERO, ONE)
    else:
        return UNKNOWN
    return value if value.is_finite() else estimate(frame, node)


def _real_path(frame: BallFrame, f: Node, x: Node, low: Node, high: Node) -> acb:
    if low is high:
        return acb(0)
    if low in _INFINITE and high in _INFINITE:
        return _real_path(frame, f, x, low, ZERO) + _real_path(frame, f, x, ZERO, high)
    if low in _INFINITE:
        return -_real_path(frame, f, x, high, low)
    if high in _INFINITE:
        way = _scale(frame, f, x, low, _INFINITE[high])
        inverted = replace(f, {x: low + way / x}) / x**2
        if _is_singular(frame, cleared := without_poles(inverted, x, frame.phase), x, acb(0)):
            tail = _improper(frame, inverted, x, 40 * frame.bits, replace(f, {x: low + way * x}))
        else:
            tail = _proper(frame, cleared, x, acb(0), acb(1))
        return _real_path(frame, f, x, low, low + way) + frame.value(way) * tail if tail.is_finite() else UNKNOWN
    a, b = frame.value(low), frame.value(high)
    if (a * b).real < 0 and _is_singular(frame, f, x, acb(0)):
        return _real_path(frame, f, x, low, ZERO) + _real_path(frame, f, x, ZERO, high)
    if _is_singular(frame, f, x, a) or _is_singular(frame, f, x, b):
        value = _half(frame, f, x, low, high) - _half(frame, f, x, high, low)
        if value.is_finite():
            return value
    return _proper(frame, f, x, a, b)


def _scale(frame: BallFrame, f: Node, x: Node, start: Node, way: int) -> Node:
    """The distance, with its sign, at which most of the integral lies: femtoseconds or light years."""

    def weight(shift: int) -> arb:
        step = way * arb(2) ** shift
        value = frame.at({x: frame.value(start) + step}, demand=Demand.BOUNDED).value(f) * step
        return value.abs_lower() if value.is_finite() else arb(0)

    shift = 0 if frame.outer else max(_SHIFTS, key=weight)
    return number(way * Rational(2) ** (shift if 8 <= abs(shift) < _SHIFTS[-1] else 0))


def _is_singular(frame: BallFrame, f: Node, x: Node, place: acb) -> bool:
    if frame.outer:  # The outer variable's ball would make every point look like a branch point.
        return not frame.at({x: place}, demand=Demand.BOUNDED).value(f).is_finite()
    return not frame.at({x: place}, demand=Demand.ANALYTIC).value(continued(f, x, frame.phase)).is_finite()


def _half(frame: BallFrame, f: Node, x: Node, end: Node, other: Node) -> acb:
    """From an end to the middle."""
    half = (other - end) / 2
    mapped = replace(f, {x: half * x if end is ZERO else end + half * x}) * half
    if not _is_singular(frame, f, x, frame.value(end)):
        return _proper(frame, mapped, x, acb(0), acb(1))
    # Rounding hides the distance to any end but 0.
    return _improper(frame, mapped, x, 40 * frame.bits if end is ZERO else frame.bits * 2 // 3)


def _improper(frame: BallFrame, f: Node, t: Node, depth: int, upright: Node | None = None) -> acb:
    """From 0 to 1: a bound below some 2**-k, and the rest on a logarithmic scale.

    `upright` is the integrand for 1/t as the variable, which is the cheaper where it dies away exponentially.
    """
    size = _probe(frame, f, t, acb(0), acb(1))[0]
    best: tuple[int, acb] | None = None
    k = 2
    while k < depth:
        k = min(k + 1 + k // 2, depth)
        width = arb(2) ** -k
        bound = order(frame, f, t, width)
        if bound and bound.power > -1:
            tail = bound.factor * width ** (bound.power + 1) / (bound.power + 1)
            best = (k, tail) if best is None or tail.rad() < best[1].rad() else best
            if tail.rad() < size / arb(2) ** frame.bits:
                break
        elif k > 200:
            break
    if best is None:
        return UNKNOWN
    if upright and best[0] < 24:
        return best[1] + _proper(frame, upright, t, acb(1), acb(2) ** best[0], best[1].rad())
    stretched = replace(f, {t: make("exp", t)}) * make("exp", t)
    return best[1] + _proper(frame, stretched, t, -best[0] * acb(2).log(), acb(0), best[1].rad())


def _probe(frame: BallFrame, f: Node, x: Node, a: acb, b: acb) -> tuple[arb, arb]:
    """Roughly the integral's size, and the error that the other balls bring into it."""
    values = [frame.at({x: (a + (b - a) * share).mid()}, demand=Demand.BOUNDED).value(f) for share in _PROBES]
    values = [value * (b - a).mid() for value in values if value.is_finite()] or [acb(0)]
    return max(value.abs_upper() for value in values), max(value.rad() for value in values)


def _proper(frame: BallFrame, f: Node, x: Node, a: acb, b: acb, slack: arb | int = 0) -> acb:
    if not all(frame.at({x: end}, demand=Demand.BOUNDED).value(f).is_finite() for end in (a, b)):
        return UNKNOWN
    bits = frame.bits
    size, noise = _probe(frame, f, x, a, b)
    if size.is_zero():  # Arb would never meet a tolerance of 0.
        size = (frame.at({x: a.union(b)}, demand=Demand.BOUNDED).value(f) * (b - a)).abs_upper()
        if size.is_zero():
            return acb(0)
    analytic = continued(f, x, frame.phase)
    failures: list[BaseException] = []
    has_real_part = False

    def call(z: acb, must_be_analytic: bool) -> acb:
        nonlocal has_real_part
        if failures:
            return acb(0)
        try:
            frame.deadline.check()
            if must_be_analytic:
                return frame.at({x: z}, demand=Demand.ANALYTIC).value(analytic)
            value = frame.at({x: z}, demand=Demand.BOUNDED).value(f)
        except BaseException as error:  # Nothing may be raised through Arb.
            failures.append(error)
            return acb(0)
        has_real_part |= value.is_finite() and not value.real.is_zero()
        return value

    relative = arb(2) ** (_GUARD_BITS - bits)
    absolute = (size * relative + 4 * noise + slack + size * (a.rad() + b.rad()) / (b - a).mid().abs_upper()).upper()
    value = acb.integral(
        call,
        a,
        b,
        rel_tol=relative,
        abs_tol=absolute if absolute.is_finite() else arb(0),
        eval_limit=(50 if frame.outer else 300) * bits + bits**2 // 4,
        depth_limit=16 * ctx.prec,
        use_heap=True,  # The worst piece first, so that a narrow peak sets the tolerance.
    )
    if failures:
        raise failures[0]
    # Arb encloses the integrand over every piece of the path, so a part that was always 0 is 0.
    return value if has_real_part or not value.is_finite() else acb(0, value.imag)


def _bound(frame: BallFrame, f: Node, x: Node, a: acb, b: acb, pieces: int = 4) -> acb:
    """A rough enclosure, enough to show that an inner integral is analytic in the outer variable."""
    shares = (arb(2 * k + 1, 1) / (2 * pieces) for k in range(pieces))
    return sum(frame.at({x: a + (b - a) * share}).value(f) for share in shares) * (b - a) / pieces
