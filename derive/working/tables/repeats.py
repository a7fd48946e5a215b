"""A table that sums up the results of the working before it."""

from collections import defaultdict
from collections.abc import Iterator

from derive.notation.tree import Name
from derive.working.data.elsewhere import Elsewhere
from derive.working.tables.columns import Column, Computation
from derive.working.tables.series import Grid, Series

_MOST_VALUES = 4  # of one quantity, such as the computed and the measured one


def repeated_results(grid: Grid, elsewhere: Elsewhere, start: int) -> Iterator[Column]:
    """Of the table at the offset `start`. Data do not count, since another set-up may share all but one of them."""
    rules: dict[int, dict[int, Computation]] = defaultdict(dict)
    for series in (each for each in grid.series if 0 < len(each.values) <= _MOST_VALUES):
        stated = [each for name in _names(series) for each in elsewhere.values(name, start) if each.at < start]
        if len({each.side.usual for each in stated}) == 1 and (result := next((x for x in stated if x.working), None)):
            for place, value in series.values.items():
                rules[place][value.span.start] = Computation(result.side, {}, value, (), (result.at,))
    return (Column(None, (rule,), is_computed=False) for rule in rules.values())


def _names(series: Series) -> list[Name]:
    """Plain text has Vout or ωd for what a formula writes with a subscript."""
    spelt = "".join(token.text for token in series.heading.sides[0]) if series.heading.sides else ""
    return [*filter(None, [series.name]), *[Name(f"{spelt[:1]}_{spelt[1:]}")] * (spelt.isalnum() and len(spelt) > 1)]
