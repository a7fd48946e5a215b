"""A column whose cells come from the row above, by a recurrence such as Newton's or Euler's."""

import re
from collections.abc import Collection

from derive.notation.chains import Side
from derive.notation.tree import Name
from derive.working.forms import names_in
from derive.working.premises import Fact, Facts
from derive.working.tables.columns import Computation, Rule
from derive.working.tables.series import Series

_INDEXED = re.compile(r"(.+)_([ijkn])([-+]\d)?")


def iterated(series: Series, columns: Collection[Series], equation: tuple[Side, Side, int], facts: Facts) -> Rule:
    """It is empty unless the equation gives a term of this column from earlier ones."""
    left, formula, at = equation
    target = _INDEXED.fullmatch(left.usual.text) if isinstance(left.usual, Name) else None
    if not target or _column(target[1], columns) is not series:
        return {}
    operands: dict[Name, tuple[Series, int]] = {}  # with the number of rows that each lies above
    for name in sorted(names_in(formula.usual)):
        term = _INDEXED.fullmatch(name)
        if (term or name == target[2]) and (column := _column(term[1] if term else name, columns)):
            operands[Name(name)] = column, int(target[3] or 0) - int((term and term[3]) or 0)
    if not any(rows > 0 for _, rows in operands.values()):
        return {}
    rule = {}
    for place, value in series.numbers.items():
        cells = {name: column.numbers.get(place - rows) for name, (column, rows) in operands.items()}
        if all(cells.values()):
            own: Facts = {name: Fact(side, side.span.start) for name, side in cells.items() if side}
            rule[value.span.start] = Computation(
                formula, {**facts, **own}, value, tuple(x.at for x in own.values()), (at,)
            )
    return rule


def _column(letter: str, columns: Collection[Series]) -> Series | None:
    spellings = {letter, *(f"{letter}_{index}" for index in "ijkn")}
    return next((each for each in columns if each.name and each.name.text in spellings), None)
