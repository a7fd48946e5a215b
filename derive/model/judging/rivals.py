"""The search for a second solution, where a step puts one forward as the answer."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import ClassVar

from sympy import Eq, Expr, S, Symbol, Tuple

from derive.errors import DeriveError
from derive.language import Reason
from derive.model.formulas.conditions import Branch, at_values
from derive.model.formulas.symbolic import carry_out, opened, solutions
from derive.model.judging.claims import PASSED, Claim
from derive.model.values.points import decide
from derive.model.values.roots import first_roots
from derive.numeric.balls.enclosures import enclose_all
from derive.numeric.named import substitute
from derive.numeric.nodes import Root
from derive.proof.domain import Domain
from derive.proof.verdict import Judgement, Verdict
from derive.runtime.budget import Deadline

_MOST_ROOTS = 4
_BITS = 100


@dataclass(frozen=True)
class Unrivalled(Claim):
    """At the data, no other solution lies on the `branch`. Finding none proves nothing."""

    guard: ClassVar[bool] = True
    residuals: Tuple
    branch: Branch
    stated: Tuple

    @property
    def unknowns(self) -> tuple[Symbol, ...]:
        return self.branch.unknowns

    def judge(self, domain: Domain, seconds: float) -> Judgement:
        deadline = Deadline(seconds / 2)
        for values in self._candidates(domain, deadline):
            with suppress(DeriveError):
                balls = enclose_all([*values, *self.stated], domain.typical, _BITS, deadline)
                theirs, ours = balls[: len(values)], balls[len(values) :]
                differs = not all(a.overlaps(b) for a, b in zip(theirs, ours, strict=True))
                if differs and all(ball.is_finite() for ball in balls) and self._fits(values, domain):
                    texts = (ball.str(6, radius=False) for ball in theirs)
                    rival = tuple(f"{x} = {text}" for x, text in zip(self.unknowns, texts, strict=True))
                    return Judgement(Verdict.UNDECIDED, Reason("step_claims.rival", solution=rival))
        return PASSED

    def _candidates(self, domain: Domain, deadline: Deadline) -> Iterator[Sequence[Expr]]:
        if not (self.residuals.free_symbols | set(self.unknowns)) <= domain.typical.keys():
            return
        # An equation that holds everywhere has no root that could be isolated.
        yield [domain.typical[x] for x in self.unknowns]
        if len(self.unknowns) == 1 and self.unknowns[0].is_real:
            (bounds,) = self.branch.ranges
            roots = first_roots(self.residuals[0], self.unknowns[0], bounds, domain.typical, _MOST_ROOTS, deadline)
            yield from ([value] for value in (*bounds.closed_ends, S.Zero, *roots))
        elif polynomials := _nonlinear_numerators(opened(self.residuals, self.unknowns), self.unknowns):
            here = substitute(polynomials, {x: value for x, value in domain.typical.items() if x not in self.unknowns})
            yield from carry_out(solutions, here, Tuple(*self.unknowns), seconds=deadline.left) or ()

    def _fits(self, values: Sequence[Expr], domain: Domain) -> bool:
        here = dict(zip(self.unknowns, values, strict=True))
        residuals = substitute(self.residuals, here)
        if not all(ball.is_finite() and ball.contains(0) for ball in enclose_all(residuals, domain.typical, _BITS)):
            return False
        unsolved = self.residuals[1:] if isinstance(values[0], Root) else self.residuals
        limits = [each for each in domain.conditions if each.has(*self.unknowns)]
        needed = [at_values(each, here) for each in (*limits, *(Eq(part, 0, evaluate=False) for part in unsolved))]
        return all(decide(each, domain.typical) for each in (*self.branch.conditions(values), *needed))


def _nonlinear_numerators(residuals: Tuple, unknowns: Sequence[Symbol]) -> Tuple | None:
    """The system as polynomials, if it has such a form and may have several solutions."""
    numerators = Tuple(*(each.as_numer_denom()[0] for each in residuals))
    if not all(each.is_polynomial(*unknowns) for each in numerators):
        return None
    return numerators if any(each.diff(x).has(*unknowns) for each in numerators for x in unknowns) else None
