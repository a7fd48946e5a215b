"""What one derivation's formulas have in common."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import inf

from derive.sheets.maths.names import name_latex
from derive.sheets.maths.order import Order


@dataclass(frozen=True)
class Style:
    """No unbreakable piece comes out wider than `room` ems.

    `arguments` has, for the definition of a named quantity, the places of the arguments that are worth printing.
    """

    order: Order = field(default_factory=Order)
    symbols: Mapping[str, str] = field(default_factory=dict)
    arguments: Mapping[type, Sequence[int]] = field(default_factory=dict)
    room: float = inf

    def symbol(self, name: str) -> str:
        return self.symbols.get(name) or name_latex(name)
