"""The claim that an equation follows from an earlier one, as the next step in solving it."""

from dataclasses import replace

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome, all_of, left_open
from derive.checking.claims.rewritings import Setting
from derive.checking.claims.signs import TOLERANCE, without_tolerance
from derive.checking.claims.solutions import judge_at_solutions
from derive.language import Reason
from derive.notation.tree import Name, name_of
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.chains import Chain
from derive.working.forms import has_two_signs, key_of, names_in, root_name


def judge_consequence(
    setting: Setting, source: Chain, premise: Claim, conclusion: Claim, *, in_earnest: bool
) -> Outcome:
    """First as the two stand, then with the facts of other lines put in. Unless `in_earnest`, a glance may end it."""
    names = names_in(premise.left, premise.right)
    premise, conclusion = _in_one_unknown(premise, conclusion, names)
    own = {key_of(conclusion.left), *map(key_of, source.trees), premise.left}
    others = {key: fact for key, fact in setting.facts.items() if key not in own}
    attempts = [{}, others] if any(Name(name) in others for name in names) else [{}]
    for facts in attempts:
        claims = [replace(premise, facts=facts), replace(conclusion, facts=facts)]
        known, asked = (claim.names[0] | claim.names[1] for claim in claims)
        if not asked <= known or not (outcome := _for_all_signs(*claims, in_earnest=in_earnest)):
            continue
        used = (*claims[0].used, *claims[1].used)
        # A value that may be left over from another case neither proves the step nor refutes it.
        is_last = facts is attempts[-1] or not any(others[Name(name)].firm for name in names if Name(name) in others)
        is_safe = all(fact.firm for fact in used) and setting.ties_among(names) <= 1 and is_last
        if not outcome.is_mismatch or is_safe:
            return replace(outcome, facts=used, equations=(*outcome.equations, source.signs[-1].start))
    return left_open()


def _in_one_unknown(premise: Claim, conclusion: Claim, names: frozenset[str]) -> tuple[Claim, Claim]:
    """`x_1 = 2` gives a root of an equation in x, or one value of `x_{1,2}`."""
    root = Name(root_name(conclusion.left))
    if has_two_signs(premise.right) and root.text and root.text == root_name(premise.left):
        return replace(premise, left=root), replace(conclusion, left=root)
    if name_of(conclusion.left) not in names and root.text in names and not key_of(premise.left):
        return premise, replace(conclusion, left=root)
    return premise, conclusion


def _for_all_signs(premise: Claim, conclusion: Claim, *, in_earnest: bool) -> Outcome | None:
    """Each sign of a ± in the conclusion must come from one sign of a ± in the premise."""
    premises, conclusions = _cases(premise), _cases(conclusion)
    found = [judge_at_solutions(premises, case, in_earnest=in_earnest) for case in conclusions]
    if not all(found):
        return None
    outcome = all_of(filter(None, found))
    if outcome.judgement.verdict is Verdict.PROVED and len(premises) > len(conclusions):
        return Outcome(
            Judgement(Verdict.CONFIRMED, Reason("claims.follows_from_one_sign"), evidence=Observation.SAMPLES)
        )
    return outcome.excused(TOLERANCE) if outcome.is_refutation and _may_be_tolerance(premise, conclusion) else outcome


def _cases(claim: Claim) -> list[Claim]:
    if not has_two_signs(claim.left, claim.right):
        return [claim]
    return [replace(claim, upper_signs=(upper, upper)) for upper in (True, False)]


def _may_be_tolerance(premise: Claim, conclusion: Claim) -> bool:
    """Whether the step holds for the middle values, as from `d = 2.4 ± 0.1` to `d/2 = 1.2`."""
    if not (middle := without_tolerance(premise.right)):
        return False
    plain = replace(conclusion, right=without_tolerance(conclusion.right) or conclusion.right)
    outcome = judge_at_solutions([replace(premise, right=middle)], plain, in_earnest=False)
    return outcome is not None and not outcome.is_refutation
