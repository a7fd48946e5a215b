"""Claims with ± in them."""

from collections.abc import Callable
from dataclasses import replace

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome, all_of, left_open
from derive.language import Reason
from derive.notation.tree import Call, Limit, Power, Signed
from derive.proof.verdict import Observation, Verdict
from derive.working.forms import has_two_signs, names_in, nodes_of
from derive.working.printed import printed
from derive.working.uncertainties import without_tolerance

TOLERANCE = Reason("excuses.tolerance")


def for_each_sign(claim: Claim, judge: Callable[[Claim], Outcome]) -> Outcome:
    """± pairs with ±. A left side with ± may be given one of its two values."""
    has_signs = [has_two_signs(side) for side in (claim.left, claim.right)]
    if not any(has_signs):
        return judge(claim)
    if not has_signs[0] and (middle := without_tolerance(claim.right)):
        outcome = judge(replace(claim, right=middle))
        if outcome.holds:
            return _confirmed(outcome)
    straight = [judge(replace(claim, upper_signs=(upper, upper))) for upper in (True, False)]
    if all(each.stands for each in straight):
        return all_of(straight)
    if all(has_signs):
        crossed = [judge(replace(claim, upper_signs=(upper, not upper))) for upper in (True, False)]
        if not all(each.stands for each in crossed) or _pairs_its_signs(claim):
            return all_of(straight)
        if claim.is_numeric:
            return _confirmed(all_of(crossed)).assuming(Reason("assumes.either_order"))
        return all_of(straight).excused(Reason("excuses.either_order"))
    if not (standing := next((each for each in straight if each.stands), None)):
        return left_open(TOLERANCE) if has_signs[1] and not printed(claim.right) else straight[0]
    if has_two_signs(*(node.point for node in claim.left.walk() if isinstance(node, Limit))):
        return all_of(straight)  # It tends there both ways.
    if has_signs[0] and not names_in(claim.right):
        return _confirmed(standing).assuming(Reason("assumes.one_sign"))
    return all_of(straight).excused(Reason("excuses.one_sign"))


def _confirmed(outcome: Outcome) -> Outcome:
    """It holds for a part of what is written only, so it is no proof."""
    if outcome.judgement.verdict is not Verdict.PROVED:
        return outcome
    return replace(
        outcome, judgement=replace(outcome.judgement, verdict=Verdict.CONFIRMED, evidence=Observation.DIGITS)
    )


def _pairs_its_signs(claim: Claim) -> bool:
    """Whether the order of the signs says something: with a ∓, several ±, or one inside a function or a power."""
    sides = [
        [node for node in side.walk() if isinstance(node, Signed) and node.sign != "-"]
        for side in (claim.left, claim.right)
    ]
    inside = [node for node in nodes_of(claim.left, claim.right) if isinstance(node, Call | Power)]
    return any(signs[1:] or signs[0].sign == "∓" for signs in sides) or has_two_signs(*inside)
