"""A step between polynomial equations that elimination cannot settle, decided among the real numbers by z3."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

import sympy as sp
from sympy.logic.boolalg import Boolean

from derive.checking.claims.outcome import Outcome, Solution
from derive.checking.claims.steps.relations import Conclusion, Premise, Relation, relations_of, systems_of
from derive.language import Reason
from derive.notation.meaning.operations import listed
from derive.proof.elimination import is_linear
from derive.proof.refuting.witness import coordinates, point_text, refutation
from derive.proof.solver.implication import Implier
from derive.proof.solver.reals import PIECEWISE, is_algebraic, relation
from derive.proof.solver.search import search
from derive.proof.verdict import Judgement, Observation, Verdict
from derive.runtime.budget import Deadline
from derive.working.forms import has_two_signs
from derive.working.roles import When

Cases: TypeAlias = Sequence[Sequence[Relation]]

_SECONDS = 1.0
_MOST_SYMBOLS = 4
_SATISFIES = Reason("claims.satisfies")


def decided(found: Outcome | None, cases: Sequence[Sequence[Premise]], conclusion: Conclusion) -> Outcome | None:
    """What was `found` by elimination, unless that is nothing, or only that the conclusion fits its premises.

    It also takes the cases of a line one by one, though `x = b/a or a = 0` is true only as a whole.
    """
    has_cases = bool(conclusion.alternatives) or has_two_signs(conclusion.claim.left, conclusion.claim.right)
    is_in_doubt = (
        found is not None
        and found.is_mismatch
        and has_cases
        and len(frozenset().union(*conclusion.claim.names, *(each.names for case in cases for each in case))) > 1
    )
    if not conclusion.in_earnest or (found and found.judgement.reason != _SATISFIES and not is_in_doubt):
        return found
    systems = [system for case in cases for system in systems_of([(each.claim, each.at) for each in case])]
    own = [(each,) for claim in (conclusion.claim, *conclusion.listed) for each in relations_of(claim)]
    others = [each for case in conclusion.alternatives for each in systems_of([(claim, -1) for claim in case])]
    if not (
        own
        and systems
        and all(systems)
        and all(others)
        and _is_for_the_solver(systems, [*own, *others], has_cases=is_in_doubt)
    ):
        return found
    if (
        not (outcome := _outcome(systems, own, others, conclusion))
        or (found and outcome.is_mismatch)
        or (is_in_doubt and outcome.judgement.values)
    ):
        return found
    stated = [each for system in (*systems, *own) for each in system]
    facts = tuple(dict.fromkeys(fact for each in stated for fact in each.claim.used))
    solutions = tuple(Solution(tuple(each.claim for each in system)) for system in systems)
    offsets = tuple(each.at for each in stated if each.at >= 0)
    return replace(outcome, facts=facts, equations=offsets, claim=own[0][0].claim, solutions=solutions)


def _is_for_the_solver(systems: Cases, cases: Cases, *, has_cases: bool) -> bool:
    """Small, exact and algebraic, and with an equation for each unknown or a function that elimination cannot undo."""
    premises = [each for system in systems for each in system]
    stated = [*premises, *(each for case in cases for each in case)]
    whole = sp.Tuple(*(each.residual for each in stated))
    calls, count = whole.atoms(sp.Function, *PIECEWISE), len(whole.free_symbols)
    is_rounded = any(each.claim.approximate or any(n.decimals for n in each.claim.meaning.numbers) for each in stated)
    if is_rounded or not is_algebraic(whole) or whole.has(sp.I) or not 0 < count <= _MOST_SYMBOLS:
        return False
    is_determined = has_cases or all(len(system) >= count for system in systems)
    return (is_determined or (bool(calls) and count <= 2)) and not all(is_linear(each.residual) for each in premises)


def _either(cases: Cases) -> Boolean:
    return sp.Or(*(sp.And(*(relation(each.left, "==", each.right) for each in case)) for case in cases))


def _outcome(systems: Cases, own: Cases, others: Cases, conclusion: Conclusion) -> Outcome | None:
    """Premises without a real solution prove nothing, since their unknowns may be complex.

    Nor do those that only zeros solve, as λ² = -ω² is, unless the line says just that.
    """
    deadline, premise, line = Deadline(_SECONDS), _either(systems), _either([*own, *others])
    if not (solution := search([premise], sp.false, deadline)).exists:
        return None
    is_not_zero = sp.Or(*(relation(x, "!=", sp.S.Zero) for x in premise.free_symbols))
    is_about_values = all(len(each.symbols) == 1 for case in own for each in case)
    if not (is_about_values or search([premise, is_not_zero], sp.false, deadline).exists):
        return None
    real = Reason("assumes.real", names=listed(frozenset(symbol.name for symbol in premise.free_symbols)))
    for case in own:
        if not (fits := search([premise, _either([case])], sp.false, deadline)).exists:
            if not (fits.is_none and solution.point and premise.free_symbols >= line.free_symbols):
                return None
            point = coordinates(witness := point_text(solution.point))
            mismatch = refutation(Reason("claims.no_common_solution", point=point), witness, point)
            return Outcome(mismatch.assuming(real), conflict=When.CONTRADICTION)
    implier = Implier(deadline)
    follows = implier.implies([premise], line)
    if follows.judgement and (not conclusion.both_ways or implier.implies([line], premise).holds):
        reason = Reason("claims.follows_from_lines") if conclusion.is_distant else Reason("claims.follows")
        return Outcome(replace(follows.judgement, reason=reason).assuming(real))
    if (
        not follows.witness
        or len(follows.witness) > 1
        or conclusion.is_distant
        or not implier.implies([line], premise).holds
    ):
        return None
    [(x, root)] = follows.witness.items()
    if conclusion.claim.region.excludes(x, root) or (root.is_negative and not premise.has(*PIECEWISE)):
        return None  # To keep the positive root is a choice.
    lost = Reason("claims.loses_root", name=x.name, roots=(str(root),))
    return Outcome(Judgement(Verdict.CONFIRMED, lost, values=(str(root),), evidence=Observation.SAMPLES))
