"""Limits: sympy's answers, believed only where the values on the way bear them out."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

import sympy as sp

from derive.errors import EvaluationError
from derive.language import Reason
from derive.numeric.balls.enclosures import enclose_all
from derive.numeric.named import Named, rebuilt, substitute
from derive.proof.analysis.closed_forms import REPEATED, Calculus
from derive.proof.analysis.courses import Trend, approach, course, one_sided_limit
from derive.proof.analysis.phases import at_one_phase, fails_at_some_phase
from derive.proof.conditions import in_order, symbols_of
from derive.proof.domain import Domain
from derive.proof.edges import breaks, holds_any, is_tame, parts
from derive.proof.outside import ask_sympy, opened, with_signs
from derive.proof.prover.algebra import proves_equal
from derive.proof.prover.signs import sign_of
from derive.proof.refuting.sampling import Point, Sampler
from derive.proof.verdict import Proof, assumption
from derive.runtime.budget import Deadline

_POINTS, _CORNERS = 8, 12
_LEVELS = (sp.S.Zero, sp.S.One, sp.S.NegativeOne)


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
    limits = _Limits(domain, deadline)
    found = limits.taken(expression)
    for constant, value in limits.exceptions:
        condition, bound = assumption(f"{constant} ≠ {value}"), symbols_of(constant) - symbols_of(expression)
        may_assume = assumes is not None and not domain.claims_all(symbols_of(constant))
        if any(each.is_integer for each in bound) or not (may_assume or bound):
            raise NoLimit(Reason("limit.only_for", conditions=(condition,)))
        if assumes is not None and not bound:  # One point changes a sum, but no integral and no outer limit.
            assumes.append(condition)
    return found


class _Limits:
    def __init__(self, domain: Domain, deadline: Deadline) -> None:
        self._domain, self._deadline = domain, deadline
        self._small = sp.Dummy("h", positive=True)
        self.exceptions: dict[tuple[sp.Expr, sp.Expr], None] = {}

    def taken(self, part: sp.Basic) -> sp.Basic:
        if not holds_any(part, sp.Limit):
            return part
        if isinstance(part, Named):
            return self.taken(part.meaning)
        return self._limit(part) if isinstance(part, sp.Limit) else rebuilt(part, [*map(self.taken, part.args)])

    def _limit(self, limit: sp.Limit) -> sp.Expr:
        body, x, point, direction = limit.args
        body, point, domain = self.taken(body), self.taken(point), self._domain
        others = Domain(tuple(each for each in domain.conditions if x not in each.free_symbols), domain.typical)
        if holds_any(body, sp.Sum, sp.Product) and x.is_integer:
            calculus = Calculus(self._deadline.share(0.4))
            closed = calculus.worked_out(body, others)
            body = body if calculus.needs_samples else closed
        ways = [1] if point.is_infinite else {"+": [1], "-": [-1]}.get(str(direction), [1, -1])
        sides = [substitute(body, {x: approach(point, way, self._small)}) for way in ways]
        first, *rest = (self._one_sided(limit, side, others) for side in sides)
        if not rest or rest[0] == first:
            return first
        if not (first.is_infinite or rest[0].is_infinite):
            if proves_equal(first, rest[0], others, self._deadline):
                return first
            if not self._differ(limit, first, rest[0], others):
                raise NoLimit(Reason("limit.not_found", limit=str(limit)))
        whole = sp.Tuple(body, *_branched(body))
        rows = [substitute(whole, {x: approach(point, way, self._small)}) for way in ways]
        if self._is_real_on_one_side(limit, rows, others):  # Books then mean that side alone.
            raise NoLimit(Reason("limit.which_side", limit=str(limit)))
        return sp.nan

    def _one_sided(self, limit: sp.Limit, moved: sp.Expr, domain: Domain) -> sp.Expr:
        small, deadline = self._small, self._deadline
        plain = Calculus(deadline.share(0.4)).worked_out(moved, domain) if moved.has(sp.Derivative) else moved
        sampler = Sampler([limit], domain, deadline)
        points = list(islice(sampler.points(), _POINTS))
        value = self._guess(plain, domain)
        if value is None and points and (still := at_one_phase(plain, small, points[0], deadline)) is not None:
            value = self._guess(still, domain)
        if value is None or not symbols_of(value) <= symbols_of(limit):
            raise NoLimit(Reason("limit.not_found", limit=str(limit)))
        sign = sp.sign(plain, evaluate=False)
        gap = 1 / plain + 1 - sign * sp.sign(value) if value.is_infinite else plain - value
        trends = [course(gap, small, each, deadline).trend for each in points]
        if Trend.STAYS in trends or set(trends) <= {Trend.UNKNOWN}:
            raise NoLimit(Reason("limit.not_borne_out", limit=str(limit)))
        size = 1 / plain if value.is_infinite and not plain.has(sp.I) else gap  # A real one would pass zero.
        if any(fails_at_some_phase(size, small, each, deadline) for each in points[:4]):
            raise NoLimit(Reason("limit.oscillates", limit=str(limit)))
        constants = list(dict.fromkeys(_constants(opened(plain, small), small)))
        for corner in _corners(sampler, constants, points[0]):
            special = [symbol for symbol in corner if corner[symbol] != points[0][symbol] and symbol != limit.args[1]]
            if special and course(gap, small, corner, deadline).trend is Trend.STAYS:
                self.exceptions |= dict.fromkeys(_causes(constants, special[0], corner, deadline))
        return value

    def _guess(self, moved: sp.Expr, domain: Domain) -> sp.Expr | None:
        small, deadline = self._small, self._deadline
        signed, meanings = with_signs(moved, small, lambda part: sign_of(part, domain, deadline))
        value = ask_sympy(one_sided_limit, small, signed, small, deadline=deadline)
        if value is None or (value.has(sp.oo, -sp.oo) and value not in (sp.oo, -sp.oo)):
            return None
        return value.xreplace(meanings)

    def _differ(self, limit: sp.Limit, first: sp.Expr, second: sp.Expr, domain: Domain) -> bool:
        point = next(Sampler([limit], domain, self._deadline).points())
        with suppress(EvaluationError):
            (gap,) = enclose_all([first - second], point, 256, self._deadline)
            return bool(gap.is_finite() and not gap.contains(0))
        return False

    def _is_real_on_one_side(self, limit: sp.Limit, sides: list[sp.Tuple], domain: Domain) -> bool:
        near = next(Sampler([limit], domain, self._deadline).points()) | {self._small: sp.Rational(1, 1009)}
        with suppress(EvaluationError):
            rows = (enclose_all(list(side), near, 256, self._deadline) for side in sides)
            return sum(all(ball.imag.contains(0) for ball in row) for row in rows) == 1
        return False


def _branched(body: sp.Expr) -> list[sp.Expr]:
    """Its roots and logarithms, which may be complex where the whole is real."""
    found = (part for part in parts(body) if isinstance(part, sp.log) or (part.is_Pow and not part.exp.is_integer))
    return [part for part in found if symbols_of(part) and symbols_of(part) <= symbols_of(body)]


def _constants(part: sp.Basic, small: sp.Symbol) -> Iterator[sp.Expr]:
    """The coefficients, bases and exponents that hold other symbols."""
    if small not in symbols_of(part):
        yield from [part] if isinstance(part, sp.Expr) and symbols_of(part) else []
    elif not isinstance(part, REPEATED):
        fixed = [each for each in part.args if part.is_Add and small not in symbols_of(each)]
        for each in (sp.Add(*fixed), *(each for each in part.args if each not in fixed)):
            yield from _constants(each, small)


def _corners(sampler: Sampler, constants: list[sp.Expr], point: Point) -> Iterator[Point]:
    """Those of the domain, and the points at which a constant is 0 or ±1."""
    poles = sp.Tuple(*(sp.Pow(each - level, -1, evaluate=False) for level in _LEVELS for each in constants))
    places = (
        point | {symbol: value}
        for symbol in in_order(point)
        for place in breaks(poles, symbol)
        if is_tame(place, point) and (value := place.xreplace(point)).is_number and value.is_real
    )
    return chain(islice(sampler.corners(point, between=False), _CORNERS), islice(sampler.valid(places), _CORNERS))


def _causes(
    constants: list[sp.Expr], symbol: sp.Symbol, corner: Point, deadline: Deadline
) -> list[tuple[sp.Expr, sp.Expr]]:
    """What is special at the corner, so that sin(a) ≠ 0 is assumed, and not only a ≠ 0."""
    moving = [each for each in constants if symbol in symbols_of(each)]
    found = []
    with suppress(EvaluationError):
        balls = zip(moving, enclose_all(moving, corner, 256, deadline), strict=True)
        found = [(each, level) for each, ball in balls for level in _LEVELS if ball.contains(int(level))]
    return found or [(symbol, corner[symbol])]
