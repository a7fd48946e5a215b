"""The rows and columns that are labelled as totals or means."""

from collections.abc import Iterator, Sequence

from derive.notation.chains import Side
from derive.notation.tree import Measure, Name, Sum
from derive.working.made import MadeSide, mean_of
from derive.working.tables.columns import Column, Computation
from derive.working.tables.series import Series

_MOST_STARTS = 4


def totals(lines: Sequence[Series], crossing: Sequence[Series]) -> Iterator[Column]:
    """Those among the `lines`. Each cell sums up the cells before it in the series that crosses there."""
    marked = [each for each in lines if each.heading.is_total or each.heading.is_mean]
    for series in marked:
        runs = {each: run for each in crossing if each.line in series.entries and (run := _run(each, series))}
        longest = max(map(len, runs.values()), default=0)
        # The first few may count the rows, or be other quantities. It takes several rows to show that.
        counts = range(longest, max(1, longest - (_MOST_STARTS if len(runs) > 2 else 1)), -1)
        rules = [
            {
                each.values[series.line].span.start: _computation(each, run[-count:], series)
                for each, run in runs.items()
            }
            for count in counts
        ]
        if rules:
            label = MadeSide(Name("Σ") if series.heading.is_total else Name("x̄"), series.heading.text)
            is_plain = not series.heading.is_symbol and " " not in series.heading.words
            yield Column(label, tuple(rules), is_plain or series.heading.words in "∑Σ", is_total=True)


def _run(crossing: Series, total: Series) -> list[int]:
    """The places that a total covers: back to the last total, and none if some are left out or hold words."""
    places = [place for place in crossing.values if place < total.line]
    while places and places[-1] in crossing.summaries:
        places.pop()
    start = max((place for place in places if place in crossing.summaries), default=-1)
    run = [place for place in places if place > start]
    is_whole = not any(start < gap < total.line for gap in crossing.gaps)
    return run if len(run) > 1 and is_whole and total.line in crossing.values else []


def _computation(crossing: Series, places: list[int], total: Series) -> Computation:
    *terms, value = sides = [crossing.values[place] for place in (*places, total.line)]
    trees = [side.usual for side in sides if side.usual]
    if len({tree.unit if isinstance(tree, Measure) else None for tree in trees}) == 1:
        *terms, value = map(_without_unit, sides)
    parts = [each.usual for each in terms if each.usual]
    formula = Sum(tuple(parts)) if total.heading.is_total else mean_of(parts)
    return Computation(MadeSide(formula), {}, value, tuple(each.span.start for each in terms))


def _without_unit(side: Side) -> Side:
    return MadeSide(side.usual.value, side.tokens) if isinstance(side.usual, Measure) else side
