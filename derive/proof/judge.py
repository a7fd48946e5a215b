"""The judge: it samples first, which refutes at once; then it tries to prove; failing that, it samples in earnest."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational

from derive.budget import CLAIM_SECONDS, Deadline
from derive.errors import OutOfTime
from derive.numeric.named import Named
from derive.proof.algebra import shows_equal
from derive.proof.calculus import OPERATIONS, Calculus
from derive.proof.conditions import bearing_on, symbols_of
from derive.proof.divergence import infinite_value
from derive.proof.domain import Domain, within
from derive.proof.edges import holds_any, parts
from derive.proof.induction import follows_by_induction
from derive.proof.inequalities import proves_inequality
from derive.proof.limits import NoLimit, without_limits
from derive.proof.outside import ask_sympy
from derive.proof.prover.elementary import ELEMENTARY
from derive.proof.prover.field import Pole
from derive.proof.prover.signsets import SIGNS_OF
from derive.proof.slopes import without_constants
from derive.proof.trial import Refuted, Trial
from derive.proof.verdict import Judgement, Verdict, weakest

EVERYWHERE = Domain()
_INFINITIES = (sp.oo, -sp.oo)
_REPEATED = (sp.Integral, sp.Sum, sp.Product)
_SIMPLIFIED_PARTS = 80


def judge_equal(left: Any, right: Any, domain: Domain = EVERYWHERE, *, seconds: float = CLAIM_SECONDS) -> Judgement:
    """Are two expressions or matrices equal at every point of the domain where both have a value?"""
    return within_budget(lambda deadline: _equal(exact(left), exact(right), domain, deadline), seconds)


def judge_relation(relation: Any, domain: Domain = EVERYWHERE, *, seconds: float = CLAIM_SECONDS) -> Judgement:
    """Does an equation, an inequality or an `And` of them hold throughout the domain?"""
    return within_budget(lambda deadline: _relation(exact(relation), domain, deadline), seconds)


def within_budget(judge: Callable[[Deadline], Judgement], seconds: float) -> Judgement:
    try:
        return judge(Deadline(seconds))
    except Refuted as refuted:
        return refuted.judgement
    except OutOfTime:
        return Judgement(Verdict.UNDECIDED, f"no answer within {seconds:g} s")
    except NoLimit as error:
        return Judgement(Verdict.UNDECIDED, str(error))
    except RecursionError:
        return Judgement(Verdict.UNDECIDED, "the claim is nested too deeply")


def exact(expression: Any) -> Any:
    """As a sympy object, with each float taken as the decimal that it prints as."""
    if isinstance(expression, float | complex):
        return sp.Rational(repr(expression.real)) + sp.I * sp.Rational(repr(expression.imag))
    expression = sp.sympify(expression, strict=True)
    floats = expression.atoms(sp.Float)
    return expression.xreplace({each: sp.Rational(str(each)) for each in floats}) if floats else expression


def _relation(relation: Any, domain: Domain, deadline: Deadline) -> Judgement:
    if isinstance(relation, sp.And):
        return weakest(_relation(part, domain, deadline) for part in sp.ordered(relation.args))
    if isinstance(relation, sp.Eq):
        return _equal(relation.lhs, relation.rhs, domain, deadline)
    if isinstance(relation, Relational) and not any(side.is_Matrix for side in relation.args):
        return _scalar(relation.lhs, relation.rel_op, relation.rhs, domain, deadline)
    if relation in (sp.true, sp.false):
        return Judgement(Verdict.PROVED) if relation else Judgement(Verdict.REFUTED, "it is false as written")
    return Judgement(Verdict.UNDECIDED, "only equations, inequalities between numbers, and their And can be judged")


def _equal(left: Any, right: Any, domain: Domain, deadline: Deadline) -> Judgement:
    if not (left.is_Matrix or right.is_Matrix):
        return _scalar(left, "==", right, domain, deadline)
    if left.has(sp.MatrixSymbol) or right.has(sp.MatrixSymbol):
        return Judgement(Verdict.UNDECIDED, "a matrix must be given entry by entry")
    left, right = (_entries(side, other) for side, other in ((left, right), (right, left)))
    if left.shape != right.shape:
        shapes = tuple(f"{side.rows}×{side.cols}" for side in (left, right))
        return Judgement(Verdict.REFUTED, f"the left side is {shapes[0]} and the right side {shapes[1]}", values=shapes)

    def entry(row: int, column: int) -> Judgement:
        try:
            judgement = _scalar(left[row, column], "==", right[row, column], domain, deadline)
        except Refuted as refuted:
            judgement = refuted.judgement
        place = "" if judgement.holds else f"in row {row + 1}, column {column + 1}: "
        return replace(judgement, message=place + judgement.message)

    return weakest(entry(*place) for place in product(range(left.rows), range(left.cols)))


def _entries(side: Any, other: Any) -> Any:
    if side.is_Matrix:
        return side.as_explicit() if isinstance(side, sp.MatrixExpr) else side
    return sp.zeros(*other.shape) if side == 0 else sp.Matrix([side])


def _scalar(left: Any, sign: str, right: Any, domain: Domain, deadline: Deadline) -> Judgement:
    assumes: list[str] = []
    left, right = (without_limits(side, domain, deadline, assumes) for side in (left, right))
    if assumes and domain.typical:
        return Judgement(Verdict.UNDECIDED, f"the limit is found only for {' and '.join(assumes)}")
    judgement = _numbers(left, sign, right, domain, deadline)
    return replace(judgement, assumes=(*judgement.assumes, *assumes)) if judgement.holds else judgement


def _numbers(left: Any, sign: str, right: Any, domain: Domain, deadline: Deadline) -> Judgement:
    if sign == "==":
        left, right = without_constants(left, right)
    if unbounded := _without_number(left, sign, right, domain, deadline):
        return unbounded
    if holds_any(sp.Tuple(left, right), sp.Derivative) and holds_any(sp.Tuple(left, right), AppliedUndef, sp.Integral):
        left, right = (Calculus(deadline, integrates=False).worked_out(side, domain) for side in (left, right))
    trial = Trial(left, sign, right, domain, deadline)
    about_functions = any(holds_any(each, AppliedUndef) for each in bearing_on([left, right], domain))
    if not about_functions:
        trial.glance()
        if not trial.points:
            return Judgement(Verdict.UNDECIDED, "no point was found that satisfies the conditions")
        trial.refute_if_divergent()
    closed: list[Any] = []
    try:
        with suppress(OutOfTime):
            if proof := _proof(left, sign, right, domain, deadline.share(0.6), trial, closed):
                if 0 not in SIGNS_OF[sign] and trial.points:
                    trial.corners()
                trial.jumps()
                return proof
    except Pole:
        if not trial.valued:
            return Judgement(Verdict.REFUTED, "a side has no value: it divides by zero")
    if closed and not about_functions:  # It can be sampled much faster and more closely.
        judgement = _numbers(closed[0], sign, closed[1], domain, deadline)
        if judgement.verdict is not Verdict.UNDECIDED:
            return judgement
    if about_functions:
        return Judgement(Verdict.UNDECIDED, "no proof was found, and conditions on a function cannot be sampled")
    if not trial.confirms():
        reason = trial.obstacle or "too few points were found at which both sides can be compared"
        return Judgement(Verdict.UNDECIDED, f"no proof was found, and {reason}")
    if sign == "==" and _simplifies(left - right, deadline):
        return Judgement(Verdict.PROVED)
    evidence = f"at {trial.agreed} sampled points" if len(trial.points) > 1 else "to many digits"
    return Judgement(Verdict.CONFIRMED, f"no proof was found, but it holds {evidence}", assumes=trial.proviso)


def _proof(
    left: Any, sign: str, right: Any, domain: Domain, deadline: Deadline, trial: Trial, closed: list[Any]
) -> Judgement | None:
    """If there is none, `closed` gains both sides without their integrals and sums, where those are certain."""

    def shows(left: Any, right: Any) -> bool:
        if sign == "==":
            return shows_equal(left, right, domain, deadline)
        return proves_inequality(sp.Add(left, -right, evaluate=False), SIGNS_OF[sign], domain, deadline)

    whole = sp.Tuple(left, right)
    if not holds_any(whole, *OPERATIONS):
        # Sides that could be evaluated, yet had no value anywhere, may hide a 0/0.
        suspect = trial.points and not trial.valued and not trial.obstacle
        return Judgement(Verdict.PROVED) if shows(left, right) and not suspect else None
    pairs = ((left, right), (right, left)) if sign == "==" else ()
    if any(follows_by_induction(*pair, domain, deadline) for pair in pairs):
        return Judgement(Verdict.PROVED)
    integrals = [{part for part in parts(each) if isinstance(part, _REPEATED)} for each in (left, right)]
    may_cancel = all(integrals) or not any(integrals) or right == 0
    for integrates in (False, True)[not may_cancel : 1 + any(integrals)]:
        calculus = Calculus(deadline, integrates=integrates)
        sides = [calculus.worked_out(each, domain) for each in (left, right)]
        is_closed = not holds_any(sp.Tuple(*sides), *OPERATIONS)
        closed[:] = sides if is_closed and not calculus.hearsay and not sp.Tuple(*sides).has(sp.zoo, sp.nan) else []
        if (trial.valued or not calculus.hearsay) and shows(*sides):
            for condition in calculus.assumes if domain.typical else ():  # Declared data must not break it.
                if symbols_of(condition) <= symbols_of(whole):
                    Trial(left, sign, right, within(domain, ~condition), deadline).glance()
            return Judgement(
                Verdict.PROVED, assumes=tuple(map(str, calculus.assumes)) or trial.proviso * calculus.hearsay
            )
    return None


def _simplifies(gap: sp.Expr, deadline: Deadline) -> bool:
    """The last resort, for functions whose laws the prover does not know."""
    every = parts(gap)
    calls = [part for part in every if isinstance(part, sp.Function) and not isinstance(part, Named | AppliedUndef)]
    foreign = any(call.func not in ELEMENTARY or isinstance(call, sp.gamma) for call in calls)
    if not foreign or len(every) > _SIMPLIFIED_PARTS or holds_any(gap, *OPERATIONS, sp.Piecewise):
        return False
    return bool(ask_sympy(sp.simplify, None, gap, deadline=deadline) == 0)


def _without_number(left: Any, sign: str, right: Any, domain: Domain, deadline: Deadline) -> Judgement | None:
    """The judgement if a side is infinite or undefined."""
    left, right = (_behind_name(side) for side in (left, right))
    if not any(side in _INFINITIES or side.has(sp.zoo, sp.nan) for side in (left, right)):
        return None
    left, right = (infinite_value(side, deadline) for side in (left, right))
    values = tuple("undefined" if side.has(sp.zoo, sp.nan) else str(side) for side in (left, right))
    for side, name in ((left, "left"), (right, "right")):
        if side.has(sp.zoo, sp.nan) and not side.has(sp.Piecewise):
            return Judgement(Verdict.REFUTED, f"the {name} side has no value", values=values)
    if left not in _INFINITIES and right not in _INFINITIES:
        return None
    finite = next((side for side in (left, right) if side not in _INFINITIES), None)
    if finite is not None:
        trial = Trial(finite, "==", finite, domain, deadline)
        trial.glance()
        if not trial.valued:
            return Judgement(Verdict.UNDECIDED, "it is not known whether the other side is finite")
    rank = [0 if side is finite else int(sp.sign(side)) for side in (left, right)]
    if (rank[0] > rank[1]) - (rank[0] < rank[1]) in SIGNS_OF[sign]:
        return Judgement(Verdict.PROVED)
    return Judgement(Verdict.REFUTED, f"the left side is {values[0]} and the right side is {values[1]}", values=values)


def _behind_name(side: Any) -> Any:
    inner = side
    while isinstance(inner, Named):
        inner = inner.meaning
    return inner if inner in (*_INFINITIES, sp.zoo, sp.nan) else side
