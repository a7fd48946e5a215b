"""The order of attempts: cheap ones with names folded first, then with the conditions, then case by case."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

from sympy import Basic

from derive.budget import Deadline
from derive.numeric.named import Named
from derive.proof.prover.case import Case, Plan
from derive.proof.prover.field import Crowded, Pole, Stuck
from derive.proof.prover.oracle import Impossible
from derive.proof.prover.translation import Translator

Goal: TypeAlias = Callable[[Translator], bool]

_MOST_CASES = 100
_MOST_REVISIONS = 8
_MOST_GENERATORS = 200
_MOST_FOLDED = 4


@lru_cache(maxsize=4096)
def height(expression: Basic) -> int:
    """How many layers of names it holds."""
    if isinstance(expression, Named):
        return 1 + height(expression.meaning)
    return max(map(height, expression.args), default=0)


@dataclass
class Attempt:
    """Names no higher than `folded` stay opaque."""

    folded: int
    conditions: Sequence[Any]
    splits: bool
    thorough: bool = True
    wants_splits: bool = False

    def shows(self, goal: Goal, deadline: Deadline, *, exact: bool = False) -> bool:
        plan = Plan(self.splits, exact)
        for _ in range(_MOST_REVISIONS):
            plan.revised = False
            try:
                shown = self._in_all_cases(goal, plan, deadline)
            except Crowded:
                plan.size, plan.revised, shown = plan.size * 2, 2 * plan.size < _MOST_GENERATORS, False
            except Stuck:
                shown = False
            if shown or not plan.revised:
                return shown
        return False

    def _in_all_cases(self, goal: Goal, plan: Plan, deadline: Deadline) -> bool:
        waiting: list[tuple[int, ...]] = [()]
        shown = poles = 0
        for _ in range(_MOST_CASES):
            case = Case(plan, waiting.pop(), deadline)
            translate = Translator(case, lambda name: height(name) > self.folded)
            try:
                for condition in self.conditions:
                    with suppress(Stuck):
                        translate.assume(condition)
                if not goal(translate):
                    if (plan.splits or case.half_turns) and not plan.revised:
                        case.oracle.settle()
                    return False
                shown += 1
            except Pole:
                poles += 1
            except Impossible:
                pass
            finally:
                self.wants_splits |= case.wants_splits
            waiting += case.others
            if plan.revised and waiting:
                return False  # The questions, and so the meaning of the choices, may have changed.
            if not waiting:
                if poles and not shown:
                    raise Pole
                return shown > 0
        raise Stuck


def attempts(expressions: Sequence[Basic], conditions: Sequence[Any], *, bare: bool) -> Iterator[Attempt]:
    """With `bare`, the first attempts do without the conditions and take only what is plain to see."""
    top = max(map(height, expressions))
    folds = list(range(top - 1, 0, -1))
    for folded in [*folds[:_MOST_FOLDED], *([0] if conditions else [])] if bare else []:
        yield Attempt(folded, (), splits=False, thorough=False)
    for folded in [0, *[top, *folds][:_MOST_FOLDED][::-1]] if top else [0]:
        yield (plain := Attempt(folded, conditions, splits=False))
        if plain.wants_splits:
            yield Attempt(folded, conditions, splits=True)
