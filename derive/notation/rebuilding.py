"""Trees that are made and not read: from other trees, and from values."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction

import sympy as sp

from derive.language import Reason
from derive.notation.meaning.operations import NoValue
from derive.notation.tree import Call, Constant, Expr, Name, Node, Number, Power, Product, Quotient, Signed, Sum

_CONSTANTS = {sp.pi: "π", sp.E: "e", sp.I: "i", sp.oo: "∞"}
_FUNCTIONS = {sp.log: "ln"} | {
    getattr(sp, name): name for name in ("exp", "sin", "cos", "tan", "atan", "factorial", "binomial")
}


def with_children(tree: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """The same construct with each child changed, in the order of `children`."""

    def changed(part: object) -> object:
        if isinstance(part, Node):
            assert isinstance(part, Expr)
            return change(part)
        return tuple(map(changed, part)) if type(part) is tuple else part

    return replace(tree, **{name: changed(getattr(tree, name)) for name in tree.__match_args__})  # type: ignore[arg-type]


def replaced(tree: Expr, parts: Mapping[Expr, Expr]) -> Expr:
    return parts[tree] if tree in parts else with_children(tree, lambda child: replaced(child, parts))


def tree_for(value: sp.Expr) -> Expr:
    """A tree that has this value."""
    if value in _CONSTANTS:
        return Constant(_CONSTANTS[value])
    if value.is_Symbol:
        return Name(value.name)
    if value.is_Add:
        return Sum(tuple(map(tree_for, value.as_ordered_terms())))
    if value.could_extract_minus_sign():
        return Signed("-", tree_for(-value))
    if value.is_Integer:
        return Number(str(value), Fraction(int(value)))
    above, below = sp.fraction(value, exact=True) if not value.is_Rational else value.as_numer_denom()
    if below != 1:
        return Quotient(tree_for(above), tree_for(below))
    parts = tuple(map(tree_for, value.args))
    if value.is_Mul:
        return Product(parts)
    if value.is_Pow:
        return Power(*parts)
    if value.func in _FUNCTIONS:
        return Call(_FUNCTIONS[value.func], parts)
    raise NoValue(Reason("meaning.opaque", what=str(value)))
