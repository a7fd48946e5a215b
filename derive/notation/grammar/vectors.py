"""Tuples, inner products, and the operators of fields."""

import re
from itertools import pairwise

from derive.language import Reason
from derive.notation.grammar import brackets, powers, primaries
from derive.notation.grammar.cursor import Cursor
from derive.notation.grammar.lookahead import at_differential, function_here, starts_factor
from derive.notation.tokens.numerals import as_list
from derive.notation.tokens.scanner import Token, joined
from derive.notation.tree import Apply, Axis, Brackets, Call, Expr, Name, Opaque, Vector
from derive.notation.vectors import is_vector
from derive.notation.vocabulary import BRACKETS, CLOSERS, FIELD_OPERATORS

_PAIR = Reason("ways.pair"), Reason("ways.no_pair")
_WITH_BARS = re.compile(r"\(-?[\d.,]+(\|-?[\d.,]+){1,2}\)")
_FRACTIONS = re.compile(r"\((?=.*/)-?\d+(/\d+)?(,-?\d+(/\d+)?)+\)")
_NABLA = re.compile(r"∇(?:([*×.])|(\^2))?")
_OPERATOR_OF = {"": "grad", "*": "div", ".": "div", "×": "curl", "^2": "laplacian"}


def components(cursor: Cursor) -> list[Expr]:
    """What a bracket holds. In `(1,2)` the comma may be a decimal mark, or may part the components."""
    if _is_point_with_bars(cursor):
        cursor.tokens[:] = [each._replace(text=";") if each.text == "|" else each for each in cursor.tokens]
    group = cursor.group()
    outer = _outermost(group, cursor.at)
    glued = [(at, token) for at, token in outer if token.kind == "number" and "," in token.text]
    if glued and _parts_at_commas(cursor, group, [token for _, token in outer]):
        for at, token in reversed(glued):
            cursor.cut(at, list(as_list(token)))
    return brackets.bracketed(cursor)


def _is_point_with_bars(cursor: Cursor) -> bool:
    """A side such as `(1|-2|3)`."""
    is_whole = cursor.at == 0 and cursor.sees("(") and cursor.peek(1).kind != "word"
    return is_whole and bool(_WITH_BARS.fullmatch(joined(cursor.tokens)))


def _outermost(group: list[Token], start: int) -> list[tuple[int, Token]]:
    depth, found = 0, []
    for at, token in enumerate(group, start):
        depth -= token.text in CLOSERS
        found += [(at, token)] * (depth == 1)
        depth += token.text in BRACKETS
    return found


def _parts_at_commas(cursor: Cursor, group: list[Token], outer: list[Token]) -> bool:
    context = cursor.context
    if group[0].text == "{" or any(token.text == ";" for token in outer):
        return False
    if any(token.text == "," and after.gap for token, after in pairwise(outer)):
        return cursor.reading.choose(*_PAIR, first=False)
    if group[0].text == "⟨" or any(token.text == "," for token in outer):
        return True
    is_side = len(group) + 1 == len(cursor.tokens) and len(group) <= 5 and not context.decimal_commas
    is_pair = (
        len(group) == 3 and context.pairs and (cursor.peek(3).text != "^" or cursor.peek(4).text in ("T", "\\top"))
    )
    is_among_vectors = context.has_vectors and not (context.decimal_commas or context.axes)
    if len(group) + 1 == len(cursor.tokens) and _FRACTIONS.fullmatch(joined(group)) and not context.decimal_commas:
        return cursor.reading.choose(*_PAIR)
    is_measure = (
        not cursor.at
        and len(group) <= 5
        and all(each.upright or not each.tex for each in cursor.tokens[len(group) : -1])
    )
    if (is_side or is_measure) and is_among_vectors and context.vectors and not context.commas:
        return True  # Among vectors, nobody puts brackets around a number that is a whole side.
    return (is_pair or is_among_vectors or (is_side and len(group) > 3)) and cursor.reading.choose(*_PAIR)


def of_items(items: list[Expr], cursor: Cursor, start: int) -> Expr:
    """The vector or the inner product that a bracket with commas is, unless it may be a set, an interval or a gcd."""
    context, span = cursor.context, cursor.since(start)
    ends = cursor.tokens[start].text + cursor.peek(-1).text
    if any(is_vector(item, context.vectors) for item in items):
        is_inner = ends == "⟨⟩" and len(items) == 2
        return (
            Call("inner", tuple(items), span=span)
            if is_inner
            else Opaque(Reason("opaque.list"), tuple(items), span=span)
        )
    has_names = any(isinstance(node, Name | Apply) for item in items for node in item.walk())
    is_value = context.is_definition and start == 0 and cursor.peek().kind == "end"
    if ends in ("()", "⟨⟩"):
        is_tuple = len(items) > 2 or not has_names or context.has_vectors or is_value
    else:
        is_braced = ends == "\\{\\}" and is_value and context.has_vectors and len(items) <= 3  # a⃗ = {1; 2; 3}
        is_tuple = is_braced or (ends == "[]" and (len(items) > 2 or context.has_vectors))
    if is_tuple and not any(isinstance(item, Opaque) for item in items):
        return Vector(tuple(items), span=span)
    return Opaque(Reason("opaque.list"), tuple(items), span=span)


def is_written_out(factor: Expr) -> bool:
    """Whether it is a tuple or a sum of unit vectors. Two of them side by side may be cycles, a dyad or quaternions."""
    return is_vector(factor) and any(isinstance(node, Vector | Axis) for node in factor.walk())


def field_operator(cursor: Cursor) -> Expr:
    """`∇f`, `∇·F`, `∇×F` and `∇²f`, or the same in words. The point of `∇f(1, 2)` makes further arguments."""
    start, sign = cursor.at, function_here(cursor) or cursor.peek().text
    cursor.next()
    if sign not in FIELD_OPERATORS:
        while cursor.peek().text in ("_", "^"):
            sign += cursor.next().text + cursor.spell_group()
        sign += cursor.next().text if cursor.peek().text in ("*", "×", ".") else ""
    found = _NABLA.fullmatch(sign)
    name = _OPERATOR_OF[found[1] or found[2] or ""] if found else sign
    operands: tuple[Expr, ...] = (powers.factor(cursor),) if starts_factor(cursor) else ()
    is_at_point = cursor.sees("(") and any("," in token.text for token in cursor.group())
    if name in FIELD_OPERATORS and operands and isinstance(operands[0], Name) and is_at_point:
        operands = (Apply(operands[0].text, tuple(brackets.listed(cursor)), span=operands[0].span),)
    if name not in FIELD_OPERATORS or not operands or _may_reach_further(cursor, operands[0]):
        return Opaque(Reason("opaque.operator", sign=sign), operands, span=cursor.since(start))
    if isinstance(field := operands[0], Apply):
        operands = (Name(field.name, span=field.span), *field.arguments)
    elif cursor.sees("|", "_", "{") and "=" not in joined(cursor.group(2)) and cursor.take("|", "_"):
        operands += (primaries.atom(cursor),)
    return Call(name, operands, span=cursor.since(start))


def _may_reach_further(cursor: Cursor, operand: Expr) -> bool:
    """`∇x²y` and `∇·ρv` may act on the whole product."""
    is_closed = isinstance(operand, Brackets | Vector | Apply) or cursor.peek().upright or at_differential(cursor)
    return (starts_factor(cursor) and not is_closed) or (cursor.sees("/") and not is_vector(operand) and not is_closed)
