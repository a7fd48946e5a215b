"""Numbers of several tokens: `3·10^8`, `0.1(6)`, `0xFF`, `1011_2`."""

import re
from dataclasses import replace
from fractions import Fraction

from derive.language import Reason
from derive.notation.grammar import powers
from derive.notation.grammar.cursor import Cursor
from derive.notation.grammar.lookahead import at_times
from derive.notation.tokens.numerals import read_number
from derive.notation.tokens.scanner import TIGHT
from derive.notation.tree import Expr, Number, Quotient, Span

_PREFIXED = re.compile(r"0x[0-9a-fA-F]{2,64}|0b[01]{2,256}")
_BASES = ("2", "3", "4", "5", "6", "7", "8", "9", "10", "16")


def scientific(cursor: Cursor) -> Expr:
    """A factor. `3·10^8` is one number, printed to one digit."""
    start = cursor.at
    first = powers.factor(cursor)
    if not isinstance(first, Number) or "^" in first.text or cursor.peek(1).text != "10" or not at_times(cursor):
        return first
    end = cursor.at
    cursor.next()
    power = powers.factor(cursor)
    if isinstance(power, Number) and "^" in power.text:
        return replace(first, text=f"{first.text}*{power.text}", span=cursor.since(start)).scaled(power.value)
    cursor.at = end
    return first


def number(cursor: Cursor) -> Number:
    token = cursor.peek()
    may_multiply = cursor.peek(1).text == "^" and re.fullmatch(r"[\d.,]+\.10", token.text)
    if may_multiply and cursor.reading.choose(Reason("ways.point_multiplies"), Reason("ways.point_is_decimal")):
        pieces = (("number", token.text[:-3]), ("sign", "*"), ("number", "10"))
        cursor.cut(cursor.at, [token._replace(kind=kind, text=text) for kind, text in pieces])
    if in_other_base := radix(cursor):
        return in_other_base
    found = read_number(cursor.next(), cursor.reading, points=cursor.context.points)
    end = cursor.at
    if found.decimals:
        cursor.take("…")
    is_uncertain = found.decimals > 1 and cursor.sees("(", cursor.peek(1).text, ")") and cursor.peek(1).text.isdigit()
    if is_uncertain and not cursor.reading.choose(Reason("ways.digits_multiply"), Reason("ways.uncertainty")):
        cursor.at += 3
    return found if cursor.at == end else replace(found, span=cursor.extended(found))


def radix(cursor: Cursor) -> Number | None:
    """A whole number that states its base, if one is next."""
    start, digits = cursor.at, cursor.peek().text
    if digits == "0":
        length = 1
        while cursor.peek(length).kind in ("word", "number") and cursor.peek(length).gap == TIGHT:
            length += 1
        spelling = "".join(cursor.peek(ahead).text for ahead in range(length))
        if _PREFIXED.fullmatch(spelling):
            cursor.at += length
            return _integer(int(spelling, 0), cursor.since(start))
    if cursor.peek(1).text == "_" and digits.isdigit() and len(digits) <= 256:
        group = cursor.group(2)
        base = "".join(token.text for token in group).strip("{()}")
        if base in _BASES and int(max(digits)) < int(base):
            cursor.at += 2 + len(group)
            return _integer(int(digits, int(base)), cursor.since(start))
    return None


def recurring(cursor: Cursor) -> Expr:
    """A number. `0.1\\overline{6}` and `0.1(6)` are fractions."""
    start, head = cursor.at, number(cursor)
    point = int(not head.decimals and cursor.peek().text in (".", ","))
    if not (head.decimals or point):
        return head
    ahead = [cursor.peek(point + offset) for offset in range(4)]
    spelt = "".join(token.text for token in ahead)
    if barred := re.match(r"\\(?:bar|dot)\{(\d+)\}", spelt):
        digits, length = barred[1][:100], 4
    elif (
        (bracketed := re.match(r"\((\d+)\)", spelt))
        and ahead[0].gap == TIGHT
        and cursor.reading.choose(Reason("ways.digits_recur"), Reason("ways.digits_do_not_recur"), first=bool(point))
    ):
        digits, length = bracketed[1][:100], 3
    else:
        return head
    cursor.at += point + length
    value, span = head.value + head.place * Fraction(int(digits), 10 ** len(digits) - 1), cursor.since(start)
    return Quotient(_integer(value.numerator, span), _integer(value.denominator, span), span=span)


def whole(node: Expr) -> int | None:
    """The value of a number that is written in digits alone."""
    return int(node.value) if isinstance(node, Number) and node.text.isdigit() else None


def _integer(value: int, span: Span) -> Number:
    return Number(str(value), Fraction(value), span=span)
