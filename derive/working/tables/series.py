"""A table as series of numbers, each under its heading. They run down the columns, or along the rows."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import groupby, zip_longest

from derive.documents.blocks import Table
from derive.documents.document import Document
from derive.notation.chains import Side
from derive.notation.tokens.scanner import TIGHT, Token
from derive.notation.tree import Expr, Measure, Name, name_of
from derive.notation.vocabulary import MARKS
from derive.working.forms import has_two_signs, is_label, key_of, nodes_of
from derive.working.made import MadeSide, mean_of
from derive.working.premises import Fact
from derive.working.printed import printed
from derive.working.tables.headings import Heading, Tokens, as_unit, bare, heading_of, with_unit

_MOST_CELLS = 3000
_BLANK = re.compile(r"[-–—/]*|(?i:n[/.]?a\.?|nan)")


@dataclass(frozen=True, eq=False)
class Entry:
    """The tokens of a cell, and the number that it holds, without its uncertainty."""

    tokens: Tokens = ()
    number: Side | None = None

    @property
    def is_blank(self) -> bool:
        return bool(_BLANK.fullmatch("".join(token.text for token in self.tokens)))

    @property
    def has_unit(self) -> bool:
        return any(isinstance(node, Measure) for node in nodes_of(self.number.usual if self.number else None))


@dataclass(eq=False)
class Series:
    """The `entries` of the column or row numbered `line`, by their places along it. It may have `gaps` of text.

    Its `summaries` are the places of totals and means.
    """

    line: int
    heading: Heading
    entries: dict[int, Entry]
    gaps: list[int] = field(default_factory=list)
    summaries: frozenset[int] = frozenset()

    @cached_property
    def numbers(self) -> dict[int, Side]:
        return {place: entry.number for place, entry in self.entries.items() if entry.number}

    @cached_property
    def values(self) -> dict[int, Side]:
        """The numbers with the unit of the heading."""
        unit = self.heading.unit
        found = {
            place: with_unit(tuple(number.tokens), unit) if unit and not self.entries[place].has_unit else number
            for place, number in self.numbers.items()
        }
        return {place: value for place, value in found.items() if printed(value.usual)}

    @property
    def name(self) -> Name | None:
        return self.heading.label if isinstance(self.heading.label, Name) else None


@dataclass(frozen=True)
class Grid:
    """`series` run the way in which the table names its quantities, and the `crossing` ones the other way."""

    series: Sequence[Series]
    crossing: Sequence[Series]

    @property
    def is_single(self) -> bool:
        """Whether each quantity has one value."""
        return all(len(each.entries) == 1 for each in self.series if each.heading.sides)

    @cached_property
    def data(self) -> list[tuple[Expr, Fact]]:
        """Those single values. Only a unit or a symbol in a formula shows that the rows of `A | 5` are quantities."""
        named = [each for each in self.series if self.is_single and each.values and is_label(each.heading.label)]
        is_measured = any(each.heading.unit or entry.has_unit for each in named for entry in each.entries.values())
        if not (is_measured or any(token.tex for each in named for token in each.heading.sides[0])):
            return []
        labels = [each.heading.label for each in named]
        return [
            (label, Fact(value, value.span.start, firm=labels.count(label) == 1))
            for series, label in zip(named, labels, strict=True)
            for value in series.values.values()
            if label and (key_of(label) or label) == label
        ]


def means_of(columns: Iterable[Series]) -> dict[Expr, Fact]:
    """The x̄ of a column x or x_i."""
    found: dict[Expr, Fact] = {}
    for series in columns:
        terms = [side for place, side in series.values.items() if place not in series.summaries]
        if series.name and len(terms) > 2 and not series.gaps:
            letter = re.sub("_[ijkn]$", "", series.name.text)
            mean = mean_of([each.usual for each in terms if each.usual])
            found[Name(letter[0] + MARKS["\\bar"] + letter[1:])] = Fact(MadeSide(mean), terms[0].span.start)
    return found


def grid_of(table: Table, document: Document) -> Grid:
    rows = list(_rows(table, document))
    columns = list(zip_longest(*rows, fillvalue=Entry()))
    if len(rows) * len(columns) > _MOST_CELLS:
        return Grid((), ())
    down, along = _all_series(columns), _all_series(rows)
    for lines, crossing in ((down, along), (along, down)):
        summaries = frozenset(each.line for each in crossing if each.heading.is_total or each.heading.is_mean)
        for each in lines:
            each.summaries = summaries
    by_columns, by_rows = (sum(map(_is_quantity, each)) for each in (down, along))
    if by_columns > 1 or by_columns > by_rows or not by_rows:
        return Grid(down, along)
    # Under `Value (Ω)`, each row is in ohms.
    units = {each.line: each.heading.unit for each in down}
    for each in along:
        if not each.heading.unit and len(each.entries) == 1:
            each.heading = replace(each.heading, unit=units.get(min(each.entries), ()))
    return Grid(along, down)


def _is_quantity(series: Series) -> bool:
    return series.heading.is_symbol or bool(series.heading.unit)


def _rows(table: Table, document: Document) -> Iterator[list[Entry]]:
    """A heading is repeated in each column that it covers, and a number is not."""
    for row in (*table.header, *table.rows)[:_MOST_CELLS]:
        entries: list[Entry] = []
        for cell in row:
            entry = _entry(document.tokens_in(cell.start, cell.end))
            entries += [entry, *[Entry() if entry.number else entry] * (cell.columns - 1)]
        yield entries


def _entry(cell: Sequence[Token]) -> Entry:
    tokens = tuple(cell)
    while len(tokens) > 1 and tokens[0].text == "{" and bare(tokens) != tokens:
        tokens = bare(tokens)
    if not any(token.kind == "number" for token in tokens[:3]) or tokens[0].kind in ("word", "text"):
        return Entry(tokens)
    plain = _without_uncertainty(tokens[tokens[0].text in ("≈", "~") : -1 if tokens[-1].text == "." else None])
    number = with_unit(plain, ()) if plain else None
    is_known = number and all(node.unit for node in nodes_of(number.usual) if isinstance(node, Measure))
    is_number = number and is_known and printed(number.usual) and not has_two_signs(number.usual)
    return Entry(tokens, number if is_number else None)


def _without_uncertainty(tokens: Tokens) -> Tokens:
    """Of `1.2 ± 0.1`, `(1.2 ± 0.1)·10³`, `1.2 +- 0.1` and `1.2(1)`."""
    for index in range(1, len(tokens) - 1):
        if tokens[index - 1].kind == "number":
            texts = ["0" if token.kind == "number" else token.text for token in tokens[index : index + 3]]
            if texts == ["±", "0", ")"] and index == 2 and tokens[0].text == "(":
                return tokens[1:2] + tokens[index + 3 :]
            if texts[:2] == ["±", "0"]:
                return tokens[:index] + tokens[index + 2 :]
            if texts == ["+", "-", "0"] or (texts == ["(", "0", ")"] and tokens[index].gap == TIGHT):
                return tokens[:index] + tokens[index + 3 :]
    return tokens


def _all_series(lines: Sequence[Sequence[Entry]]) -> list[Series]:
    """It takes two passes, since `F/m` is a quotient only if other series are named F and m."""
    first = [each for index, line in enumerate(lines) for each in _series(index, line, ())]
    if not any(token.text in ("/", "\\frac") for line in lines for entry in line for token in entry.tokens):
        return first
    names = {name_of(each.name) for each in first if each.name}
    return [each for index, line in enumerate(lines) for each in _series(index, line, names)]


def _series(index: int, line: Sequence[Entry], names: Collection[str]) -> list[Series]:
    """A line may hold several, as `m | 3 | kg | v | 4 | m/s` does."""
    filled = [(place, entry) for place, entry in enumerate(line) if not entry.is_blank]
    runs = [dict(run) for _, run in groupby(filled, key=lambda each: each[1].number is None)]
    found: list[Series] = []
    head: dict[int, Entry] = {}
    for at, run in enumerate(runs):
        if not next(iter(run.values())).number:
            head = run
            continue
        has_units = all(entry.has_unit for entry in run.values())
        unit = () if has_units else _unit_after(runs[at + 1 : at + 3])
        cells = [entry.tokens for entry in dict.fromkeys(head.values())]
        heading = heading_of(cells, needs_unit=not (has_units or unit), names=names)
        heading = replace(heading, unit=unit or heading.unit)
        if found and len(found[-1].entries) > 1 and not (heading.is_symbol or heading.unit):
            found[-1].entries |= run
            found[-1].gaps += head
        else:
            found.append(Series(index, heading, run))
    return found


def _unit_after(runs: list[dict[int, Entry]]) -> Tokens:
    """The unit in the cell after the numbers, which is then taken from its run. One before a number is a name."""
    if not runs or (len(runs) > 1 and len(runs[0]) == 1):
        return ()
    unit = as_unit(runs[0][place := min(runs[0])].tokens)
    if unit and len(runs) > 1:
        del runs[0][place]
    return unit
