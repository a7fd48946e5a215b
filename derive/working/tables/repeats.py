"""A table that sums up the results of the working before it."""

import re
from collections import defaultdict
from collections.abc import Iterator

from derive.language import cue_pattern
from derive.notation.chains import Side
from derive.notation.tree import Name
from derive.working.data.elsewhere import Elsewhere
from derive.working.data.recalling import is_complete
from derive.working.forms import names_in
from derive.working.premises import Fact, Facts
from derive.working.printed import printed
from derive.working.tables.columns import Column, Computation
from derive.working.tables.formulas import nearest_values
from derive.working.tables.series import Grid, Series

_MOST_VALUES = 4  # of one quantity, such as the computed and the measured one


def repeated_results(grid: Grid, elsewhere: Elsewhere, start: int) -> Iterator[Column]:
    """Of the table at the offset `start`."""
    rules: dict[int, dict[int, Computation]] = defaultdict(dict)
    for series in (each for each in grid.series if 0 < len(each.values) <= _MOST_VALUES):
        stated = [each for name in _names(series) for each in elsewhere.values(name, start) if each.at < start]
        is_sole = len({each.side.usual for each in stated}) == 1
        result = next((each for each in stated if each.working and is_sole), None)
        for place, value in series.values.items():
            if result:
                rules[place][value.span.start] = Computation(result.side, {}, value, (), (result.at,))
            elif is_sole and _is_jumbled(stated[0].side, value):
                rules[place][value.span.start] = Computation(stated[0].side, {}, value, (), (stated[0].at,))
            elif not stated and (found := _by_formula(series, place, grid, elsewhere, start)):
                rules[place][value.span.start] = found
    return (Column(None, (rule,), is_computed=False) for rule in rules.values())


def _is_jumbled(stated: Side, cell: Side) -> bool:
    """Another set-up may share all data but one. So a datum counts only if the cell has its three or more digits."""
    numbers = [shown.real for side in (stated, cell) if (shown := printed(side.usual)) and shown.real]
    digits = [
        sorted(f"{float(each.value):.9e}".partition("e")[0].replace("0", "").replace(".", "")) for each in numbers
    ]
    return len(digits) == 2 and digits[0] == digits[1] and len(digits[0]) > 2


def _by_formula(series: Series, place: int, grid: Grid, elsewhere: Elsewhere, start: int) -> Computation | None:
    """A result that only the table gives. Its operands are the cells beside it, or else the data of the text."""
    headings = (each.heading.words for each in (series, *(each for each in grid.crossing if each.line == place)))
    is_measured = re.search(rf"(?i)\b{cue_pattern('measured')}\b", " ".join(headings))
    found = (
        elsewhere.formula(series.name, start) if series.name and len(series.values) < 3 and not is_measured else None
    )
    if not (found and found[0].usual) or isinstance(found[0].usual, Name):
        return None
    names = names_in(found[0].usual)
    beside = {each.name: each.values[place] for each in grid.series if each.name and place in each.values}
    cells: Facts = {key: Fact(side, side.span.start) for key, side in beside.items() if key.text in names}
    operands = {**nearest_values(names, elsewhere, start), **cells}
    if series.name in operands or not operands or not is_complete(found[0].usual, operands):
        return None
    return Computation(found[0], operands, series.values[place], tuple(x.at for x in cells.values()), (found[1],))


def _names(series: Series) -> list[Name]:
    """Plain text has Vout or ωd for what a formula writes with a subscript."""
    spelt = "".join(token.text for token in series.heading.sides[0]) if series.heading.sides else ""
    return [*filter(None, [series.name]), *[Name(f"{spelt[:1]}_{spelt[1:]}")] * (spelt.isalnum() and len(spelt) > 1)]
