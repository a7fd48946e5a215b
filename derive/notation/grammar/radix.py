"""Whole numbers in other bases: `0xFF`, `0b101`, `1011_2`."""

import re
from fractions import Fraction

from derive.notation.grammar.cursor import Cursor
from derive.notation.tokens.scanner import TIGHT
from derive.notation.tree import Number

_PREFIXED = re.compile(r"0x[0-9a-fA-F]{2,64}|0b[01]{2,256}")
_BASES = ("2", "3", "4", "5", "6", "7", "8", "9", "10", "16")


def read_radix(cursor: Cursor) -> Number | None:
    """The number at the cursor, which then moves past it, if it states its base."""
    digits = cursor.peek().text
    if digits == "0":
        length = 1
        while cursor.peek(length).kind in ("word", "number") and cursor.peek(length).gap == TIGHT:
            length += 1
        spelling = "".join(cursor.peek(ahead).text for ahead in range(length))
        if _PREFIXED.fullmatch(spelling):
            cursor.at += length
            return _whole(int(spelling, 0))
    if cursor.peek(1).text == "_" and digits.isdigit() and len(digits) <= 256:
        group = cursor.group(2)
        base = "".join(token.text for token in group).strip("{()}")
        if base in _BASES and int(max(digits)) < int(base):
            cursor.at += 2 + len(group)
            return _whole(int(digits, int(base)))
    return None


def _whole(value: int) -> Number:
    return Number("number", text=str(value), value=Fraction(value))
