"""One equation judged at the solutions of another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.formulas import judge_formulas
from derive.checking.claims.numbers import judge_numbers
from derive.checking.claims.outcome import Outcome, all_of
from derive.checking.claims.region import Region
from derive.language import Reason
from derive.notation.meaning.operations import listed, unknowns
from derive.notation.tree import Exact, name_of
from derive.proof.equations import LARGEST_EQUATION, roots_in
from derive.proof.printed import ROUNDING_GAP
from derive.proof.refuting.survey import changes_sign, gaps
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.runtime.budget import CLAIM_SECONDS, Deadline
from derive.working.forms import has_two_signs, nodes_of
from derive.working.printed import printed

_FOLLOWS = Reason("claims.follows")
_FAILS = Reason("claims.does_not_satisfy")


@dataclass(frozen=True)
class _Found:
    """An outcome, with the `roots` that the premise gives for `name` if it is a mismatch."""

    outcome: Outcome
    name: str = ""
    roots: tuple[str, ...] = ()


def judge_at_solutions(cases: Sequence[Claim], conclusion: Claim, *, in_earnest: bool) -> Outcome | None:
    """Whether it follows from one case of a premise. None where their unknowns differ, or nothing can be said."""
    tried = [_from_case(premise, conclusion, in_earnest=in_earnest) for premise in cases]
    found = list(filter(None, tried))
    if unrefuted := [each.outcome for each in found if not each.outcome.is_refutation]:
        return max(unrefuted, key=lambda outcome: outcome.stands)
    if len(found) < len(tried):
        return None
    roots = tuple(dict.fromkeys(root for each in found if each.name == found[0].name for root in each.roots))
    return found[0].outcome.saying(_gives(found[0].name, roots)) if roots else found[0].outcome


def _gives(name: str, roots: tuple[str, ...]) -> Reason:
    return Reason("claims.gives", name=name, roots=roots)


def _from_case(premise: Claim, conclusion: Claim, *, in_earnest: bool) -> _Found | None:
    sides = [value.linear.expr for claim in (premise, conclusion) for value in claim.values]
    if any(side.is_Matrix for side in sides):
        return None
    whole = sp.Tuple(*sides)
    if whole.has(sp.Integral, sp.Sum, sp.Limit, sp.Derivative, sp.Subs, sp.zoo, sp.nan, sp.oo):
        return None
    before, after = sides[0] - sides[1], sides[2] - sides[3]
    if not unknowns(after) or sp.count_ops(whole) > LARGEST_EQUATION:
        return None
    if cancelled := unknowns(before) - unknowns(after):
        before = _without_factors(before, cancelled)
    if unknowns(before) != unknowns(after):
        return None
    if len(unknowns(before)) == 1 and sides[2].is_Symbol and not unknowns(sides[3]):
        found = _value(before, sides[2], premise, conclusion)
        found = found and _in_range(found, sides[2], sides[3], conclusion)
    else:
        order = [name_of(node) for node in nodes_of(conclusion.left, premise.left, premise.right)]
        may_round = conclusion.approximate or _has_decimals(premise) or _has_decimals(conclusion)
        found = _equation(before, sides, order, conclusion.region, in_earnest=in_earnest, may_round=may_round)
    if found and found.outcome.holds and cancelled:
        return _Found(found.outcome.assuming(Reason("assumes.not_zero", names=listed(cancelled))))
    return found


def _in_range(found: _Found, symbol: sp.Symbol, value: sp.Expr, conclusion: Claim) -> _Found:
    """A root outside the stated range is no answer, though it may be listed only to be rejected, as with ±."""
    region = conclusion.region.firm.around(symbol)
    if not found.outcome.stands or has_two_signs(conclusion.right):
        return found
    if not region.excludes(symbol, value):
        return _Found(replace(found.outcome, equations=region.offsets))
    outside = Judgement(Verdict.REFUTED, Reason("claims.outside_range", name=symbol.name), evidence=Observation.DIGITS)
    return _Found(Outcome(outside, equations=region.offsets, excuse=Reason("excuses.root_to_reject")))


def _without_factors(equation: sp.Expr, names: frozenset[str]) -> sp.Expr:
    """The equation divided by its factors in these symbols, as the mass cancels from mv²/2 = mgh."""
    factors = sp.Mul.make_args(sp.factor_terms(equation))
    return sp.Mul(*(factor for factor in factors if not unknowns(factor) <= names))


def _has_decimals(claim: Claim) -> bool:
    return any(number.decimals for number in claim.meaning.numbers)


def _equation(
    before: sp.Expr, sides: list[sp.Expr], order: list[str], region: Region, *, in_earnest: bool, may_round: bool
) -> _Found | None:
    """The conclusion at each root of the premise, or else the premise at each root of the conclusion.

    The unknowns are tried in the `order` in which they are written, so that their letters decide nothing.
    """
    for equation, other, is_forward in ((before, sides[2:], True), (sides[2] - sides[3], sides[:2], False)):
        for symbol in sorted(equation.free_symbols, key=lambda each: ([*order, each.name].index(each.name), each.name)):
            if roots := roots_in(equation, symbol, Deadline(CLAIM_SECONDS)):
                roots = [root for root in roots if not region.excludes(symbol, root)] or roots
                trials = [[side.xreplace({symbol: root}) for side in other] for root in roots]
                outcomes = [judge_formulas(*pair, region, in_earnest=in_earnest) for pair in trials]
                if holding := [each for each in outcomes if each and each.holds]:
                    if is_forward and len(holding) == len(outcomes):
                        return _Found(all_of(holding).saying(_FOLLOWS))
                    return _Found(_satisfies().assuming(*holding[0].judgement.assumptions))
                if not (outcomes[0] and all(each and each.is_mismatch for each in outcomes)):
                    return None
                if may_round and any(max(gaps(left, right, 3), default=1) <= ROUNDING_GAP for left, right in trials):
                    return _Found(_rounding(Reason("claims.follows_but_for_rounding")))
                return _Found(_failure(outcomes[0]), symbol.name, tuple(map(_short, roots)) * is_forward)
    return None


def _satisfies(reason: Reason | None = None) -> Outcome:
    return Outcome(Judgement(Verdict.CONFIRMED, reason or Reason("claims.satisfies"), evidence=Observation.SAMPLES))


def _rounding(reason: Reason) -> Outcome:
    return Outcome(Judgement(Verdict.ROUNDING, reason, evidence=Observation.DIGITS))


def _failure(mismatch: Outcome) -> Outcome:
    return replace(mismatch, judgement=replace(mismatch.judgement, reason=_FAILS, slip=None))


def _short(root: sp.Expr) -> str:
    return str(root).replace("**", "^").replace("I", "j" if root.has(sp.I) else "I")


def _value(equation: sp.Expr, symbol: sp.Symbol, premise: Claim, conclusion: Claim) -> _Found | None:
    """`x = 2` as a root of the premise, at its printed digits."""
    if not (roots := roots_in(equation, symbol, Deadline(CLAIM_SECONDS))):
        outcome = _substituted(equation, symbol, conclusion, is_rounded=_has_decimals(premise))
        return _Found(outcome) if outcome else None
    if not has_two_signs(conclusion.right) and not conclusion.region.excludes(symbol, conclusion.values[1].expr):
        roots = [root for root in roots if not conclusion.region.excludes(symbol, root)] or roots
    found = [judge_numbers(replace(conclusion, left=Exact(root), subject=symbol.name)) for root in roots]
    best = max(found, key=lambda each: (each.holds, each.stands, not each.is_refutation))
    if best.judgement.verdict is Verdict.PROVED:
        return _Found(_satisfies(Reason("claims.satisfies_with_another")) if roots[1:] else best.saying(_FOLLOWS))
    if not best.is_refutation:
        return _Found(best)
    texts, value = tuple(each.judgement.values[0] for each in found if each.judgement.values), conclusion.values[1].expr
    if _has_decimals(premise) and changes_sign(equation, symbol, value, ROUNDING_GAP):
        return _Found(_rounding(_gives(symbol.name, texts[:1])))
    if any(((value - root) / (2 * sp.pi)).is_Integer for root in roots if root != 0):
        return _Found(best.saying(_gives(symbol.name, texts)).excused(Reason("excuses.angles_may_differ")))
    return _Found(best, symbol.name, texts)


def _substituted(equation: sp.Expr, symbol: sp.Symbol, conclusion: Claim, *, is_rounded: bool) -> Outcome | None:
    """Where the premise cannot be solved, the value is put into it."""
    right = conclusion.values[1]
    value, shown = right.expr, printed(conclusion.right)
    exact = judge_formulas(equation.xreplace({symbol: value}), sp.S.Zero, in_earnest=True)
    if exact is None or not exact.is_mismatch:
        return _satisfies() if exact and exact.holds else None
    candidates = [value]
    candidates += [value * sp.pi / 180] if right.dimension is None and equation.has(sp.sin, sp.cos, sp.tan) else []
    candidates += [value / right.unit.scale] if right.unit and right.kind != "angle" else []

    def has_root_within(share: Fraction | float) -> bool:
        return any(changes_sign(equation, symbol, each, share) for each in candidates)

    width = shown.real.place / shown.real.value if shown and shown.real and shown.real.value else 1
    if width < 0.2 and has_root_within(width):
        return Outcome(Judgement(Verdict.CONFIRMED, Reason("claims.satisfies_to_digits"), evidence=Observation.DIGITS))
    if is_rounded and has_root_within(ROUNDING_GAP / 10):
        return _rounding(Reason("claims.root_within_rounding"))
    if has_root_within(ROUNDING_GAP) and not value.is_Integer:
        return Outcome(Judgement(Verdict.UNDECIDED, Reason("claims.root_nearby")))
    return _failure(Outcome(replace(exact.judgement, witness={symbol.name: str(value)})))
