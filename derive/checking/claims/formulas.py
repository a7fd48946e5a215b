"""A claim between two formulas: an identity, perhaps for positive symbols only, or an approximation."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice
from operator import sub

import sympy as sp
from sympy.logic.boolalg import Boolean

from derive.checking.claims.claim import Claim
from derive.checking.claims.comparison import rounded_operands
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.region import NO_RANGES, Posed, Region, in_bounds
from derive.language import Reason
from derive.notation.letters import COUNTERS
from derive.notation.meaning.operations import Quantity, listed
from derive.proof.approximation import judge_approximation
from derive.proof.domain import Domain, within
from derive.proof.edges import CIRCULAR
from derive.proof.equations import size_of
from derive.proof.judge import judge_equal
from derive.proof.printed import ROUNDING_GAP
from derive.proof.refuting.survey import (
    agree_somewhere,
    gaps,
    generic_points,
    has_points,
    holds_in_places,
    likely_limits,
    values_at,
)
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.runtime.budget import CLAIM_SECONDS

SECONDS = 3.0
_LARGEST_GENERALISED = 50  # operations
_COMPLEX_PARTS = (sp.Abs, sp.re, sp.im, sp.arg, sp.conjugate)
_BRANCHED = (sp.log, sp.Integral, sp.Sum, sp.Limit, sp.sign, sp.Max, sp.Min, sp.atan, sp.acos, sp.asin, sp.acosh)


def comparable(values: tuple[Quantity, Quantity]) -> tuple[sp.Expr, sp.Expr]:
    """The sides as expressions. Those of an indefinite integral need only have the same derivative."""
    left, right = (value.linear.expr for value in values)
    open_ended = [
        limit[0]
        for side in (left, right)
        for part in side.atoms(sp.Integral)
        for limit in part.limits
        if len(limit) == 1
    ]
    if len(set(open_ended)) != 1 or left.is_Matrix or right.is_Matrix:
        return left, right
    variable = open_ended[0]
    return _slope(left, variable), _slope(right, variable)


def _slope(side: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    slopes = []
    for term in sp.Add.make_args(side):
        size, shape = term.as_independent(variable, as_Add=False)
        if isinstance(shape, sp.Integral) and shape.limits[-1] == (variable,):
            slopes.append(
                size * (shape.func(shape.function, *shape.limits[:-1]) if shape.limits[1:] else shape.function)
            )
        elif term.has(variable):
            slopes.append(sp.Derivative(term, variable))
    return sp.Add(*slopes)


def judge_for_reals(both: sp.Tuple, stated: Region, *conditions: Boolean) -> Outcome:
    """Equality throughout the stated ranges, and for all real values of the other symbols that meet the conditions."""

    def judge(region: Region) -> Outcome:
        left, right, domain = region.pose(*both, real=True)
        posed = {sp.Symbol(symbol.name): symbol for symbol in left.free_symbols | right.free_symbols}
        domain = within(domain, *(each.xreplace(posed) for each in conditions))
        return Outcome(_with_bounds_listed(both, region, judge_equal(left, right, domain, seconds=CLAIM_SECONDS)))

    return _heeding(stated, both, judge) or left_open()


def judge_formulas(left: sp.Expr, right: sp.Expr, region: Region = NO_RANGES, *, in_earnest: bool) -> Outcome | None:
    """Equality, with the fewest assumptions. Unless `in_earnest`, None where a first look shows them to differ."""
    both = sp.Tuple(left, right)
    return _heeding(region.around(both), both, partial(_leniently, both, in_earnest=in_earnest))


def holds_for_some(left: sp.Expr, right: sp.Expr, region: Region) -> bool:
    """Whether the two agree on some stretch of the real values that are allowed."""
    if not (region := region.firm.around(left, right)):
        return holds_in_places(left, right, Domain())
    return holds_in_places(*region.pose(left, right, real=True))


def _heeding(region: Region, both: sp.Tuple, judge: Callable[[Region], Outcome | None]) -> Outcome | None:
    """The outcome within the ranges, as far as they are understood and certain to apply."""
    outcome = judge(region)
    if not region.is_firm:
        inside, outcome = outcome, judge(region := region.firm)
        if bool(inside and inside.holds) != bool(outcome and outcome.holds):
            return left_open(Reason("claims.range_may_have_ended"))
    if outcome is None or not region:
        return outcome
    angles = {each.args[0].name for each in both.atoms(*CIRCULAR) if each.args[0].is_Symbol}
    if unread := region.unread | (region.may_be_degrees & angles):
        outcome = outcome.excused(Reason("excuses.unread_range", names=listed(unread)))
    needs_none = outcome.holds and not (_is_branched(both) or _is_periodic(both) or region.has_single_values)
    return outcome if needs_none else replace(outcome, equations=region.offsets)


def _equal(posed: Posed, seconds: float) -> Judgement:
    return judge_equal(*posed, seconds=seconds)


def _gaps(both: sp.Tuple, region: Region, count: int) -> list[float]:
    left, right, domain = region.pose(*both, positive=True) if region else (*both, Domain())
    return gaps(left, right, count, domain)


def _leniently(both: sp.Tuple, region: Region, *, in_earnest: bool) -> Outcome | None:
    """Symbols without a range may be taken for positive, and counters for whole unless they are said to be more."""
    if both.has(sp.Piecewise):
        return _in_every_case(both, region)
    first_look = _gaps(both, region, 3)
    names = frozenset(symbol.name for symbol in both.free_symbols)
    counters = (names & COUNTERS) - region.unread - region.kinds.keys() if _is_periodic(both) else frozenset()
    if region and counters:
        some, _, domain = region.pose(sp.Add(*map(sp.Symbol, counters)), sp.S.Zero, whole=counters, positive=True)
        counters = counters if has_points(some, domain) else frozenset()
    if first_look and not agree_somewhere(first_look) and not in_earnest and not counters:
        return None
    positive = _equal(region.pose(*both, positive=True), SECONDS)
    if positive.holds:
        return Outcome(_with_bounds_listed(both, region, _generalised(both, region, positive)))
    if counters and (whole := _equal(region.pose(*both, whole=counters, positive=True), SECONDS)).holds:
        return Outcome(_assuming_whole(counters, region, whole))
    is_all_stated = bool(region) and names <= region.ranged
    if positive.verdict is Verdict.REFUTED and not is_all_stated and agree_somewhere(_gaps(both, region, 16)):
        return left_open(Reason("claims.some_positive_values", reason=positive.reason or ""))
    return Outcome(positive)


def _in_every_case(both: sp.Tuple, region: Region) -> Outcome:
    """A positive variable would miss some cases. What fails only for a negative parameter is left open."""
    real = _equal(region.pose(*both, real=True), SECONDS)
    if real.verdict is Verdict.REFUTED and len(both.free_symbols) > 1:
        positive = _equal(region.pose(*both, positive=True), SECONDS)
        return Outcome(positive) if positive.verdict is Verdict.REFUTED else left_open(real.reason)
    return Outcome(real)


def _with_bounds_listed(both: sp.Tuple, region: Region, judgement: Judgement) -> Judgement:
    """It says what the bounds of sums were taken to be, where the document does not."""
    names = (in_bounds(both) & {symbol.name for symbol in both.free_symbols}) - region.kinds.keys()
    return _assuming_whole(names, region, judgement) if names and judgement.holds else judgement


def _assuming_whole(names: frozenset[str], region: Region, judgement: Judgement) -> Judgement:
    if names & region.ranged:
        return judgement.assuming(Reason("assumes.integer", names=listed(names)))
    return judgement.assuming(Reason("assumes.whole", names=listed(names)))


def _is_branched(both: sp.Tuple) -> bool:
    return any(not power.exp.is_Integer for power in both.atoms(sp.Pow)) or both.has(*_BRANCHED, *_COMPLEX_PARTS)


def _is_periodic(both: sp.Tuple) -> bool:
    return bool(
        both.has(sp.pi)
        or any(power.base.could_extract_minus_sign() for power in both.atoms(sp.Pow) if not power.exp.is_number)
    )


def _generalised(both: sp.Tuple, region: Region, positive: Judgement) -> Judgement:
    names = listed(frozenset(symbol.name for symbol in both.free_symbols) - region.ranged)
    if not names or not _is_branched(both):
        return positive
    if both.has(*_COMPLEX_PARTS) and not both.has(sp.Derivative, sp.Integral, sp.Limit):
        if size_of(both) > _LARGEST_GENERALISED:
            return positive.assuming(Reason("assumes.positive", names=names))
        if (anywhere := _equal(region.pose(*both), 1)).holds:
            return anywhere
        if (real := _equal(region.pose(*both, real=True), 1)).holds:
            return real.assuming(Reason("assumes.real", names=names))
    elif _has_plain_integrals(both) and (real := _equal(region.pose(*both, real=True), 1)).holds:
        return real
    return positive.assuming(Reason("assumes.positive", names=names))


def _has_plain_integrals(both: sp.Tuple) -> bool:
    """Polynomials over finite ranges. Others seldom hold for both signs, and are slow to sample there."""
    return all(not both.has(sp.oo, -sp.oo) and each.function.is_polynomial() for each in both.atoms(sp.Integral))


def judge_rounded(claim: Claim) -> Judgement | None:
    """`x/3 = 0.333x`: the gap is small, and at every point within what the decimals leave open."""
    left, right = comparable(claim.values)
    operands = list(islice(rounded_operands(claim, None), 12))
    region = claim.region.around(left, right) if operands else NO_RANGES
    *sides, domain = region.pose(left, right, positive=True) if region else (left, right, Domain())
    found = gaps(sides[0], sides[1], 4, domain, costly=True) if operands else []
    if len(found) < 3 or sorted(found)[len(found) // 2] > ROUNDING_GAP:
        return None
    differences = [sub(*comparable(claim.nudged(number, place))) for number, place in operands]
    rows = [values_at([left - right, *differences], point) for point in generic_points(sp.Tuple(left, right), 4)]
    if not all(row and abs(row[0]) <= sum(abs(each - row[0]) for each in row[1:]) for row in rows):
        return None
    return Judgement(
        Verdict.ROUNDING, Reason("claims.rounded_formula", percent=100 * max(found)), evidence=Observation.SAMPLES
    )


def judge_approximate(left: sp.Expr, right: sp.Expr, region: Region) -> Judgement:
    """Look for a small or a large quantity that makes the right side the limiting form of the left."""
    region = region.firm.around(left, right)
    if region.unread or region.has_negatives:
        return Judgement(Verdict.UNDECIDED, Reason("claims.approximation_not_sampled"))
    left, right, _ = NO_RANGES.pose(left, right, positive=True)
    if left.is_Matrix or right.is_Matrix or not (found := gaps(left, right, 6)):
        return Judgement(Verdict.UNDECIDED, Reason("claims.approximation_not_sampled"))
    judgements = []
    for symbol, point in islice(likely_limits(left, right), 5):
        judgement = judge_approximation(left, right, symbol, point, seconds=SECONDS)
        if judgement.holds:
            return judgement.assuming(
                Reason("assumes.tends_to", name=symbol.name, point="∞" if point == sp.oo else str(point))
            )
        judgements.append(judgement)
    if max(found) <= ROUNDING_GAP and not judgements:
        return Judgement(
            Verdict.ROUNDING, Reason("claims.near_at_samples", percent=100 * max(found)), evidence=Observation.SAMPLES
        )
    if judgements and all(each.verdict is Verdict.REFUTED for each in judgements):
        return judgements[0]
    return Judgement(Verdict.UNDECIDED, Reason("claims.no_small_quantity"))
