"""The claim that a number is what a formula gives at the data."""

import re
from contextlib import suppress
from dataclasses import replace

from derive.checking.claims.claim import Claim
from derive.checking.claims.data.constants import judge_in_nature
from derive.checking.claims.data.fitting import Fitter
from derive.checking.claims.data.insertions import judge_insertion
from derive.checking.claims.data.misprints import is_misprint, misprinted_constant
from derive.checking.claims.data.shapes import is_decades
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.rewritings import Setting
from derive.errors import EvaluationError
from derive.language import Reason
from derive.notation.tree import Name, name_of
from derive.proof.verdict import Observation, Verdict
from derive.working.printed import figures, printed
from derive.working.roles import Evaluation


def judge_evaluation(role: Evaluation, setting: Setting, plain: Claim) -> Outcome:
    plain = replace(plain, subject=Reason("data.by_formula")) if role.at else plain
    informed = replace(plain, facts=setting.facts)
    if informed.names[1]:
        return left_open()
    if isinstance(plain.left, Name) and not role.at:
        return _stated_constant(plain.left.text, replace(plain, left=plain.right))
    outcome = _with_recalled(role, setting, plain) if role.around.recalled else None
    outcome = outcome or _at_data(role, setting, plain)
    # A short value that stands alone may be a new datum, though it have the digits of the result.
    is_short = role.at and (shown := printed(plain.right)) and all(each.figures < 3 for each in shown.numbers)
    return replace(
        outcome, equations=(*outcome.equations, *role.at), is_near_miss=outcome.is_near_miss and not is_short
    )


def _at_data(role: Evaluation, setting: Setting, plain: Claim) -> Outcome:
    informed, outcome = replace(plain, facts=setting.facts), judge_in_nature(setting, plain, role.around.doubted)
    if outcome.is_open and informed.names[0] and role.may_assume:
        return judge_insertion(informed, role.around)
    if role.is_concluded and outcome.is_refutation and _is_shifted(outcome, informed):
        return replace(outcome, is_near_miss=True)
    if not outcome.is_mismatch or outcome.is_near_miss:
        return outcome
    if role.at and outcome.judgement.evidence is Observation.DIMENSIONS:
        return left_open()  # The letter has come to mean another quantity.
    if role.may_assume and (shaped := judge_insertion(informed, role.around)).is_refutation:
        return shaped
    # With no word and no unit to tie them, only its shape shows that the formula is meant.
    return outcome.excused(
        Reason("excuses.new_equation") if role.at and not (role.is_concluded or plain.units) else None
    )


def _with_recalled(role: Evaluation, setting: Setting, plain: Claim) -> Outcome | None:
    """Those values may belong to another problem. It takes agreement, or a near miss, to show that they are meant."""
    recalled = role.around.recalled
    setting = replace(setting, facts={**setting.facts, **recalled})
    informed = replace(plain, facts=setting.facts)
    with suppress(EvaluationError, ArithmeticError, ValueError):
        outcome = judge_in_nature(setting, plain, role.around.doubted)
        if role.may_assume and not outcome.stands:
            outcome = judge_insertion(informed, role.around)
        elif outcome.is_refutation and all(fact.firm for fact in outcome.facts):
            may_be_other = isinstance(plain.left, Name) and not role.is_concluded
            is_near_miss = _is_shifted(outcome, informed) or (not may_be_other and _has_wrong_digit(outcome))
            outcome = replace(outcome, is_near_miss=outcome.is_near_miss or is_near_miss)
        if outcome.holds:
            judgement = replace(outcome.judgement, verdict=Verdict.CONFIRMED, evidence=Observation.DIGITS)
            outcome = replace(outcome, judgement=judgement)
        if outcome.stands or (outcome.is_mismatch and outcome.is_near_miss):
            text = Fitter(informed).text
            used = (name for name, fact in recalled.items() if fact in outcome.facts)
            return outcome.assuming(*(Reason("assumes.put_in", name=name_of(x), value=text(x)) for x in used))
    return None


def _is_shifted(mismatch: Outcome, claim: Claim) -> bool:
    """Whether a result with a unit has the right digits, and another power of ten."""
    shown, gap, (left, right) = printed(claim.right), mismatch.gap, claim.values
    if not (shown and shown.real and figures(float(shown.real.value)) > 1 and gap > 0.5):
        return False
    tolerance = 0.002 + float(shown.real.place / shown.real.value) / 4
    is_shifted = is_decades(1 + gap, tolerance) or is_decades(1 - gap, tolerance)
    return is_shifted and left.dimension is not None and left.dimension == right.dimension


def _has_wrong_digit(mismatch: Outcome) -> bool:
    """Whether one figure of three or more is another, and is not the last."""
    numbers = [re.match(r"-?[\d.]+(?=$| )", each) for each in mismatch.judgement.values]
    if len(numbers) != 2 or not (numbers[0] and numbers[1]):
        return False
    true, written = float(numbers[0][0]), float(numbers[1][0])
    true = float(f"{true:.{figures(written)}g}") if figures(written) > 2 else 0
    return bool(true) and is_misprint(written, true) and str(true)[-1] == str(written)[-1]


def _stated_constant(name: str, value: Claim) -> Outcome:
    """`h = 6.63e-43 J·s`. Any other value may have been measured, or be that of another quantity."""
    fitter, dimension = Fitter(value), value.values[1].dimension
    with suppress(ArithmeticError, ValueError):
        size, written = fitter.size(value.right), fitter.text(value.right)
        return (dimension and misprinted_constant(name, size, written, frozenset(), dimension)) or left_open()
    return left_open()
