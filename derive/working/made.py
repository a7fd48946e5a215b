"""Sides that nobody wrote as they stand: a formula solved for another of its names, or the sum of a column."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from derive.notation.chains import Side
from derive.notation.choices import Reading
from derive.notation.tokens.scanner import Token
from derive.notation.tree import ONE, Brackets, Call, Expr, Name, Number, Power, Product, Quotient, Signed, Sum, product

_INVERSES = {"exp": "ln", "ln": "exp", "sin": "asin", "cos": "acos", "tan": "atan"}


class MadeSide(Side):
    """It has one reading. Its `tokens` are those that it was made from."""

    def __init__(self, tree: Expr, tokens: Sequence[Token] = ()) -> None:
        self.tokens, self.usual, self.error, self._tree = list(tokens), tree, None, tree

    def tree(self, reading: Reading) -> Expr:
        return self._tree


def mean_of(terms: Sequence[Expr]) -> Expr:
    return Quotient(Sum(tuple(terms)), Number(str(len(terms)), Fraction(len(terms))))


def rewritten(tree: Expr, change: Callable[[Expr], Expr | None]) -> Expr:
    """With the outermost parts replaced that `change` gives another for. It looks into plain algebra only."""
    if found := change(tree):
        return found
    parts = tuple(rewritten(child, change) for child in tree.children)
    match tree:
        case Sum() | Product():
            return type(tree)(parts)
        case Quotient() | Power():
            return type(tree)(parts[0], parts[1])
        case Brackets():
            return Brackets(parts[0])
        case Signed():
            return Signed(tree.sign, parts[0])
        case Call():
            return Call(tree.function, parts)
    return tree


def solved_for(name: Name, left: Side, right: Side) -> Side | None:
    """What an equation gives for a name that occurs once in it. It takes the positive root and the least angle."""
    for own, other in ((left, right), (right, left)):
        if own.usual and other.usual and list(own.usual.walk()).count(name) == 1 and name not in other.usual.walk():
            if own.usual == name:
                return other
            tree = _undone(name, own.usual, other.usual)
            return MadeSide(tree, own.tokens) if tree else None
    return None


def _undone(name: Name, tree: Expr, value: Expr) -> Expr | None:
    if tree == name:
        return value
    [inner] = [child for child in tree.children if name in child.walk()]
    others = [child for child in tree.children if child is not inner]
    match tree:
        case Brackets():
            pass
        case Signed(sign="-"):
            value = Signed("-", value)
        case Sum():
            value = Sum((value, *(Signed("-", each) for each in others)))
        case Product():
            value = Quotient(value, product(others))
        case Quotient(above, below):
            value = Product((value, below)) if inner is above else Quotient(above, value)
        case Power(exponent=Number() as exponent):
            value = Power(value, Quotient(ONE, exponent))
        case Call("sqrt", (_,)):
            value = Product((value, value))
        case Power(base, exponent) if inner is exponent:
            value = Quotient(Call("ln", (value,)), Call("ln", (base,)))
        case Call(function, (_,)) if function in _INVERSES:
            value = Call(_INVERSES[function], (value,))
        case _:
            return None
    return _undone(name, inner, value)
