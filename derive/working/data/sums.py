"""A formula with sums over the rows of a table, such as Σxy or a standard deviation."""

import re
from fractions import Fraction

from derive.notation.tree import ONE, Expr, Name, Number, Opaque, Series, Sum
from derive.working.data.page import Page
from derive.working.data.surroundings import Surroundings
from derive.working.excuses import excuses_in_words
from derive.working.forms import names_in, nodes_of
from derive.working.made import MadeSide, rewritten
from derive.working.premises import Fact
from derive.working.printed import printed
from derive.working.roles import UNLESS_NEAR_MISS, Evaluation
from derive.working.statements import Statement
from derive.working.tables import series
from derive.working.tables.series import Grid, means_of

_MOST_TABLES = 3
_MOST_ROWS = 60
_COUNTS = (Name("n"), Name("N"))


def sum_role(statement: Statement, page: Page) -> Evaluation | None:
    """The formula is the left side, or what that name was last said to be. Only the last table is surely meant."""
    left, facts, at = statement.left.usual, statement.premises.facts, statement.sign.start
    fact = facts.get(left) if isinstance(left, Name) and not statement.index else None
    formula = fact.side.usual if fact else left
    if not (formula and printed(statement.right.usual) and any(map(_body, nodes_of(formula)))):
        return None
    tables = [each for each in page.elsewhere.tables(at) if each.end <= at][-_MOST_TABLES:]
    for table in tables[::-1]:
        rows = _Rows(page.elsewhere.grid(table))
        if (spelt := rewritten(formula, rows.spelt_out)) and not any(map(_body, nodes_of(spelt))):
            break
    else:
        return None
    count = Fact(MadeSide(Number(str(rows.count), Fraction(rows.count))), table.start)
    own = means_of(rows.columns)
    own.update(dict.fromkeys(_COUNTS, count))
    spelt = rewritten(spelt, lambda node: own[node].side.usual if node in own else None)
    is_own = table is tables[-1] and page.goes_on(table.start, at, may_be_next_part=True)
    is_own &= all(facts[name].side.usual == count.side.usual for name in _COUNTS if name in facts)
    excuses = (*excuses_in_words(statement.chain), *[UNLESS_NEAR_MISS] * (not is_own))
    return Evaluation(MadeSide(spelt), Surroundings(), (rows.start,), is_concluded=True, excuses=excuses)


def _body(node: Expr) -> Expr | None:
    if isinstance(node, Opaque) and node.what.key == "opaque.unbounded_sum":
        return node.parts[0]
    return node.body if isinstance(node, Series) and not node.is_product else None


class _Rows:
    def __init__(self, grid: Grid) -> None:
        self.columns = [each for each in grid.series if each.name and not each.gaps]
        self.count = self.start = 0

    def spelt_out(self, node: Expr) -> Expr | None:
        """A sum over all the rows, term by term."""
        body = _body(node)
        columns: dict[Expr, series.Series] = {
            Name(name): each for name in sorted(names_in(body)) if (each := self._column(name))
        }
        places = {tuple(x for x in each.values if x not in each.summaries) for each in columns.values()}
        if not body or len(places) != 1 or not 2 < len(rows := places.pop()) <= _MOST_ROWS:
            return None
        bounds = (*_COUNTS, Number(str(len(rows)), Fraction(len(rows))))
        if isinstance(node, Series) and not (node.low == ONE and node.high in bounds):
            return None
        self.count, self.start = len(rows), next(iter(columns.values())).values[rows[0]].span.start
        terms = [{name: each.values[place].usual for name, each in columns.items()} for place in rows]
        return Sum(tuple(rewritten(body, row.get) for row in terms))

    def _column(self, name: str) -> series.Series | None:
        found = [each for each in self.columns if each.name and _letter(each.name.text) == _letter(name)]
        return found[0] if len(found) == 1 and name not in "ijknN" else None


def _letter(name: str) -> str:
    return re.sub("_[ijkn]$", "", name)
