"""Notation that is calculus only in its context, spelt out: differentials, the operator D, and subscripts as in f_x."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TypeGuard

from derive.checking.claims.differential.starts import with_starts
from derive.language import Reason
from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.letters import UNKNOWN_FUNCTIONS
from derive.notation.tokens.scanner import TIGHT, joined
from derive.notation.tree import (
    ANY,
    ONE,
    Apply,
    Brackets,
    Call,
    Constant,
    Derivative,
    Evaluated,
    Expr,
    Indexed,
    Name,
    Number,
    Opaque,
    Power,
    Product,
    Quotient,
    Signed,
    Sum,
    Vector,
    name_of,
    product,
)
from derive.working.chains import Chain
from derive.working.forms import nodes_of
from derive.working.rates import (
    DIFFERENTIAL,
    OPERATOR_D,
    as_value,
    at_arguments,
    mention_of,
    mentions_in,
    rate,
    rewritten,
    with_children,
)
from derive.working.terms import term_of

UNREAD = Opaque(Reason("calculus.no_value"))
_WORD = re.compile(r"[A-Za-z]{2,3}'*")
_PARTIAL = re.compile(r"([^_']+)_([xyztλ]{1,4}|[rθ]{1,2})'*")
_UNIT = re.compile(r"[VA]|(m|cm|ft|rad)(/s(\^\{?[23]\}?)?)?")
_D = (Name("D"), OPERATOR_D)
_AT_POINT = Reason("opaque.conditional_value")
_HIGHEST_POWER = 6


@dataclass(frozen=True)
class Usage:
    """The `names` that the document gives a meaning, the `functions` among them, and those of several variables."""

    names: frozenset[str]
    functions: frozenset[str]
    fields: frozenset[str]
    has_operator: bool  # It says that D = d/dx.


@lru_cache(maxsize=256)
def spelt_out(chain: Chain, usage: Usage) -> tuple[Expr, ...]:
    """Its sides under their usual reading."""
    return tuple(side_spelt_out(side, chain, usage, Reading()) if side.usual else UNREAD for side in chain.sides)


def side_spelt_out(side: Side, chain: Chain, usage: Usage, reading: Reading) -> Expr:
    tree = _plain(as_value(_without_unit(side.tree(reading), side)), usage)
    tree = tree if side is chain.sides[0] else with_starts(tree, mention_of(chain.trees[0]))
    return _with_differentials(tree) if _has_differentials(chain, usage) else tree


def is_held_fixed(tree: Expr) -> TypeGuard[Indexed]:
    """`(∂p/∂V)_T`."""
    return isinstance(tree, Indexed) and isinstance(tree.base.bare, Derivative)


def _is_word(node: Expr, usage: Usage) -> bool:
    """Letters that plain text runs together, as in `xy`. A differential has a value only by mistake."""
    text = node.text if isinstance(node, Name) else ""
    return bool(_WORD.fullmatch(text)) and (text not in usage.names or (text[0] == "d" and len(text) == 2))


def _letters(word: Expr) -> list[Expr]:
    return list(map(Name, re.findall(r"\w'*", name_of(word))))


def _without_unit(tree: Expr, side: Side) -> Expr:
    """The grammar takes the V of `5 - 3e^(-2t) V` and the m/s of `10t m/s` for factors."""
    place = next((n for n in reversed(range(2, len(side.tokens))) if side.tokens[n].gap != TIGHT), None)
    if place is None:
        return tree
    before, tail = side.tokens[place - 1], side.tokens[place:]
    is_set_off = tail[0].upright or not tail[0].tex
    ends_formula = before.text in (")", "}", "]", "t") or (before.kind == "number" and Name("t") in tree.walk())
    if not (is_set_off and ends_formula and _UNIT.fullmatch(joined(tail))):
        return tree
    return rewritten(tree, lambda node: ONE if isinstance(node, Name) and node.span.start >= tail[0].start else None)


def _plain(tree: Expr, usage: Usage) -> Expr:
    if isinstance(tree, Power) and _is_word(tree.base, usage):
        *letters, last = _letters(tree.base)
        tree = Product((*letters, replace(tree, base=last)))
    match tree:
        case Power(Apply(name, (Sum() as inner,))) if name not in usage.functions:
            tree = Product((Name(name), replace(tree, base=Brackets(inner))))
    tree = with_children(tree, lambda child: _plain(child, usage))
    match tree:
        case Power(Name("e"), exponent) if not isinstance(exponent, Number):
            return replace(tree, base=Constant("e"))
        case Indexed() if is_held_fixed(tree):
            return tree.base.bare
        case Evaluated(Evaluated(quantity, Name("x"), (first,)), Name("y"), (second,)):
            return at_arguments(quantity, (first, second)) or tree
        case Opaque(what, (quantity, Vector(point))) if what == _AT_POINT:
            return at_arguments(quantity, point) or tree
        case Product((*rest, Name(name), Derivative(Brackets(Name("t" | "x") as at), variable))) if variable == ANY:
            return product([*rest, Apply(name + "'", (at,))])  # K(t)'
        case Name() if _is_word(tree, usage):
            return _plain(Product(tuple(_letters(tree))), usage)
        case Name(text) | Apply(text) if (found := _PARTIAL.fullmatch(text)) and found[1] in usage.fields:
            body: Expr = replace(tree, name=found[1]) if isinstance(tree, Apply) else Name(found[1])
            for letter in found[2]:
                body = rate(body, Name(letter))
            return body
        case Opaque(what, (operand,)) if found := re.fullmatch(r"∂_(\w)", str(dict(what.details).get("sign"))):
            return rate(operand, Name(found[1]))
        case Apply("D", (operand,)) if "D" not in usage.names and _is_operand(operand):
            return rate(operand)
        case Apply(name, (Sum() as inner,)) if name not in usage.functions and not term_of(tree):
            return _plain(Product((Name(name), Brackets(inner))), usage)
        case Product(factors):
            factors = tuple(each for part in factors for each in _factors(part))
            return _operated(factors, usage) or replace(tree, factors=factors)
    return tree


def _factors(tree: Expr) -> tuple[Expr, ...]:
    return tree.factors if isinstance(tree, Product) else (tree,)


def _operated(factors: Sequence[Expr], usage: Usage) -> Expr | None:
    """`(D² + 1) y`: the factors up to the last one with D act on the rest."""
    places = [place for place, factor in enumerate(factors) if _has_operator(factor)]
    if not places or "D" in usage.names or not (rest := list(factors[places[-1] + 1 :])):
        return None
    operator, operand = Product(tuple(factors[: places[-1] + 1])), product(rest)
    is_polynomial = len(places) > 1 or factors[places[0]] != _D[0]
    is_sure = (
        usage.has_operator
        or _D[1] in nodes_of(operator)
        or (is_polynomial and _is_operand(operand))
        or operand == Name("y")
    )
    return _applied(operator, operand) if is_sure else None


def _is_operand(tree: Expr) -> bool:
    named = mention_of(tree)
    return named is not None and named.name.partition("_")[0] in UNKNOWN_FUNCTIONS and not named.by


def _has_operator(tree: Expr) -> bool:
    return any(node in _D or (isinstance(node, Apply) and node.name == "D") for node in tree.walk())


def _applied(operator: Expr, operand: Expr) -> Expr | None:
    if not _has_operator(operator):
        return Product((operator, operand))
    match operator:
        case Name() | Opaque() if operator in _D:
            return rate(operand)
        case Brackets(inner):
            return _applied(inner, operand)
        case Signed("-", inner) if result := _applied(inner, operand):
            return Signed("-", result)
        case Sum(terms) if all(results := [_applied(term, operand) for term in terms]):
            return Brackets(Sum(tuple(filter(None, results))))
        case Product(factors):
            return _in_turn(factors, operand)
        case Power(base, Number(value=count)) if count.denominator == 1 and count <= _HIGHEST_POWER:
            return _in_turn([base] * int(count), operand)
    return None


def _in_turn(operators: Sequence[Expr], operand: Expr) -> Expr | None:
    result: Expr | None = operand
    for operator in reversed(operators):
        result = result and _applied(operator, result)
    return result


@lru_cache(maxsize=256)
def _has_differentials(chain: Chain, usage: Usage) -> bool:
    """d is a differential if it stands before two names, in every term of the first link."""
    if "d" in usage.names or not any(token.text[0] == "d" for side in chain.sides for token in side.tokens):
        return False
    trees = [_with_differentials(_plain(tree, usage)) for tree in chain.trees[:2] if tree]
    bodies = {node.body for node in nodes_of(*trees) if isinstance(node, Derivative) and node.variable == DIFFERENTIAL}
    return len(bodies) > 1 and len(trees) == 2 and all(map(_is_differential_form, trees))


def _is_differential_form(tree: Expr) -> bool:
    match tree:
        case Derivative():
            return tree.variable == DIFFERENTIAL
        case Number():
            return tree.value == 0
        case Sum() | Signed() | Brackets():
            return all(map(_is_differential_form, tree.children))
        case Quotient():
            return _is_differential_form(tree.above)
    return isinstance(tree, Product) and any(map(_is_differential_form, tree.factors))


def _with_differentials(tree: Expr) -> Expr:
    tree = with_children(tree, _with_differentials)
    match tree:
        case Apply("d", (body,)):
            return rate(body, DIFFERENTIAL)
        case Product(factors):
            return product(list(_paired(factors)))
        # In `cos x dx` and `1/x dx` the grammar has taken dx into the argument or the divisor.
        case Call(function, (Product((*rest, Derivative(variable=variable) as last)),)) if variable == DIFFERENTIAL:
            return Product((Call(function, (product(rest),)), last))
        case Quotient(above, Product((*rest, Derivative(variable=variable) as last))) if variable == DIFFERENTIAL:
            if not any(each.is_differential for each in mentions_in(above)):
                return Product((Quotient(above, product(rest)), last))
    return tree


def _paired(factors: Sequence[Expr]) -> Iterable[Expr]:
    pending = list(reversed(factors))
    while pending:
        factor = pending.pop()
        if name_of(factor) == "d" and pending and isinstance(pending[-1], Name | Constant | Brackets):
            factor = rate(pending.pop(), DIFFERENTIAL)
        yield factor
