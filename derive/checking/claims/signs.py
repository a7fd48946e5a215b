"""Claims with ± in them."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome, all_of, left_open
from derive.language import Reason
from derive.notation.tree import Brackets, Expr, Measure, Signed, Sum
from derive.proof.verdict import Observation, Verdict
from derive.working.forms import has_two_signs
from derive.working.printed import printed

TOLERANCE = Reason("excuses.tolerance")


def without_tolerance(tree: Expr) -> Expr | None:
    """The 2.4 kg of `(2.4 ± 0.1) kg`."""
    match tree:
        case Measure(value=value) if middle := without_tolerance(value):
            return replace(tree, value=middle)
        case Brackets(inner=inner):
            return without_tolerance(inner)
        case Sum(terms=(middle, Signed(sign="±") as spread)) if printed(middle) and printed(spread):
            return middle
    return None


def for_each_sign(claim: Claim, judge: Callable[[Claim], Outcome]) -> Outcome:
    """With ± on both sides each sign must find its match; with ± on one, either sign may."""
    has_signs = [has_two_signs(side) for side in (claim.left, claim.right)]
    if not any(has_signs):
        return judge(claim)
    if not has_signs[0] and (middle := without_tolerance(claim.right)):
        outcome = judge(replace(claim, right=middle))
        if outcome.holds:
            confirmed = replace(outcome.judgement, verdict=Verdict.CONFIRMED, evidence=Observation.DIGITS)
            return replace(outcome, judgement=confirmed)
    found = {
        (left, right): judge(replace(claim, upper_signs=(left, right)))
        for left, right in product((True, False), repeat=2)
        if all(has_signs) or left == right
    }
    if all(has_signs):
        pairings = ([found[True, True], found[False, False]], [found[True, False], found[False, True]])
        return all_of(next((pair for pair in pairings if all(each.stands for each in pair)), pairings[0]))
    if standing := next((each for each in found.values() if each.stands), None):
        return standing.assuming(Reason("assumes.one_sign"))
    return left_open(TOLERANCE) if has_signs[1] and not printed(claim.right) else found[True, True]
