"""A line set against the chain above it, as the next step in solving an equation."""

import re
from dataclasses import replace
from functools import partial
from itertools import pairwise

from derive.checking.chain import Chain
from derive.checking.claim import Claim, doubted, free_names
from derive.checking.equations import judge_consequence
from derive.checking.links import GIVEN, Outcome, Pair, best_reading, undecided, without_tolerance
from derive.checking.roles import has_two_signs, is_printed, key_of, names_in
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.tree import Name, Node, Sum
from derive.notation.vocabulary import CLAIMS
from derive.proof.verdict import Judgement, Verdict, weakest

_NUMBERED_ROOT = re.compile(r"(.+)_(\d|1[,/]2|[-+±])")


def consequence(chain: Chain, pair: Pair, *, in_earnest: bool) -> Outcome | None:
    """None where nothing can be said. Only a step that is claimed `in_earnest`, with ⇒, can be refuted."""
    outcome = _from_any(chain, pair, in_earnest=in_earnest)
    for root in chain.listed if outcome and outcome.stands and chain.is_lone else ():
        if root.usual and not names_in(root.usual):
            other = _from_any(chain, replace(pair, right=root), in_earnest=in_earnest)
            if other and (other.is_refuted or other.is_suspect):
                message = f"of the values listed after it, one fails: {other.judgement.message}"
                return replace(other, judgement=replace(other.judgement, reason=message))
    return outcome


def _from_any(chain: Chain, pair: Pair, *, in_earnest: bool) -> Outcome | None:
    """The line above may hold several equations: a system, or the cases of `x - 1 = 0 or x - 3 = 0`."""
    outcome = _consequence(chain, pair, in_earnest=in_earnest)
    if not (chain.before and chain.before.beside) or not (in_earnest or (outcome and outcome.is_suspect)):
        return outcome
    for other in chain.before.beside:
        if not (outcome and outcome.stands):
            found = _consequence(replace(chain, before=other), pair, in_earnest=in_earnest)
            outcome = found if found and found.stands else outcome
    unknowns = [names_in(*(side.usual for side in each.sides)) for each in (chain.before, *chain.before.beside)]
    has_cases = len(unknowns[0]) == 1 and unknowns[0] in unknowns[1:]
    if outcome and has_cases and outcome.judgement.verdict is Verdict.PROVED:
        return replace(outcome, judgement=Judgement(Verdict.CONFIRMED, "it follows from one of the cases before it"))
    return outcome


def _consequence(chain: Chain, pair: Pair, *, in_earnest: bool) -> Outcome | None:
    before, names = chain.before, names_in(pair.left.usual, pair.right.usual)
    if before is None or not names:
        return None
    first = before.outcomes.get(0, GIVEN)
    if not in_earnest and first.stands and not first.uses:
        return None
    premises = [
        (left, right)
        for (left, right), sign in zip(pairwise(before.sides), before.signs, strict=True)
        if sign.text in CLAIMS
    ]
    premises = premises[-1:] + [(before.sides[0], before.sides[-1])] * (len(premises) == len(before.signs) > 1)
    is_datum = len(before.sides) > 1 and key_of(before.sides[0].usual) and is_printed(before.sides[-1].usual)
    is_next_step = chain.goes_on and len(names) == 1 and not is_datum
    found = [
        best_reading(partial(_follows, before, sides, pair, in_earnest=in_earnest or is_next_step))
        for sides in premises
        if all(side.usual for side in sides) and [side.usual for side in sides] != [pair.left.usual, pair.right.usual]
    ]
    if standing := next((each for each in found if each.stands), None):
        return standing
    refuted = next((each for each in found if each.is_refuted), None)
    if refuted is None or chain.doubtful or before.doubtful or before.qualified:
        return None
    if is_datum and pair.left.usual == before.sides[0].usual and is_printed(pair.right.usual):
        return refuted.doubted("it may be a value chosen from it") if chain.arrow else None
    return refuted if in_earnest else refuted.doubted("it may be a new equation") if is_next_step else None


def solved_name(tree: Node | None) -> str:
    """The unknown that a side stands for: x for `x` and for its root `x_1`."""
    name = tree.text if tree and tree.kind == "name" else ""
    numbered = _NUMBERED_ROOT.fullmatch(name)
    return numbered[1] if numbered else name


def _follows(before: Chain, sides: tuple[Side, Side], pair: Pair, reading: Reading, *, in_earnest: bool) -> Outcome:
    premise = Claim(sides[0].tree(reading), sides[1].tree(reading), reading)
    conclusion, names = pair.claim(reading), names_in(premise.left, premise.right)
    root = Name(solved_name(conclusion.left))
    if has_two_signs(premise.right) and root.text and root.text == solved_name(premise.left):
        premise, conclusion = replace(premise, left=root), replace(conclusion, left=root)
    elif conclusion.left.text not in names and root.text in names and not key_of(premise.left):
        conclusion = replace(conclusion, left=root)
    own = {key_of(conclusion.left), *(key_of(side.usual) for side in before.sides), premise.left}
    others = {key: fact for key, fact in before.scope.facts.items() if key not in own}
    attempts = [{}, others] if any(Name(name) in others for name in names) else [{}]
    for facts in attempts:
        claims = [replace(premise, facts=facts), replace(conclusion, facts=facts)]
        known, asked = (free_names(Sum((each.left, each.right)), facts, reading) for each in claims)
        if not asked <= known or not (judgement := _for_all_signs(*claims, in_earnest=in_earnest)):
            continue
        used = [fact for claim in claims if claim.values for fact in claim.used]
        is_safe = all(fact.firm for fact in used) and before.scope.ties(names) <= 1 and facts is attempts[-1]
        if judgement.verdict is not Verdict.REFUTED or is_safe:
            return Outcome(judgement, tuple(sorted({before.lines[-1], *(fact.line for fact in used)})))
    return undecided("it does not follow from the equation before it alone")


def _for_all_signs(premise: Claim, conclusion: Claim, *, in_earnest: bool) -> Judgement | None:
    """Each sign of a ± in the conclusion must come from one sign of a ± in the premise."""
    premises, conclusions = _cases(premise), _cases(conclusion)
    found = []
    for case in conclusions:
        tried = [judge_consequence(each, case, in_earnest=in_earnest) for each in premises]
        standing = [each for each in tried if each and each.verdict is not Verdict.REFUTED]
        if not standing and not all(tried):
            return None
        standing.sort(key=lambda each: each.verdict is Verdict.UNDECIDED)
        found.append(standing[0] if standing else _from_neither([each for each in tried if each]))
    judgement = weakest(found)
    if judgement.verdict is Verdict.PROVED and len(premises) > len(conclusions):
        return Judgement(Verdict.CONFIRMED, "it follows from one sign of the ± before it")
    if judgement.verdict is Verdict.REFUTED and _may_be_tolerance(premise, conclusion):
        return doubted(judgement, "± may state a tolerance")
    return judgement


def _cases(claim: Claim) -> list[Claim]:
    signs = (True, False) if has_two_signs(claim.left, claim.right) else (True,)
    return [replace(claim, upper_signs=(upper, upper)) for upper in signs]


def _from_neither(refutations: list[Judgement]) -> Judgement:
    first, *others = refutations
    roots = [each.message.partition(" = ")[2] for each in others if each.message != first.message]
    return replace(first, reason=" or ".join([first.message, *filter(None, roots)]))


def _may_be_tolerance(premise: Claim, conclusion: Claim) -> bool:
    """Whether the step holds for the middle values, as from `d = 2.4 ± 0.1` to `d/2 = 1.2`."""
    if not (middle := without_tolerance(premise.right)):
        return False
    plain = replace(conclusion, right=without_tolerance(conclusion.right) or conclusion.right)
    judgement = judge_consequence(replace(premise, right=middle), plain, in_earnest=False)
    return judgement is not None and judgement.verdict is not Verdict.REFUTED
