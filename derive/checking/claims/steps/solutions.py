"""An equation judged at the solutions of its premises."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import sympy as sp

from derive.checking.claims.outcome import Outcome, Solution, all_of, left_open
from derive.checking.claims.steps.converse import in_proportion, in_range, judge_converse
from derive.checking.claims.steps.dividing import judge_by_division
from derive.checking.claims.steps.relations import Conclusion, Premise, Relation, relations_of, systems_of
from derive.checking.claims.steps.trial import Trial, is_unphysical
from derive.language import Reason
from derive.notation.letters import UNKNOWNS
from derive.notation.meaning.operations import listed
from derive.proof.edges import CIRCULAR
from derive.proof.elimination import Branch, Elimination, eliminate
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.working.roles import When


def judge_at_solutions(cases: Sequence[Sequence[Premise]], conclusion: Conclusion) -> Outcome | None:
    """None where the premises leave the conclusion free, or nothing can be said."""
    own = [each for claim in (conclusion.claim, *conclusion.listed) for each in relations_of(claim)]
    systems = [list(system) for case in cases for system in systems_of([(each.claim, each.at) for each in case])]
    if not own or not systems or not all(systems):
        return None
    outcome = _tried(Trial(systems, own, conclusion)) or _dropping(systems, own, conclusion)
    outcome = outcome or _in_one_function(systems, own, conclusion)
    if outcome is None and len(systems) == len(own) == 1 and not conclusion.both_ways:
        outcome = judge_by_division(systems[0], own[0])
    if outcome is None:
        return None
    used = [each for system in systems for each in system if each.at in outcome.equations]
    facts = (fact for each in (*own, *used) for fact in each.claim.used)
    solutions = outcome.solutions or (Solution(tuple(each.claim for each in used)),)
    outcome = replace(outcome, facts=tuple(dict.fromkeys(facts)), claim=own[0].claim, solutions=solutions)
    has_scales = any(unit.scale != 1 for each in used for unit in each.claim.meaning.units)
    is_bare = not all(each.claim.meaning.units for each in (*own, *used))
    return outcome.excused(Reason("excuses.units_of_symbols")) if has_scales and is_bare else outcome


def _in_one_function(systems: list[list[Relation]], own: list[Relation], conclusion: Conclusion) -> Outcome | None:
    """An equation in cos t alone is solved for that. The values that it cannot take are no lost roots."""
    call = own[0].left
    if not (isinstance(call, CIRCULAR) and call.free_symbols) or conclusion.alternatives or conclusion.is_distant:
        return None
    unknown = sp.Symbol(str(call))

    def named(each: Relation) -> Relation:
        return replace(each, left=each.left.xreplace({call: unknown}), right=each.right.xreplace({call: unknown}))

    trial = Trial(
        [list(map(named, each)) for each in systems], list(map(named, own)), replace(conclusion, both_ways=False)
    )
    if any(each.symbols != {unknown} for each in chain(trial.own, *trial.systems)):
        return None
    outcome = _tried(trial)
    return outcome if outcome and (outcome.is_mismatch or not outcome.judgement.values) else None


def _dropping(systems: list[list[Relation]], own: list[Relation], conclusion: Conclusion) -> Outcome | None:
    """The mismatch of a rearrangement that would be right but for a factor or a term that it has lost."""
    if conclusion.is_distant or not conclusion.in_earnest or len(own) > 1 or [len(each) for each in systems] != [1]:
        return None
    [[premise]], [equation] = systems, own
    dropped = premise.symbols - equation.symbols
    if not (
        equation.left.is_Symbol
        and equation.right.free_symbols
        and len(dropped) == 1
        and equation.symbols < premise.symbols
    ):
        return None
    [symbol] = dropped
    for neutral in (sp.S.One, sp.S.Zero):
        without = replace(
            premise, left=premise.left.xreplace({symbol: neutral}), right=premise.right.xreplace({symbol: neutral})
        )
        if (
            not without.residual.has(sp.zoo, sp.nan)
            and (found := _tried(Trial([[without]], own, conclusion)))
            and found.holds
        ):
            outcome = _tried(Trial(systems, own, conclusion, also_kept=dropped))
            return replace(outcome, conflict=When.DROPPED) if outcome and outcome.is_mismatch else None
    return None


def _tried(trial: Trial) -> Outcome | None:
    solved = [eliminate([each.residual for each in system], trial.kept, trial.deadline) for system in trial.systems]
    offsets = tuple(each.at for system in trial.systems for each in system)
    is_absurd = [
        len(system) == 1 and bool(each.conflicting) for system, each in zip(trial.systems, solved, strict=True)
    ]
    if all(is_absurd) and not (trial.conclusion.is_distant or trial.conclusion.is_within):
        # It has no solution. Whatever is derived from it to show that is no slip.
        premise, own = trial.systems[0][0], trial.own[0]
        if premise.claim.used or (own.symbols and own.residual.free_symbols):
            return None
        outcome = in_proportion(trial, premise, own) if own.residual != 0 and premise.symbols else None
        return replace(outcome or Outcome(Judgement(Verdict.GIVEN)), equations=offsets) if own.residual != 0 else None
    if not trial.kept or all(is_absurd):
        return None
    solved = [Elimination(()) if absurd else each for each, absurd in zip(solved, is_absurd, strict=True)]
    branches = [
        (system, branch) for system, each in zip(trial.systems, solved, strict=True) for branch in each.branches
    ]
    branches = [pair for pair in branches if not trial.is_excluded(pair[1])] or branches
    if branches[1:] and (chosen := [each for claim in trial.conclusion.beside for each in relations_of(claim)]):
        branches = [pair for pair in branches if trial.holds_on(pair[1], chosen)] or branches
    branches = _without_trivial(trial, branches)
    if trial.conclusion.is_distant and branches and all(trial.is_all_zero(branch) for _, branch in branches):
        return None
    is_fixed = all(branch.values.keys() & trial.kept for _, branch in branches)
    outcome = _forward(trial, [branch for _, branch in branches]) if is_fixed else None
    is_whole = not any(each.unsolved or each.conflicting for each in solved)
    if outcome and not outcome.is_mismatch and not (trial.conclusion.both_ways and outcome.holds):
        return in_range(trial, _with_sources(trial, outcome, branches))
    if not (trial.conclusion.is_distant or trial.conclusion.is_within) and (
        is_fixed or any(each.unsolved for each in solved)
    ):
        backward = judge_converse(trial, outcome)
        if backward is not outcome:
            return backward and replace(backward, equations=(*backward.equations, *offsets))
    return _with_sources(trial, outcome, branches) if outcome and (is_whole or not outcome.is_mismatch) else None


def _without_trivial(
    trial: Trial, branches: list[tuple[list[Relation], Branch]]
) -> list[tuple[list[Relation], Branch]]:
    """The factors that only they make zero are divided out of the others."""
    factors = [x for _, branch in branches if trial.is_trivial(branch) for x in trial.kept if branch.values.get(x) == 0]
    others = [pair for pair in branches if not trial.is_trivial(pair[1])]
    if not (factors and others) or all(trial.holds_on(branch, trial.own) for _, branch in branches):
        return branches
    return [(system, replace(branch, divisors=(*branch.divisors, *factors))) for system, branch in others]


def _with_sources(trial: Trial, outcome: Outcome, branches: list[tuple[list[Relation], Branch]]) -> Outcome:
    own = sp.Tuple(*(each.residual for each in trial.own))
    offsets = {system[index].at for system, branch in branches for index in branch.sources_of(own)}
    divisors = frozenset(str(each) for _, branch in branches for each in branch.divisors)
    if outcome.holds and divisors:
        outcome = outcome.assuming(Reason("assumes.not_zero", names=listed(divisors)))
    ranges = trial.region.firm.around(own).offsets if trial.own[0].is_value else ()
    solutions = tuple(
        Solution(tuple(system[index].claim for index in sorted(branch.sources_of(own))), branch.values)
        for system, branch in branches
    )
    return replace(outcome, equations=(*outcome.equations, *offsets, *ranges), divisors=divisors, solutions=solutions)


def _forward(trial: Trial, branches: list[Branch]) -> Outcome | None:
    table = [[trial.on(branch, equation) for branch in branches] for equation in trial.own]
    for equation, row in zip(trial.own, table, strict=True):
        if not any(each and each.stands for each in row):
            if _is_empty_case(trial, equation):
                return Outcome(Judgement(Verdict.GIVEN))
            is_open = any(each and not each.is_mismatch for each in row)
            return None if is_open else trial.mismatch(equation, branches, row)
    best = [max(filter(None, row), key=lambda each: (each.holds, each.stands)) for row in table]
    outcome = all_of(best)
    lost = [
        branch
        for index, branch in enumerate(branches)
        if not any((found := row[index]) and found.stands for row in table) and not _is_covered(trial, branch)
    ]
    if lost and trial.conclusion.is_within:
        return None
    if lost:
        return _losing(trial, outcome, lost, [branch for branch in branches if branch not in lost])
    if outcome.judgement.verdict is not Verdict.PROVED:
        return outcome
    return outcome.saying(
        Reason("claims.follows_from_lines") if trial.conclusion.is_distant else Reason("claims.follows")
    )


def _is_empty_case(trial: Trial, equation: Relation) -> bool:
    """One of the cases of a line may have no solution, and adds none."""
    return bool(trial.others and eliminate([equation.residual], trial.kept, trial.deadline).conflicting)


def _is_covered(trial: Trial, branch: Branch) -> bool:
    return any(trial.holds_on(branch, case) for case in trial.others)


def _losing(trial: Trial, outcome: Outcome, lost: list[Branch], kept: list[Branch]) -> Outcome:
    """It holds for some solutions only. To keep the positive one is a choice; to lose another is a finding."""
    name, roots = trial.roots(lost)
    is_choice = all(is_unphysical(branch, name) for branch in lost) and not any(
        is_unphysical(each, name) for each in kept
    )
    is_symbolic = len(trial.kept) > 1
    reason = Reason("claims.loses_root", name=name.name, roots=roots)
    if trial.is_failed_rewriting() or (trial.conclusion.both_ways and not (is_choice and is_symbolic)):
        mismatch = Outcome(
            Judgement(Verdict.REFUTED, reason, values=roots, evidence=Observation.WITNESS),
            conflict=When.CONTRADICTION,
        )
        return mismatch.excused(Reason("excuses.positive_only") if is_choice and trial.own[0].is_value else None)
    if not outcome.holds:
        return outcome
    if is_symbolic and trial.conclusion.is_distant and not (is_choice or trial.own[0].left.is_Symbol):
        return left_open()
    has_wrong_case = any(not any(trial.holds_on(branch, case) for branch in (*lost, *kept)) for case in trial.others)
    is_complex = all(branch.values.get(name, name).is_real is False for branch in lost) and all(
        branch.values.get(name, name).is_real for branch in kept
    )
    # That a² = b² gives a = b is a fallacy of algebra, where no letter need be positive.
    is_choice &= not (
        is_symbolic
        and all(side.is_Symbol and side.name in UNKNOWNS for side in (trial.own[0].left, trial.own[0].right))
    )
    if trial.conclusion.is_whole_answer and not (is_complex or has_wrong_case or is_symbolic):
        return Outcome(Judgement(Verdict.UNDECIDED, reason, values=roots), equations=outcome.equations)
    is_listed = not (is_choice or is_complex or has_wrong_case or trial.conclusion.is_distant)
    reason = reason if is_listed else Reason("claims.has_another_root", name=name.name, roots=roots)
    judgement = Judgement(Verdict.CONFIRMED, reason, values=roots * is_listed, evidence=Observation.SAMPLES)
    return Outcome(judgement.assuming(*outcome.judgement.assumptions), equations=outcome.equations)
