"""A statement tried as a step: the lines that it may follow from, made ready for the judge of steps."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.steps.consequences import Step, extraneous, has_pole_at, judge_consequence, with_values
from derive.checking.claims.steps.relations import Conclusion, Premise
from derive.checking.doubting import doubt_of_list, doubt_of_segment
from derive.checking.gathering import (
    Stated,
    earlier_equations,
    equations_above,
    opening_of,
    posed_equations,
    values_beside,
)
from derive.checking.readings import best_reading
from derive.checking.rulings import Ruling
from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.tree import Name, Number, name_of
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.forms import has_two_signs, is_number, names_in
from derive.working.roles import (
    Calculation,
    Consequence,
)
from derive.working.statements import Statement

ClaimOf = Callable[[Side, Side, Reading], Claim]


def _are_all_zero(statement: Statement) -> bool:
    """`a = b = 0` gives two values, as the real solution of a² + b² = 0 does. It claims no relation between a and b."""
    *names, last = statement.chain.trees
    return len(names) > 1 and all(isinstance(each, Name) for each in names) and last == Number("0", Fraction(0))


def judge_step(statement: Statement, role: Consequence, rulings: Mapping[int, Ruling], claim_of: ClaimOf) -> Outcome:
    chain = statement.chain
    above, earlier = (
        equations_above(role, rulings),
        earlier_equations(statement.premises, role.line.before(chain), rulings),
    )
    if len(role.line.cases) > 1 and not names_in(*chain.trees):
        return Outcome(Judgement(Verdict.GIVEN))  # An absurd case is written down to be dropped.
    if not (above or earlier) or _are_all_zero(statement):
        return left_open()
    others = [case for case in role.line.cases if all(each.at != chain.at for each in case)]
    offsets = frozenset(sign.start for each in role.line.chains for sign in each.signs)

    recent = [
        each for line in (*statement.premises.lines[-8:], role.line) for each in line.chains if each.at < chain.at
    ]

    # The word that opens an equation may be a name or a product, as the PV of PV = nRT.
    has_word = any(
        isinstance(each.left.usual, Name) and each.left.usual.text.isalpha() and each.left.usual.text[1:]
        for case in (*above, earlier[:3])
        for each in case
    )

    is_answer, is_last = role.line.chains[0].cues.is_answer, role.line.chains[-1].cues.is_last
    is_sole = not (role.line.chains[1:] or chain.listed or has_two_signs(*chain.trees) or chain.cues.is_rejected)
    has_slip = any(each.judgement.verdict is Verdict.REFUTED for one in recent if (each := opening_of(one, rulings)))

    def follows(reading: Reading) -> Outcome:
        def claim(left: Side, right: Side) -> Claim:
            return replace(claim_of(left, right, reading), is_formal=True)

        def premise(each: Stated) -> Premise:
            trees = each.left.tree(reading), each.right.tree(reading)
            return Premise(Claim(*trees, reading, each.is_approximate, is_formal=True), each.at, each.is_law)

        cases, before = [list(map(premise, case)) for case in above], list(map(premise, earlier))
        conclusion = Conclusion(
            claim(statement.left, statement.right),
            tuple(claim(statement.left, value) for value in chain.listed if chain.is_lone and is_number(value.usual)),
            tuple(tuple(claim(each.sides[0], each.sides[-1]) for each in case if all(each.trees)) for case in others),
            offsets,
            role.both_ways,
            role.is_expected,
            role.needs_near_miss,
            statement.index > 0,
            tuple((each.trees[0], each.trees[-1]) for each in recent),
            is_whole_answer=role.line.chains[0].cues.is_whole_answer,
            beside=tuple(
                claim(each.sides[0], each.sides[-1]) for each in values_beside(role, chain, statement.premises)
            ),
        )
        outcome = judge_consequence(Step(conclusion, cases, before, statement.premises.facts))
        is_result = outcome.holds and chain.is_value and (is_answer or ((is_last or is_sole) and not has_slip))
        posed = list(map(premise, posed_equations(statement.premises, chain, rulings) if is_result else []))
        # With no words for it, an equation before the one that was worked on may be another exercise.
        checks = [*posed[:1], *(each for each in posed[1:] if is_answer or has_pole_at(each, conclusion))]
        if not (is_answer or is_last) and (gained := extraneous(checks, conclusion)):
            return replace(gained, judgement=replace(gained.judgement, values=()))  # It may yet be rejected.
        if outcome.judgement.verdict is Verdict.CONFIRMED and chain.is_datum and len(cases) == 1:
            checks += with_values(cases[0], conclusion, statement.premises.facts)
        return extraneous(checks, conclusion) or outcome

    outcome = best_reading(
        follows,
        persists=role.asserted or (role.is_expected and len(chain.sides[0].tokens) == 1 and has_word),
        shunned=statement.premises.excluded,
    )
    is_of_case = role.above is not None and role.above.chains[-1].has_range_only and not role.asserted
    if is_of_case and outcome.excuse == Reason("excuses.root_to_reject"):  # Its range excuses other mismatches.
        finding = Judgement(Verdict.UNDECIDED, outcome.judgement.reason, values=(name_of(chain.trees[0]),))
        return Outcome(finding, equations=outcome.equations)
    if outcome.is_refutation:
        outcome = outcome.excused(doubt_of_list(statement, role, outcome, rulings))
        outcome = outcome.excused(doubt_of_segment(statement, role))
    # dv = x dx does not give v = x².
    is_calculus = any(isinstance(each, Calculation) for each in statement.roles)
    cancels_differential = is_calculus and "d" in outcome.divisors - names_in(*chain.trees)
    return (
        left_open()
        if outcome.judgement.verdict is Verdict.UNREADABLE
        or cancels_differential
        or (outcome.judgement.evidence is Observation.DIMENSIONS and not outcome.conflict)
        else outcome
    )
