"""What a table adds to the working: data for the lines after it, and a statement for each computed cell."""

from collections.abc import Iterator
from itertools import count

from derive.documents.blocks import Table
from derive.documents.document import Document
from derive.notation.tokens.scanner import Token
from derive.working.chains import Chain
from derive.working.forms import is_label, key_of
from derive.working.premises import Fact, Premises
from derive.working.roles import Tabulated
from derive.working.scope import Scope
from derive.working.statements import Statement
from derive.working.tables.columns import Column
from derive.working.tables.formulas import computed_columns
from derive.working.tables.series import Grid, grid_of
from derive.working.tables.totals import totals


class ReadTable:
    def __init__(self, table: Table, document: Document, scope: Scope) -> None:
        """Its data enter the scope."""
        self.end, grid = table.end, grid_of(table, document)
        self._premises: Premises = scope.premises(table.start)
        self._columns = [
            *computed_columns(grid, self._premises.facts, document, table.start),
            *totals(grid.series, grid.crossing),
            *totals(grid.crossing, grid.series),
        ]
        if grid.is_single:
            _define(grid, scope)

    def statements(self, first: int) -> Iterator[Statement]:
        """They are numbered from `first`. Of two columns that claim a cell, the later has it."""
        cells: dict[int, Column] = {at: column for column in self._columns for at in column.cells}
        numbers = dict(zip(sorted(cells), count(first)))
        for at, number in numbers.items():
            column = cells[at]
            needed = {each for rule in column.rules if at in rule for each in rule[at].cells}
            sources = tuple(numbers[each] for each in sorted(needed) if each in numbers and each < at)
            chain = Chain((column.label, column.cells[at]), (Token("sign", "=", at, at),), (number,))
            yield Statement(chain, 0, (Tabulated(column, at, sources),), self._premises)


def _define(grid: Grid, scope: Scope) -> None:
    """Only a unit or a symbol in a formula shows that the rows of `A | 5` are quantities."""
    named = [each for each in grid.series if each.values and is_label(each.heading.label)]
    is_measured = any(each.heading.unit or entry.has_unit for each in named for entry in each.entries.values())
    if not (is_measured or any(token.tex for each in named for token in each.heading.sides[0])):
        return
    labels = [each.heading.label for each in named]
    for series, label in zip(named, labels, strict=True):
        [value] = series.values.values()
        if label and (key_of(label) or label) == label:
            scope.define(label, Fact(value, value.span.start, firm=labels.count(label) == 1))
