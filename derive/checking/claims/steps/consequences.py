"""The claim that a line follows from earlier ones: from the line above, or from any that share its unknowns."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import sympy as sp

from derive.checking.claims.calculus import real_domain
from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.signs import TOLERANCE
from derive.checking.claims.steps.choosing import bearing
from derive.checking.claims.steps.deciding import decided
from derive.checking.claims.steps.relations import Conclusion, Premise, relations_of
from derive.checking.claims.steps.solutions import judge_at_solutions
from derive.checking.claims.steps.substitutions import judge_substituted
from derive.language import Reason
from derive.notation.tree import Name, Power, name_of
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.forms import has_two_signs, key_of, names_in, nodes_of, root_name
from derive.working.premises import Facts, free_names
from derive.working.roles import When
from derive.working.stepping import NEW_EQUATION
from derive.working.uncertainties import without_tolerance

_NEAR = 3  # equations


@dataclass(frozen=True)
class Step:
    """A conclusion with the cases of the line `above` it, and the `earlier` equations, the latest first."""

    conclusion: Conclusion
    above: Sequence[Sequence[Premise]]
    earlier: Sequence[Premise]
    facts: Facts


def judge_consequence(step: Step) -> Outcome:
    """It stands on the fewest premises that bear it out. A mismatch is that of the nearest ones that fix it."""
    step = _in_one_unknown(step)
    mismatch: Outcome | None = None
    for cases, facts, is_distant in _attempts(step):
        conclusion = step.conclusion.given(facts)
        premises = [[replace(each, claim=replace(each.claim, facts=facts)) for each in case] for case in cases]
        if not _may_fix(premises, conclusion.claim):
            continue
        conclusion = replace(conclusion, is_distant=is_distant)
        outcome = decided(judge_at_solutions(premises, conclusion), premises, conclusion)
        if outcome is None or _divides_by_zero(outcome, step.facts):
            continue
        is_firm = all(fact.firm for fact in outcome.facts)
        # A value that may be left over from another case neither refutes a step, nor saves one that fails without it.
        if not outcome.is_mismatch and (is_firm or not mismatch):
            is_partial = outcome.judgement.evidence is Observation.SAMPLES and mismatch and mismatch.is_near_miss
            if (outcome.stands and not is_partial) or not mismatch:
                return outcome
        elif outcome.is_mismatch and is_firm and (not mismatch or outcome.is_near_miss > mismatch.is_near_miss):
            mismatch = replace(outcome, is_distant=is_distant)
    return _doubted(mismatch, step) if mismatch else left_open()


def solves_the_same(step: Step, value: Claim, mismatch: Outcome) -> bool:
    """Whether the value of another unknown follows from the system of a mismatch. Then both are its solution."""
    conclusion = Conclusion(value, offsets=step.conclusion.offsets, in_earnest=False)
    outcome = judge_consequence(replace(step, conclusion=conclusion))
    return outcome.stands and not set(outcome.equations).isdisjoint(mismatch.equations) and value.values[1].expr != 0


def with_values(premises: Sequence[Premise], conclusion: Conclusion, facts: Facts) -> Iterator[Premise]:
    """The equations of a system, with the values put in that the line gives to the other unknowns."""
    values = {each.left: facts[each.left] for each in conclusion.beside if each.left in facts}
    for each in premises if values else ():
        if each.names == {name_of(conclusion.claim.left), *map(name_of, values)}:
            yield replace(each, claim=replace(each.claim, facts=values))


def has_pole_at(premise: Premise, answer: Conclusion) -> bool:
    pairs = product(relations_of(premise.claim), relations_of(answer.claim))
    return any(each.residual.xreplace({root.left: root.right}).has(sp.zoo, sp.nan) for each, root in pairs)


def extraneous(posed: Iterable[Premise], answer: Conclusion) -> Outcome | None:
    """A root that was gained on the way, as by squaring, does not satisfy an equation that was posed."""
    roots = [each for claim in (answer.claim, *answer.listed) for each in relations_of(claim) if each.is_value]
    for premise, root in product(posed, roots):
        for equation in relations_of(premise.claim):
            point = {root.left: root.right}
            radicands = (
                each.lhs.xreplace(point) for each in real_domain(equation.left, equation.right) if each.rhs == 0
            )
            is_undefined = equation.residual.xreplace(point).has(sp.zoo, sp.nan) or any(
                x.is_negative for x in radicands
            )
            found = (
                None if is_undefined else judge_substituted(equation.residual, root.left, root.claim, is_rounded=True)
            )
            if is_undefined or (found and found.is_mismatch):
                values = (root.left.name, str(root.right))
                reason = Reason("claims.extraneous_root", name=values[0], root=values[1])
                return Outcome(Judgement(Verdict.UNDECIDED, reason, values=values), equations=(premise.at,))
    return None


def _attempts(step: Step) -> Iterator[tuple[Sequence[Sequence[Premise]], Facts, bool]]:
    claim = step.conclusion.claim
    above = [each.claim for case in step.above for each in case]
    names = names_in(*(side for each in above for side in (each.left, each.right)))
    subject = key_of(claim.left)
    own = {subject, *(side for each in above for side in (each.left, each.right))}
    if above:
        yield step.above, {}, False
        others = {
            key: fact for key, fact in step.facts.items() if key not in own and fact.at not in step.conclusion.offsets
        }
        if any(Name(name) in others for name in names):
            yield step.above, others, False
    data = {key: fact for key, fact in step.facts.items() if fact.is_datum and key != subject}
    tried: list[list[Premise]] = [list(case) for case in step.above]
    for facts in ({}, data):
        # A formula that was stated for a range of its variable may not hold at the data.
        ranged = {
            fact.at for fact in step.facts.values() if any(Name(x) in facts for r in fact.ranges for x in r.names)
        }
        known = frozenset(map(name_of, facts))
        usable = [each for each in step.earlier if each.at not in ranged]
        chosen = bearing(usable, names_in(claim.left, claim.right) - known, known)
        uses_data = any(each.names & known for each in chosen)
        if chosen and (uses_data if facts else chosen not in tried):
            yield [chosen], facts, True


def _may_fix(cases: Sequence[Sequence[Premise]], claim: Claim) -> bool:
    """Whether the premises have every unknown of the claim. It builds no formula."""
    sides = (side for case in cases for each in case for side in (each.claim.left, each.claim.right))
    known = frozenset().union(*(free_names(side, claim.facts, claim.reading) for side in sides))
    return claim.names[0] | claim.names[1] <= known


def _in_one_unknown(step: Step) -> Step:
    """`x_1 = 2` gives a root of an equation in x, or one value of `x_{1,2}`."""
    left = step.conclusion.claim.left
    root = Name(_solved_as(step) or root_name(left))
    if not root.text:
        return step

    def renamed(each: Premise) -> Premise:
        is_pair = has_two_signs(each.claim.right) and root_name(each.claim.left) == root.text
        is_pair &= not re.search(r"_\d$", name_of(each.claim.left))  # m_1 = 2 ± 0.1 has a tolerance.
        return replace(each, claim=replace(each.claim, left=root)) if is_pair else each

    above = [list(map(renamed, case)) for case in step.above]
    equations = [*(each for case in above for each in case), *step.earlier[:1]]
    is_unknown = any(
        root.text in each.names and (has_two_signs(each.claim.right) or not key_of(each.claim.left))
        for each in equations
    )
    if not is_unknown or any(name_of(left) in each.names for each in equations):
        return replace(step, above=above) if left == root else step
    return replace(step, conclusion=step.conclusion.for_unknown(root), above=above)


def _solved_as(step: Step) -> str:
    """The t of `t_stop = 2.5` after `5 - 2t = 0`. An equation with two roots could have a vertex or a sum too."""
    claim = step.conclusion.claim
    stem = name_of(claim.left).partition("_")[0] if isinstance(claim.left, Name) else ""
    if [len(case) for case in step.above] != [1] or step.conclusion.needs_near_miss:
        return ""
    [[premise]] = step.above
    nodes = nodes_of(premise.claim.left, premise.claim.right)
    has_power = any(isinstance(node, Power) and stem in node.base.names for node in nodes)
    is_in_it = stem in premise.names - names_in(claim.right) and name_of(claim.left) not in premise.names
    return stem if is_in_it and not (has_power or key_of(premise.claim.left)) else ""


def _divides_by_zero(outcome: Outcome, facts: Facts) -> bool:
    """Whether it assumes that a name is not zero, though the document says that it is."""
    found = (facts.get(Name(name)) for name in outcome.divisors)
    return any(fact and fact.firm and fact.is_zero for fact in found)


def _doubted(mismatch: Outcome, step: Step) -> Outcome:
    first = step.above[0][0] if step.above and step.above[0] else None
    claim = step.conclusion.claim
    if first and (without_tolerance(first.claim.right) or without_tolerance(claim.right)):
        middle = without_tolerance(first.claim.right) or first.claim.right
        plain = replace(step.conclusion, claim=replace(claim, right=without_tolerance(claim.right) or claim.right))
        outcome = judge_at_solutions([[replace(first, claim=replace(first.claim, right=middle))]], plain)
        if outcome and not outcome.is_refutation:
            return mismatch.excused(TOLERANCE)
    is_far = any(each.at in mismatch.equations for each in step.earlier[_NEAR:])
    if (
        mismatch.is_distant
        and is_far
        and not (mismatch.is_near_miss or (key_of(step.conclusion.claim.left) and not step.conclusion.claim.names[1]))
    ):
        return mismatch.excused(NEW_EQUATION)
    if mismatch.conflict is not When.CONTRADICTION and not mismatch.is_near_miss:
        # With one more equation between these unknowns, the line could follow after all.
        names = frozenset().union(*(each.names for each in step.earlier if each.at in mismatch.equations))
        if any(
            each.is_law and each.at not in mismatch.equations and len(each.names) > 1 and each.names <= names
            for each in step.earlier[_nearest(step, mismatch) :]
        ):
            return mismatch.excused(Reason("excuses.earlier_equation"))
    return mismatch


def _nearest(step: Step, mismatch: Outcome) -> int:
    return next((index for index, each in enumerate(step.earlier) if each.at in mismatch.equations), 0)
