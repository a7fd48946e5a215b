"""The order of attempts: quick ones with names folded, then with the conditions, then case by case."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import TypeAlias

from sympy import Basic, Eq, Tuple
from sympy.logic.boolalg import Boolean

from derive.numeric.named import Named
from derive.proof.prover.case import Case, Plan, Split
from derive.proof.prover.field import Crowded, Pole, Stuck
from derive.proof.prover.oracle import Impossible
from derive.proof.prover.translation import Translator
from derive.proof.prover.work import Spent, Work
from derive.runtime.budget import Deadline

Goal: TypeAlias = Callable[[Translator], bool]

_MOST_CASES = 100
_MOST_REVISIONS = 8
_MOST_GENERATORS = 200
_MOST_FOLDINGS = 5
_QUICK_WORK, _THOROUGH_WORK = 15_000, 60_000


@dataclass
class Attempt:
    """The `folded` names stay opaque. Unless it is `thorough`, it takes only the signs that are plain to see."""

    folded: frozenset[Named]
    conditions: Sequence[Boolean] = ()
    splits: Split = Split.NONE
    thorough: bool = True
    wanted: Split = Split.NONE

    def shows(self, goal: Goal, deadline: Deadline, *, exact: bool = False) -> bool:
        work = Work(_THOROUGH_WORK if self.thorough else _QUICK_WORK, deadline)
        plan = Plan(self.splits, self.thorough, exact)
        for _ in range(_MOST_REVISIONS):
            plan.revised = False
            try:
                if self._in_all_cases(goal, plan, work):
                    return True
            except Crowded:
                plan.size, plan.revised = plan.size * 2, 2 * plan.size < _MOST_GENERATORS
            except Spent:
                return False
            except Stuck:
                pass
            if not plan.revised:
                break
        return False

    def _in_all_cases(self, goal: Goal, plan: Plan, work: Work) -> bool:
        waiting: list[tuple[int, ...]] = [()]
        shown = poles = 0
        for _ in range(_MOST_CASES):
            case = Case(plan, waiting.pop(), work)
            try:
                if not self._in_case(goal, case):
                    return False
                shown += 1
            except Pole:
                poles += 1
            except Impossible:
                pass
            finally:
                self.wanted |= case.wanted
            waiting += case.others
            if plan.revised and waiting:
                return False  # The questions, and so the meaning of the choices, may have changed.
            if not waiting:
                if poles and not shown:
                    raise Pole
                return shown > 0
        return False

    def _in_case(self, goal: Goal, case: Case) -> bool:
        translate = Translator(case, lambda name: name not in self.folded)
        for condition in sorted(self.conditions, key=lambda each: not isinstance(each, Eq)):
            with suppress(Stuck):
                translate.assume(condition)
        if goal(translate):
            return True
        if case.has_chosen and not case.plan.revised:
            case.oracle.exhaust()  # The choices may contradict each other.
        return False


def attempts(expressions: Sequence[Basic], conditions: Sequence[Boolean], *, quick: bool) -> Iterator[Attempt]:
    foldings = list(islice(_foldings(Tuple(*expressions)), _MOST_FOLDINGS))
    for folded in [*foldings, frozenset()] if quick else []:
        yield Attempt(folded, thorough=False)
    plain = [Attempt(each, conditions) for each in dict.fromkeys((frozenset(), *foldings[::-1][:3], *foldings[:1]))]
    yield from plain
    yield from (
        Attempt(each.folded, conditions, Split.PARTS) for each in plain[:0:-1][:2] if Split.PARTS in each.wanted
    )
    splitting = []
    for attempt in (*plain[4:], *plain[:4]):  # Taking few names apart is cheap.
        if attempt.wanted & ~Split.BRANCHES:
            splitting.append(Attempt(attempt.folded, conditions, attempt.wanted & ~Split.BRANCHES | Split.KINKS))
            yield splitting[-1]
            attempt.wanted = splitting[-1].wanted & ~splitting[-1].splits
    yield from (Attempt(each.folded, conditions, Split.ALL) for each in plain[:2] if each.wanted)


def _foldings(expression: Basic) -> Iterator[frozenset[Named]]:
    """Ever fewer names. One that occurs only once cannot cancel, so it is never left folded."""
    names = Counter(_names(expression))
    while names:
        once = [name for name, count in names.items() if count == 1]
        if not once:
            yield frozenset(names)
        highest = max(map(_height, once or names))
        for name in [each for each in once or names if _height(each) == highest]:
            count = names.pop(name)
            names.update({inner: count * times for inner, times in _names(name.meaning).items()})


@lru_cache(maxsize=8192)
def _names(expression: Basic) -> Counter[Named]:
    """How often each name is written in it."""
    return Counter([expression]) if isinstance(expression, Named) else sum(map(_names, expression.args), Counter())


@lru_cache(maxsize=4096)
def _height(name: Named) -> int:
    return 1 + max(map(_height, _names(name.meaning)), default=0)
