"""The value of a tree modulo a whole number. No power is ever worked out in full."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import gcd

import sympy as sp

from derive.language import Reason
from derive.notation.meaning.operations import NoValue
from derive.notation.meaning.values import Meaning
from derive.notation.tree import Brackets, Call, Expr, Name, Power, Product, Quotient, Signed, Sum

_HIGHEST_DEGREE = 200
_MOST_STEPS = 2000


def modulus_of(tree: Expr | None) -> Expr | None:
    """The n of a side `a mod n`."""
    bare = tree and tree.bare
    return bare.arguments[1] if isinstance(bare, Call) and bare.function == "mod" else None


@dataclass
class Residues:
    """A name without a value stays a symbol, so a residue is a polynomial with whole coefficients."""

    meaning: Meaning
    _open: list[Expr] = field(default_factory=list)
    _steps: int = 0

    def whole(self, tree: Expr) -> int:
        """The exact value, as an exponent or a modulus needs it."""
        if (modulus := modulus_of(tree)) and (size := self.whole(modulus)) > 0:
            return _whole(self.of(tree.bare.children[0], size))
        if isinstance(tree, Name) and (definition := self._definition(tree)):
            self._open.append(tree)
            value = self.whole(definition)
            self._open.pop()
            return value
        quantity = self.meaning.value(tree)
        return _whole(quantity.expr if quantity.dimension is None else sp.nan)

    def of(self, tree: Expr, modulus: int) -> sp.Expr:
        self._steps += 1
        if self._steps > _MOST_STEPS:
            raise NoValue(Reason("meaning.definitions_too_large"))
        value = self._of(tree, modulus)
        return value % modulus if value.is_Integer else value

    def _of(self, tree: Expr, modulus: int) -> sp.Expr:
        match tree:
            case Brackets(inner):
                return self.of(inner, modulus)
            case Signed(sign, operand):
                is_plus = sign == ("±" if self.meaning.upper_signs else "∓")
                return self.of(operand, modulus) * (1 if is_plus else -1)
            case Sum(terms):
                return sp.Add(*self._each(terms, modulus))
            case Product(factors):
                return sp.Mul(*self._each(factors, modulus))
            case Power(base, exponent):
                return self._power(self.of(base, modulus), self.whole(exponent), modulus)
            case Quotient(above, below):
                return self._quotient(above, self.whole(below), modulus)
            case Call("mod", (inner, own)) if (size := self.whole(own)) > 0 and size % modulus == 0:
                return self.of(inner, modulus)
            case Name(text):
                if not (definition := self._definition(tree)):
                    return sp.Symbol(text)
                self._open.append(tree)
                value = self.of(definition, modulus)
                self._open.pop()
                return value
        return sp.Integer(self.whole(tree))

    def _each(self, trees: Iterable[Expr], modulus: int) -> list[sp.Expr]:
        return [self.of(tree, modulus) for tree in trees]

    def _definition(self, name: Name) -> Expr | None:
        if name not in self.meaning.definitions or name in self._open:
            return None
        self.meaning.used[name] = definition = self.meaning.definitions[name]
        return definition.tree(self.meaning.reading)

    def _power(self, base: sp.Expr, exponent: int, modulus: int) -> sp.Expr:
        if not base.is_Integer:
            if not 0 <= exponent <= _HIGHEST_DEGREE:
                raise NoValue(Reason("congruences.needs_whole_numbers"))
            return base**exponent
        if exponent < 0 and gcd(int(base), modulus) != 1:
            raise NoValue(Reason("congruences.no_inverse", number=int(base), modulus=modulus))
        return sp.Integer(pow(int(base), exponent, modulus))

    def _quotient(self, above: Expr, below: int, modulus: int) -> sp.Expr:
        """A division that comes out even needs no inverse."""
        wider = self.of(above, modulus * abs(below)) if below else sp.nan
        if wider.is_Integer and wider % below == 0:
            return wider // below
        return self.of(above, modulus) * self._power(sp.Integer(below), -1, modulus)


def _whole(value: sp.Expr) -> int:
    if not value.is_Integer:
        raise NoValue(Reason("congruences.needs_whole_numbers"))
    return int(value)
