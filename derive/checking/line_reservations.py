"""Why a step that follows may not hold as a part of its line."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome
from derive.checking.claims.steps.relations import Premise, relations_of
from derive.checking.claims.steps.together import are_crossed, leads_back, poles_claimed
from derive.checking.gathering import Stated, equations_above, equations_of, opening_of
from derive.checking.rulings import Ruling
from derive.language import Reason
from derive.notation.tree import name_of
from derive.proof.verdict import Judgement, Verdict
from derive.working.forms import has_two_signs, names_in, root_name
from derive.working.roles import Consequence
from derive.working.statements import Statement


def doubts_of_step(
    statement: Statement, role: Consequence, outcome: Outcome, earlier: Mapping[int, Ruling]
) -> Iterator[Judgement]:
    """Each is listed among the findings, but for one of several roots, which may be there only to be rejected."""
    if not (claim := outcome.claim):
        return
    reasons = list(_against_line(statement, role, outcome, claim, earlier))
    if statement.chain.is_datum and _is_outside(statement, claim, outcome):
        outside = Reason("claims.outside_range", name=name_of(claim.left))
        is_sole = not (role.line.cases[1:] or statement.chain.listed or has_two_signs(claim.right))
        reasons += [outside] * is_sole
        yield from () if is_sole else [Judgement(Verdict.UNDECIDED, outside)]
    for reason in reasons:
        yield Judgement(Verdict.UNDECIDED, reason, values=tuple(str(each.expr) for each in claim.values))


def _is_outside(statement: Statement, claim: Claim, outcome: Outcome) -> bool:
    """A range that stands after an equation binds its roots, though it may have ended for other formulas."""
    ranges = tuple(each for span, each in statement.premises.provisos if any(at in span for at in outcome.equations))
    if not ranges:
        return False
    region, roots = replace(claim, ranges=ranges).region, relations_of(claim)
    are_outside = (each.is_value and region.excludes(each.left, each.right) for each in roots)
    return bool(roots) and name_of(claim.left) not in region.may_be_degrees and all(are_outside)


def _against_line(
    statement: Statement, role: Consequence, outcome: Outcome, claim: Claim, earlier: Mapping[int, Ruling]
) -> Iterator[Reason]:
    for other in role.line.before(statement.chain) if has_two_signs(claim.right) else ():
        name, value = other.trees[0], other.trees[-1]
        if name and value and has_two_signs(value) and root_name(name) not in ("", root_name(claim.left)):
            own = replace(claim, upper_signs=(True, True))
            if are_crossed(own, replace(own, left=name, right=value), outcome.solutions):
                yield Reason("claims.crossed_signs", name=root_name(name))
    if any(each.is_claimed for each in claim.ranges):
        premises = [each for solution in outcome.solutions for each in solution.premises]
        yield from (Reason("claims.divides_in_range", name=x.name) for x in poles_claimed(claim, premises))
    if _is_one_way(statement, role, claim, earlier):
        yield Reason("claims.system_one_way")
    if _passes_over_arrow(statement, role, outcome, claim, earlier):
        yield Reason("claims.not_from_before_arrow")


def _passes_over_arrow(
    statement: Statement, role: Consequence, outcome: Outcome, claim: Claim, earlier: Mapping[int, Ruling]
) -> bool:
    """The one equation before its arrow is between the same unknowns, yet it follows only from others."""
    above = [each for case in equations_above(role, earlier) for each in case]
    if not (statement.chain.arrow in ("⇒", "⇔") and len(above) == 1 and outcome.equations and statement.index == 0):
        return False
    [premise] = above
    names = names_in(premise.left.usual, premise.right.usual)
    return premise.is_law and premise.at not in outcome.equations and names == names_in(claim.left, claim.right)


def _is_one_way(statement: Statement, role: Consequence, claim: Claim, earlier: Mapping[int, Ruling]) -> bool:
    """⇔ claims that the system above follows too. That is asked once, at the last equation of the line."""
    *others, last = chains = role.line.chains
    if chains[0].arrow != "⇔" or last.at != statement.chain.at or any(has_two_signs(*each.trees) for each in chains):
        return False
    above, rulings = equations_above(role, earlier), [opening_of(each, earlier) for each in others]
    has_slip = any(each and each.judgement.verdict is Verdict.REFUTED for each in rulings)
    if has_slip or len(above) != 1 or not (role.above and role.above.chains[1:]):
        return False

    def stated(each: Stated) -> Claim:
        left, right = each.left.tree(claim.reading), each.right.tree(claim.reading)
        return replace(claim, left=left, right=right, approximate=each.is_approximate)

    cases = [
        [Premise(stated(each), each.at) for chain in case for each in equations_of(chain, {})]
        for case in role.line.cases
    ]
    return not leads_back(cases, list(map(stated, above[0])))
