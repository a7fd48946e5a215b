"""The premises of a step tried at the solutions of its conclusion."""

from dataclasses import replace
from itertools import product

import sympy as sp

from derive.checking.claims.formulas import judge_formulas
from derive.checking.claims.outcome import Outcome, Solution, all_of
from derive.checking.claims.steps.relations import Relation
from derive.checking.claims.steps.substitutions import judge_substituted
from derive.checking.claims.steps.trial import Trial, is_unphysical
from derive.language import Reason
from derive.proof.edges import CIRCULAR
from derive.proof.elimination import eliminate
from derive.proof.refuting.survey import generic_points, values_at
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.roles import When


def judge_converse(trial: Trial, forward: Outcome | None) -> Outcome | None:
    """The premises tried at the solutions of the conclusion. It gives `forward` if that has the last word."""
    if forward and forward.holds:
        return _gaining(trial, forward)
    if forward and (
        forward.judgement.evidence is Observation.WITNESS
        and not forward.judgement.witness
        and forward.judgement.reason
        and trial.is_failed_rewriting()
    ):
        return forward
    if forward and len(trial.kept) > 1:
        return forward
    symbols = set(trial.kept)
    if not symbols <= {x for system in trial.systems for each in system for x in each.residual.free_symbols}:
        return forward
    found = [_satisfies(trial, equation) for equation in trial.own]
    if all(each and each.stands for each in found):
        is_converse = any(each and each.judgement.evidence is Observation.SAMPLES for each in found)
        if not forward and is_converse and (trial.conclusion.both_ways or _equates_angles(trial)):
            return Outcome(Judgement(Verdict.UNDECIDED, Reason("claims.converse_only")))
        return in_range(trial, all_of(filter(None, found))) if not (forward and trial.conclusion.both_ways) else forward
    if forward or not all(found):
        return forward
    return all_of(filter(None, found))


def _equates_angles(trial: Trial) -> bool:
    """Whether it goes from sin x = sin y to x = y, or to an angle that is not real."""
    own, premises = trial.own[0], sp.Tuple(*(each.residual for system in trial.systems for each in system))
    if own.is_value:
        return any(abs(each.args[0]) > 1 for each in own.right.atoms(sp.asin, sp.acos) if each.args[0].is_real)
    angles = {each.args[0] for each in premises.atoms(*CIRCULAR) if each.free_symbols}
    return len(angles) > 1 and not own.residual.has(*CIRCULAR, sp.asin, sp.acos, sp.atan)


def in_range(trial: Trial, outcome: Outcome) -> Outcome:
    """A root outside the stated range is no answer, though it may be listed only to be rejected."""
    first = trial.own[0]
    if not (all(each.is_value and trial.region.excludes(each.left, each.right) for each in trial.own)):
        return outcome
    outside = Judgement(
        Verdict.REFUTED, Reason("claims.outside_range", name=first.left.name), evidence=Observation.DIGITS
    )
    offsets = trial.region.firm.around(first.left).offsets
    return Outcome(outside, equations=offsets, excuse=Reason("excuses.root_to_reject"), conflict=When.CONTRADICTION)


def _satisfies(trial: Trial, equation: Relation) -> Outcome | None:
    """Whether some solution of an equation solves one of the systems."""
    singles = [system[0] for system in trial.systems if len(system) == 1]
    if (
        equation.is_value
        and len(singles) == len(trial.systems)
        and all(each.residual.free_symbols == {equation.left} for each in singles)
    ):
        tried = [
            judge_substituted(each.residual, equation.left, equation.claim, is_rounded=bool(trial.tolerance))
            for each in singles
        ]
        if not all(tried):
            return None
        best = max(filter(None, tried), key=lambda each: (each.stands, not each.is_mismatch))
        solutions = tuple(Solution((each.claim,), {equation.left: equation.right}) for each in singles)
        return best if best.judgement.evidence is Observation.DIGITS else replace(best, solutions=solutions)
    if len(singles) == 1 and (outcome := in_proportion(trial, singles[0], equation)):
        return outcome
    solved = eliminate([equation.residual], trial.kept, trial.deadline)
    if solved.unsolved or solved.conflicting or not all(branch.values for branch in solved.branches):
        return None
    for branch, system in product(solved.branches, trial.systems):
        is_solution = branch.values and not trial.is_trivial(branch)
        if is_solution and all((found := trial.on(branch, each)) and found.holds for each in (*system, equation)):
            return Outcome(Judgement(Verdict.CONFIRMED, Reason("claims.satisfies"), evidence=Observation.SAMPLES))
    if len(trial.kept) > 1 or len(singles) != 1 or singles[0].residual.free_symbols != set(trial.kept):
        return None
    outcome = trial.mismatch(
        singles[0], list(solved.branches), [trial.on(each, singles[0]) for each in solved.branches]
    )
    return outcome and outcome.saying(Reason("claims.does_not_satisfy"))


def in_proportion(trial: Trial, premise: Relation, equation: Relation) -> Outcome | None:
    """Neither need be solved if one is a multiple of the other."""
    ratio = equation.residual / premise.residual
    row = values_at([ratio], next(generic_points(ratio, 1)))
    if not row or not 1e-6 < abs(row[0]) < 1e6:
        return None
    factor = sp.Rational(row[0].real).limit_denominator(1000)
    outcome = judge_formulas(equation.residual, factor * premise.residual, trial.region, in_earnest=False)
    return outcome.saying(Reason("claims.follows")) if outcome and outcome.holds else None


def _gaining(trial: Trial, forward: Outcome) -> Outcome | None:
    """⇔ also claims that the conclusion has no solution which the premises lack."""
    if len(trial.kept) > 1 or any(
        len(system) > 1 or system[0].residual.free_symbols != set(trial.kept) for system in trial.systems
    ):
        return forward
    solved = [eliminate([each.residual], trial.kept, trial.deadline) for each in trial.own]
    if any(each.unsolved for each in solved):
        return Outcome(Judgement(Verdict.UNDECIDED, Reason("claims.one_way_only")))
    branches = [
        branch for each in solved for branch in each.branches if branch.values and not trial.is_excluded(branch)
    ]
    gained = [
        branch
        for branch in branches
        if all(value.is_real is not False for value in branch.values.values())
        and not trial.own[0].is_value
        and not any((found := trial.on(branch, system[0])) and found.stands for system in trial.systems)
    ]
    if not gained:
        return forward
    name, roots = trial.roots(gained)
    judgement = Judgement(
        Verdict.REFUTED,
        Reason("claims.gains_root", name=name.name, roots=roots),
        values=roots,
        evidence=Observation.WITNESS,
    )
    is_negative = all(is_unphysical(branch, name) for branch in gained)
    return Outcome(judgement, conflict=When.CONTRADICTION).excused(
        Reason("excuses.positive_only") if is_negative else None
    )
