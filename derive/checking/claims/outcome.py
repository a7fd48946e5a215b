"""What the judge of a claim found, before it is weighed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from math import inf

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.language import Reason
from derive.proof.verdict import Judgement, Verdict, weakest
from derive.working.premises import Fact
from derive.working.roles import When


@dataclass(frozen=True)
class Solution:
    """The `values` that solve the `premises` of a step, in terms of their other symbols."""

    premises: tuple[Claim, ...]
    values: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)


@dataclass(frozen=True)
class Held:
    """A letter that is taken not to change with a variable. Under Σ and lim, a reader expects no other."""

    name: str
    variable: str
    is_assumed: bool = True


@dataclass(frozen=True)
class Outcome:
    """A judgement with the `facts` that it used, and the offsets of the `equations` and ranges that it rests on.

    A mismatch may have an `excuse`, why it need not be the writer's slip. An outcome `is_open` if the link turned
    out to tie unknowns together, or to have no value, as an equation may.
    """

    judgement: Judgement
    facts: tuple[Fact, ...] = ()
    claim: Claim | None = field(default=None, kw_only=True)  # as it was judged, for the second witness
    solutions: tuple[Solution, ...] = field(default=(), kw_only=True)  # A step holds at one of them at least.
    held: frozenset[Held] = field(default=frozenset(), kw_only=True)  # beyond those that its claim shows
    equations: tuple[int, ...] = ()
    excuse: Reason | None = None
    is_open: bool = False
    is_final: bool = False  # A side has no value where one is claimed, so no other role may bear the link out.
    conflict: When | None = None  # how a step that does not follow stands to its premises
    is_distant: bool = False  # Those are more than the line above.
    is_near_miss: bool = False  # One small change would make the step follow, or the number right.
    divisors: frozenset[str] = frozenset()  # what a step was divided by
    is_rounded: bool = False  # The right side is the left one rounded up or down.
    gap: float = inf  # how far two numbers are apart, as a share of the true one

    @property
    def holds(self) -> bool:
        return self.judgement.holds

    @property
    def stands(self) -> bool:
        return self.holds or self.judgement.verdict is Verdict.ROUNDING

    @property
    def is_mismatch(self) -> bool:
        return self.judgement.verdict is Verdict.REFUTED

    @property
    def is_refutation(self) -> bool:
        return self.is_mismatch and not self.excuse

    def excused(self, reason: Reason | None) -> "Outcome":
        return replace(self, excuse=self.excuse or reason) if self.is_mismatch else self

    def withheld(self, doubt: Reason | None) -> "Outcome":
        """What was shown is less than the link claims, so no other role may bear it out."""
        if not (doubt and self.stands):
            return self
        return replace(self, judgement=Judgement(Verdict.UNDECIDED, doubt), is_final=True)

    def assuming(self, *assumptions: Reason) -> "Outcome":
        return replace(self, judgement=self.judgement.assuming(*assumptions))

    def saying(self, reason: Reason | None) -> "Outcome":
        return replace(self, judgement=replace(self.judgement, reason=reason))


def left_open(reason: Reason | None = None) -> Outcome:
    return Outcome(Judgement(Verdict.UNDECIDED, reason), is_open=True)


def all_of(outcomes: Iterable[Outcome]) -> Outcome:
    """The outcome of a claim that needs all of these to hold."""
    seen: list[Outcome] = []
    for outcome in outcomes:
        if outcome.is_refutation:
            return outcome
        seen.append(outcome)
    judgement = weakest(each.judgement for each in seen)
    return replace(next(each for each in seen if each.judgement.verdict is judgement.verdict), judgement=judgement)
