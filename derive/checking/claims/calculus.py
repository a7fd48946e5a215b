"""What a derivative, an antiderivative or a limit claims besides the equality of two formulas."""

from collections.abc import Iterator
from contextlib import suppress

import sympy as sp
from sympy.logic.boolalg import Boolean

from derive.checking.claims.claim import Claim
from derive.checking.claims.formulas import comparable
from derive.checking.claims.holes import holes
from derive.checking.claims.moduli import mismatch_for_negatives, signed_in
from derive.checking.claims.outcome import Outcome
from derive.checking.claims.region import Region
from derive.errors import EvaluationError
from derive.language import Reason
from derive.notation.letters import INTEGRATION_CONSTANTS, SIZES
from derive.notation.meaning.operations import unknowns
from derive.notation.meaning.values import Meaning
from derive.notation.ranges.conditions import Numbers
from derive.notation.tree import Integral, Limit, Series, name_of
from derive.proof.analysis.divergent_sides import diverges
from derive.proof.domain import within
from derive.proof.edges import STEPS, breaks, parts
from derive.proof.judge import judge_equal
from derive.proof.refuting.survey import fails_at, generic_points, has_points, is_idle, values_at
from derive.proof.verdict import Judgement, Verdict
from derive.runtime.budget import Deadline
from derive.working.forms import nodes_of

_NEAR = sp.Rational(1, 10**24)
_MOST_BREAKS = 8


def heeding_calculus(claim: Claim, outcome: Outcome) -> Outcome:
    flaws = (flaw for find in (_jumps, _lost_constant, _cancelled, _unreal, holes) for flaw in find(claim))
    if outcome.holds and (flaw := next(flaws, None)):
        return Outcome(Judgement(Verdict.UNDECIDED, flaw), is_final=True)
    if outcome.holds and outcome.judgement.assumptions and not claim.identities:
        return _for_both_signs(claim) or outcome
    if outcome.is_mismatch and outcome.judgement.witness and _compares_slopes(claim):
        outcome = outcome.saying(Reason("claims.slopes_differ", reason=outcome.judgement.reason or ""))
    if not outcome.is_refutation:
        return outcome
    limits = [node for node in nodes_of(claim.left, claim.right) if isinstance(node, Limit) and not node.side]
    names = {name_of(each.variable) for each in limits}
    sides = "+-" if names & claim.region.ranged else "+" if names & SIZES else ""
    is_one_sided = any(_from_side(claim, side).holds for side in sides)
    return outcome.excused(Reason("excuses.one_side")) if is_one_sided else outcome


def _compares_slopes(claim: Claim) -> bool:
    is_open_ended = any(isinstance(node, Integral) and not node.bounds for node in nodes_of(claim.left, claim.right))
    return is_open_ended and comparable(claim.values) != tuple(value.linear.expr for value in claim.values)


def _for_both_signs(claim: Claim) -> Outcome | None:
    """None unless the claim fails where the x of |x| is negative. Under d/dx or ∫ nothing excuses that."""
    values = [value.expr for value in claim.values]
    kinked = {x.name for operand, x in _operands(*values) if any(_is_kink(part, x) for part in parts(operand))}
    signed = signed_in((claim.left, claim.right, *(fact.side.usual for fact in claim.used)))
    if not (kinked or signed):
        return None
    both = sp.Tuple(*comparable(claim.values))
    if found := mismatch_for_negatives(both, claim.region, frozenset(kinked), *where_real(*values)):
        return found
    found = mismatch_for_negatives(both, claim.region, signed, *real_domain(*values))
    return found and found.excused(Reason("excuses.some_values"))


def _is_kink(part: sp.Basic, x: sp.Symbol) -> bool:
    is_root_of_square = part.is_Pow and not part.exp.is_Integer and part.base.is_Pow and part.base.exp.is_even
    return bool(is_root_of_square or isinstance(part, sp.Abs | sp.sign | sp.Max | sp.Min)) and part.has(x)


def _operands(*sides: sp.Basic) -> list[tuple[sp.Expr, sp.Symbol]]:
    """What the derivatives and indefinite integrals act on, each with its variable."""
    both = sp.Tuple(*sides)
    found = [(each.expr, each.variables[0]) for each in sp.ordered(both.atoms(sp.Derivative))]
    open_ended = (each for each in sp.ordered(both.atoms(sp.Integral)) if len(each.limits[-1]) == 1)
    return found + [(each.function, each.variables[-1]) for each in open_ended]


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


def _lost_constant(claim: Claim) -> Iterator[Reason]:
    """Each of two integrations by one variable brings a constant. A writer may leave out all, but not some."""
    left, right = (value.expr for value in claim.values)
    for integral in left.atoms(sp.Integral) if not right.has(sp.Integral) else ():
        count = integral.limits.count(integral.limits[-1][:1])
        if 0 < len(right.free_symbols - left.free_symbols) < count:
            yield Reason("claims.lost_constant", count=count)


def _cancelled(claim: Claim) -> Iterator[Reason]:
    """sympy takes S - S for 0, and does not ask whether S has a value."""
    for node in nodes_of(claim.left, claim.right):
        if isinstance(node, Series) or (isinstance(node, Integral) and node.bounds):
            with suppress(EvaluationError):
                part = Meaning(claim.reading, claim.facts, claim.identities).value(node).expr
                is_gone = not part.free_symbols and not any(value.expr.has(part) for value in claim.values)
                if is_gone and diverges(part, {}, Deadline(1)):
                    yield Reason("claims.divergent_part")


def _unreal(claim: Claim) -> Iterator[Reason]:
    """ln x has no slope at -1, and is no antiderivative for x < 0."""
    both = sp.Tuple(*(value.expr for value in claim.values))
    if both.has(sp.I) or not both.has(sp.Derivative, sp.Integral):
        return
    for each in both.atoms(sp.Subs):
        point = dict(zip(each.variables, each.point, strict=True))
        if all(x.is_real for x in each.point) and any(fails_at(each, point) for each in where_real(each.expr)):
            yield Reason("claims.not_real")
    if claim.region and _operands(both) and is_nowhere_real(claim.region, *both):
        yield Reason("claims.not_real")


def is_nowhere_real(region: Region, left: sp.Expr, right: sp.Expr) -> bool:
    """Whether real formulas have no real value in the whole of the stated ranges."""
    both = sp.Tuple(left, right)
    conditions = [] if both.has(sp.I) else real_domain(both)
    if not (conditions and (region := region.firm.around(both))):
        return False
    if any(Numbers.COMPLEX in kinds for kinds in region.kinds.values()):
        return False
    left, right, domain = region.pose(left, right, real=True)
    posed = {sp.Symbol(x.name): x for x in sp.Tuple(left, right).free_symbols}
    return not has_points(sp.Add(*posed.values()), within(domain, *(each.xreplace(posed) for each in conditions)))


def absorbing_constant(left: sp.Expr, right: sp.Expr) -> sp.Symbol | None:
    terms = sp.ordered(set(sp.Add.make_args(left)) & set(sp.Add.make_args(right)))
    constant = next((term for term in terms if term.is_Symbol and term.name in INTEGRATION_CONSTANTS), None)
    names = unknowns(left - right) if constant is not None else frozenset()
    return constant if names and is_idle(left - right, names, positive=True) else None


def where_real(*sides: sp.Basic) -> list[Boolean]:
    """Where the real functions that are differentiated or integrated have real values."""
    if sp.Tuple(*sides).has(sp.I):
        return []
    operands = _operands(*sides)
    powers = (part for each, x in operands for part in parts(each) if part.is_Pow and part.base == x)
    bases = [sp.Gt(part.base, 0, evaluate=False) for part in powers if part.exp.free_symbols]
    return [*real_domain(*(operand for operand, _ in operands)), *bases]


def real_domain(*formulas: sp.Basic) -> list[Boolean]:
    """Where each even root, logarithm and inverse function in them is real."""
    both = sp.Tuple(*formulas)
    moving = (part for part in parts(both) if part.free_symbols)
    found = (condition for part in moving for condition in _real_if(part))
    return [condition for condition in found if condition.free_symbols <= both.free_symbols]


def _real_if(part: sp.Basic) -> Iterator[Boolean]:
    inner = part.args[0] if part.args else part
    if isinstance(part, sp.log) or (part.is_Pow and part.exp.is_Rational and part.exp.q % 2 == 0):
        yield sp.Gt(inner, 0, evaluate=False)
    elif isinstance(part, sp.asin | sp.acos | sp.atanh):
        yield sp.Lt(inner**2, 1, evaluate=False)
    elif isinstance(part, sp.asec | sp.acsc | sp.acoth):
        yield sp.Gt(inner**2, 1, evaluate=False)
    elif isinstance(part, sp.acosh):
        yield sp.Gt(inner, 1, evaluate=False)
