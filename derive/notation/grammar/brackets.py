"""What brackets hold: one formula, a list, or the rows of a matrix."""

import re
from itertools import accumulate, pairwise, zip_longest

from derive.language import Reason
from derive.notation.grammar import arithmetic, cases, primaries, vectors
from derive.notation.grammar.cursor import Cursor
from derive.notation.limits import LARGEST_MATRIX, Unreadable
from derive.notation.tokens.numerals import as_list
from derive.notation.tree import ELIDED, Brackets, Call, Expr, Matrix, Name, Opaque, Quotient, Span, Sum
from derive.notation.vocabulary import BRACKETS, CLAIMS, CLOSERS, COMPARISONS

_RELATIONS = CLAIMS | COMPARISONS
_CELL_ENDS = ("&", "\\\\", "\\end", "")
_MARKS = ("", "|", ":", "*", "×", "-", "+")
_BLOCKS = re.compile(r"[(\[](?:\\mathbf)?\{?[A-Z]\}?(?:-[^|]+)?\|[^|_^][^|]*[)\]]")
_PARTIAL = re.compile(r"(?:\\frac∂∂|∂/∂|∂_)([xyz])")


def bracket(cursor: Cursor) -> Expr:
    start, texts = cursor.at, [token.text for token in cursor.group()]
    is_brace = texts[0] == "{"
    if is_brace and len(texts) == 2:
        cursor.at += 2
        return primaries.primary(cursor)
    if not is_brace and _holds_condition(texts):
        return Opaque(Reason("opaque.condition", text=cursor.spell_group()), span=cursor.since(start))
    if texts[:2] + texts[-2:] == list("[[]]") and any("," in text for text in texts):
        return nested_lists(cursor)
    if texts[1] == "\\begin" and texts[1 + len(cursor.group(1)) + 1 :][:2] == ["|", "\\begin"]:
        return augmented(cursor)
    if _BLOCKS.fullmatch("".join(texts)):
        cursor.spell_group()
        return Opaque(Reason("opaque.partial_matrix"), span=cursor.since(start))  # [A | I]
    items = vectors.components(cursor)
    if len(items) > 1:
        return vectors.of_items(items, cursor, start)
    return items[0] if is_brace and not isinstance(items[0], Sum) else Brackets(items[0], span=cursor.since(start))


def _holds_condition(texts: list[str]) -> bool:
    """A = may also belong to a sum or a bar inside the bracket. In braces one bar, or nothing at all, makes a set."""
    depths = accumulate((text in BRACKETS) - (text in CLOSERS) for text in texts)
    own = [text for text, depth in zip(texts, depths, strict=True) if depth == 1]
    if texts[0] == "\\{" and (not own[1:] or (own.count("|") % 2 and "_" not in own)):
        return True
    inside = [text for before, text in pairwise(texts) if before != "{" or text != "⊥"]
    return not _RELATIONS.isdisjoint(inside if {"∑", "∏", "∫", "|"}.isdisjoint(texts) else own)


def bracketed(cursor: Cursor) -> list[Expr]:
    """What a bracket holds, parted at its commas."""
    closing = BRACKETS[cursor.next().text]
    start, outer, cursor.bars = cursor.at, cursor.bars, 0
    with cursor.deeper():
        items = [arithmetic.expression(cursor)]
        while cursor.take(",") or cursor.take(";"):
            items.append(arithmetic.expression(cursor))
    if closing == "}" and cursor.peek().text in ("\\over", "\\choose") and len(items) == 1:
        is_fraction = cursor.next().text == "\\over"
        parts, span = (items[0], arithmetic.expression(cursor)), cursor.since(start)
        items = [Quotient(*parts, span=span) if is_fraction else Call("binomial", parts, span=span)]
    if len(items) != 2 or closing not in ")]" or not (cursor.take(")") or cursor.take("]")):
        cursor.expect(closing)
    cursor.bars = outer
    return items


def listed(cursor: Cursor) -> list[Expr]:
    """A bracket in which `1,2` is two numbers, unless something else parts its items."""
    group = cursor.group()
    if not any(token.text == ";" or (token.text == "," and after.gap) for token, after in pairwise(group)):
        for at, token in reversed(list(enumerate(group, cursor.at))):
            if token.kind == "number" and "," in token.text:
                cursor.cut(at, list(as_list(token)))
    return bracketed(cursor)


def nested_lists(cursor: Cursor) -> Expr:
    """`[[1, 2], [3, 4]]`."""
    start = cursor.at
    cursor.next()
    rows = [tuple(listed(cursor))]
    while cursor.take(","):
        if not cursor.sees("["):
            raise cursor.surprise(Reason("grammar.a_row"))
        rows.append(tuple(listed(cursor)))
    cursor.expect("]")
    return _of_rows(cursor, rows, start)


def augmented(cursor: Cursor) -> Expr:
    """Two blocks in one bracket, with a bar between them."""
    start, closing = cursor.at, BRACKETS[cursor.next().text]
    blocks = [matrix(cursor)]
    while cursor.take("|") and cursor.sees("\\begin"):
        blocks.append(matrix(cursor))
    cursor.expect(closing)
    return _of_rows(cursor, [tuple(blocks)], start)


def matrix(cursor: Cursor) -> Expr:
    start, style = cursor.at, cursor.peek(1).text
    if style.endswith("cases"):
        return cases.cases(cursor)
    cursor.next()
    cursor.next()
    outer, cursor.bars = cursor.bars, 0
    rows: list[list[Expr | str]] = []
    while not cursor.take("\\end"):
        rows.append([cell(cursor)])
        while cursor.take("&") or cursor.take(","):
            rows[-1].append(cell(cursor))
        if not cursor.sees("\\end"):
            cursor.expect("\\\\")
    cursor.next()
    cursor.bars = outer
    found = _of_rows(cursor, _entries(rows, cursor.since(start)), start)
    measure = {"v": "det", "V": "norm"}.get(style[0])
    return Call(measure, (found,), span=found.span) if measure else found


def _entries(rows: list[list[Expr | str]], span: Span) -> list[tuple[Expr, ...]]:
    """Without the rows and columns that only make space or draw a line. Any other mark leaves its entry out."""
    rows = [row for row in rows if any(each != "" for each in row)] or [[""]]
    columns = list(zip_longest(*rows, fillvalue=""))
    lines = {at for at, column in enumerate(columns) if set(column) in ({""}, {"|"}, {":"})}
    left_out = Opaque(ELIDED["?"], span=span)
    kept = [
        tuple(left_out if isinstance(each, str) else each for at, each in enumerate(row) if at not in lines)
        for row in rows
    ]
    return kept if kept[0] else [(left_out,)]


def cell(cursor: Cursor) -> Expr | str:
    """An entry, or the mark in its place. The bar of an augmented matrix may stand before it."""
    start = cursor.at
    end = next(at for at in range(start, len(cursor.tokens)) if cursor.tokens[at].text in _CELL_ENDS)
    spelling = "".join(each.text for each in cursor.tokens[start:end] if each.text not in "{}")
    if spelling in _MARKS and cursor.tokens[end].kind != "end":
        cursor.at = end
        return spelling
    if found := _PARTIAL.fullmatch(spelling):  # in the curl's determinant
        cursor.at = end
        return Call("partial", (Name(found[1], span=cursor.since(start)),), span=cursor.since(start))
    bars = [at for at in range(start, end) if cursor.tokens[at].text == "|"]
    if bars in ([start], [end - 1]):
        del cursor.tokens[bars[0]]
    return arithmetic.expression(cursor)


def _unblocked(row: tuple[Expr, ...]) -> list[tuple[Expr, ...]]:
    """The rows of blocks that stand side by side."""
    blocks = [each.bare.rows for each in row if isinstance(each.bare, Matrix)]
    if len(blocks) < len(row) or len(set(map(len, blocks))) > 1:
        return [row]
    return [sum(parts, ()) for parts in zip(*blocks, strict=True)]


def _of_rows(cursor: Cursor, rows: list[tuple[Expr, ...]], start: int) -> Expr:
    rows = [line for row in rows for line in _unblocked(row)]
    found = Matrix(tuple(rows), span=cursor.since(start))
    if any(isinstance(entry, Opaque) for entry in found.children):
        return Opaque(Reason("opaque.partial_matrix"), found.children, span=found.span)
    if len({len(row) for row in rows}) != 1 or max(len(rows), len(rows[0])) > LARGEST_MATRIX:
        raise Unreadable(Reason("grammar.matrix_shape", most=LARGEST_MATRIX), cursor.tokens[start].start)
    return found
