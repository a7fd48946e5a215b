"""The claim that a number is what a formula gives at the data."""

from dataclasses import replace

from derive.checking.claims.claim import Claim
from derive.checking.claims.data.constants import judge_in_nature
from derive.checking.claims.data.insertions import judge_insertion
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.rewritings import Setting
from derive.language import Reason
from derive.proof.verdict import Observation
from derive.working.printed import printed
from derive.working.roles import Evaluation


def judge_evaluation(role: Evaluation, setting: Setting, plain: Claim) -> Outcome:
    plain = replace(plain, subject=Reason("data.by_formula")) if role.at else plain
    informed = replace(plain, facts=setting.facts)
    if informed.names[1]:
        return left_open()
    outcome = judge_in_nature(setting, plain, role.around.doubted)
    if outcome.is_open and informed.names[0] and role.may_assume and not printed(plain.right):
        outcome = judge_insertion(informed, role.around)
    elif role.at and outcome.is_mismatch:
        if outcome.judgement.evidence is Observation.DIMENSIONS:
            return left_open()  # The letter has come to mean another quantity.
        if not role.is_concluded and not plain.units:
            outcome = outcome.excused(Reason("excuses.new_equation"))
    return replace(outcome, equations=(*outcome.equations, *role.at))
