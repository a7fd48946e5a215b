"""Whether some conditions on real symbols imply another."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import sympy as sp
from sympy.logic.boolalg import Boolean

from derive.numeric.balls.enclosures import Point
from derive.proof.solver.intervals import Solutions, probes, solutions_of, whole_probes
from derive.proof.solver.reals import guards, is_witness, truth_at
from derive.proof.solver.search import search
from derive.proof.verdict import Judgement, Observation, Proof, Verdict, assumption, proved
from derive.runtime.budget import CLAIM_SECONDS, Deadline

_CONFIRMED = Judgement(Verdict.CONFIRMED, evidence=Observation.SAMPLES)


@dataclass(frozen=True)
class Implication:
    """The `judgement` if it holds, or a `witness` at which it fails; neither if that is not known."""

    judgement: Judgement | None = None
    witness: Point | None = None

    @property
    def holds(self) -> bool:
        return self.judgement is not None


@lru_cache(maxsize=256)  # Each line is the neighbour of many.
def _solutions(condition: Boolean) -> Solutions | None:
    [x, *others] = condition.free_symbols or [sp.Dummy()]
    return None if others else solutions_of(condition, x, Deadline(CLAIM_SECONDS / 2))


class Implier:
    """It keeps what it has worked out, since one step asks about the same lines many times.

    Unless it `proves`, it is content with a point in each stretch of one unknown.
    """

    def __init__(self, deadline: Deadline, *, proves: bool = True) -> None:
        self._deadline, self._proves = deadline, proves
        self._answers: dict[tuple[tuple[Boolean, ...], Boolean, bool], Implication] = {}

    def solutions(self, condition: Boolean) -> Solutions | None:
        """Of a condition in one unknown."""
        return _solutions(condition)

    def is_empty(self, condition: Boolean) -> bool:
        """Whether it is certain to have no solution."""
        if solutions := self.solutions(condition):
            return not any(solutions.truths)
        return self.implies([condition], sp.false).holds

    def implies(
        self, premises: Sequence[Boolean], conclusion: Boolean, *, whole: bool = False, where_defined: bool = True
    ) -> Implication:
        """With `whole`, for the whole values of one unknown. It may ask only about the points `where_defined`."""
        premises = tuple(each for each in premises if each is not sp.true)
        found = self._answer(premises, conclusion, whole)
        if found.holds or not where_defined or not (defined := guards(conclusion)):
            return found
        if found.witness and all(truth_at(each, found.witness) for each in defined):
            return found
        found = self._answer((*premises, *defined), conclusion, whole)
        if not found.judgement:
            return found
        if self._answer((*premises, *defined), sp.false, whole).holds:
            return Implication()
        needed = [each for each in defined if not self._answer(premises, each, whole).holds]
        texts = (str(each) if each.rel_op != "!=" else f"{each.lhs} ≠ {each.rhs}" for each in needed)
        return replace(found, judgement=found.judgement.assuming(*(assumption(t.replace(">=", "≥")) for t in texts)))

    def _answer(self, premises: tuple[Boolean, ...], conclusion: Boolean, whole: bool) -> Implication:
        if (key := (premises, conclusion, whole)) not in self._answers:
            self._answers[key] = self._worked_out(*key)
        return self._answers[key]

    def _worked_out(self, premises: tuple[Boolean, ...], conclusion: Boolean, whole: bool) -> Implication:
        """In one unknown, a point in each stretch settles it without z3, which is then asked only for the proof."""
        self._deadline.check()
        symbols = sp.Tuple(*premises, conclusion).free_symbols
        known = [self.solutions(each) for each in (*premises, conclusion)] if len(symbols) == 1 else [None]
        solved = [each for each in known if each]
        if is_surveyed := len(solved) == len(known):
            ends = [end for each in solved for end in each.ends]
            values = (
                whole_probes(ends)
                if whole
                else sorted(probes(ends), key=lambda each: (each in ends, not each.is_Integer))
            )
            for value in values:
                if all(each.has(value) for each in solved[:-1]) and not solved[-1].has(value):
                    point = dict.fromkeys(symbols, value)
                    return Implication(witness=point if is_witness(point, premises, conclusion) else None)
        if whole or (is_surveyed and not self._proves):
            return Implication(_CONFIRMED if is_surveyed else None)
        is_easy = is_surveyed and not sp.Tuple(*premises, conclusion).has(sp.Function)
        finding = search(premises, conclusion, self._deadline, is_easy=is_easy)
        if finding.is_none:
            return Implication(proved(Proof.SOLVER))
        return Implication(_CONFIRMED if is_surveyed and not finding.exists else None, finding.point)
