"""A claim for all real values, and the conventions under which one that fails may yet be meant."""

import sympy as sp

from derive.checking.claims.calculus import absorbing_constant, heeding_calculus, real_domain, where_real
from derive.checking.claims.claim import Claim
from derive.checking.claims.conventions import conjugated, doubt_of_letters, with_constants
from derive.checking.claims.formulas import comparable, judge_for_reals
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.region import Region
from derive.language import Reason
from derive.notation.meaning.functions import ODD_ARCCOTANGENT
from derive.notation.meaning.operations import REAL_ROOT, listed
from derive.notation.ranges.conditions import Numbers


def judge_identity(claim: Claim) -> Outcome:
    return left_open() if claim.misreads_letter else heeding_calculus(claim, _judged(claim))


def _judged(claim: Claim) -> Outcome:
    both, region = _sides(claim)
    outcome = judge_for_reals(both, region)
    if not outcome.is_refutation:
        return outcome
    is_real = not any(Numbers.COMPLEX in kinds for kinds in region.kinds.values())
    conditions = where_real(*(value.expr for value in claim.values)) if is_real and not region.claimed else []
    if conditions and (narrower := judge_for_reals(both, region, *conditions)).holds:
        return narrower.assuming(Reason("assumes.real_function"))
    domains = [real_domain(side) for side in both] if is_real and not (region.claimed or both.has(sp.I)) else [[]]
    if all(domains) and all(judge_for_reals(both, region, *each).holds for each in domains):
        return outcome.excused(Reason("excuses.where_real"))
    for convention in (*[REAL_ROOT] * is_real, ODD_ARCCOTANGENT):
        other, _ = _sides(claim.slipping(convention))
        if other != both and not judge_for_reals(other, region).is_mismatch:
            return outcome.excused(Reason("excuses.other_branch", convention=convention))
    if (constant := with_constants(both, region.ranged)) and not judge_for_reals(constant, region).is_mismatch:
        names = frozenset(symbol.name for symbol in both.free_symbols - constant.free_symbols)
        return outcome.excused(Reason("excuses.special_letters", names=listed(names)))
    if not any(side.is_Matrix for side in both) and (name := absorbing_constant(*both)):
        return outcome.excused(Reason("excuses.absorbing_constant", name=name.name))
    return outcome.excused(doubt_of_letters(both, claim.left, claim.right))


def _sides(claim: Claim) -> tuple[sp.Tuple, Region]:
    """A symbol that is conjugated is complex."""
    both, barred = conjugated(sp.Tuple(*comparable(claim.values)))
    return both, claim.region.around(both).among(barred, Numbers.COMPLEX)
