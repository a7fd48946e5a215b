"""A link that applies a transform, and a function that is the counterpart of an earlier one."""

from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from derive.checking.claims.claim import Claim
from derive.checking.claims.formulas import judge_formulas, judge_rounded
from derive.checking.claims.numbers import judge_numbers
from derive.checking.claims.outcome import Outcome, left_open
from derive.checking.claims.signals import Transformed
from derive.documents.leads import Lead
from derive.language import Reason
from derive.notation.meaning.operations import listed, unknowns
from derive.notation.transforms import FOURIER, LAPLACE, Transform, Z, transform_of
from derive.notation.tree import Apply, Exact, Name, Opaque, name_of
from derive.proof.domain import within
from derive.proof.refuting.survey import gaps, has_points
from derive.proof.transforms.rules import sifted
from derive.proof.transforms.signals import IMPULSE, NoRule
from derive.working.forms import names_in, nodes_of
from derive.working.printed import printed
from derive.working.roles import Counterpart
from derive.working.statements import Statement

_MOST_OPERATIONS = 150
_FAR = 16
_AS_A_STEP = (Lead.ASSERTED, Lead.WORKED, Lead.CONCLUDED)


def judge_transformation(claim: Claim) -> Outcome:
    applied = [(node, found) for node in nodes_of(claim.left, claim.right) if (found := transform_of(node))]
    if not applied:
        return _judge_impulses(claim) or _judge_integral(claim)
    kind = applied[0][1][0]
    names = names_in(claim.left, claim.right) | claim.names[0] | claim.names[1]
    variables = {node.text for node in nodes_of(claim.left, claim.right) if isinstance(node, Name)} or names
    time, frequency = (
        next((name for name in letters if name in variables), letters[0]) for letters in (kind.times, kind.frequencies)
    )
    outcome = _judged(_transformed(claim, kind, time, frequency))
    is_bare_u = any(node.children == (Apply("u", (Name(time),)),) for node, _ in applied)
    return outcome.excused(Reason("excuses.function_meant", names="u") if is_bare_u else None)


def _judge_impulses(claim: Claim) -> Outcome | None:
    """δ picks one value out of an integral or a sum."""
    both = sp.Tuple(*(value.expr for value in claim.values)).replace(sp.Function("δ"), IMPULSE)
    if not both.has(IMPULSE):
        return None
    try:
        both = both.xreplace({each: sifted(each) for each in both.atoms(sp.Integral, sp.Sum) if each.has(IMPULSE)})
    except NoRule:
        return left_open(Reason("transforms.no_rule"))
    left, right = both
    is_claim = not both.has(AppliedUndef) and unknowns(left) == unknowns(right)
    outcome = None if both.has(IMPULSE) else judge_formulas(left, right, claim.region, in_earnest=is_claim)
    if is_claim and left.is_number and outcome and outcome.is_mismatch:
        outcome = judge_numbers(
            replace(claim, left=Exact(left), right=claim.right if printed(claim.right) else Exact(right))
        )
    if not (outcome and (outcome.stands or is_claim)):
        return left_open(Reason("claims.no_identity"))
    return replace(outcome, facts=claim.used).assuming(Reason("transforms.impulse")).excused(_doubt(claim))


def _judge_integral(claim: Claim) -> Outcome:
    """The integral of a Laplace transform is meant where it converges, unless a range is stated."""
    if "s" in claim.region.ranged or "s" not in claim.names[0] | claim.names[1]:
        return left_open()
    return _judged(_transformed(claim, LAPLACE, "t", "s")).assuming(Reason("assumes.large", name="s"))


def judge_counterpart(claim: Claim, statement: Statement, role: Counterpart) -> Outcome:
    """`claim` is the link as it is written, which only names its right side."""
    earlier, (time, frequency) = role.earlier.tree(claim.reading), role.variables
    signal, image = (claim.right, earlier) if role.is_signal else (earlier, claim.right)
    if (time if role.is_signal else frequency) not in claim.names[1] | names_in(claim.right):
        return left_open()
    claim = replace(claim, left=Opaque(role.kind.mark(is_inverse=False), (signal,)), right=image)
    transformed = _transformed(claim, role.kind, time, frequency)
    outcome = _judged(transformed).assuming(Reason("transforms.counterpart", sign=role.kind.letter))
    if not outcome.is_mismatch:
        return replace(outcome, equations=(role.at,)) if outcome.stands or outcome.is_final else left_open()
    left, right = (value.expr for value in transformed.values)
    variable = sp.Symbol(frequency)
    if role.kind == Z and _seem_equal(left.subs(variable, 1 / variable), right):
        return left_open()  # It is a generating function.
    lead = statement.chain.lead
    is_alike = _share_a_pole(left, right, variable)
    is_step = lead in _AS_A_STEP or (role.is_next and lead is Lead.ADJACENT) or is_alike
    is_step_response = name_of(statement.left.tree(claim.reading))[:1] in "gh" and _seem_equal(left * variable, right)
    excuse = None if is_step and not is_step_response else Reason("transforms.another_function")
    return replace(outcome, equations=(role.at,), is_near_miss=is_alike).excused(excuse)


def _seem_equal(left: sp.Expr, right: sp.Expr) -> bool:
    return max(gaps(left, right, 3), default=1) < 1e-9


def _transformed(claim: Claim, kind: Transform, time: str, frequency: str) -> Transformed:
    facts = {key: fact for key, fact in claim.facts.items() if key not in (Name(time), Name(frequency))}
    ranges = tuple(each for each in claim.ranges if each.firm)
    sides = claim.left, claim.right
    return Transformed(
        *sides, claim.reading, claim.approximate, facts, ranges=ranges, kind=kind, time=time, frequency=frequency
    )


def _diverges(claim: Transformed) -> bool:
    """Whether it does so somewhere in the region that is stated for it."""
    own = (each for each in claim.ranges if each.at >= claim.left.span.start)  # An earlier one is another transform's.
    if not any(claim.frequency in each.names for each in own) or claim.frequency in claim.region.unread:
        return False
    for excess in claim.divergences:
        posed, _, domain = claim.region.around(excess).pose(excess, sp.S.Zero, positive=True)
        if has_points(posed, within(domain, sp.Gt(posed, 0, evaluate=False))):
            return True
    return False


def _judged(claim: Transformed) -> Outcome:
    left, right = (value.expr for value in claim.values)
    variables = {claim.time, claim.frequency}
    extra = (unknowns(left) ^ unknowns(right)) - variables
    is_mixed = variables <= unknowns(left) | unknowns(right)
    is_improper = claim.kind != FOURIER and sp.Tuple(left, right).has(sp.oo)
    # An integral or a sum converges only beyond the growth of its signal.
    beyond = {sp.Symbol(claim.frequency): sp.Add(_FAR, *(left - right).free_symbols)} if is_improper else {}
    outcome = None if is_mixed else judge_formulas(left.xreplace(beyond), right.xreplace(beyond), in_earnest=not extra)
    if outcome and outcome.holds:
        return replace(outcome, facts=claim.used).withheld(Reason("transforms.diverges") if _diverges(claim) else None)
    if extra or is_mixed or not outcome:
        return left_open(Reason("claims.needs_value", names=listed(extra or frozenset(variables))))
    if outcome.is_mismatch and (rounded := judge_rounded(claim)):
        return Outcome(rounded, claim.used)
    if outcome.is_mismatch and is_improper:
        outcome = Outcome(replace(outcome.judgement, reason=Reason("transforms.differ"), witness={}))
    elif outcome.is_mismatch and None not in (tidy := [_tidy(left), _tidy(right)]):
        sides = [str(side.xreplace({sp.I: sp.Symbol("j")})).replace("**", "^") for side in tidy if side is not None]
        variable = claim.time if claim.time in unknowns(left) | unknowns(right) else claim.frequency
        outcome = outcome.saying(Reason("transforms.sides_differ", name=variable, left=sides[0], right=sides[1]))
    return replace(outcome, facts=claim.used).excused(_doubt(claim))


def _doubt(claim: Claim) -> Reason | None:
    if not all(fact.firm for fact in claim.used):
        return Reason("excuses.stale_values")
    if any(unit.scale != 1 and not unit.kind for unit in claim.meaning.units):
        return Reason("excuses.units_of_symbols")
    return Reason("excuses.rough") if claim.approximate else None


def _tidy(side: sp.Expr) -> sp.Expr | None:
    """As one fraction, if that is short enough to be read."""
    if sp.count_ops(side) > _MOST_OPERATIONS or any(each.exp.has(sp.I) for each in side.atoms(sp.exp)):
        return None
    above, below = (sp.factor(sp.expand(part)) for part in sp.together(side).as_numer_denom())
    return above / below if sp.count_ops(above / below) < _MOST_OPERATIONS // 5 else None


def _share_a_pole(left: sp.Expr, right: sp.Expr, variable: sp.Symbol) -> bool:
    """But for its sign, and other than 0. Two functions of unrelated exercises seldom do."""
    one, other = (sp.expand(sp.together(side).as_numer_denom()[1]) for side in (left, right))
    common = sp.gcd(one, sp.expand(other * other.subs(variable, -variable)))
    return any(factor.is_Add and factor.has(variable) for factor, _ in sp.factor_list(common)[1])
