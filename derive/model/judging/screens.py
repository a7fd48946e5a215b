"""Checking a claim at very many data: a proof or a test in floats clears most, and the rest are looked at exactly."""

from sympy import (
    Abs,
    Add,
    And,
    Dummy,
    Eq,
    Expr,
    Function,
    Ge,
    Gt,
    Limit,
    Ne,
    Pow,
    Product,
    Rational,
    Sum,
    Symbol,
    Tuple,
    false,
    oo,
    true,
)
from sympy.logic.boolalg import Boolean

from derive.model.formulas.conditions import at_values
from derive.model.formulas.symbolic import carry_out, is_computable, opened
from derive.model.judging.at_data import ANALYSIS, FAR_OFF, is_always_true, sides_of
from derive.model.judging.claims import Claim, Divisor, Equality, Nearness, Relation
from derive.model.judging.supports import Support
from derive.numeric.named import substitute
from derive.proof.domain import Domain
from derive.runtime.budget import CLAIM_SECONDS

_ROUNDING = Rational(1, 10**12)


def screen(support: Support, known: set[Symbol]) -> Boolean:
    """A condition in the `known` symbols under which the claim need not be looked at. It may be `true` or `false`."""
    condition = at_values(_screen(support.claim, support.domain), dict(support.values))
    others = condition.free_symbols - known
    if not others <= support.domain.typical.keys():
        return false
    condition = at_values(condition, {x: support.domain.typical[x] for x in others})
    return condition if is_computable(condition) else false


def _screen(claim: Claim, domain: Domain) -> Boolean:
    match claim:
        case Nearness():
            return Ge(FAR_OFF * _size(claim.exact), _size(claim.approximate - claim.exact), evaluate=False)
        case Divisor():
            is_safe = is_always_true(Relation(Ne(claim.value, 0, evaluate=False)), domain)
            return true if is_safe else _far_from_zero(claim.value)
        case Equality(assuming=(Eq() as only_if,)):
            return _far_from_zero(only_if.lhs - only_if.rhs)
        case Equality() if any(map(_may_meet_a_pole, claim.left.atoms(Sum, Product))):
            return false if claim.left.has(oo, -oo) else And(*(_agree(*sides) for sides in sides_of(claim)))
        case Equality(left=Limit() as limit) if is_always_true(claim, domain):
            return _is_generic(limit)
        case Equality() if claim.left.has(Limit):
            return false
    if is_always_true(claim, domain):
        return true
    if isinstance(claim, Equality) and not claim.left.has(*ANALYSIS):
        return And(*(_agree(*sides) for sides in sides_of(claim)))
    return false


def _may_meet_a_pole(repeated: Sum | Product) -> bool:
    """A proof leaves out the data at which one term has no value, and the closed form need not show them."""
    indices = repeated.variables
    divisors = (each.base for each in opened(repeated.function, indices).atoms(Pow) if each.exp.is_negative)
    return any(each.has(*indices) and each.free_symbols - set(indices) and not each.is_positive for each in divisors)


def _agree(left: Expr, right: Expr) -> Boolean:
    scale = Add(*(_size(term) for side in (left, right) for term in Add.make_args(side)))
    return Ge(_ROUNDING * scale, _size(Add(left, -right, evaluate=False)), evaluate=False)


def _far_from_zero(value: Expr) -> Boolean:
    """That neither it nor a sum in it is zero but for rounding."""
    sums = {value, *value.atoms(Add)}
    return And(*(Gt(_size(each), _ROUNDING * Add(*map(_size, Add.make_args(each))), evaluate=False) for each in sums))


def _size(value: Expr) -> Expr:
    return Abs(value, evaluate=False)


def _is_generic(limit: Limit) -> Boolean:
    """A limit may be another where the leading term of a sum, an argument or an exponent in it drops out."""
    from derive.proof.analysis.courses import approach

    body, x, place, side = limit.args
    small = Dummy(positive=True)
    moved = substitute(body, {x: approach(place, -1 if str(side) == "-" else 1, small)})
    leading = carry_out(_leading_factors, moved, small, variables=[small], seconds=CLAIM_SECONDS)
    return false if leading is None else And(*(_far_from_zero(each) for each in leading if not each.is_positive))


def _leading_factors(formula: Expr, small: Symbol) -> Tuple:
    inner = {argument for each in formula.atoms(Function) for argument in each.args if isinstance(argument, Expr)}
    factors = [each.exp for each in formula.atoms(Pow) if each.base.has(small) and not each.exp.has(small)]
    factors += [Abs(each.base) - 1 for each in formula.atoms(Pow) if each.exp.has(small) and not each.base.has(small)]
    for part in {*formula.atoms(Add), *inner, *(each.exp for each in formula.atoms(Pow))}:
        if part.has(small):
            factors.append(part.as_leading_term(small).as_independent(small, as_Add=False)[0])
    return Tuple(*(each for each in factors if each.free_symbols))
