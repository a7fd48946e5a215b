"""The mean of a column, stated in the text after its table."""

import re
from collections.abc import Iterator
from fractions import Fraction
from statistics import mean

from derive.language import cue_pattern
from derive.notation.tree import Expr, Measure, Name, Number, Opaque, Product
from derive.working.data.page import SENTENCE_END, Page
from derive.working.data.surroundings import Surroundings
from derive.working.excuses import excuses_in_words
from derive.working.forms import is_result, nodes_of, unbarred
from derive.working.made import MadeSide, mean_of
from derive.working.printed import printed
from derive.working.roles import UNLESS_NEAR_MISS, Evaluation
from derive.working.statements import Statement
from derive.working.tables.series import Series

_MOST_TABLES = 3
_MOST_ROWS = 100
_MOST_MEANS = 4


def mean_role(statement: Statement, page: Page) -> Evaluation | None:
    """Rows may have been left out or weighted. So only a mean that its own column cannot give is refuted outright."""
    shown, at = printed(statement.right.usual), statement.sign.start
    if not (shown and shown.real and is_result(statement.right.usual) and (name := _averaged(statement, page))):
        return None
    tables = [each for each in page.elsewhere.tables(at) if each.end <= at][-_MOST_TABLES:]
    columns = [(table, each) for table in tables[::-1] for each in page.elsewhere.grid(table).series if _sizes(each)]
    named = [each for each in columns if each[1].name in (name, Name(f"{name.text}_i"))]
    if not columns:
        return None
    written = shown.real.value
    table, column = min(named or columns, key=lambda each: abs(mean(_sizes(each[1])) - written))
    is_own = len(named) == 1 and table.start >= page.section.start and statement.chain.trees[0] != name
    is_outside = not min(_sizes(column)) <= written <= max(_sizes(column))
    excuses = [*excuses_in_words(statement.chain), *[UNLESS_NEAR_MISS] * (not (is_own and is_outside))]
    cells = [column.values[place].usual for place in _places(column)]
    formula = mean_of(list(filter(None, cells)))
    first = column.values[_places(column)[0]].span.start
    return Evaluation(MadeSide(formula), Surroundings(), (first,), is_concluded=True, excuses=tuple(excuses))


def _averaged(statement: Statement, page: Page) -> Name | None:
    """The u of `ū`, `⟨u⟩`, `u_avg` and "the mean u". A count before it, as in `10·T̄`, is that of the column too."""
    match statement.chain.trees[0]:
        case Product(factors=(Number(), Name() as name)):
            return unbarred(name)
        case Opaque(parts=(Name() as name,)) if statement.chain.sides[0].tokens[0].text == "⟨":
            return name
        case Name() as name:
            root, _, index = name.text.rpartition("_")
            if root and re.fullmatch(rf"(?i){cue_pattern('mean')}|{cue_pattern('mean_index')}", index):
                return Name(root)
            place = first = page.place(statement)
            while first > max(0, place - _MOST_MEANS) and page.chains[first].cues.follows:
                first -= 1  # "The means are" leads to several.
            before = SENTENCE_END.split(
                page.document.visible[max(0, page.chains[first].at - 80) : page.chains[first].at]
            )
            return unbarred(name) or (name if re.search(rf"(?i)\b{cue_pattern('mean')}\b", before[-1]) else None)
    return None


def _places(column: Series) -> list[int]:
    return [place for place in column.values if place not in column.summaries]


def _sizes(column: Series) -> list[Fraction]:
    """None unless it has several numbers, and all of them are plain and positive."""
    sizes = list(_plain(column.numbers[place].usual for place in _places(column)))
    return sizes if 2 < len(sizes) == len(_places(column)) <= _MOST_ROWS and not column.gaps else []


def _plain(trees: Iterator[Expr | None]) -> Iterator[Fraction]:
    for tree in trees:
        nodes = [node for node in nodes_of(tree) if not isinstance(node, Measure)]
        yield from (node.value for node in nodes if isinstance(node, Number) and len(nodes) == 1)
