"""Whether a line that does not follow was meant to: one small change would make it the result of some work."""

from collections.abc import Iterator, Sequence

import sympy as sp

from derive.checking.claims.steps.relations import Conclusion, Relation, with_wholes_named
from derive.errors import EvaluationError
from derive.language import Reason
from derive.notation.tree import Call, Expr, Power, Product, Quotient, Signed, Sum
from derive.proof.elimination import Branch, is_linear
from derive.proof.refuting.survey import generic_points, values_at
from derive.proof.repairs import Change, Values, repair
from derive.working.forms import has_two_signs, nodes_of, shape_of
from derive.working.variants import is_variant

_LONGEST = 40  # operations
_LONG = 8  # names and numbers
_PLAIN = (Change.SIGN, Change.NUMBER, Change.POWER, Change.FUNCTION)  # The others are more often chance.
_HINTS = {
    Change.SIGN: Reason("slip.one_sign"),
    Change.NUMBER: Reason("slip.one_number"),
    Change.POWER: Reason("slip.one_power"),
    Change.FUNCTION: Reason("slip.one_function"),
    Change.SYMBOL: Reason("slip.one_symbol"),
    Change.FACTOR: Reason("slip.one_factor"),
    Change.SWAP: Reason("slip.two_symbols"),
}


def near_miss(equation: Relation, branches: Sequence[Branch], conclusion: Conclusion, share: float) -> Reason | None:
    """The hint that names the change. Rounding may leave the sides apart by a `share` of their largest term.

    A line in the form of an `earlier` one is none, for that is how another case or the next equation of a system looks.
    Only a long one is more likely to have been miscopied.
    """
    written, are_linear = (equation.claim.left, equation.claim.right), is_linear(equation.residual)
    is_copy = any(is_variant(written, each, are_linear=are_linear) for each in conclusion.earlier)
    is_long = sum(not node.children for node in nodes_of(*written)) >= _LONG and not are_linear
    if is_copy and not (is_long and conclusion.may_be_copy):
        return None
    left, right = _as_written(equation)
    for branch in branches:
        sides = sp.Tuple(equation.left, equation.right).xreplace(branch.values)
        count = len(branch.sources_of(equation.residual))
        is_next_of_system = are_linear and count > 1 and len(equation.symbols) < 3
        if is_next_of_system or not (sides.free_symbols and _is_one_tie(equation, branch)):
            continue
        change = repair(left, right, list(_on(branch, sides, left, right)), share)
        is_close = count <= 2 and not (conclusion.is_remote or is_copy)
        if change is not Change.SIGN and count > 3:
            continue
        if change and (change in _PLAIN or is_close) and (change is not Change.FACTOR or len(equation.symbols) > 2):
            return _HINTS[change]
    return None


def miscollected(equation: Relation, premise: Relation, conclusion: Conclusion) -> Reason | None:
    """In one unknown any line is a number away from any other. It must keep all the coefficients but one."""
    written = equation.claim.left, equation.claim.right
    if equation.is_value or len(equation.symbols) > 1 or equation.symbols != premise.symbols:
        return None
    if not all(each.residual.is_polynomial() and _is_small(each.residual) for each in (equation, premise)):
        return None
    if any(
        is_variant(written, each) and list(map(shape_of, written)) == list(map(shape_of, each))
        for each in conclusion.earlier
    ):
        return None
    new, old = (sp.Poly(each.residual, *each.symbols).all_coeffs() for each in (equation, premise))
    for sign in (1, -1) if len(new) == len(old) else ():
        kept = [one for one, other in zip(new, old, strict=True) if one == sign * other]
        if len(kept) == len(new) - 1 and any(each not in (0, 1, -1) for each in kept):
            return _HINTS[Change.NUMBER]
    return None


def _is_small(polynomial: sp.Expr) -> bool:
    return sp.count_ops(polynomial) < _LONGEST and all(each.exp in range(-1, 5) for each in polynomial.atoms(sp.Pow))


def _is_one_tie(equation: Relation, branch: Branch) -> bool:
    """Where the premises fix most of its unknowns one by one, some small change mends nearly any line."""
    values = [value for x, value in branch.values.items() if x in equation.symbols]
    free = equation.symbols - branch.values.keys()
    return len(values) <= len(free) and all(value.free_symbols for value in values)


def _as_written(equation: Relation) -> tuple[sp.Expr, sp.Expr]:
    """sympy opens brackets and collects terms, which would hide a slip or make two of it."""
    claim = equation.claim
    if claim.meaning.units or has_two_signs(claim.left, claim.right):
        return equation.left, equation.right

    def kept(tree: Expr) -> sp.Expr:
        match tree.bare:
            case Sum(terms):
                return sp.Add(*map(kept, terms), evaluate=False)
            case Product(factors):
                return sp.Mul(*map(kept, factors), evaluate=False)
            case Signed(_, operand):
                return sp.Mul(-1, kept(operand), evaluate=False)
            case Quotient(above, below):
                return sp.Mul(kept(above), sp.Pow(kept(below), -1, evaluate=False), evaluate=False)
            case Power(base, exponent):
                return sp.Pow(kept(base), kept(exponent), evaluate=False)
            case Call("sqrt", (radicand,)):
                return sp.Pow(kept(radicand), sp.S.Half, evaluate=False)
            case other:
                return with_wholes_named(claim.meaning.value(other).expr)

    try:
        return kept(claim.left), kept(claim.right)
    except (EvaluationError, TypeError):
        return equation.left, equation.right


def _on(branch: Branch, *parts: sp.Basic) -> Iterator[Values]:
    symbols = sp.Tuple(*parts, *branch.values.values()).free_symbols - branch.values.keys()
    for point in generic_points(sp.Tuple(*symbols), 4):
        if row := values_at(list(branch.values.values()), point):
            yield {x: complex(value) for x, value in point.items()} | dict(zip(branch.values, row, strict=True))
