"""Is one expression the limiting form of another, down to the last term that it keeps?"""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice

import sympy as sp

from derive.errors import OutOfTime
from derive.language import Reason
from derive.numeric.balls.enclosures import enclose_all
from derive.numeric.named import substitute
from derive.proof import judge
from derive.proof.analysis.closed_forms import Calculus
from derive.proof.analysis.courses import Course, Trend, approach, course, one_sided_limit
from derive.proof.conditions import bearing_on, symbols_of
from derive.proof.domain import Domain
from derive.proof.edges import is_costly, parts
from derive.proof.hints import slip
from derive.proof.outside import ask_sympy, opened
from derive.proof.prover.algebra import is_negligible, proves_equal
from derive.proof.refuting.sampling import Point, Sampler, satisfied
from derive.proof.refuting.witness import Refuted, ball_texts, point_text, refutation
from derive.proof.verdict import Judgement, Observation, Proof, Verdict, proved, weakest
from derive.runtime.budget import CLAIM_SECONDS, Deadline

_GLANCE, _ENOUGH, _POINTS = 2, 3, 10


def judge_approximation(
    exact: judge.Side,
    approximate: judge.Side,
    parameter: sp.Symbol,
    point: judge.Side,
    domain: Domain = judge.EVERYWHERE,
    *,
    seconds: float = CLAIM_SECONDS,
) -> Judgement:
    """As the parameter tends to the point, does the error become negligible beside every term that is kept?"""
    claim = (judge.exact(exact), judge.exact(approximate), parameter, judge.exact(point))
    return judge.within_budget(lambda deadline: _Approximation(*claim, domain, deadline).judged(), seconds)


class _Approximation:
    def __init__(
        self, exact: sp.Expr, approximate: sp.Expr, x: sp.Symbol, point: sp.Expr, domain: Domain, deadline: Deadline
    ) -> None:
        calculus = Calculus(deadline.share(0.4))
        self._exact, self._approximate = (opened(calculus.worked_out(side, domain), x) for side in (exact, approximate))
        self._closed_by = calculus.proof
        self._x, self._point, self._domain, self._deadline = x, point, domain, deadline
        self._small = sp.Dummy("h", positive=True)

    def judged(self) -> Judgement:
        x, whole = self._x, sp.Tuple(self._exact, self._approximate, self._x, self._point)
        count = _ENOUGH + 1 if is_costly(whole) else _POINTS
        points = list(islice(Sampler([whole], self._domain, self._deadline).points(), count))
        if not points:
            return Judgement(Verdict.UNDECIDED, Reason("judge.no_point"))
        points = list({tuple(value for each, value in point.items() if each != x): point for point in points}.values())
        return weakest(self._from_side(way, points) for way in self._ways(points[0])).resting_on(self._closed_by)

    def _ways(self, sample: Point) -> list[int]:
        """The sides from which the domain lets the parameter come."""
        x, point = self._x, self._point
        if point.is_infinite or (point == 0 and (x.is_nonnegative or x.is_nonpositive)):
            return [-1 if x.is_nonpositive else 1]
        conditions = [each for each in bearing_on([x], self._domain) if x in symbols_of(each)]

        def failures(way: int) -> int:
            near = sample | {x: approach(point.xreplace(sample), way, sp.Rational(1, 10**30))}
            return sum(not satisfied(each, near, self._deadline) for each in conditions)

        return [way for way in (1, -1) if failures(way) <= failures(-way)]

    def _from_side(self, way: int, points: list[Point]) -> Judgement:
        small, moved = self._small, {self._x: approach(self._point, way, self._small)}
        exact, approximate = substitute(self._exact, moved), substitute(self._approximate, moved)
        error = exact - approximate
        kept = [approximate, *_terms(approximate, small)] if approximate != 0 else [sp.S.One]
        inner = [substitute(each, moved) for each in _inner_terms(self._approximate, self._exact, self._x)]
        kept = list(dict.fromkeys([*(kept if len(kept) > 2 else kept[:1]), *inner]))
        rows = [self._courses(exact, approximate, kept, point, moved) for point in points[:_GLANCE]]
        seen = any(each.trend is not Trend.UNKNOWN for row in rows for each in row)
        if seen and (proof := self._proof(error, kept)):
            return proved(proof, reason=self._order([row[0] for row in rows]))
        rows += [self._courses(exact, approximate, kept, point, moved) for point in points[_GLANCE:]]
        if sum(all(each.trend is Trend.VANISHES for each in row) for row in rows) >= min(_ENOUGH, len(points)):
            trend = self._order([row[0] for row in rows]) or Reason("approximation.vanishes")
            reason = Reason("approximation.along_sequence", trend=trend)
            return Judgement(Verdict.CONFIRMED, reason, evidence=Observation.SAMPLES)
        return Judgement(Verdict.UNDECIDED, Reason("approximation.unsettled"))

    def _courses(
        self, exact: sp.Expr, approximate: sp.Expr, kept: list[sp.Expr], point: Point, moved: Point
    ) -> list[Course]:
        row = [course((exact - approximate) / term, self._small, point, self._deadline) for term in kept]
        for index, each in enumerate(row):
            if each.trend is Trend.STAYS:
                there = point | {self._small: each.last}
                raise Refuted(self._refutation(exact, approximate, there, moved, leading=index == 0))
        return row

    def _proof(self, error: sp.Expr, kept: list[sp.Expr]) -> Proof | None:
        conditions = tuple(each for each in self._domain.conditions if self._x not in symbols_of(each))
        domain, small, deadline = Domain(conditions, self._domain.typical), self._small, self._deadline.share(0.7)
        with suppress(OutOfTime):
            if is_negligible(error, kept, small, domain, deadline) or proves_equal(error, sp.S.Zero, domain, deadline):
                return Proof.PROVER
        if is_costly(error):
            return None
        limits = (ask_sympy(one_sided_limit, small, error / term, small, deadline=deadline) for term in kept)
        vanish = all(limit is not None and proves_equal(limit, sp.S.Zero, domain, deadline) for limit in limits)
        return Proof.SYMPY if vanish else None

    def _order(self, courses: list[Course]) -> Reason | None:
        orders = [each.order for each in courses if each.order is not None]
        if not orders or min(orders) > 100:
            return None
        order = Fraction(min(orders)).limit_denominator(6)
        if abs(order - min(orders)) > 1e-3 or not order:
            return None
        x, point = self._x, self._point
        base = x.name if point == 0 or point.is_infinite else f"({x - point})"
        power = -order if point.is_infinite else order
        exponent = "" if power == 1 else f"^{power}" if power.denominator == 1 else f"^({power})"
        if self._approximate == 0:
            return Reason("approximation.order", power=base + exponent)
        return Reason("approximation.relative_order", power=base + exponent)

    def _refutation(self, exact: sp.Expr, approximate: sp.Expr, point: Point, moved: Point, leading: bool) -> Judgement:
        balls = enclose_all([exact, approximate], point, 5000, self._deadline)
        present = symbols_of(sp.Tuple(self._exact, self._approximate)) - {self._x}
        witness = point_text({each: point[each] for each in present} | {self._x: moved[self._x].xreplace(point)})
        values, name, end = ball_texts(*balls), str(self._x), str(self._point)
        if not leading:
            return refutation(Reason("approximation.large_error", name=name, point=end), witness, values)
        hint = slip(complex(balls[0]), complex(balls[1]), 1e-5)
        return refutation(Reason("approximation.wrong_ratio", name=name, point=end), witness, values, hint)


def _terms(expression: sp.Expr, small: sp.Symbol) -> Iterator[sp.Expr]:
    """The terms as written, those that depend alike on `small` together. A product of two sums is one term."""
    alike: dict[sp.Expr, sp.Expr] = {}
    for term in _spread(expression, small):
        size, shape = term.as_independent(small, as_Add=False)
        alike[shape] = alike.get(shape, sp.S.Zero) + size
    return (size * shape for shape, size in alike.items() if size != 0)


def _inner_terms(approximate: sp.Expr, exact: sp.Expr, x: sp.Symbol) -> Iterator[sp.Expr]:
    """What each term of a sum inside a denominator, a root or a function adds, unless the exact side has it too."""
    inside = (part.args for part in parts(approximate) if part.is_Pow or part.is_Function)
    sums = (each for arguments in inside for argument in arguments for each in sp.Mul.make_args(argument))
    for whole in dict.fromkeys(each for each in sums if each.is_Add and x in symbols_of(each)):
        terms = list(_terms(whole, x))
        if len(terms) > 1 and not any(each.is_Add and _is_multiple(each, whole) for each in parts(exact)):
            for term in terms:
                without = approximate.xreplace({whole: sp.Add(*(each for each in terms if each is not term))})
                if without != approximate and not without.has(sp.zoo, sp.nan):
                    yield approximate - without


def _is_multiple(first: sp.Expr, second: sp.Expr) -> bool:
    """Whether two sums differ only by a factor that is one term."""
    return len(first.args) == len(second.args) and any(
        {each / second.args[0] * term for each in second.args} == set(first.args) for term in first.args
    )


def _spread(expression: sp.Expr, small: sp.Symbol) -> list[sp.Expr]:
    if expression.is_Add:
        return [each for term in expression.args for each in _spread(term, small)]
    factors = [_as_sum(factor) for factor in sp.Mul.make_args(expression)]
    sums = [factor for factor in factors if factor.is_Add and factor.has(small)]
    if len(sums) != 1:
        return [expression]
    rest = sp.Mul(*(factor for factor in factors if factor is not sums[0]))
    return [rest * term for term in _spread(sums[0], small)]


def _as_sum(factor: sp.Expr) -> sp.Expr:
    """Who writes log(2*x), and not log(x), keeps a constant term."""
    number, rest = factor.args[0].as_coeff_Mul() if isinstance(factor, sp.log) else (1, None)
    return sp.log(number) + sp.log(rest) if number > 0 and number != 1 else factor
