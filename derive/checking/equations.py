"""Does an equation follow from the one before it?"""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import sympy as sp

from derive.checking.claim import ROUNDING_GAP, Claim, doubted, listed, unknowns
from derive.checking.formulas import judge_formulas
from derive.checking.numbers import judge_numbers
from derive.checking.printed import printed
from derive.checking.sampling import gaps, values_at
from derive.notation.tree import Exact
from derive.proof.verdict import Judgement, Verdict

_LARGEST_EQUATION = 120
_FOLLOWS = "it follows from the equation before it"
_SATISFIES = "it satisfies the equation before it"


def judge_consequence(premise: Claim, conclusion: Claim, *, in_earnest: bool) -> Judgement | None:
    """None where the two are not about the same unknowns, or nothing can be said."""
    sides = [value.linear.expr for claim in (premise, conclusion) for value in claim.values]
    whole = sp.Tuple(*sides)
    if any(side.is_Matrix for side in sides) or whole.has(sp.Integral, sp.Sum, sp.Limit, sp.Derivative, sp.Subs):
        return None
    before, after = sides[0] - sides[1], sides[2] - sides[3]
    cancelled = unknowns(before) - unknowns(after)
    if cancelled and not whole.has(sp.zoo, sp.nan, sp.oo) and sp.count_ops(whole) <= _LARGEST_EQUATION:
        before = _without_factors(before, cancelled)
    judgement = _judge(before, after, sides, premise, conclusion, in_earnest=in_earnest)
    if judgement and judgement.holds and cancelled:
        return replace(judgement, assumptions=(*judgement.assumes, f"{listed(cancelled)} ≠ 0"))
    return judgement


def _without_factors(equation: Any, names: frozenset[str]) -> Any:
    """The equation divided by its factors in these symbols, as the mass cancels from mv²/2 = mgh."""
    factors = sp.Mul.make_args(sp.factor_terms(equation))
    return sp.Mul(*(factor for factor in factors if not unknowns(factor) <= names))


def _judge(
    before: Any, after: Any, sides: list[Any], premise: Claim, conclusion: Claim, *, in_earnest: bool
) -> Judgement | None:
    names, whole = unknowns(before), sp.Tuple(*sides)
    if (
        not names
        or names != unknowns(after)
        or whole.has(sp.zoo, sp.nan, sp.oo)
        or sp.count_ops(whole) > _LARGEST_EQUATION
    ):
        return None
    if len(names) == 1 and sides[2].is_Symbol and not unknowns(sides[3]):
        return _solution(before, sides[2], premise, conclusion)
    for equation, other, is_forward in ((before, sides[2:], True), (after, sides[:2], False)):
        for symbol in sorted(equation.free_symbols, key=lambda each: (each != sides[2], each.name)):
            if roots := _roots(equation, symbol):
                trials = [[side.xreplace({symbol: root}) for side in other] for root in roots]
                judgement = _at_roots(trials, symbol, roots, is_forward=is_forward, in_earnest=in_earnest)
                is_rounded = any(number.decimals for each in (premise, conclusion) for number in each.meaning.numbers)
                is_near = any(max(gaps(a, b, 3), default=1) <= ROUNDING_GAP for a, b in trials)
                if (
                    judgement
                    and judgement.verdict is Verdict.REFUTED
                    and is_near
                    and (is_rounded or conclusion.approximate)
                ):
                    return Judgement(Verdict.ROUNDING, "it follows from the equation before it, but for rounding")
                return judgement
    return None


def _roots(equation: Any, symbol: sp.Symbol) -> list[Any]:
    """The roots of an equation that is linear or quadratic in the symbol, once fractions are cleared."""
    if any(power.exp.is_Integer and abs(power.exp) > 8 for power in equation.atoms(sp.Pow)):
        return []
    numerator, denominator = equation.as_numer_denom()
    if not numerator.is_polynomial(symbol) or sp.count_ops(numerator) > _LARGEST_EQUATION:
        return []
    slope = numerator.diff(symbol)
    bend = slope.diff(symbol)
    if not _vanishes(bend.diff(symbol)):
        return []
    c, b, a = (part.xreplace({symbol: sp.S.Zero}) for part in (numerator, slope, bend / 2))
    if _vanishes(a):
        roots = [] if _vanishes(b) else [-c / b]
    else:
        roots = [(-b + sign * sp.sqrt(b**2 - 4 * a * c)) / (2 * a) for sign in (1, -1)]
    return [root for root in dict.fromkeys(roots) if not _vanishes(denominator.xreplace({symbol: root}))]


def _vanishes(expression: Any) -> bool:
    return bool(expression == 0) or max(gaps(expression, sp.S.Zero, 2), default=1) == 0


def _at_roots(
    trials: list[list[Any]], symbol: sp.Symbol, roots: list[Any], *, is_forward: bool, in_earnest: bool
) -> Judgement | None:
    """Judge one equation at each root of the other."""
    found = [judge_formulas(*pair, in_earnest=in_earnest) for pair in trials]
    holding = [each for each in found if each and each.holds]
    if len(holding) == len(found) and is_forward:
        return replace(holding[0], reason=_FOLLOWS)
    if holding:
        return Judgement(Verdict.CONFIRMED, _SATISFIES, assumptions=holding[0].assumes)
    if found[0] and all(each and each.verdict is Verdict.REFUTED for each in found):
        solutions = " or ".join(_short(root) for root in roots)
        reason = (
            f"the equation before it gives {symbol} = {solutions}"
            if is_forward
            else "it does not satisfy the equation before it"
        )
        return replace(found[0], reason=reason, slip="")
    return None


def _short(root: Any) -> str:
    return str(root).replace("**", "^").replace("I", "j" if root.has(sp.I) else "I")


def _solution(equation: Any, symbol: sp.Symbol, premise: Claim, conclusion: Claim) -> Judgement | None:
    """`x = 2` as a root of the premise, at its printed digits."""
    roots = _roots(equation, symbol)
    found = [judge_numbers(replace(conclusion, left=Exact(root))) for root in roots]
    for judgement in sorted(found, key=lambda each: not each.holds):
        if judgement.verdict is Verdict.PROVED and len(roots) > 1:
            return Judgement(Verdict.CONFIRMED, f"{_SATISFIES}, which has another root as well")
        if judgement.verdict is not Verdict.REFUTED:
            return replace(
                judgement,
                reason=_FOLLOWS
                if judgement.verdict is Verdict.PROVED
                else judgement.message.replace("the left side", str(symbol)),
            )
    is_rounded = any(number.decimals for number in premise.meaning.numbers)
    if not found:
        return _substituted(equation, symbol, conclusion, is_rounded=is_rounded)
    if is_rounded and _changes_sign(equation, symbol, conclusion.values[1].expr, ROUNDING_GAP):
        return Judgement(Verdict.ROUNDING, f"the equation before it gives {symbol} = {found[0].values[0]}")
    solutions = " or ".join(each.values[0] for each in found if each.values)
    refutation = replace(found[0], reason=f"the equation before it gives {symbol} = {solutions}")
    turns = [(conclusion.values[1].expr - root) / (2 * sp.pi) for root in roots if root != 0]
    return doubted(refutation, "angles may differ by whole turns") if any(n.is_Integer for n in turns) else refutation


def _substituted(equation: Any, symbol: sp.Symbol, conclusion: Claim, *, is_rounded: bool) -> Judgement | None:
    right = conclusion.values[1]
    value, shown = right.expr, printed(conclusion.right)
    exact = judge_formulas(equation.xreplace({symbol: value}), sp.S.Zero, in_earnest=True)
    if exact is None or exact.verdict is not Verdict.REFUTED:
        return Judgement(Verdict.CONFIRMED, _SATISFIES) if exact and exact.holds else None
    candidates = [
        value,
        *([value * sp.pi / 180] if right.dimension is None and equation.has(sp.sin, sp.cos, sp.tan) else []),
    ]
    candidates += [value / right.unit.scale] if right.unit and right.kind != "angle" else []
    if shown and shown.real and shown.real.value:
        width = float(shown.real.place / shown.real.value)
        if width < 0.2 and any(_changes_sign(equation, symbol, each, width) for each in candidates):
            return Judgement(Verdict.CONFIRMED, f"{_SATISFIES} to its last digit")
    if is_rounded and any(_changes_sign(equation, symbol, each, ROUNDING_GAP / 10) for each in candidates):
        return Judgement(Verdict.ROUNDING, "the equation before it has a root within 0.5 % of it, and rounded numbers")
    if any(_changes_sign(equation, symbol, each, ROUNDING_GAP) for each in candidates) and not value.is_Integer:
        return Judgement(Verdict.UNDECIDED, "the equation before it has a root near this value, but not at its digits")
    return replace(
        exact, reason="it does not satisfy the equation before it", slip="", witness={symbol.name: str(value)}
    )


def _changes_sign(equation: Any, symbol: sp.Symbol, value: Any, width: float) -> bool:
    """Whether a real root, and no pole, lies within a share `width` of the value."""
    share = sp.Rational(Fraction(width))
    rows = [values_at([equation], {symbol: value * (1 + step * share)}) for step in (-1, 0, 1)]
    if not all(row and not row[0].imag for row in rows):
        return False
    low, middle, high = (row[0].real for row in rows if row)
    return low * high <= 0 and min(low, high) <= middle <= max(low, high)
