"""Is a point the global maximum or minimum of a function on a range, and not merely a stationary point?"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Literal

import sympy as sp

from derive.errors import OutOfTime
from derive.language import Reason
from derive.numeric.named import substitute
from derive.proof import judge
from derive.proof.analysis.closed_forms import Calculus
from derive.proof.analysis.continuity import is_continuous
from derive.proof.analysis.slopes import derivative
from derive.proof.conditions import symbols_of
from derive.proof.domain import Domain, between, within
from derive.proof.edges import STEPS, has_cut, holds_any, parts
from derive.proof.outside import opened
from derive.proof.prover.algebra import proves_equal
from derive.proof.prover.signs import proves_sign, sign_of
from derive.proof.prover.signsets import NONNEGATIVE, NONZERO
from derive.proof.refuting.trial import Trial
from derive.proof.refuting.witness import Refuted, coordinates
from derive.proof.verdict import Judgement, Observation, Proof, Verdict, proved, weakest
from derive.runtime.budget import CLAIM_SECONDS, Deadline

_FACTORED_PARTS = 120
_KINDS = {"maximum": Reason("extremum.maximum"), "minimum": Reason("extremum.minimum")}


def judge_extremum(
    function: judge.Side,
    variable: sp.Symbol,
    at: judge.Side,
    low: judge.Side,
    high: judge.Side,
    kind: Literal["maximum", "minimum"],
    domain: Domain = judge.EVERYWHERE,
    *,
    seconds: float = CLAIM_SECONDS,
) -> Judgement:
    """Does `at` lie between `low` and `high`, with no point between them giving a larger (or smaller) value?"""
    function, at, low, high = map(judge.exact, (function, at, low, high))
    closed = {(each.lts, each.gts) for each in domain.conditions if isinstance(each, sp.Le | sp.Ge)}
    closed |= {(sp.S.Zero, variable)} if variable.is_nonnegative and not variable.is_positive else set()
    reached = [end for end, pair in ((low, (low, variable)), (high, (variable, high))) if pair in closed]

    def judged(deadline: Deadline) -> Judgement:
        # A new symbol, because it runs from low to high whatever the domain says of the variable.
        facts = {"positive" if low.is_nonnegative else "real": True} | (
            {"integer": True} if variable.is_integer else {}
        )
        x = sp.Dummy(variable.name, **facts)
        ranged = within(domain, *between(x, low, high, closed=False))
        calculus = Calculus(deadline.share(0.4))
        moved = calculus.worked_out(substitute(function, {variable: x}), ranged)
        ends = (
            judge.judge_relation(each, domain, seconds=deadline.left / 3)
            for each in between(at, low, high, closed=True)
        )
        inside = weakest(ends)
        if inside.reason and inside.verdict is Verdict.REFUTED:
            return replace(inside, reason=Reason("extremum.outside", kind=_KINDS[kind], finding=inside.reason))
        if inside.reason and inside.verdict is Verdict.UNDECIDED:
            return replace(inside, reason=Reason("extremum.may_be_outside", kind=_KINDS[kind], finding=inside.reason))
        peak = _Peak(moved, x, at, low, high, kind, ranged, deadline).judged().resting_on(calculus.proof)
        if not peak.holds or not (variable.is_integer or holds_any(function, *STEPS) or has_cut(function)):
            return weakest([inside, peak])
        # It may jump at an end, so the values inside say nothing of the value there.
        no_better, best = sp.Le if kind == "maximum" else sp.Ge, substitute(function, {variable: at})
        claims = (no_better(substitute(function, {variable: end}), best, evaluate=False) for end in reached)
        return weakest([inside, peak, *(judge.judge_relation(each, domain, seconds=deadline.left) for each in claims)])

    return judge.within_budget(judged, seconds)


class _Peak:
    """The claim for a maximum; a minimum is the maximum of the opposite."""

    def __init__(
        self,
        function: sp.Expr,
        x: sp.Symbol,
        at: sp.Expr,
        low: sp.Expr,
        high: sp.Expr,
        kind: str,
        domain: Domain,
        deadline: Deadline,
    ) -> None:
        self._function, self._best, self._kind = function, substitute(function, {x: at}), kind
        self._height = opened(function, x) * (1 if kind == "maximum" else -1)
        self._x, self._at, self._low, self._high = x, at, low, high
        self._domain, self._deadline = domain, deadline

    def judged(self) -> Judgement:
        sign = "<=" if self._kind == "maximum" else ">="
        trial = Trial(self._function, sign, self._best, self._domain, self._deadline)
        try:
            trial.glance()
            if trial.valued and (reason := self._argument(self._deadline.share(0.6))):
                return proved(Proof.PROVER, reason=reason)
            self._probe_beside(sign)
            if trial.confirms():
                reason = Reason("extremum.unbeaten", count=trial.agreed)
                return Judgement(Verdict.CONFIRMED, reason, evidence=Observation.SAMPLES)
        except Refuted as refuted:
            found = refuted.judgement
            point, (value, best) = coordinates(found.witness), found.values
            reason = Reason("extremum.beaten", kind=_KINDS[self._kind], point=point, value=value, best=best)
            return replace(found, reason=reason)
        obstacle = trial.obstacle or Reason("extremum.too_few_points")
        return Judgement(Verdict.UNDECIDED, Reason("judge.unproved", obstacle=obstacle))

    def _probe_beside(self, sign: str) -> None:
        """A point that is only near the peak is beaten by its close neighbours."""
        for step in (sp.Rational(way, 10**power) for power in (1, 4, 12, 30) for way in (1, -1)):
            beside = sp.Eq(self._x, self._at * (1 + step) if self._at != 0 else step, evaluate=False)
            Trial(self._function, sign, self._best, within(self._domain, beside), self._deadline).glance()

    def _argument(self, deadline: Deadline) -> Reason | None:
        """How it is proved, if it is."""
        x, domain, height = self._x, self._domain, self._height
        with suppress(OutOfTime):
            slope = derivative(height, x)
            smooth = not x.is_integer and all(is_continuous(each, x, domain, deadline) for each in (height, slope))
            if smooth and (self._falls_through_zero(slope, deadline) or self._points_to_peak(slope, deadline)):
                return Reason("extremum.by_slope")
            if proves_sign(substitute(height, {x: self._at}) - height, NONNEGATIVE, domain, deadline):
                return Reason("extremum.by_difference")
        return None

    def _points_to_peak(self, slope: sp.Expr, deadline: Deadline) -> bool:
        x, at = self._x, self._at
        sides = [
            (way, sp.Lt(way * x, way * at, evaluate=False))
            for way, end in ((1, self._low), (-1, self._high))
            if end != at
        ]
        closed = replace(self._domain, conditions=tuple(c for c in self._domain.conditions if x not in symbols_of(c)))
        end = sp.Dummy(real=True)
        closed = within(closed, sp.Eq(end, at, evaluate=False))
        return (len(sides) == 2 or is_continuous(substitute(self._height, {x: end}), end, closed, deadline)) and all(
            proves_sign(way * slope, NONNEGATIVE, within(self._domain, side), deadline) for way, side in sides
        )

    def _falls_through_zero(self, slope: sp.Expr, deadline: Deadline) -> bool:
        """Whether the slope is a positive multiple of a falling function that is zero at the peak."""
        x, domain = self._x, self._domain
        for core in self._cores(slope, deadline):
            if (
                proves_equal(substitute(core, {x: self._at}), sp.S.Zero, domain, deadline)
                and (sign := sign_of(slope / core, domain, deadline))
                and proves_sign(-sign * derivative(core, x), NONNEGATIVE, domain, deadline)
                and is_continuous(core, x, domain, deadline)
            ):
                return True
        return False

    def _cores(self, slope: sp.Expr, deadline: Deadline) -> Iterator[sp.Expr]:
        """The slope without its signed factors, scaled so that one of its terms or functions stands alone."""
        x, domain = self._x, self._domain
        if len(parts(slope)) > _FACTORED_PARTS:
            return
        top = sp.factor_terms(sp.expand_mul(sp.together(slope).as_numer_denom()[0]))
        factors = [each for each in sp.Mul.make_args(top) if x in symbols_of(each)]
        core = sp.Mul(*(each for each in factors if not proves_sign(each, NONZERO, domain, deadline)))
        yield core
        calls = [each for each in sp.ordered(core.atoms(sp.Function)) if x in symbols_of(each)]
        held = sp.Dummy()
        scales = [core.xreplace({call: held}).diff(held) for call in calls] + [x**power for power in range(1, 5)]
        yield from (core / scale for scale in dict.fromkeys(scales) if scale != 0 and not scale.has(held))
