"""The cells of a table that were worked out from others, and the rules that may have been used."""

from collections.abc import Mapping
from dataclasses import dataclass

from derive.notation.chains import Side
from derive.working.premises import Facts


@dataclass(frozen=True)
class Computation:
    """A cell's `value`, and the `formula` that should give it from the `operands`. `at` is where that was stated."""

    formula: Side
    operands: Facts
    value: Side
    cells: tuple[int, ...]  # the offsets of the cells that it needs
    at: tuple[int, ...] = ()
    pattern: str = ""  # the formula in words, where only the other rows show it


Rule = Mapping[int, Computation]  # by the offset of each cell that it applies to


@dataclass(frozen=True, eq=False)
class Column:
    """Cells that were all computed by one of the `rules`, the likeliest first; or by none, if they were measured.

    Its heading, such as `R = U/I` or "Total", may leave no doubt that it `is_computed`. It has no `label` where
    each cell is another quantity.
    """

    label: Side | None
    rules: tuple[Rule, ...]
    is_computed: bool
    is_total: bool = False

    @property
    def cells(self) -> dict[int, Side]:
        return {at: each.value for rule in reversed(self.rules) for at, each in rule.items()}
