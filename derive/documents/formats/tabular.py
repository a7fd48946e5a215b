"""LaTeX's tabular, tabularx, longtable and ruled array, with the rules of booktabs and cells that cover several."""

import re
from collections.abc import Iterator
from dataclasses import replace

from derive.documents.blocks import Cell, Row, Table
from derive.documents.definitions import groups
from derive.documents.markup import cell_between
from derive.notation.limits import DEEPEST_NESTING

# How many arguments stand before the first cell.
_ARGUMENTS = {"array": 1, "tabular": 1, "longtable": 1, "tabular*": 2, "tabularx": 2, "tabulary": 2, "xltabular": 2}
_EDGE = re.compile(rf"\\(begin|end)\s*\{{({'|'.join(map(re.escape, _ARGUMENTS))})\}}")
_MARK = re.compile(
    r"""(?P<row> \\\\\*?(?:\[[^\]\n]{0,40}\])? | \\tabularnewline\b )
      | \\(?P<rule> hline|(?:top|mid|bottom)rule|addlinespace|end(?:firsthead|head|foot|lastfoot) )\b(?:\[[^\]\n]*\])?
      | (?P<stroke> \\(?:cline|cmidrule|hhline|rowcolor)\b(?:\[[^\]\n]*\])?(?:\(\w*\))?\{[^{}]*\} )
      | (?P<opens> \{ | \\begin\b ) | (?P<closes> \} | \\end\b ) | (?P<cell> & ) | \\.""",
    re.VERBOSE | re.DOTALL,
)
_COVERING = re.compile(r"\\multi(column|row)\b")
_PAGE_PARTS = ("endfirsthead", "endhead", "endfoot", "endlastfoot")


def tables(text: str) -> Iterator[Table]:
    opened: list[re.Match[str]] = []
    for edge in _EDGE.finditer(text):
        if edge[1] == "begin":
            opened.append(edge)
        elif opened and opened[-1][2] == edge[2]:
            opening = opened.pop()
            arguments = groups(text, opening.end(), _ARGUMENTS[edge[2]])
            is_matrix = edge[2] == "array" and text.find("\\hline", opening.end(), edge.start()) < 0
            if arguments and len(opened) < DEEPEST_NESTING and not is_matrix:
                yield Table(opening.start(), edge.end(), *_parted(*_rows(text, arguments[-1][1] + 1, edge.start())))


def _rows(text: str, start: int, end: int) -> tuple[list[Row], list[tuple[str, int]]]:
    """The rows, and each rule with the number of rows above it."""
    rows: list[Row] = []
    rules: list[tuple[str, int]] = []
    cells: list[Cell] = []
    depth = 0

    def end_row(at: int) -> None:
        row = (*cells, _cell(text, start, at))
        cells.clear()
        if len(row) > 1 or (row[0].text and not row[0].text.startswith("\\caption")):
            rows.append(row)

    for mark in _MARK.finditer(text, start, end):
        depth += bool(mark["opens"]) - bool(mark["closes"])
        if depth or mark.lastgroup in (None, "closes"):
            continue
        if mark["cell"]:
            cells.append(_cell(text, start, mark.start()))
        else:
            end_row(mark.start())
        if mark["rule"]:
            rules.append((mark["rule"], len(rows)))
        start = mark.end()
    end_row(end)
    return rows, rules


def _parted(rows: list[Row], rules: list[tuple[str, int]]) -> tuple[tuple[Row, ...], tuple[Row, ...]]:
    """The header and the body. What a longtable repeats on each page belongs to neither."""
    heads = [above for rule, above in rules if rule in _PAGE_PARTS[:2]]
    heads += [above for rule, above in rules if rule == "midrule" and 0 < above < len(rows)]
    heads += [above for rule, above in rules if rule == "hline" and 1 == above < len(rows)]
    head = heads[0] if heads else 0
    body = max([head, *(above for rule, above in rules if rule in _PAGE_PARTS)])
    return tuple(rows[:head]), tuple(rows[body:])


def _cell(text: str, start: int, end: int) -> Cell:
    cell = cell_between(text, min(start, end), end)
    for _ in range(2):  # A cell may cover both columns and rows.
        covering = _COVERING.match(cell.text)
        arguments = groups(text, cell.start + covering.end(), 3) if covering else []
        count = text[slice(*arguments[0])].strip() if len(arguments) == 3 else ""
        if not (covering and re.fullmatch("[0-9]{1,3}", count)):
            break
        inner = replace(cell_between(text, *arguments[2]), columns=cell.columns, rows=cell.rows)
        cell = replace(inner, columns=int(count)) if covering[1] == "column" else replace(inner, rows=int(count))
    return cell
