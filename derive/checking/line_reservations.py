"""Why a step that follows may not hold as a part of its line."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome
from derive.checking.claims.steps.relations import Premise, relations_of
from derive.checking.claims.steps.together import are_crossed, leads_back, poles_claimed
from derive.checking.gathering import Stated, equations_above, equations_of, opening_of
from derive.checking.rulings import Ruling
from derive.language import Reason, cue_words
from derive.notation.ranges.conditions import Numbers
from derive.notation.tree import Call, Power, Signed, name_of
from derive.proof.conditions import in_order
from derive.proof.edges import CIRCULAR
from derive.proof.verdict import Judgement, Verdict
from derive.working.forms import has_two_signs, names_in, nodes_of, root_name
from derive.working.premises import Nature
from derive.working.roles import Consequence
from derive.working.statements import Statement

_APART = 0.05  # Roots that differ by a smaller share may be one root, rounded.
_MANY_TURNS = sp.Integer(1000)


def doubts_of_step(
    statement: Statement, role: Consequence, outcome: Outcome, earlier: Mapping[int, Ruling]
) -> Iterator[Judgement]:
    """Each is listed among the findings, but for one of several roots, which may be there only to be rejected."""
    if not (claim := outcome.claim):
        return
    reasons = list(_against_line(statement, role, outcome, claim, earlier))
    reasons += [Reason("claims.periodic_roots", name=name) for name in _periodic(claim, outcome)]
    is_final = role.line.chains[0].cues.is_answer or role.line.chains[-1].cues.is_last
    if _is_unreal(claim):
        yield Judgement(Verdict.UNDECIDED, Reason("claims.not_real"))
    yield from _other_root_asked(statement, role, outcome, claim) if is_final and statement.chain.is_value else ()
    outside_roots = _are_outside(statement, claim, outcome) if statement.chain.is_value else []
    if any(outside_roots) and (is_final or all(outside_roots)):
        outside = Reason("claims.outside_range", name=name_of(claim.left))
        is_sole = is_final or not (role.line.cases[1:] or statement.chain.listed or has_two_signs(claim.right))
        reasons += [outside] * is_sole
        yield from () if is_sole else [Judgement(Verdict.UNDECIDED, outside)]
    for reason in reasons:
        yield Judgement(Verdict.UNDECIDED, reason, values=tuple(str(each.expr) for each in claim.values))


def _is_unreal(claim: Claim) -> bool:
    """x = ln(-2) solves eˣ = -2, but nobody writes a complex root so."""
    calls = (node for node in nodes_of(claim.right) if isinstance(node, Call) and node.function in ("ln", "log", "lg"))
    is_of_negative = any(isinstance(each.arguments[0].bare, Signed) for each in calls)
    return is_of_negative and any(each.is_value and each.right.is_real is False for each in relations_of(claim))


def _periodic(claim: Claim, outcome: Outcome) -> Iterator[str]:
    """The unknowns that it takes out of a complex exponent, with no range to choose their turn."""
    premises = [each for solution in outcome.solutions for each in solution.premises]
    if not any(isinstance(x, Power | Call) for each in premises for x in nodes_of(each.left, each.right)):
        return
    above = sp.Tuple(*(each.residual for premise in premises for each in relations_of(premise)))
    own = sp.Tuple(*(each.residual for each in relations_of(claim)))
    waves = above.atoms(sp.exp)
    inside = sp.Tuple(*waves).free_symbols - above.xreplace(dict.fromkeys(waves, sp.Dummy())).free_symbols
    for x in in_order(inside & own.free_symbols - sp.Tuple(*own.atoms(sp.exp, *CIRCULAR)).free_symbols):
        is_complex = Numbers.COMPLEX in claim.region.kinds.get(x.name, ())
        is_angle = any(each.has(x) and each.args[0].diff(x).has(sp.I) for each in waves)
        if is_complex or (is_angle and not claim.region.excludes(x, _MANY_TURNS)):
            yield x.name


def _other_root_asked(statement: Statement, role: Consequence, outcome: Outcome, claim: Claim) -> Iterator[Judgement]:
    """As "the positive root" is."""
    asked = [each.words for each in statement.premises.declarations if each.nature is Nature.ROOT]
    for words, root in product(asked[-1:], relations_of(claim) if asked else ()):
        value, is_sole = root.right, not (role.line.cases[1:] or has_two_signs(claim.right))
        others = [each - value for x in outcome.solutions if (each := x.values.get(root.left)) is not None and is_sole]
        fails = {
            cue_words("positive"): is_sole and value.is_negative,
            cue_words("negative"): is_sole and value.is_positive,
            cue_words("real"): value.is_real is False,
            cue_words("integer"): is_sole and value.is_integer is False,
            cue_words("larger"): any((each - _APART * abs(value)).is_positive for each in others),
            cue_words("smaller"): any((each + _APART * abs(value)).is_negative for each in others),
        }
        if any(has_failed for cue, has_failed in fails.items() if words in cue):
            yield Judgement(Verdict.UNDECIDED, Reason("claims.other_root_asked", words=words))


def _are_outside(statement: Statement, claim: Claim, outcome: Outcome) -> list[bool]:
    """A range that stands after an equation binds its roots, though it may have ended for other formulas."""
    firm = {each.at for each in claim.ranges if each.firm}
    provisos = statement.premises.provisos
    ranges = tuple(x for span, x in provisos if x.at in firm or any(at in span for at in outcome.equations))
    if not ranges or name_of(claim.left) in (region := replace(claim, ranges=ranges).region).may_be_degrees:
        return []
    listed = (replace(claim, right=each.usual) for each in statement.chain.listed if each.usual)
    roots = (root for each in (claim, *listed) for root in relations_of(each))
    return [each.is_value and region.excludes(each.left, each.right) for each in roots]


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
