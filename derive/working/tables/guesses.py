"""The formulas that a column may follow without saying so, and the cells that they may take."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

from derive.notation.chains import read_sides
from derive.notation.grammar.cursor import Context
from derive.notation.tokens.normalising import normalise
from derive.notation.tokens.scanner import scan
from derive.notation.tree import Expr, Measure, Number, Signed, Sum, name_of
from derive.working.forms import nodes_of
from derive.working.printed import printed
from derive.working.tables.series import Series

MOST_OPERANDS = 6
_MOST_FOR_THREE = 4
_MOST_TERMS = 60
LETTERS = "abc"


class Cell(NamedTuple):
    """A plain number, without its `unit`. It comes from the cells at these `offsets`."""

    tree: Expr
    number: Number
    size: float
    offsets: tuple[int, ...]
    unit: str = ""

    @property
    def slack(self) -> float:
        return float(self.number.place) / 2 * bool(self.number.decimals) * len(self.offsets)


class Operand(NamedTuple):
    name: str
    cells: dict[int, Cell]


class Pattern(NamedTuple):
    """A formula in a, b and c. One that `is_exact` takes no factor, and the order may be of no account."""

    text: str
    value: Callable[..., float]
    is_symmetric: bool = False
    is_exact: bool = False

    @property
    def tree(self) -> Expr:
        return _parsed(self.text)

    def size(self, operands: Sequence[float]) -> float:
        try:
            return self.value(*operands)
        except (ArithmeticError, ValueError):
            return math.nan

    def among(self, operands: Sequence[Operand]) -> str:
        return re.sub(
            rf"(?<![a-z])[{LETTERS}](?![a-z])", lambda found: operands[LETTERS.index(found[0])].name, self.text
        )


PROPORTION = Pattern("a", lambda a: a)
_COPY = PROPORTION._replace(is_exact=True)
_OF_ONE = (
    Pattern("a²", lambda a: a * a),
    Pattern("1/a", lambda a: 1 / a),
    PROPORTION,
    Pattern("√a", math.sqrt),
    Pattern("ln a", math.log),
    Pattern("lg a", math.log10),
    Pattern("1/a²", lambda a: a**-2),
    Pattern("sin(a·π/180)", lambda a: math.sin(math.radians(a)), is_exact=True),
    Pattern("cos(a·π/180)", lambda a: math.cos(math.radians(a)), is_exact=True),
    Pattern("tan(a·π/180)", lambda a: math.tan(math.radians(a)), is_exact=True),
)
_OF_TWO = (
    Pattern("(a − b)", lambda a, b: a - b),
    Pattern("(a + b)", lambda a, b: a + b, is_symmetric=True),
    Pattern("|a − b|", lambda a, b: abs(a - b), is_symmetric=True),
    Pattern("a·b", lambda a, b: a * b, is_symmetric=True),
    Pattern("a/b", lambda a, b: a / b),
    Pattern("(a − b)/b", lambda a, b: (a - b) / b),
    Pattern("(a − b)/a", lambda a, b: (a - b) / a),
    Pattern("|(a − b)/b|", lambda a, b: abs((a - b) / b)),
    Pattern("(a + b)/2", lambda a, b: (a + b) / 2, is_symmetric=True, is_exact=True),
    Pattern("√(a² + b²)", math.hypot, is_symmetric=True, is_exact=True),
    Pattern("a·b/(a + b)", lambda a, b: a * b / (a + b), is_symmetric=True, is_exact=True),
    Pattern("a/b²", lambda a, b: a / b**2),
    Pattern("a²/b", lambda a, b: a**2 / b),
    Pattern("a·b²", lambda a, b: a * b**2),
    Pattern("20·lg(a/b)", lambda a, b: 20 * math.log10(a / b), is_exact=True),
    Pattern("ln(a/b)", lambda a, b: math.log(a / b)),
    Pattern("a mod b", lambda a, b: a % b if a.is_integer() and b.is_integer() else math.nan, is_exact=True),
)
_OF_THREE = (
    Pattern("(a + b + c)", lambda a, b, c: a + b + c, is_symmetric=True, is_exact=True),
    Pattern("(a + b + c)/3", lambda a, b, c: (a + b + c) / 3, is_symmetric=True, is_exact=True),
    Pattern("a·b·c", lambda a, b, c: a * b * c, is_symmetric=True),
    Pattern("a·b/c", lambda a, b, c: a * b / c),
    Pattern("a/(b·c)", lambda a, b, c: a / (b * c)),
    Pattern("(a − b)/c", lambda a, b, c: (a - b) / c),
)


@cache
def _parsed(text: str) -> Expr:
    tree = read_sides([normalise(list(scan(text, 0, len(text), tex=False)))], Context(values=set(LETTERS)))[0].usual
    assert tree
    return tree


def operand_of(series: Series) -> Operand:
    cells = {}
    for place, side in series.numbers.items():
        shown = printed(side.usual)
        if side.usual and shown and shown.real and len(shown.numbers) == 1 and not (shown.angle or shown.factor):
            size = float(shown.real.value) if 1e-100 < shown.real.value < 1e100 else 0.0
            nodes = list(nodes_of(side.usual))
            tree, size = (
                (Signed("-", shown.real), -size) if any(isinstance(x, Signed) for x in nodes) else (shown.real, size)
            )
            unit = next((node.text for node in nodes if isinstance(node, Measure)), "")
            cells[place] = Cell(tree, shown.real, size, (side.span.start,), unit)
    name = name_of(series.name) if series.name else series.heading.words or f"#{series.line + 1}"
    return Operand(name, {place: cell for place, cell in cells.items() if place not in series.summaries})


def within_rows(operands: Sequence[Operand]) -> Iterator[tuple[Pattern, Sequence[Operand]]]:
    for patterns, count, most in (
        (_OF_TWO, 2, MOST_OPERANDS),
        (_OF_ONE, 1, MOST_OPERANDS),
        (_OF_THREE, 3, _MOST_FOR_THREE),
    ):
        for pattern in patterns:
            choose = combinations if pattern.is_symmetric else permutations
            yield from ((pattern, each) for each in choose(operands[-most:], count))


def from_above(operands: Sequence[Operand]) -> list[tuple[Pattern, Sequence[Operand]]]:
    """A column in proportion to one of another table may be one more run of the same measurement."""
    return [each for each in within_rows(operands) if each[0] is not PROPORTION and len(each[1]) < 3]


def across_rows(operands: Sequence[Operand]) -> Iterator[tuple[Pattern, Sequence[Operand]]]:
    """The running sum of a column, and its differences either way."""
    for name, cells in operands[-MOST_OPERANDS:]:
        places = list(cells)[:_MOST_TERMS]
        sums = {place: _added([cells[each] for each in places[: count + 1]]) for count, place in enumerate(places)}
        steps = {(one, other): _added([cells[other], _negated(cells[one])]) for one, other in pairwise(places)}
        yield _COPY, [Operand(f"Σ{name}", sums)]
        yield from ((_COPY, [Operand(f"Δ{name}", {pair[end]: step for pair, step in steps.items()})]) for end in (0, 1))


def _negated(cell: Cell) -> Cell:
    return cell._replace(tree=Signed("-", cell.tree), size=-cell.size)


def _added(cells: Sequence[Cell]) -> Cell:
    offsets = tuple(offset for each in cells for offset in each.offsets)
    tree = Sum(tuple(each.tree for each in cells)) if cells[1:] else cells[0].tree
    return cells[0]._replace(tree=tree, size=sum(each.size for each in cells), offsets=offsets)
