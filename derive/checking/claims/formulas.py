"""A claim between two formulas: an identity, perhaps for positive symbols only, or an approximation."""

from itertools import islice
from operator import sub

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.comparison import rounded_operands
from derive.checking.claims.outcome import Outcome, left_open
from derive.language import Reason
from derive.notation.letters import COUNTERS
from derive.notation.meaning.operations import Quantity, listed, unknowns
from derive.proof.approximation import judge_approximation
from derive.proof.judge import judge_equal
from derive.proof.printed import ROUNDING_GAP
from derive.proof.refuting.survey import agree_somewhere, gaps, generic_points, likely_limits, values_at
from derive.proof.verdict import Judgement, Observation, Verdict

SECONDS = 3.0
_COMPLEX_PARTS = (sp.Abs, sp.re, sp.im, sp.arg, sp.conjugate)
_BRANCHED = (sp.log, sp.Integral, sp.Sum, sp.Limit, sp.sign, sp.Max, sp.Min, sp.atan, sp.acos, sp.asin, sp.acosh)


def assuming(expression: sp.Tuple, **facts: bool) -> sp.Tuple:
    """With these facts on every symbol that has none. Bounds of sums, and counters if asked, are whole numbers."""
    counters = facts.pop("integer", False)
    whole = _in_bounds(expression)
    changed = {}
    for symbol in expression.atoms(sp.Symbol):
        if symbol.is_real is None and not symbol.is_Dummy:
            is_whole = symbol in whole or (counters and symbol.name in COUNTERS)
            is_bound = symbol not in expression.free_symbols or any(
                symbol in part.variables for part in expression.atoms(sp.Integral) if len(part.limits[0]) == 3
            )
            own = {"integer": True, "positive": True} if is_whole else {"real": True} if is_bound else facts
            changed[symbol] = sp.Symbol(symbol.name, **own)
    return _rebuilt(expression, changed)


def _in_bounds(expression: sp.Tuple) -> set[sp.Symbol]:
    limits = (limit for part in expression.atoms(sp.Sum, sp.Product) for limit in part.limits)
    return {symbol for limit in limits for symbol in limit.free_symbols}


def _with_bounds_listed(both: sp.Tuple, judgement: Judgement) -> Judgement:
    """It says what `assuming` took the bounds of sums to be."""
    names = frozenset(each.name for each in _in_bounds(both) & both.free_symbols if each.is_real is None)
    return judgement.assuming(Reason("assumes.whole", names=listed(names))) if names and judgement.holds else judgement


def _rebuilt(part: sp.Basic, symbols: dict[sp.Symbol, sp.Symbol]) -> sp.Basic:
    """`xreplace`, without sympy's costly attempts to split a formula into its real and imaginary part."""
    if not part.args or isinstance(part, sp.Limit | sp.MatrixBase):
        return part.xreplace(symbols)
    arguments = [_rebuilt(each, symbols) for each in part.args]
    return part.func(*arguments, evaluate=False) if isinstance(part, _COMPLEX_PARTS) else part.func(*arguments)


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


def judge_identity(claim: Claim) -> Outcome:
    """Equality for all real symbols."""
    both = sp.Tuple(*comparable(claim.values))
    return Outcome(_with_bounds_listed(both, judge_equal(*assuming(both, real=True))))


def judge_formulas(left: sp.Expr, right: sp.Expr, *, in_earnest: bool) -> Outcome | None:
    """Equality, with the fewest assumptions. Unless `in_earnest`, None where a first look shows them to differ."""
    first_look = gaps(left, right, 3)
    both = sp.Tuple(left, right)
    has_counters = any(symbol.name in COUNTERS for symbol in both.free_symbols) and _is_periodic(both)
    if first_look and not agree_somewhere(first_look) and not in_earnest and not has_counters:
        return None
    positive = judge_equal(*assuming(both, positive=True), seconds=SECONDS)
    if positive.holds:
        return Outcome(_with_bounds_listed(both, _generalised(both, positive)))
    if has_counters and (whole := judge_equal(*assuming(both, positive=True, integer=True), seconds=SECONDS)).holds:
        return Outcome(whole.assuming(Reason("assumes.whole", names=listed(unknowns(both) & COUNTERS))))
    if positive.verdict is Verdict.REFUTED and agree_somewhere(gaps(left, right, 16)):
        return left_open(Reason("claims.some_positive_values", reason=positive.reason or ""))
    return Outcome(positive)


def _is_periodic(both: sp.Tuple) -> bool:
    return bool(
        both.has(sp.pi)
        or any(power.base.could_extract_minus_sign() for power in both.atoms(sp.Pow) if not power.exp.is_number)
    )


def _generalised(both: sp.Tuple, positive: Judgement) -> Judgement:
    names = listed(frozenset(symbol.name for symbol in both.free_symbols))
    has_roots = any(not power.exp.is_Integer for power in both.atoms(sp.Pow))
    if not names or not (has_roots or both.has(*_BRANCHED, *_COMPLEX_PARTS)):
        return positive
    if both.has(*_COMPLEX_PARTS) and not both.has(sp.Derivative, sp.Integral, sp.Limit):
        if (anywhere := judge_equal(*assuming(both), seconds=1)).holds:
            return anywhere
        if (real := judge_equal(*assuming(both, real=True), seconds=1)).holds:
            return real.assuming(Reason("assumes.real", names=names))
    elif _has_plain_integrals(both) and (real := judge_equal(*assuming(both, real=True), seconds=1)).holds:
        return real
    return positive.assuming(Reason("assumes.positive", names=names))


def _has_plain_integrals(both: sp.Tuple) -> bool:
    """Polynomials over finite ranges. Others seldom hold for both signs, and are slow to sample there."""
    return all(not both.has(sp.oo, -sp.oo) and each.function.is_polynomial() for each in both.atoms(sp.Integral))


def judge_rounded(claim: Claim) -> Judgement | None:
    """`x/3 = 0.333x`: the gap is small, and at every point within what the decimals leave open."""
    left, right = comparable(claim.values)
    operands = list(islice(rounded_operands(claim, None), 12))
    found = gaps(left, right, 4, costly=True) if operands else []
    if len(found) < 3 or sorted(found)[len(found) // 2] > ROUNDING_GAP:
        return None
    differences = [sub(*comparable(claim.nudged(number, place))) for number, place in operands]
    rows = [values_at([left - right, *differences], point) for point in generic_points(sp.Tuple(left, right), 4)]
    if not all(row and abs(row[0]) <= sum(abs(each - row[0]) for each in row[1:]) for row in rows):
        return None
    return Judgement(
        Verdict.ROUNDING, Reason("claims.rounded_formula", percent=100 * max(found)), evidence=Observation.SAMPLES
    )


def judge_approximate(left: sp.Expr, right: sp.Expr) -> Judgement:
    """Look for a small or a large quantity that makes the right side the limiting form of the left."""
    left, right = assuming(sp.Tuple(left, right), positive=True)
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
