"""A link with a series that breaks off, in dots or in a term such as O(x³)."""

from dataclasses import dataclass

import sympy as sp

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome, left_open
from derive.language import Reason
from derive.notation.meaning.operations import NoValue, listed, scalar, unknowns
from derive.notation.rebuilding import with_children
from derive.notation.tree import ELIDED, Apply, Exact, Expr, Number, Sum, name_of, without_minus
from derive.proof.expansions import Approach, approaches, judge_expansion
from derive.proof.verdict import Judgement, Verdict
from derive.working.forms import is_tail, nodes_of

_COORDINATES = frozenset("xyzuvthk")
_FAR = sp.Integer(10**6)
_TAIL = sp.Dummy("tail")


@dataclass(frozen=True)
class _Tail:
    """What is left out after the `terms` of a sum, which the rest of its side multiplies by `factor`.

    It is smaller than the last term, or no larger if it `is_bound`.
    """

    terms: tuple[sp.Expr, ...]
    factor: sp.Expr
    is_bound: bool

    def order(self, approach: Approach) -> tuple[sp.Expr, bool]:
        """The coarser of two tails is the lesser."""
        if (order := approach.order(self.terms[-1] * self.factor)) is None:
            raise NoValue(Reason("dots.order_unsettled"))
        return order, not self.is_bound


def judge_truncated(claim: Claim) -> Outcome:
    (left, left_tail), (right, right_tail) = (_parted(claim, side) for side in (claim.left, claim.right))
    tails = [tail for tail in (left_tail, right_tail) if tail]
    names = unknowns(left), unknowns(right)
    whole, cut = names if right_tail else names[::-1]
    if not tails or not cut <= whole:
        return left_open(Reason("claims.needs_value", names=listed(names[0] ^ names[1])))
    facts, outcomes = tuple(claim.facts[key] for key in claim.meaning.used), []
    for approach in approaches(tails[0].terms):
        if approach.x.name in ("n", "N") and approach.point != sp.oo:
            continue  # A count does not tend to 0.
        order, is_strict = min(tail.order(approach) for tail in tails)
        signs = {each: sp.Symbol(each.name, positive=True) for each in (left - right).free_symbols - {approach.x}}
        one, other = (side.xreplace(signs) for side in (left, right))
        nearby = Approach(approach.x, approach.point.xreplace(signs))
        found = Outcome(judge_expansion(one, other, nearby, order, is_bound=not is_strict), facts)
        point = "∞" if approach.point == sp.oo else str(approach.point)
        found = found.assuming(Reason("dots.expansion", name=approach.x.name, point=point))
        if found.holds and not tails[0].is_bound and _may_diverge(claim, approach, sp.Tuple(left, right)):
            return Outcome(Judgement(Verdict.UNDECIDED, Reason("claims.expansion_only")), is_final=True)
        if found.holds:
            others = listed(frozenset(each.name for each in signs))
            return found.assuming(*[Reason("assumes.positive", names=others)] * bool(others))
        outcomes.append(found)
    if len(cut & _COORDINATES) > 1:
        return left_open(Reason("dots.order_unsettled"))  # It may be an expansion in all of them.
    if not outcomes:
        return left_open(Reason("meaning.elided", what=ELIDED["…"]))
    if outcomes[0].is_mismatch and whole != cut:
        return left_open(Reason("dots.order_unsettled"))
    is_rounded = any(isinstance(node, Number) and node.figures > 1 and node.decimals for node in nodes_of(claim.right))
    is_stale = not all(fact.firm for fact in facts)
    excuse = Reason("excuses.stale_values") if is_stale else Reason("dots.rounded") if is_rounded else None
    return outcomes[0].excused(excuse)


def _may_diverge(claim: Claim, approach: Approach, both: sp.Tuple) -> bool:
    """Whether a function with poles or branches is expanded at 0 for a range that has no end, or stays away from 0."""
    x, region = approach.x, claim.region
    is_singular = both.has(sp.log, sp.tan, sp.atan, sp.asin) or any(
        each.base.has(x) and each.base != x and not (each.exp.is_Integer and each.exp > 0)
        for each in both.atoms(sp.Pow)
    )
    if not (is_singular and approach.point == 0 and x.name in region.claimed & region.ranged):
        return False
    far, near = ([region.excludes(x, way * size) for way in (1, -1)] for size in (_FAR, 1 / _FAR))
    return all(near) or not (all(far) or len(both.free_symbols) > 1)


def _parted(claim: Claim, side: Expr) -> tuple[sp.Expr, _Tail | None]:
    """The value of a side without its tail, and that tail."""
    sums = [node for node in side.walk() if isinstance(node, Sum) and is_tail(node.terms[-1])]

    def value(tree: Expr) -> sp.Expr:
        return scalar(claim.meaning.value(tree))

    def marked(tree: Expr) -> Expr:
        return Sum((*sums[0].terms[:-1], Exact(_TAIL))) if tree is sums[0] else with_children(tree, marked)

    if not sums:
        return value(side), None
    whole, (*terms, last) = value(marked(side)), sums[0].terms
    if len(sums) > 1 or whole.diff(_TAIL).has(_TAIL):
        raise NoValue(Reason("dots.order_unsettled"))
    stated = without_minus(last).children if isinstance(without_minus(last), Apply) else ()
    kept = tuple(term for term in map(value, (*terms, *stated)) if term != 0)
    is_bound = name_of(without_minus(last)).startswith("O")
    return whole.xreplace({_TAIL: sp.S.Zero}), _Tail(kept, whole.diff(_TAIL), is_bound)
