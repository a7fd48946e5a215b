"""The ways to prove a claim, in the order in which they are tried."""

from contextlib import suppress
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from derive.errors import OutOfTime
from derive.language import Reason
from derive.numeric.named import Named
from derive.proof.analysis.closed_forms import OPERATIONS, REPEATED, Calculus
from derive.proof.analysis.induction import follows_by_induction
from derive.proof.analysis.inequalities import proves_inequality
from derive.proof.conditions import symbols_of
from derive.proof.domain import Domain, within
from derive.proof.edges import holds_any, parts
from derive.proof.outside import ask_sympy
from derive.proof.prover.algebra import shows_equal
from derive.proof.prover.elementary import ELEMENTARY
from derive.proof.prover.field import Pole
from derive.proof.prover.signsets import SIGNS_OF
from derive.proof.refuting.trial import Trial
from derive.proof.solver.reals import is_algebraic, relation
from derive.proof.solver.throughout import exception_to
from derive.proof.verdict import Judgement, Proof, assumption, proved
from derive.runtime.budget import Deadline

_SIMPLIFIED_PARTS = 80
_SIGNS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}


class ProofSearch:
    """If none is found, `closed` may hold both sides without their integrals and sums, valid under `assumes`."""

    def __init__(self, left: sp.Expr, sign: str, right: sp.Expr, trial: Trial) -> None:
        self._left, self._sign, self._right, self._trial = left, sign, right, trial
        self._whole = sp.Tuple(left, right)
        self._tried: set[Boolean] = set()
        self.closed: list[sp.Expr] = []
        self.assumes: tuple[Reason, ...] = ()

    def within(self, domain: Domain, deadline: Deadline) -> Judgement | None:
        """It raises `Pole` if a side has no value anywhere."""
        with suppress(OutOfTime):
            if holds_any(self._whole, *OPERATIONS):
                return self._by_calculus(domain, deadline)
            # Sides that could be evaluated, yet had no value anywhere, may hide a 0/0.
            suspect = self._trial.points and not self._trial.valued and not self._trial.obstacle
            if self._shows(self._left, self._right, domain, deadline) and not suspect:
                return proved(Proof.PROVER)
        return None

    def by_solver(self, domain: Domain, deadline: Deadline) -> Judgement | None:
        """The exception that z3 finds may be too narrow for samples to hit. It raises `Refuted` if balls agree."""
        if self._sign == "==" and not is_algebraic(self._whole):
            return None  # Our own prover knows far more of the other functions.
        finding = exception_to(relation(self._left, self._sign, self._right), domain, deadline)
        if finding.point:
            self._trial.examine(dict(finding.point))
        return proved(Proof.SOLVER) if finding.is_none and self._trial.valued else None

    def where_convergent(self, domain: Domain, deadline: Deadline) -> Judgement | None:
        """Working on paper often leaves unsaid that a rate is positive."""
        for condition in (each for each in self._trial.cures if each not in self._tried):
            self._tried.add(condition)
            with suppress(Pole):
                if found := self.within(within(domain, condition), deadline.share(0.3)):
                    return replace(found, assumptions=(assumption(str(condition)), *self.assumes))
        return None

    def _shows(self, left: sp.Expr, right: sp.Expr, domain: Domain, deadline: Deadline) -> bool:
        if self._sign == "==":
            return shows_equal(left, right, domain, deadline)
        return proves_inequality(sp.Add(left, -right, evaluate=False), SIGNS_OF[self._sign], domain, deadline)

    def _by_calculus(self, domain: Domain, deadline: Deadline) -> Judgement | None:
        left, right, trial = self._left, self._right, self._trial
        pairs = ((left, right), (right, left)) if self._sign == "==" else ()
        if any(follows_by_induction(*pair, domain, deadline) for pair in pairs):
            return proved(Proof.PROVER)
        repeated = [holds_any(side, *REPEATED) for side in (left, right)]
        may_cancel = all(repeated) or not any(repeated) or right == 0
        claimed = next((side for side in (left, right) if not holds_any(side, *OPERATIONS)), None)
        for integrates in (False, True)[not may_cancel : 1 + any(repeated)]:
            calculus = Calculus(deadline, integrates=integrates, claimed=claimed)
            sides = sp.Tuple(*(calculus.worked_out(each, domain) for each in (left, right)))
            is_certain = not (calculus.needs_samples or holds_any(sides, *OPERATIONS) or sides.has(sp.zoo, sp.nan))
            self.closed = list(sides) if is_certain else []
            self.assumes = tuple(map(condition_assumed, calculus.assumes))
            if (trial.valued or not calculus.needs_samples) and self._shows(sides[0], sides[1], domain, deadline):
                barred = [each for each in calculus.assumes if domain.claims_all(symbols_of(each))]
                for condition in calculus.assumes if domain.typical else barred:  # What is declared must not break it.
                    if symbols_of(condition) <= symbols_of(self._whole):
                        Trial(left, self._sign, right, within(domain, ~condition), deadline).glance()
                if barred:
                    self.closed = []
                    return None
                return proved(calculus.proof, *(self.assumes or trial.proviso * calculus.needs_samples))
        return None


def condition_assumed(condition: Boolean) -> Reason:
    if not isinstance(condition, Relational):
        return assumption(str(condition))
    return assumption(f"{condition.lhs} {_SIGNS.get(condition.rel_op, condition.rel_op)} {condition.rhs}")


def simplifies(gap: sp.Expr, deadline: Deadline) -> bool:
    """The last resort, for functions whose laws the prover does not know."""
    every = parts(gap)
    calls = [part for part in every if isinstance(part, sp.Function) and not isinstance(part, Named | AppliedUndef)]
    foreign = any(call.func not in ELEMENTARY or isinstance(call, sp.gamma) for call in calls)
    if not foreign or len(every) > _SIMPLIFIED_PARTS or holds_any(gap, *OPERATIONS, sp.Piecewise):
        return False
    return bool(ask_sympy(sp.simplify, None, gap, deadline=deadline) == 0)
