"""What a derivative, an antiderivative or a limit claims besides the equality of two formulas."""

from collections.abc import Iterator

import sympy as sp
from sympy.logic.boolalg import Boolean

from derive.checking.claims.claim import Claim
from derive.checking.claims.outcome import Outcome
from derive.language import Reason
from derive.notation.letters import INTEGRATION_CONSTANTS
from derive.notation.meaning.operations import unknowns
from derive.notation.tree import Limit, name_of
from derive.proof.edges import STEPS, breaks
from derive.proof.judge import judge_equal
from derive.proof.refuting.survey import generic_points, is_idle, values_at
from derive.proof.verdict import Judgement, Verdict
from derive.working.forms import nodes_of

_NEAR = sp.Rational(1, 10**24)
_MOST_BREAKS = 8


def heeding_calculus(claim: Claim, outcome: Outcome) -> Outcome:
    if outcome.holds and (jump := next(_jumps(claim), None)):
        return Outcome(Judgement(Verdict.UNDECIDED, jump))
    limits = [node for node in nodes_of(claim.left, claim.right) if isinstance(node, Limit) and not node.side]
    if outcome.is_refutation and any(name_of(each.variable) in claim.region.ranged for each in limits):
        sided = (_from_side(claim, side) for side in "+-")
        return outcome.excused(Reason("excuses.side_of_range")) if any(each.holds for each in sided) else outcome
    return outcome


def _from_side(claim: Claim, side: str) -> Judgement:
    both = sp.Tuple(*(value.linear.expr for value in claim.values))
    sided = both.xreplace({each: sp.Limit(*each.args[:3], side) for each in both.atoms(sp.Limit)})
    return judge_equal(*claim.region.pose(*sided, positive=True), seconds=1)


def _jumps(claim: Claim) -> Iterator[Reason]:
    """A formula with the right slope between its steps is no antiderivative if it jumps at one, as x⌊x⌋ does."""
    left, right = (value.expr for value in claim.values)
    if left.is_Matrix or right.is_Matrix or not sp.Tuple(left, right).has(*STEPS):
        return
    difference = left - right
    open_ended = [each for each in difference.atoms(sp.Integral) if len(each.limits[-1]) == 1]
    closed = difference.xreplace(dict.fromkeys(open_ended, sp.S.Zero))
    for x in {each.variables[-1] for each in open_ended}:
        point = next(generic_points(sp.Tuple(closed, x), 1))
        places = (place for step in sp.ordered(closed.atoms(*STEPS)) for place in breaks(step, x)[:_MOST_BREAKS])
        for place in places:
            rows = [values_at([closed], point | {x: place.xreplace(point) + way * _NEAR}) for way in (-1, 1)]
            if rows[0] and rows[1] and 1e-6 < abs(rows[0][0] - rows[1][0]) < 1e6:
                yield Reason("claims.antiderivative_jumps", name=x.name, point=str(place))


def absorbing_constant(left: sp.Expr, right: sp.Expr) -> sp.Symbol | None:
    terms = sp.ordered(set(sp.Add.make_args(left)) & set(sp.Add.make_args(right)))
    constant = next((term for term in terms if term.is_Symbol and term.name in INTEGRATION_CONSTANTS), None)
    names = unknowns(left - right) if constant is not None else frozenset()
    return constant if names and is_idle(left - right, names, positive=True) else None


def where_real(*sides: sp.Basic) -> list[Boolean]:
    """Where the real functions that are differentiated or integrated have real values."""
    both = sp.Tuple(*sides)
    operands = [each.expr for each in both.atoms(sp.Derivative)]
    operands += [each.function for each in both.atoms(sp.Integral) if len(each.limits[-1]) == 1]
    parts = (part for each in sp.ordered(operands) for part in sp.preorder_traversal(each) if part.free_symbols)
    return [] if both.has(sp.I) else [condition for part in parts for condition in _real_if(part)]


def _real_if(part: sp.Basic) -> Iterator[Boolean]:
    inner = part.args[0] if part.args else part
    if isinstance(part, sp.log) or (part.is_Pow and not part.exp.is_Integer and inner.free_symbols):
        yield sp.Gt(inner, 0, evaluate=False)
    elif isinstance(part, sp.asin | sp.acos | sp.atanh):
        yield sp.Lt(inner**2, 1, evaluate=False)
    elif isinstance(part, sp.asec | sp.acsc | sp.acoth):
        yield sp.Gt(inner**2, 1, evaluate=False)
    elif isinstance(part, sp.acosh):
        yield sp.Gt(inner, 1, evaluate=False)
