"""The judge: it samples first, which refutes at once; then it tries to prove; failing that, it samples in earnest."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product
from typing import TypeAlias

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.logic.boolalg import Boolean

from derive.errors import OutOfTime
from derive.language import Reason
from derive.numeric.balls.arb import mpmath_kept
from derive.numeric.named import Named
from derive.proof.analysis.closed_forms import Calculus
from derive.proof.analysis.divergent_sides import infinite_value
from derive.proof.analysis.empty_ranges import unsaid_orders
from derive.proof.analysis.limits import NoLimit, proof_of_limits, without_limits
from derive.proof.analysis.slopes import without_constants
from derive.proof.conditions import bearing_on, symbols_of
from derive.proof.domain import Domain, within
from derive.proof.edges import holds_any
from derive.proof.prover.field import Pole
from derive.proof.prover.signsets import SIGNS_OF
from derive.proof.proving import ProofSearch, condition_assumed, simplifies
from derive.proof.refuting.trial import Trial
from derive.proof.refuting.witness import Refuted, refutation
from derive.proof.verdict import Judgement, Observation, Proof, Verdict, proved, weakest
from derive.runtime.budget import CLAIM_SECONDS, Deadline

Side: TypeAlias = sp.Expr | sp.MatrixBase | complex

EVERYWHERE = Domain()
_INFINITIES = (sp.oo, -sp.oo)


def judge_equal(left: Side, right: Side, domain: Domain = EVERYWHERE, *, seconds: float = CLAIM_SECONDS) -> Judgement:
    """Are two expressions or matrices equal at every point of the domain where both have a value?"""
    return within_budget(lambda deadline: _equal(exact(left), exact(right), domain, deadline), seconds)


def judge_relation(
    relation: Boolean | bool, domain: Domain = EVERYWHERE, *, seconds: float = CLAIM_SECONDS
) -> Judgement:
    """Does an equation, an inequality or an `And` of them hold throughout the domain?"""
    return within_budget(lambda deadline: _relation(exact(relation), domain, deadline), seconds)


def within_budget(judge: Callable[[Deadline], Judgement], seconds: float) -> Judgement:
    try:
        with mpmath_kept:
            return judge(Deadline(seconds))
    except Refuted as refuted:
        return refuted.judgement
    except OutOfTime:
        return Judgement(Verdict.UNDECIDED, Reason("judge.no_answer", seconds=seconds))
    except NoLimit as error:
        return Judgement(Verdict.UNDECIDED, error.reason)
    except RecursionError:
        return Judgement(Verdict.UNDECIDED, Reason("judge.too_deep"))


def exact(expression: Side | Boolean) -> sp.Basic:
    """As a sympy object, with each float taken as the decimal that it prints as."""
    if isinstance(expression, float | complex):
        return sp.Rational(repr(expression.real)) + sp.I * sp.Rational(repr(expression.imag))
    expression = sp.sympify(expression, strict=True)
    floats = expression.atoms(sp.Float)
    return expression.xreplace({each: sp.Rational(str(each)) for each in floats}) if floats else expression


def _relation(relation: Boolean, domain: Domain, deadline: Deadline) -> Judgement:
    if isinstance(relation, sp.And):
        return weakest(_relation(part, domain, deadline) for part in sp.ordered(relation.args))
    if isinstance(relation, sp.Eq):
        return _equal(relation.lhs, relation.rhs, domain, deadline)
    if isinstance(relation, Relational) and not any(side.is_Matrix for side in relation.args):
        return _scalar(relation.lhs, relation.rel_op, relation.rhs, domain, deadline)
    if relation in (sp.true, sp.false):  # sympy decided it as it was built.
        return proved(Proof.SYMPY) if relation else refutation(Reason("judge.false_as_written"))
    return Judgement(Verdict.UNDECIDED, Reason("judge.no_relation"))


def _equal(left: sp.Basic, right: sp.Basic, domain: Domain, deadline: Deadline) -> Judgement:
    if not (left.is_Matrix or right.is_Matrix):
        return _scalar(left, "==", right, domain, deadline)
    if left.has(sp.MatrixSymbol) or right.has(sp.MatrixSymbol):
        return Judgement(Verdict.UNDECIDED, Reason("judge.matrix_without_entries"))
    left, right = (_entries(side, other) for side, other in ((left, right), (right, left)))
    if left.shape != right.shape:
        shapes = tuple(f"{side.rows}×{side.cols}" for side in (left, right))
        reason = Reason("judge.unlike_shapes", left=shapes[0], right=shapes[1])
        return Judgement(Verdict.REFUTED, reason, values=shapes, evidence=Observation.DIMENSIONS)

    def entry(row: int, column: int) -> Judgement:
        try:
            judgement = _scalar(left[row, column], "==", right[row, column], domain, deadline)
        except Refuted as refuted:
            judgement = refuted.judgement
        if judgement.holds or not judgement.reason:
            return judgement
        return replace(
            judgement, reason=Reason("judge.in_entry", row=row + 1, column=column + 1, finding=judgement.reason)
        )

    return weakest(entry(*place) for place in product(range(left.rows), range(left.cols)))


def _entries(side: sp.Basic, other: sp.Basic) -> sp.MatrixBase:
    if side.is_Matrix:
        return side.as_explicit() if isinstance(side, sp.MatrixExpr) else side
    return sp.zeros(*other.shape) if side == 0 else sp.Matrix([side])


def _scalar(left: sp.Expr, sign: str, right: sp.Expr, domain: Domain, deadline: Deadline) -> Judgement:
    assumes: list[Reason] = []
    limits = proof_of_limits(left, right)
    left, right = (without_limits(side, domain, deadline, assumes) for side in (left, right))
    if assumes and domain.typical:
        return Judgement(Verdict.UNDECIDED, Reason("limit.only_for", conditions=tuple(assumes)))
    orders = [] if domain.typical else unsaid_orders(sp.Tuple(left, right), domain, deadline)
    assumes += map(condition_assumed, orders)
    judgement = _numbers(left, sign, right, within(domain, *orders), deadline).resting_on(limits)
    return judgement.assuming(*assumes) if judgement.holds and assumes else judgement


def _numbers(left: sp.Expr, sign: str, right: sp.Expr, domain: Domain, deadline: Deadline) -> Judgement:
    if sign == "==":
        left, right = without_constants(left, right)
    if unbounded := _without_number(left, sign, right, domain, deadline):
        return unbounded
    both = sp.Tuple(left, right)
    if not (holds_any(both, sp.Derivative) and holds_any(both, AppliedUndef, sp.Integral)):
        return _finite(left, sign, right, domain, deadline)
    calculus = Calculus(deadline, integrates=False)
    slopes = [calculus.worked_out(side, domain) for side in both]
    if calculus.needs_samples and not holds_any(both, AppliedUndef):
        return _finite(left, sign, right, domain, deadline)
    judgement = _finite(slopes[0], sign, slopes[1], domain, deadline).resting_on(calculus.proof)
    is_formal = calculus.needs_samples and judgement.holds
    return judgement.assuming(Reason("judge.under_the_sign")) if is_formal else judgement


def _finite(left: sp.Expr, sign: str, right: sp.Expr, domain: Domain, deadline: Deadline) -> Judgement:
    trial = Trial(left, sign, right, domain, deadline)
    about_functions = any(holds_any(each, AppliedUndef) for each in bearing_on([left, right], domain))
    if not about_functions:
        trial.glance()
        if not trial.points:
            return Judgement(Verdict.UNDECIDED, Reason("judge.no_point"))
        trial.refute_if_divergent()
    search = ProofSearch(left, sign, right, trial)
    try:
        if found := search.within(domain, deadline.share(0.6)):
            trial.exceptions()
            return found
    except Pole:
        if not trial.valued:
            return refutation(Reason("judge.divides_by_zero"))
    if about_functions:
        return Judgement(Verdict.UNDECIDED, Reason("judge.conditions_on_function"))
    if found := search.by_solver(domain, deadline.share(0.4)):
        return found
    assumes: tuple[Reason, ...] = ()
    if search.closed:  # It can be sampled much faster and more closely.
        closed = Trial(search.closed[0], sign, search.closed[1], domain, deadline)
        closed.glance()
        if closed.valued:
            trial, (left, right), assumes = closed, search.closed, search.assumes
    if found := search.where_convergent(domain, deadline):
        return found
    if not trial.confirms() or (trial.proviso and domain.claims_all(symbols_of(sp.Tuple(left, right)))):
        obstacle = trial.obstacle or Reason("trial.too_few_points")
        return Judgement(Verdict.UNDECIDED, Reason("judge.unproved", obstacle=obstacle))
    if found := search.where_convergent(domain, deadline):
        return found
    if sign == "==" and simplifies(left - right, deadline):
        return proved(Proof.SYMPY, *assumes)
    is_sampled = len(trial.points) > 1
    reason = Reason("judge.holds_at_points", count=trial.agreed) if is_sampled else Reason("judge.holds_to_digits")
    return Judgement(Verdict.CONFIRMED, reason, assumptions=assumes + trial.proviso, evidence=Observation.SAMPLES)


def _without_number(left: sp.Expr, sign: str, right: sp.Expr, domain: Domain, deadline: Deadline) -> Judgement | None:
    """The judgement if a side is infinite or undefined."""
    left, right = (_behind_name(side) for side in (left, right))
    if not any(side in _INFINITIES or side.has(sp.zoo, sp.nan) for side in (left, right)):
        return None
    left, right = (infinite_value(side, deadline) for side in (left, right))
    values: list[str | Reason] = [
        Reason("witness.undefined") if side.has(sp.zoo, sp.nan) else str(side) for side in (left, right)
    ]
    for side, reason in ((left, Reason("judge.left_has_no_value")), (right, Reason("judge.right_has_no_value"))):
        if side.has(sp.zoo, sp.nan) and not side.has(sp.Piecewise):
            return refutation(reason, values=values)
    if left not in _INFINITIES and right not in _INFINITIES:
        return None
    finite = next((side for side in (left, right) if side not in _INFINITIES), None)
    if finite is not None:
        trial = Trial(finite, "==", finite, domain, deadline)
        trial.glance()
        if not trial.valued:
            return Judgement(Verdict.UNDECIDED, Reason("judge.may_be_infinite"))
    rank = [0 if side is finite else int(sp.sign(side)) for side in (left, right)]
    if (rank[0] > rank[1]) - (rank[0] < rank[1]) in SIGNS_OF[sign]:
        return proved(Proof.PROVER)
    return refutation(Reason("witness.sides", left=values[0], right=values[1]), values=values)


def _behind_name(side: sp.Expr) -> sp.Expr:
    inner = side
    while isinstance(inner, Named):
        inner = inner.meaning
    return inner if inner in (*_INFINITIES, sp.zoo, sp.nan) else side
