"""A claim between two formulas: an identity, perhaps for positive symbols only, or an approximation."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, permutations
from operator import sub
from typing import Any

import sympy as sp

from derive.checking.claim import ROUNDING_GAP, Claim, listed, unknowns
from derive.checking.comparison import rounded_operands
from derive.checking.sampling import agree_somewhere, gaps, points, relative_gap, values_at
from derive.errors import DeriveError
from derive.notation.meaning.operations import Quantity
from derive.proof.approximation import judge_approximation
from derive.proof.judge import judge_equal
from derive.proof.verdict import Judgement, Verdict

SECONDS = 3.0
_COMPLEX_PARTS = (sp.Abs, sp.re, sp.im, sp.arg, sp.conjugate)
_COUNTERS = ("n", "m", "k", "N", "p")


def assuming(expression: Any, **facts: bool) -> Any:
    """With these facts on every symbol that has none. Bounds of sums, and counters if asked, are whole numbers."""
    counters = facts.pop("integer", False)
    whole = {
        symbol
        for part in expression.atoms(sp.Sum, sp.Product)
        for limit in part.limits
        for symbol in limit.free_symbols
    }
    changed = {}
    for symbol in expression.atoms(sp.Symbol):
        if symbol.is_real is None and not symbol.is_Dummy:
            is_whole = symbol in whole or (counters and symbol.name in _COUNTERS)
            is_bound = symbol not in expression.free_symbols or any(
                symbol in part.variables for part in expression.atoms(sp.Integral) if len(part.limits[0]) == 3
            )
            own = {"integer": True, "positive": True} if is_whole else {"real": True} if is_bound else facts
            changed[symbol] = sp.Symbol(symbol.name, **own)
    return _rebuilt(expression, changed)


def _rebuilt(part: Any, symbols: dict[sp.Symbol, sp.Symbol]) -> Any:
    """`xreplace`, without sympy's costly attempts to split a formula into its real and imaginary part."""
    if not part.args or isinstance(part, sp.Limit | sp.MatrixBase):
        return part.xreplace(symbols)
    arguments = [_rebuilt(each, symbols) for each in part.args]
    return part.func(*arguments, evaluate=False) if isinstance(part, _COMPLEX_PARTS) else part.func(*arguments)


def comparable(values: tuple[Quantity, Quantity]) -> tuple[Any, Any]:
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


def _slope(side: Any, variable: sp.Symbol) -> Any:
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


def judge_identity(left: Any, right: Any) -> Judgement:
    """Equality for all real symbols."""
    return judge_equal(*assuming(sp.Tuple(left, right), real=True))


def judge_formulas(left: Any, right: Any, *, in_earnest: bool) -> Judgement | None:
    """Equality, with the fewest assumptions. Unless `in_earnest`, None where a first look shows them to differ."""
    first_look = gaps(left, right, 3)
    both = sp.Tuple(left, right)
    has_counters = any(symbol.name in _COUNTERS for symbol in both.free_symbols) and _is_periodic(both)
    if first_look and not agree_somewhere(first_look) and not in_earnest and not has_counters:
        return None
    positive = judge_equal(*assuming(both, positive=True), seconds=SECONDS)
    if positive.holds:
        return _generalised(both, positive)
    if has_counters and (whole := judge_equal(*assuming(both, positive=True, integer=True), seconds=SECONDS)).holds:
        return replace(whole, assumptions=(f"{listed(unknowns(both) & set(_COUNTERS))} whole and positive",))
    if positive.verdict is Verdict.REFUTED and agree_somewhere(gaps(left, right, 16)):
        return Judgement(Verdict.UNDECIDED, f"it holds for some positive values only: {positive.message}")
    return positive


def _is_periodic(both: Any) -> bool:
    return bool(
        both.has(sp.pi)
        or any(power.base.could_extract_minus_sign() for power in both.atoms(sp.Pow) if not power.exp.is_number)
    )


def _generalised(both: Any, positive: Judgement) -> Judgement:
    names = listed(frozenset(symbol.name for symbol in both.free_symbols))
    has_branches = any(not power.exp.is_Integer for power in both.atoms(sp.Pow)) or both.has(
        sp.log,
        sp.Integral,
        sp.Sum,
        sp.Limit,
        sp.sign,
        sp.Max,
        sp.Min,
        sp.atan,
        sp.acos,
        sp.asin,
        sp.acosh,
        *_COMPLEX_PARTS,
    )
    if not names or not has_branches:
        return positive
    if both.has(sp.Integral) and not _has_plain_integrals(both):
        return replace(positive, assumptions=(f"{names} positive",))
    if both.has(*_COMPLEX_PARTS) and not both.has(sp.Derivative, sp.Integral, sp.Limit):
        if (anywhere := judge_equal(*assuming(both), seconds=1)).holds:
            return anywhere
        if (real := judge_equal(*assuming(both, real=True), seconds=1)).holds:
            return replace(real, assumptions=(f"{names} real",))
    elif (real := judge_equal(*assuming(both, real=True), seconds=1)).holds:
        return real
    return replace(positive, assumptions=(f"{names} positive",))


def _has_plain_integrals(both: Any) -> bool:
    """Polynomials over finite ranges. Others seldom hold for both signs, and are slow to sample there."""
    return not both.has(sp.oo, -sp.oo) and all(each.function.is_polynomial() for each in both.atoms(sp.Integral))


def judge_rounded(claim: Claim) -> Judgement | None:
    """`x/3 = 0.333x`: the gap is small, and at every point within what the decimals leave open."""
    left, right = comparable(claim.values)
    operands = list(islice(rounded_operands(claim, None), 12))
    found = gaps(left, right, 4, costly=True) if operands else []
    if len(found) < 3 or sorted(found)[len(found) // 2] > ROUNDING_GAP:
        return None
    differences = [sub(*comparable(claim.nudged(number, place))) for number, place in operands]
    rows = [values_at([left - right, *differences], point) for point in points(sp.Tuple(left, right), 4)]
    if not all(row and abs(row[0]) <= sum(abs(each - row[0]) for each in row[1:]) for row in rows):
        return None
    return Judgement(Verdict.ROUNDING, f"the sides differ by up to {100 * max(found):.2g}%; rounded numbers explain it")


def judge_approximate(left: Any, right: Any) -> Judgement:
    """Look for a small or a large quantity that makes the right side the limiting form of the left."""
    left, right = assuming(sp.Tuple(left, right), positive=True)
    if left.is_Matrix or right.is_Matrix or not (found := gaps(left, right, 6)):
        return Judgement(Verdict.UNDECIDED, "this approximation cannot be sampled")
    judgements = []
    for symbol, point in islice(_limits(left, right), 5):
        judgement = judge_approximation(left, right, symbol, point, seconds=SECONDS)
        if judgement.holds:
            return replace(judgement, assumptions=(f"{symbol} → {'∞' if point == sp.oo else point}",))
        judgements.append(judgement)
    if max(found) <= ROUNDING_GAP and not judgements:
        return Judgement(Verdict.ROUNDING, f"the sides differ by up to {100 * max(found):.2g}% at sampled points")
    if judgements and all(each.verdict is Verdict.REFUTED for each in judgements):
        return judgements[0]
    return Judgement(Verdict.UNDECIDED, "no small or large quantity was found that explains this approximation")


def _limits(left: Any, right: Any) -> Iterator[tuple[sp.Symbol, Any]]:
    """The limits in which the ratio of the sides seems to tend to 1."""
    both = sp.Tuple(left, right)
    sample = next(points(both, 1))
    small = sp.Rational(1, 10**6)
    ends = [(symbol, point) for point in (sp.S.Zero, sp.oo, sp.S.One, sp.pi / 2, sp.pi) for symbol in sample]
    for symbol, point in [*ends, *islice(permutations(sample, 2), 20)]:
        with suppress(DeriveError):
            near = 1 / small if point == sp.oo else point.xreplace(sample) + small
            pair = values_at([left, right], sample | {symbol: near})
            if pair and all(pair) and relative_gap(*pair) < 2e-3:
                yield symbol, point
