"""What a table adds to the working: data for the lines after it, and a statement for each computed cell."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count

from derive.documents.blocks import Table
from derive.notation.tokens.scanner import Token
from derive.notation.tree import Name
from derive.working.chains import Chain
from derive.working.data.elsewhere import Elsewhere
from derive.working.made import MadeSide
from derive.working.premises import Premises
from derive.working.roles import Tabulated
from derive.working.scope import Scope
from derive.working.statements import Statement
from derive.working.tables.columns import Column
from derive.working.tables.formulas import computed_columns
from derive.working.tables.patterns import across
from derive.working.tables.repeats import repeated_results
from derive.working.tables.totals import totals


class ReadTable:
    def __init__(self, table: Table, elsewhere: Elsewhere, scope: Scope) -> None:
        """Its data enter the scope."""
        self.end, grid = table.end, elsewhere.grid(table)
        self._premises: Premises = scope.premises(table.start)
        self._labels = {
            value.span.start: MadeSide(each.heading.label or Name(each.heading.words or "x"), each.heading.text)
            for each in grid.series
            for value in each.numbers.values()
        }
        self._columns = [
            *across(grid),
            *repeated_results(grid, elsewhere, table.start),
            *computed_columns(grid, self._premises.facts, elsewhere, table.start),
            *totals(grid.series, grid.crossing),
            *totals(grid.crossing, grid.series),
        ]
        for label, fact in grid.data:
            scope.define(label, fact)

    def statements(self, first: int) -> Iterator[Statement]:
        """They are numbered from `first`. Of two columns that claim a cell, the later is tried first."""
        cells: dict[int, list[Column]] = defaultdict(list)
        for column in self._columns[::-1]:
            for at in column.cells:
                cells[at] += [column] * bool(column.label or at in self._labels)
        numbers = dict(zip(sorted(filter(cells.get, cells)), count(first)))
        for at, number in numbers.items():
            [column, *_] = columns = cells[at]
            needed = {each for column in columns for rule in column.rules if at in rule for each in rule[at].cells}
            sources = tuple(numbers[each] for each in sorted(needed) if each in numbers and each < at)
            sides = column.label or self._labels[at], column.cells[at]
            chain = Chain(sides, (Token("sign", "=", at, at),), (number,))
            yield Statement(chain, 0, (Tabulated(tuple(columns), at, sources),), self._premises)
