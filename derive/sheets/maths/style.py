"""What one derivation's formulas have in common."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import inf

from sympy import Expr, Symbol

from derive.numeric.named import Named
from derive.sheets.maths.names import name_latex
from derive.sheets.maths.order import Order


@dataclass(frozen=True)
class Style:
    """No unbreakable piece comes out wider than `room` ems.

    `arguments` has, for the definition of a named quantity, the places of the arguments that are worth printing.
    `locals` has the symbols of the names that a law brings with it, which may be called as other things are.
    `coordinates` are the symbols by which anything is differentiated.
    """

    order: Order = field(default_factory=Order)
    symbols: Mapping[str, str] = field(default_factory=dict)
    arguments: Mapping[type, Sequence[int]] = field(default_factory=dict)
    room: float = inf
    locals: dict[type, str] = field(default_factory=dict)
    coordinates: frozenset[Symbol] = frozenset()

    def symbol_of(self, quantity: Symbol | Named) -> str:
        if quantity.is_Symbol:
            return self.symbol(quantity.name)
        return self.locals.get(type(quantity)) or self.symbol(quantity.label)

    def places(self, quantity: Named) -> Sequence[int]:
        return self.arguments.get(type(quantity), range(quantity.shown))

    def unlisted(self, quantity: Named) -> dict[Symbol, Expr]:
        """The variables of a name that were given a value which its printed arguments do not show."""
        pairs = enumerate(zip(quantity.parameters, quantity.args, strict=True))
        return {old: new for at, (old, new) in pairs if old != new and at not in self.places(quantity)}

    def symbol(self, name: str) -> str:
        return self.symbols.get(name) or name_latex(name)
