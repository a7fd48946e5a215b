"""The claim that a number is what a formula gives at the data."""

from contextlib import suppress
from dataclasses import replace

from derive.checking.claims.claim import Claim
from derive.checking.claims.data.constants import judge_in_nature
from derive.checking.claims.data.fitting import Fitter
from derive.checking.claims.data.insertions import judge_insertion
from derive.checking.claims.data.misprints import misprinted_constant
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.rewritings import Setting
from derive.language import Reason
from derive.notation.tree import Name
from derive.proof.verdict import Observation
from derive.working.roles import Evaluation


def judge_evaluation(role: Evaluation, setting: Setting, plain: Claim) -> Outcome:
    plain = replace(plain, subject=Reason("data.by_formula")) if role.at else plain
    informed = replace(plain, facts=setting.facts)
    if informed.names[1]:
        return left_open()
    if isinstance(plain.left, Name) and not role.at:
        return _stated_constant(plain.left.text, replace(plain, left=plain.right))
    outcome = judge_in_nature(setting, plain, role.around.doubted)
    if outcome.is_open and informed.names[0] and role.may_assume:
        outcome = judge_insertion(informed, role.around)
    elif role.at and outcome.is_mismatch:
        if outcome.judgement.evidence is Observation.DIMENSIONS:
            return left_open()  # The letter has come to mean another quantity.
        if not role.is_concluded and not plain.units:
            # With no word and no unit to tie them, only its shape shows that the formula is meant.
            shaped = judge_insertion(informed, role.around) if role.may_assume else left_open()
            outcome = shaped if shaped.is_mismatch else outcome.excused(Reason("excuses.new_equation"))
    return replace(outcome, equations=(*outcome.equations, *role.at))


def _stated_constant(name: str, value: Claim) -> Outcome:
    """`h = 6.63e-43 J·s`. Any other value may have been measured, or be that of another quantity."""
    fitter, dimension = Fitter(value), value.values[1].dimension
    with suppress(ArithmeticError, ValueError):
        size, written = fitter.size(value.right), fitter.text(value.right)
        return (dimension and misprinted_constant(name, size, written, frozenset(), dimension)) or left_open()
    return left_open()
