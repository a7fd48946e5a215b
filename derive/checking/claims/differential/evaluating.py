"""An equation whose integrals are carried out in the next one."""

import sympy as sp

from derive.checking.claims.differential.case import NEW_EQUATION, Case, names_of, worded
from derive.checking.claims.differential.equations import solved_for
from derive.checking.claims.differential.history import Written
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.tree import Integral
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.forms import nodes_of


def judge_evaluated(case: Case) -> Outcome | None:
    """`8k/3 = 1` after `∫₀² kx² dx = 1`. It is solved for one of its names, which is put into the line above."""
    link, above = case.link, next(iter(case.history.written), None)
    if not (above and case.follows(above) and link.chain.is_lone and _has_integral(above)) or _has_integral(link):
        return None
    if above.varying or link.varying or above.is_condition or link.is_condition or case.is_posed:
        return None
    if above.head and above.head == link.head:
        return None  # It is the same quantity, written anew.
    jets = case.jets("", held=[link.head.name] if link.head else [])
    before, after = sp.Tuple(*jets.sides(above)), jets.residual(link)
    if jets.integrals or names_of(before) != names_of(after):
        return None
    integrals = before.atoms(sp.Integral)
    in_bounds = sp.Tuple(*(each.limits for each in integrals)).free_symbols
    values = {each: value for each in sp.ordered(after.free_symbols) if (value := solved_for(each, after)) is not None}
    linear = [each for each in values if each not in in_bounds and not (before[0] - before[1]).diff(each).has(each)]
    unknown = next(iter(linear), sp.Symbol(link.head.name) if link.head else None)
    if unknown is None or unknown not in values:
        return None
    outcome = case.compare(jets, *before.xreplace({unknown: values[unknown]}))
    if outcome.holds and not linear:
        judgement = Judgement(Verdict.CONFIRMED, Reason("calculus.satisfies"), evidence=Observation.SAMPLES)
        return Outcome(judgement.assuming(*outcome.judgement.assumptions), equations=outcome.equations)
    if outcome.is_mismatch and len(integrals) < 2 and not all(each.function.has(*each.variables) for each in integrals):
        return None  # The v of ∫ v dt may vary.
    outcome = worded(outcome, Reason("calculus.evaluated"), Reason("calculus.not_evaluated", name=unknown.name))
    return outcome.excused(None if case.goes_on else NEW_EQUATION)


def _has_integral(line: Written) -> bool:
    return any(isinstance(node, Integral) for node in nodes_of(*line.trees))
